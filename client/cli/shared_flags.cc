#include "client/cli/shared_flags.h"

#include <filesystem>
#include <iostream>
#include <utility>

#include "absl/strings/str_replace.h"
#include "client/output/setup_note.h"
#include "common/base/status.h"
#include "common/formats/instance_writer.h"
#include "common/text/file_names.h"
#include "common/text/gzip.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

template <typename Enum>
void DeclareWord(Flags& flags, const std::string& name, const std::string& note,
                 std::optional<Enum>* target) {
  DeclareParsed(flags, name, "WORD", ListOf(Words<Enum>(), "or") + note, ParseWord<Enum>, target);
}

}  // namespace

void DeclareFormat(Flags& flags, Format* format) {
  DeclareParsed(flags, "--format", "FORMAT", ListOf(FormatNames(), "or"), ParseFormat, format);
}

void DeclareWhere(Flags& flags, const std::string& help, Conditions* where) {
  const auto add = [where](const std::string& text) {
    ASSIGN_OR_RETURN(where->emplace_back(), ParseCondition(text));
    return absl::OkStatus();
  };
  flags.Add("--where", "CONDITION", help + ": KEY=A,B or KEY!=A,B. Several must all hold", add,
            Flags::kRepeated);
}

void DeclareOutput(Flags& flags, const std::string& name, const std::string& help,
                   const std::string& what, const std::vector<std::string>& extensions,
                   std::string* path, Flags::Presence presence) {
  const auto take = [=](const std::string& text) {
    *path = text;
    return text.empty() ? BadInput("the value is empty") : RequireExtension(text, what, extensions);
  };
  flags.Add(name, "FILE", help, take, presence);
}

void ShowReading(const LocatedInstance& located) {
  const std::string place = Printable(located.path.empty() ? located.name : located.path);
  const std::vector<std::string>& notes = located.reading.notes;
  for (size_t i = 0; i < notes.size(); ++i) {
    std::cerr << (i == 0 ? "note: " + place + ": " : "  ") << notes[i] << "\n";
  }
  for (const std::string& warning : located.reading.warnings) {
    std::cerr << "warning: " << place << ": " << warning << "\n";
  }
}

void InstanceFlags::Declare(Flags& flags) {
  flags.Text("INSTANCE", "", "A path, path#NAME, path#K or taillard:51", &locator,
             Flags::kRequired);
  const auto declare = [&](const std::string& key, const std::string& value,
                           const std::string& help, Flags::Presence presence = Flags::kOptional) {
    flags.Add(
        "--" + absl::StrReplaceAll(key, {{"_", "-"}}), value, help,
        [this, key](const std::string& text) { return options.Set(key, text); }, presence);
  };
  declare("layout", "LAYOUT",
          "For a file whose content does not tell: " + ListOf(LayoutNames(), "or"));
  flags.Switch("--transpose",
               "The jobs are the columns of the table, or the file gives machines first",
               &options.transpose);
  declare("machines", "N,N,...", "Parallel machines in each stage; one number serves all stages");
  declare("setup_table", "FILE", "Changeovers for all stages; or repeat it, as STAGE=FILE",
          Flags::kRepeated);
  declare("sheet", "NAME", "The sheet of a workbook that has the jobs");
  declare("column", "LABEL=ROLE",
          "What a column holds: name, job, stage, due, release, weight, family, quantity, machines "
          "or ignore; may be repeated",
          Flags::kRepeated);
  declare("row", "LABEL=ROLE", "The same for a row", Flags::kRepeated);
  declare("hidden", "WORD", "What to do with hidden rows and columns: read or skip");
  declare("decimal_mark", "WORD", "For numbers such as 1,250 in a table: point or comma");
}

void ProblemFlags::Declare(Flags& flags) {
  instance_.Declare(flags);
  DeclareWord(flags, "--shop",
              "; by default permutation, or hybrid with parallel machines or skips", &choice_.shop);
  DeclareWord(flags, "--objective", "; by default makespan", &choice_.objective);
  flags.Number("--lambda", "X", "The weight of the makespan in makespan-tardy", &choice_.lambda);
  DeclareWord(flags, "--setups", ", in a hybrid shop; by default attached", &choice_.setups);
  DeclareWord(flags, "--order", ", in a hybrid shop; by default fifo", &choice_.order);
}

absl::StatusOr<PosedProblem> ProblemFlags::Load() const {
  ASSIGN_OR_RETURN(LocatedInstance located, LoadInstanceWith(instance_.locator, instance_.options));
  ShowReading(located);
  ASSIGN_OR_RETURN(const Problem problem,
                   At(instance_.locator, ResolveProblem(choice_, located.instance.traits())));
  if (problem.shop == Shop::kHybrid && !choice_.setups && HasSetups(located.instance))
    std::cerr << "note: " << AttachedByDefault(located.instance, "--setups anticipatory") << "\n";
  return PosedProblem{std::move(located), problem};
}

void InstanceOutput::Declare(Flags& flags) {
  DeclareParsed(flags, "--to", "LAYOUT", "The layout to write; by default json", ParseLayout,
                &layout_);
  flags.Text("-o,--output", "PATH", "A file, gzipped if it ends in .gz, or a folder", &path_);
}

absl::Status InstanceOutput::Write(const NamedInstance& instance, bool several) const {
  ASSIGN_OR_RETURN(const std::string text, At(instance.name, WriteInstance(instance, layout_)));
  if (layout_ != Layout::kJson && instance.names != ShopNames()) {
    std::cerr << "note: the layout " << LayoutName(layout_)
              << " drops the names of jobs and stages; json keeps them\n";
  }
  if (path_.empty()) {
    if (several) return BadInput("there are several instances; give a folder with --output");
    std::cout << text;
    return absl::OkStatus();
  }
  std::filesystem::path path = path_;
  if (std::error_code error; several || !path.has_filename() || is_directory(path, error)) {
    create_directories(path, error);
    if (error) return BadInput(path_, ": cannot make the folder: ", error.message());
    path /= absl::StrReplaceAll(instance.name, {{"/", "_"}, {"#", "_"}}) +
            (layout_ == Layout::kJson ? ".json" : ".txt");
  }
  const bool gzipped = ExtensionOf(path) == "gz";
  const bool json = layout_ == Layout::kJson;
  RETURN_IF_ERROR(RefuseOtherFormats(gzipped ? path.parent_path() / path.stem() : path,
                                     json ? "JSON" : "a layout of plain text",
                                     {json ? "json" : "txt"}));
  return WriteFile(path.string(), gzipped ? Gzip(text) : text);
}

}  // namespace flowgrid

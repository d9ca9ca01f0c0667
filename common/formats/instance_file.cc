#include "common/formats/instance_file.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_join.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/instance_reader.h"
#include "common/formats/matrix_layouts.h"
#include "common/formats/other_shops.h"
#include "common/formats/tables/changeovers.h"
#include "common/formats/tables/job_table.h"
#include "common/formats/tables/sheet_choice.h"
#include "common/formats/tables/table_view.h"
#include "common/text/gzip.h"
#include "common/text/numbers.h"
#include "common/text/sheets.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using UnderstoodInstances = std::vector<UnderstoodInstance>;

bool IsMatrixLayout(std::optional<Layout> layout) {
  return layout == Layout::kJobRows || layout == Layout::kMachineRows;
}

bool HasTableOptions(const ReadOptions& options) {
  return !options.columns.empty() || !options.rows.empty() || !options.sheet.empty();
}

absl::Status Transpose(ShopDraft& draft) {
  const InstanceData& data = draft.data;
  const bool only_times = std::ranges::all_of(data.stages, [](const StageData& stage) {
    return stage.machines == 1 && stage.skipped.empty() && stage.speed.empty() &&
           stage.setup.empty() && stage.initial_setup.empty() && stage.available.empty();
  });
  if (!only_times || !data.due.empty() || !data.release.empty() || !data.weight.empty()) {
    return BadInput(
        "the file has more than processing times, which shows which are its jobs; drop "
        "--transpose");
  }
  const size_t stages = data.stages[0].processing.size();
  RETURN_IF_ERROR(CheckShopSize(std::ssize(data.stages), static_cast<int64_t>(stages), false));
  InstanceData turned;
  turned.stages.resize(stages);
  for (const StageData& job : data.stages) {
    for (size_t stage = 0; stage < stages; ++stage) {
      turned.stages[stage].processing.push_back(job.processing[stage]);
    }
  }
  draft.data = std::move(turned);
  std::swap(draft.names.jobs, draft.names.stages);
  return absl::OkStatus();
}

absl::Status SetMachines(const std::vector<int>& counts, InstanceData& data) {
  if (counts.empty()) return absl::OkStatus();
  if (counts.size() > 1 && counts.size() != data.stages.size()) {
    return BadInput("--machines has ", counts.size(), " numbers, but there ",
                    data.stages.size() == 1 ? "is " : "are ",
                    Count(std::ssize(data.stages), "stage"), "; give one for each, or one for all");
  }
  for (size_t index = 0; index < data.stages.size(); ++index) {
    StageData& stage = data.stages[index];
    const int count = counts[counts.size() > 1 ? index : 0];
    if (count != stage.machines &&
        !(stage.speed.empty() && stage.initial_setup.empty() && stage.available.empty())) {
      return BadInput("stage ", index + 1, " has data for each of its ",
                      Count(stage.machines, "machine"),
                      ", so --machines cannot change their number");
    }
    stage.machines = count;
  }
  return absl::OkStatus();
}

std::string SizeInWords(const Instance& instance) {
  const std::string jobs = Count(instance.jobs(), "job");
  if (!instance.traits().parallel_machines)
    return jobs + " × " + Count(instance.stages(), "machine");
  std::vector<int> counts;
  for (int stage = 0; stage < instance.stages(); ++stage)
    counts.push_back(instance.machines(stage));
  return absl::StrCat(jobs, " × ", Count(instance.stages(), "stage"), ", with ",
                      absl::StrJoin(counts, ", "), " machines");
}

// For the files whose content may not tell jobs from machines.
void WarnOfShape(const Instance& instance, const char* way_out, Reading& reading) {
  constexpr int kFewestSuspectStages = 5;
  if (instance.stages() < std::max(kFewestSuspectStages, 2 * instance.jobs())) return;
  reading.warnings.push_back(
      absl::StrCat(SizeInWords(instance),
                   " is far more machines than jobs; if it is the other way round, ", way_out));
}

const char* HowToTurn(const ReadOptions& options, bool jobs_are_columns = false) {
  if (options.transpose) return "drop --transpose";
  return jobs_are_columns ? "give --layout job-rows" : "give --transpose";
}

absl::StatusOr<UnderstoodInstance> Complete(ShopDraft draft,
                                            const std::vector<ChangeoverSheet>& changeovers,
                                            absl::string_view file, const ReadOptions& options) {
  RETURN_IF_ERROR(At(file, SetMachines(options.machines, draft.data)));
  RETURN_IF_ERROR(AddChangeovers(changeovers, draft));
  ASSIGN_OR_RETURN(Instance instance, At(file, Instance::Create(std::move(draft.data))));
  draft.reading.notes.insert(draft.reading.notes.begin(), SizeInWords(instance));
  return UnderstoodInstance{{"", std::move(instance), std::move(draft.names)},
                            std::move(draft.reading)};
}

// `turned` says that the text has already been read the other way round.
absl::StatusOr<UnderstoodInstance> Amend(NamedInstance named, bool turned,
                                         const std::vector<ChangeoverSheet>& changeovers,
                                         absl::string_view file, const ReadOptions& options) {
  if (!options.transpose && options.machines.empty() && changeovers.empty()) {
    return UnderstoodInstance{std::move(named)};
  }
  if (!changeovers.empty() && named.instance.max_setup() > 0) {
    return BadInput(file, ": the instance has setups of its own; drop --setup-table");
  }
  ShopDraft draft{named.instance.data(), std::move(named.names)};
  if (options.transpose && !turned) RETURN_IF_ERROR(At(file, Transpose(draft)));
  if (!draft.names.jobs.empty()) draft.keys.push_back({"the names of the jobs", draft.names.jobs});
  ASSIGN_OR_RETURN(UnderstoodInstance amended,
                   Complete(std::move(draft), changeovers, file, options));
  amended.named.name = std::move(named.name);
  return amended;
}

void DescribeText(Layout layout, const ReadOptions& options, UnderstoodInstance& read) {
  const bool plain = layout == Layout::kPlain || layout == Layout::kPlainHybrid;
  const bool dated = layout == Layout::kPlainDue || layout == Layout::kPlainDueLast;
  const Instance& instance = read.named.instance;
  Reading& reading = read.reading;
  if (reading.notes.empty() && (IsMatrixLayout(layout) || dated)) {
    reading.notes.push_back(SizeInWords(instance));
  }
  if (dated)
    reading.notes[0] += layout == Layout::kPlainDue ? ", with due dates in the first row"
                                                    : ", with due dates in the last row";
  if (IsMatrixLayout(layout) || (plain && instance.max_setup() == 0))
    WarnOfShape(instance, HowToTurn(options), reading);
  if (const std::optional<int> job = plain ? JobLikeDueDates(instance) : std::nullopt) {
    reading.warnings.push_back(absl::StrCat(
        "the times of job ", *job + 1, " look like due dates; if they are, give --layout ",
        LayoutName(*job == 0 ? Layout::kPlainDue : Layout::kPlainDueLast)));
  }
}

absl::StatusOr<UnderstoodInstances> FromText(TextInstances text, absl::string_view file,
                                             const ReadOptions& options) {
  if (HasTableOptions(options)) {
    return BadInput(file,
                    ": --sheet, --column and --row are for tables, but this file has the layout ",
                    LayoutName(text.layout));
  }
  ASSIGN_OR_RETURN(const std::vector<ChangeoverSheet> changeovers, LoadSetupTables(options));
  UnderstoodInstances all;
  for (NamedInstance& named : text.instances) {
    ASSIGN_OR_RETURN(UnderstoodInstance read,
                     Amend(std::move(named), text.turned, changeovers, file, options));
    DescribeText(text.layout, options, read);
    all.push_back(std::move(read));
  }
  return all;
}

// A text layout that has been through a spreadsheet starts with its size, alone in a row.
std::optional<std::string> AsTextLayout(const Sheet& sheet) {
  if (sheet.height() < 2 || sheet.width() < 3 || !HoldsValue(sheet.at(0, 0))) return std::nullopt;
  for (int column = 1; column < sheet.width(); ++column) {
    if (column > 1 ? !sheet.at(0, column).empty() : HoldsText(sheet.at(0, column)))
      return std::nullopt;
  }
  std::string text;
  for (int row = 0; row < sheet.height(); ++row) {
    text.append(sheet.rows[row].number - (row > 0 ? sheet.rows[row - 1].number : 1), '\n');
    for (int column = 0; column < sheet.width(); ++column) {
      const SheetCell& cell = sheet.at(row, column);
      absl::StrAppend(&text,
                      cell.kind == SheetCell::Kind::kNumber ? FormatNumber(cell.number) : cell.text,
                      " ");
    }
  }
  return text;
}

absl::StatusOr<std::vector<ChangeoverSheet>> ChangeoversFor(ChosenSheets& sheets,
                                                            const ReadOptions& options) {
  if (options.setup_tables.empty() && options.read_hidden != false) {
    for (const ChangeoverSheet& own : sheets.changeovers) {
      if (own.sheet.hidden && !options.read_hidden) {
        return BadInput(own.sheet.Place(),
                        ": these changeovers are hidden; say whether they count, with --hidden "
                        "read or --hidden skip");
      }
    }
    return std::move(sheets.changeovers);
  }
  ASSIGN_OR_RETURN(std::vector<ChangeoverSheet> used, LoadSetupTables(options));
  for (ChangeoverSheet& own : sheets.changeovers) {
    if (options.setup_tables.empty() && !own.sheet.hidden) {
      used.push_back(std::move(own));
    } else {
      sheets.left_out.push_back(Quoted(own.sheet.name));
    }
  }
  return used;
}

absl::StatusOr<UnderstoodInstances> FromSheets(std::vector<Sheet> all, absl::string_view file,
                                               const ReadOptions& options) {
  ASSIGN_OR_RETURN(ChosenSheets sheets, ChooseSheets(std::move(all), options.sheet));
  const bool may_be_text =
      options.columns.empty() && options.rows.empty() && sheets.changeovers.empty();
  if (const auto text = may_be_text ? AsTextLayout(sheets.jobs) : std::nullopt) {
    ASSIGN_OR_RETURN(TextInstances read, ReadTextInstances(*text, sheets.jobs.Place(),
                                                           options.layout, options.transpose));
    ReadOptions rest = options;
    rest.sheet.clear();
    return FromText(std::move(read), file, rest);
  }
  if (options.layout && !IsMatrixLayout(options.layout)) {
    return BadInput(file, ": the layout of a table is job-rows or machine-rows");
  }
  ASSIGN_OR_RETURN(ShopDraft draft, ReadJobTable(sheets.jobs, options));
  ASSIGN_OR_RETURN(const std::vector<ChangeoverSheet> changeovers, ChangeoversFor(sheets, options));
  if (!sheets.left_out.empty()) {
    draft.reading.notes.push_back("sheets left out: " + ListOf(sheets.left_out, "and"));
  }
  const char* const way_out = HowToTurn(options, draft.jobs_are_columns);
  ASSIGN_OR_RETURN(UnderstoodInstance read, Complete(std::move(draft), changeovers, file, options));
  WarnOfShape(read.named.instance, way_out, read.reading);
  UnderstoodInstances one;
  one.push_back(std::move(read));
  return one;
}

}  // namespace

absl::StatusOr<UnderstoodInstances> ReadInstanceFile(std::string bytes, absl::string_view file,
                                                     const ReadOptions& options) {
  if (IsGzip(bytes)) {
    ASSIGN_OR_RETURN(bytes, At(file, Gunzip(bytes, kMaxInstanceFileBytes)));
  }
  absl::Status as_text;
  if (!IsWorkbook(bytes)) {
    ASSIGN_OR_RETURN(bytes, DecodeText(std::move(bytes), file, kMaxInstanceFileBytes));
    absl::StatusOr<TextInstances> text =
        ReadTextInstances(bytes, file, options.layout, options.transpose);
    if (text.ok()) return FromText(*std::move(text), file, options);
    as_text = text.status();
    const bool may_be_table = !options.layout || IsMatrixLayout(options.layout);
    const Rows rows(bytes, file);
    if (!may_be_table || !CheckForOtherShops(rows).ok() ||
        (!HasTableOptions(options) && ClaimsTextLayout(rows))) {
      return as_text;
    }
  }
  ASSIGN_OR_RETURN(
      std::vector<Sheet> sheets,
      ParseSheets(std::move(bytes), file, kMaxInstanceFileBytes, options.decimal_mark));
  if (!as_text.ok() && (sheets[0].width() < 2 || sheets[0].height() < 2) &&
      std::ranges::none_of(sheets[0].cells, HoldsValue)) {
    return as_text;
  }
  return FromSheets(std::move(sheets), file, options);
}

absl::StatusOr<UnderstoodInstance> ApplyReadOptions(NamedInstance named, absl::string_view place,
                                                    const ReadOptions& options) {
  TextInstances one{{}, Layout::kTaillard};
  one.instances.push_back(std::move(named));
  ASSIGN_OR_RETURN(UnderstoodInstances read, FromText(std::move(one), place, options));
  return std::move(read[0]);
}

}  // namespace flowgrid

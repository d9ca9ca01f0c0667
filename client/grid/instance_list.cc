#include "client/grid/instance_list.h"

#include <algorithm>
#include <iostream>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/cli/interrupt.h"
#include "client/grid/glob.h"
#include "client/output/progress_bar.h"
#include "common/base/limits.h"
#include "common/formats/instance_locator.h"
#include "common/formats/json_layout.h"
#include "common/formats/tables/sheet_choice.h"
#include "common/generators/taillard.h"
#include "common/shop/digest.h"
#include "common/text/key_homes.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

namespace fs = std::filesystem;

using Tags = std::map<std::string, std::string>;

constexpr const char* kReadOptionKeys[] = {"layout",      "transpose", "machines",
                                           "setup_table", "sheet",     "column",
                                           "row",         "hidden",    "decimal_mark"};

// Something to load: a locator, or a draw.
struct Source {
  std::variant<std::string, Draw> what;
  ReadOptions options = {};
  Tags tags = {};
  std::string origin = {};
};

absl::Status AddFiles(const YamlNode& node, const fs::path& folder, std::vector<Source>& sources) {
  ASSIGN_OR_RETURN(const std::vector<std::string> patterns, node.Scalars());
  for (const std::string& written : patterns) {
    if (absl::StartsWith(written, "taillard:")) {
      sources.push_back({written});
      continue;
    }
    std::vector<std::string> files = Glob(folder, written);
    const auto [pattern, selector] = SplitSelector(written);
    if (files.empty() && !selector.empty()) {
      files = Glob(folder, pattern);
      for (std::string& file : files) absl::StrAppend(&file, "#", selector);
    }
    if (std::error_code ignored; files.empty()) {
      return node.Error("no file matches ", Quoted(written),
                        fs::is_directory(folder / written, ignored)
                            ? "; it is a folder, so add a pattern such as /*.txt"
                            : "; paths are relative to the grid file");
    }
    for (std::string& file : files) sources.push_back({std::move(file)});
    if (sources.size() > kMaxInstancesPerGrid) break;
  }
  return absl::OkStatus();
}

absl::Status AddTaillard(const YamlNode& node, std::vector<Source>& sources) {
  ASSIGN_OR_RETURN(const std::vector<std::string> texts, node.Scalars());
  for (const std::string& text : texts) {
    for (const absl::string_view range : absl::StrSplit(text, ',')) {
      const std::vector<absl::string_view> ends = absl::StrSplit(range, absl::MaxSplits('-', 1));
      const int64_t first = ParseInteger(absl::StripAsciiWhitespace(ends.front())).value_or(0);
      const int64_t last = ParseInteger(absl::StripAsciiWhitespace(ends.back())).value_or(0);
      if (first < 1 || last < first || last > kTaillardInstances) {
        return node.Error("\"taillard\" takes numbers or ranges within 1-", kTaillardInstances,
                          ", not ", Quoted(range));
      }
      for (int64_t number = first; number <= last && sources.size() <= kMaxInstancesPerGrid;
           ++number) {
        sources.push_back({absl::StrCat("taillard:", number)});
      }
    }
  }
  return absl::OkStatus();
}

absl::Status AddDraws(const YamlNode& node, std::vector<Source>& sources) {
  const YamlNode* name = node.Find("family");
  if (name == nullptr)
    return node.Error("\"generate\" needs a family, as in {family: ruiz, jobs: 20, stages: 5}");
  ASSIGN_OR_RETURN(const std::string word, name->Scalar());
  ASSIGN_OR_RETURN(const Family* family, At(name->place, FindFamily(word)));
  DrawPlanner planner(*family);
  for (const YamlNode& setting : node.children) {
    if (&setting == name) continue;
    if (const std::string home = HomeInGrid(setting.key);
        !home.empty() && home != HomeInGrid("family")) {
      return setting.Error("\"generate\" has no key ", Quoted(setting.key), home);
    }
    ASSIGN_OR_RETURN(const std::vector<std::string> levels, setting.Scalars());
    RETURN_IF_ERROR(At(setting.place, planner.Set(setting.key, levels)));
  }
  ASSIGN_OR_RETURN(const std::vector<Draw> draws, At(node.place, planner.Plan()));
  for (const Draw& draw : draws) {
    Source& source = sources.emplace_back(Source{draw});
    for (const auto& [param, value] : draw.params) source.tags[param] = FormatParam(value);
  }
  return absl::OkStatus();
}

absl::StatusOr<Tags> ReadTags(const YamlNode* node) {
  Tags tags;
  if (node == nullptr) return tags;
  if (node->kind != YamlNode::Kind::kMap) return node->Error("\"tags\" must be like {set: SSD50}");
  for (const YamlNode& tag : node->children) {
    ASSIGN_OR_RETURN(tags[tag.key], tag.Scalar());
  }
  return tags;
}

// The option as the texts of flags. A map such as {Priority: weight} gives "Priority=weight".
absl::StatusOr<std::vector<std::string>> OptionTexts(const YamlNode& node) {
  const bool repeats = node.key == "setup_table" || node.key == "column" || node.key == "row";
  std::vector<std::string> texts;
  if (repeats && node.kind == YamlNode::Kind::kMap) {
    for (const YamlNode& member : node.children) {
      ASSIGN_OR_RETURN(const std::string value, member.Scalar());
      texts.push_back(absl::StrCat(member.key, "=", value));
    }
  } else if (repeats || node.key == "machines") {
    ASSIGN_OR_RETURN(texts, node.Scalars());
    if (!repeats) texts = {absl::StrJoin(texts, ",")};
  } else {
    ASSIGN_OR_RETURN(texts.emplace_back(), node.Scalar());
  }
  return texts;
}

std::string SetupTableIn(const fs::path& folder, const std::string& text) {
  if (text == "none") return text;
  const std::string whole = folder / text;
  if (SplitStageOfSetupTable(whole).first.empty()) return whole;
  const size_t mark = text.find('=');
  if (mark == std::string::npos) return whole;
  return text.substr(0, mark + 1) + (folder / text.substr(mark + 1)).string();
}

absl::StatusOr<ReadOptions> ReadOptionsOf(const YamlNode& entry, const fs::path& folder) {
  ReadOptions options;
  for (const char* key : kReadOptionKeys) {
    const YamlNode* node = entry.Find(key);
    if (node == nullptr) continue;
    ASSIGN_OR_RETURN(const std::vector<std::string> texts, OptionTexts(*node));
    for (const std::string& text : texts) RETURN_IF_ERROR(At(node->place, options.Set(key, text)));
  }
  for (std::string& table : options.setup_tables) table = SetupTableIn(folder, table);
  return options;
}

// The readers' advice is in flags.
absl::StatusOr<std::vector<LocatedInstance>> LoadSource(const Source& source) {
  auto all = LoadInstancesWith(std::get<std::string>(source.what), source.options);
  if (all.ok() || !absl::StrContains(all.status().message(), " --")) return all;
  return BadInput(all.status().message(),
                  ". In a grid, such a flag is a key beside \"files\", as in \"layout: job-rows\" "
                  "or \"column: F=ignore\"");
}

// Shows the first few files in full, and counts the others.
class ReadingSummary {
 public:
  void Add(const LocatedInstance& located) {
    const Reading& reading = located.reading;
    const std::string place = Printable(located.path.empty() ? located.name : located.path);
    for (const std::string& warning : reading.warnings) {
      if (++warnings_ <= kMostShown)
        absl::StrAppend(&text_, "warning: ", place, ": ", warning, "\n");
    }
    if (reading.notes.empty()) return;
    const std::string account = absl::StrJoin(reading.notes, "; ");
    if (accounts_.size() < kMostShown && accounts_.insert(account).second) {
      absl::StrAppend(&text_, "note: ", place, ": ", account, "\n");
    } else {
      ++other_sizes_[{located.instance.jobs(), located.instance.stages()}];
    }
  }

  std::string Text() const {
    std::string text = text_;
    std::vector<std::string> sizes;
    for (const auto& [size, count] : other_sizes_) {
      sizes.push_back(absl::StrCat(count, " of ", size.first, " × ", size.second));
    }
    if (!sizes.empty()) {
      absl::StrAppend(&text, "note: further instances, as jobs × stages: ", ListOf(sizes, "and"),
                      "\n");
    }
    if (warnings_ > kMostShown) {
      absl::StrAppend(&text, "warning: and ", warnings_ - kMostShown,
                      " more; flowgrid convert FILE shows those of a file\n");
    }
    return text;
  }

 private:
  static constexpr size_t kMostShown = 5;

  std::string text_;
  std::set<std::string> accounts_;
  std::map<std::pair<int, int>, int> other_sizes_;
  size_t warnings_ = 0;
};

absl::Status AddByKind(const YamlNode& entry, const fs::path& folder,
                       std::vector<Source>& sources) {
  if (entry.kind == YamlNode::Kind::kScalar) return AddFiles(entry, folder, sources);
  std::vector<std::string> keys = {"files", "taillard", "generate", "tags"};
  keys.insert(keys.end(), std::begin(kReadOptionKeys), std::end(kReadOptionKeys));
  RETURN_IF_ERROR(entry.CheckMap("an entry of \"instances\"", keys, HomeInGrid));
  const std::vector kinds = {entry.Find("files"), entry.Find("taillard"), entry.Find("generate")};
  if (std::ranges::count(kinds, nullptr) != 2) {
    return entry.Error(
        "an entry of \"instances\" needs exactly one of files, taillard and generate");
  }
  if (kinds[0] != nullptr) return AddFiles(*kinds[0], folder, sources);
  for (const std::string key : kReadOptionKeys) {
    const bool amends =
        kinds[1] != nullptr && (key == "machines" || key == "setup_table" || key == "transpose");
    if (const YamlNode* option = entry.Find(key); option != nullptr && !amends) {
      return option->Error(Quoted(key), " goes with \"files\"",
                           key == "machines" ? ", or under \"generate\"" : "");
    }
  }
  return kinds[1] != nullptr ? AddTaillard(*kinds[1], sources) : AddDraws(*kinds[2], sources);
}

absl::Status AddEntry(const YamlNode& entry, const fs::path& folder, std::vector<Source>& sources) {
  const size_t first = sources.size();
  RETURN_IF_ERROR(AddByKind(entry, folder, sources));
  if (sources.size() > kMaxInstancesPerGrid) {
    return entry.Error("the grid has more than the limit of ", kMaxInstancesPerGrid, " instances");
  }
  ASSIGN_OR_RETURN(const Tags tags, ReadTags(entry.Find("tags")));
  ASSIGN_OR_RETURN(const ReadOptions options, ReadOptionsOf(entry, folder));
  for (Source& source : std::span(sources).subspan(first)) {
    for (const auto& [tag, value] : tags) source.tags[tag] = value;
    source.options = options;
    source.origin = entry.place;
  }
  return absl::OkStatus();
}

std::vector<std::string> SpellingsOf(const LocatedInstance& located) {
  if (located.path.empty()) return {located.name};
  const fs::path file = fs::absolute(located.path).lexically_normal();
  const std::string filename = file.filename().string();
  const bool named_after_file = absl::StartsWith(filename, located.name);
  std::vector<std::string> spellings;
  for (std::string spelling :
       {located.name, named_after_file ? filename : filename + "#" + located.name}) {
    spellings.push_back(spelling);
    for (fs::path folder = file.parent_path(); folder.has_filename();
         folder = folder.parent_path()) {
      spelling = absl::StrCat(folder.filename().string(), "/", spelling);
      spellings.push_back(spelling);
    }
  }
  return spellings;
}

// Gives each of the instances that share a name its spelling number `step`, counted among those
// with or without the extension. Returns whether different ones now differ.
bool TrySpelling(const std::vector<ListedInstance*>& namesakes, size_t step, bool with_extension) {
  std::map<std::string, std::string> digests;
  bool distinct = true;
  for (ListedInstance* listed : namesakes) {
    const size_t half = listed->spellings.size() / 2;
    if (half > 0)
      listed->name = listed->spellings[(with_extension ? half : 0) + std::min(step, half - 1)];
    distinct &= digests.emplace(listed->name, listed->digest).first->second == listed->digest;
  }
  return distinct;
}

void SeparateNames(std::vector<ListedInstance>& instances) {
  std::map<std::string, std::vector<ListedInstance*>> by_name;
  for (ListedInstance& listed : instances) by_name[listed.name].push_back(&listed);
  for (const auto& [name, namesakes] : by_name) {
    size_t steps = 0;
    for (const ListedInstance* listed : namesakes)
      steps = std::max(steps, listed->spellings.size() / 2);
    bool distinct = false;
    for (size_t attempt = 0; !distinct && attempt < 2 * steps; ++attempt) {
      distinct = TrySpelling(namesakes, attempt % steps, attempt >= steps);
    }
  }
}

}  // namespace

absl::StatusOr<std::string> ListedInstance::Document() const {
  if (const auto* instance = std::get_if<Instance>(&content))
    return WriteJsonInstance(*instance, "");
  ASSIGN_OR_RETURN(const NamedInstance drawn, At(origin, Generate(std::get<Draw>(content))));
  return WriteJsonInstance(drawn.instance, "");
}

absl::StatusOr<std::vector<ListedInstance>> ReadInstanceList(
    const YamlNode& list, const fs::path& folder, std::vector<ListedInstance> instances) {
  ASSIGN_OR_RETURN(const std::vector<const YamlNode*> entries, list.Entries());
  std::vector<Source> sources;
  for (const YamlNode* entry : entries) RETURN_IF_ERROR(AddEntry(*entry, folder, sources));

  ReadingSummary summary;
  ProgressBar progress;
  double read = 0;
  for (const Source& source : sources) {
    if (Interrupted()) return absl::CancelledError("interrupted; nothing of the grid was stored");
    progress.Update(read++ / static_cast<double>(sources.size()), "reading instances");
    if (const auto* draw = std::get_if<Draw>(&source.what)) {
      instances.push_back({draw->Name(), {draw->Name()}, source.tags, source.origin, "", *draw});
      continue;
    }
    ASSIGN_OR_RETURN(std::vector<LocatedInstance> all, LoadSource(source));
    for (LocatedInstance& located : all) {
      summary.Add(located);
      RETURN_IF_ERROR(At(source.origin, CheckName("the instance name", located.name)));
      instances.push_back({located.name, SpellingsOf(located), source.tags, source.origin,
                           DigestWithWeights(located.instance), std::move(located.instance)});
      instances.back().names = std::move(located.names);
    }
  }
  progress.Erase();
  std::cerr << summary.Text();
  SeparateNames(instances);
  return instances;
}

}  // namespace flowgrid

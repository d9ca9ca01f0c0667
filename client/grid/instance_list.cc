#include "client/grid/instance_list.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "client/cli/interrupt.h"
#include "client/grid/glob.h"
#include "client/output/progress_bar.h"
#include "common/base/limits.h"
#include "common/formats/instance_locator.h"
#include "common/formats/json_layout.h"
#include "common/generators/taillard.h"
#include "common/shop/digest.h"
#include "common/text/key_homes.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

namespace fs = std::filesystem;

using Tags = std::map<std::string, std::string>;

// Something to load: a locator, or a draw.
struct Source {
  std::variant<std::string, Draw> what;
  std::optional<Layout> layout = {};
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

absl::Status AddByKind(const YamlNode& entry, const fs::path& folder,
                       std::vector<Source>& sources) {
  if (entry.kind == YamlNode::Kind::kScalar) return AddFiles(entry, folder, sources);
  RETURN_IF_ERROR(entry.CheckMap("an entry of \"instances\"",
                                 {"files", "taillard", "generate", "tags", "layout"}, HomeInGrid));
  const std::vector kinds = {entry.Find("files"), entry.Find("taillard"), entry.Find("generate")};
  if (std::ranges::count(kinds, nullptr) != 2) {
    return entry.Error(
        "an entry of \"instances\" needs exactly one of files, taillard and generate");
  }
  if (kinds[0] != nullptr) return AddFiles(*kinds[0], folder, sources);
  if (const YamlNode* layout = entry.Find("layout"))
    return layout->Error("\"layout\" goes with \"files\"");
  return kinds[1] != nullptr ? AddTaillard(*kinds[1], sources) : AddDraws(*kinds[2], sources);
}

absl::Status AddEntry(const YamlNode& entry, const fs::path& folder, std::vector<Source>& sources) {
  const size_t first = sources.size();
  RETURN_IF_ERROR(AddByKind(entry, folder, sources));
  if (sources.size() > kMaxInstancesPerGrid) {
    return entry.Error("the grid has more than the limit of ", kMaxInstancesPerGrid, " instances");
  }
  ASSIGN_OR_RETURN(const Tags tags, ReadTags(entry.Find("tags")));
  std::optional<Layout> layout;
  if (const YamlNode* node = entry.Find("layout")) {
    ASSIGN_OR_RETURN(const std::string word, node->Scalar());
    ASSIGN_OR_RETURN(layout, At(node->place, ParseLayout(word)));
  }
  for (Source& source : std::span(sources).subspan(first)) {
    for (const auto& [tag, value] : tags) source.tags[tag] = value;
    source.layout = layout;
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

absl::StatusOr<std::vector<ListedInstance>> ReadInstanceList(const YamlNode& list,
                                                             const fs::path& folder) {
  ASSIGN_OR_RETURN(const std::vector<const YamlNode*> entries, list.Entries());
  std::vector<Source> sources;
  for (const YamlNode* entry : entries) RETURN_IF_ERROR(AddEntry(*entry, folder, sources));

  std::vector<ListedInstance> instances;
  ProgressBar progress;
  double read = 0;
  for (const Source& source : sources) {
    if (Interrupted()) return absl::CancelledError("interrupted; nothing of the grid was stored");
    progress.Update(read++ / static_cast<double>(sources.size()), "reading instances");
    if (const auto* draw = std::get_if<Draw>(&source.what)) {
      instances.push_back({draw->Name(), {draw->Name()}, source.tags, source.origin, "", *draw});
      continue;
    }
    ASSIGN_OR_RETURN(std::vector<LocatedInstance> all,
                     LoadInstances(std::get<std::string>(source.what), source.layout));
    for (LocatedInstance& located : all) {
      RETURN_IF_ERROR(At(source.origin, CheckName("the instance name", located.name)));
      instances.push_back({located.name, SpellingsOf(located), source.tags, source.origin,
                           InstanceDigest(located.instance), std::move(located.instance)});
    }
  }
  SeparateNames(instances);
  return instances;
}

}  // namespace flowgrid

#include "common/formats/instance_locator.h"

#include <filesystem>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/instance_file.h"
#include "common/generators/taillard.h"
#include "common/text/numbers.h"
#include "common/text/sheets.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr char kTaillardPrefix[] = "taillard:";

std::string StemOf(std::filesystem::path path) {
  if (absl::EqualsIgnoreCase(path.extension().string(), ".gz")) path = path.stem();
  return path.stem().string();
}

std::vector<std::string> NamesOf(const std::vector<LocatedInstance>& instances) {
  std::vector<std::string> names;
  names.reserve(instances.size());
  for (const LocatedInstance& located : instances) names.push_back(located.name);
  return names;
}

absl::StatusOr<size_t> Select(const std::vector<LocatedInstance>& instances,
                              absl::string_view selector) {
  std::vector<size_t> matches;
  for (size_t i = 0; i < instances.size(); ++i) {
    if (absl::EqualsIgnoreCase(instances[i].name, selector) ||
        absl::EqualsIgnoreCase(instances[i].declared_name, selector)) {
      matches.push_back(i);
    }
  }
  const std::optional<int64_t> position = ParseInteger(selector);
  if (position && *position >= 1 && *position <= std::ssize(instances)) return *position - 1;
  if (matches.size() == 1) return matches[0];
  if (matches.size() > 1) {
    return BadInput("several instances are named ", Quoted(selector),
                    "; choose one by its position");
  }
  if (position) {
    return BadInput("there is no instance ", selector, "; the file holds ", instances.size());
  }
  return BadInput("no instance is named ", Quoted(selector), Suggest(selector, NamesOf(instances)));
}

absl::StatusOr<std::vector<LocatedInstance>> LoadTaillard(const std::string& locator,
                                                          const ReadOptions& options) {
  const int64_t number = ParseInteger(absl::StripPrefix(locator, kTaillardPrefix)).value_or(0);
  ASSIGN_OR_RETURN(NamedInstance named, At(Printable(locator), TaillardInstance(number)));
  ASSIGN_OR_RETURN(UnderstoodInstance read,
                   ApplyReadOptions(std::move(named), Printable(locator), options));
  std::vector<LocatedInstance> located;
  located.push_back({read.named.name,
                     read.named.name,
                     "",
                     std::move(read.named.instance),
                     {},
                     std::move(read.reading)});
  return located;
}

}  // namespace

std::pair<std::string, std::string> SplitSelector(const std::string& locator) {
  const size_t mark = locator.rfind('#');
  std::error_code ignored;
  if (mark == std::string::npos || locator.find('/', mark) != std::string::npos ||
      std::filesystem::exists(locator, ignored)) {
    return {locator, ""};
  }
  return {locator.substr(0, mark), locator.substr(mark + 1)};
}

absl::StatusOr<std::vector<LocatedInstance>> LoadInstances(const std::string& locator,
                                                           std::optional<Layout> layout) {
  return LoadInstancesWith(locator, {layout});
}

absl::StatusOr<LocatedInstance> LoadInstance(const std::string& locator,
                                             std::optional<Layout> layout) {
  return LoadInstanceWith(locator, {layout});
}

absl::StatusOr<std::vector<LocatedInstance>> LoadInstancesWith(const std::string& locator,
                                                               const ReadOptions& options) {
  if (absl::StartsWith(locator, kTaillardPrefix)) return LoadTaillard(locator, options);
  auto [path, selector] = SplitSelector(locator);
  ASSIGN_OR_RETURN(std::string bytes, ReadFileBytes(path, kMaxInstanceFileBytes));
  ReadOptions own = options;
  std::string stem = StemOf(path);
  if (IsWorkbook(bytes) && !selector.empty()) {
    own.sheet = std::exchange(selector, "");
    absl::StrAppend(&stem, "#", own.sheet);
  }
  ASSIGN_OR_RETURN(std::vector<UnderstoodInstance> instances,
                   ReadInstanceFile(std::move(bytes), path, own));
  std::vector<LocatedInstance> located;
  for (auto& [named, reading] : instances) {
    std::string name = stem;
    if (instances.size() > 1) {
      name = named.name.empty() ? absl::StrCat(name, "#", located.size() + 1) : named.name;
    }
    located.push_back({std::move(name), named.name, path, std::move(named.instance),
                       std::move(named.names), std::move(reading)});
  }
  if (selector.empty()) return located;
  ASSIGN_OR_RETURN(const size_t chosen, At(path, Select(located, selector)));
  std::swap(located[0], located[chosen]);
  located.erase(located.begin() + 1, located.end());
  return located;
}

absl::StatusOr<LocatedInstance> LoadInstanceWith(const std::string& locator,
                                                 const ReadOptions& options) {
  ASSIGN_OR_RETURN(std::vector<LocatedInstance> instances, LoadInstancesWith(locator, options));
  if (instances.size() > 1) {
    return BadInput(locator, ": the file holds ", instances.size(), " instances (",
                    ListOf(NamesOf(instances), "and"), "); choose one with #NAME or #1 to #",
                    instances.size(), " after the path");
  }
  return std::move(instances[0]);
}

}  // namespace flowgrid

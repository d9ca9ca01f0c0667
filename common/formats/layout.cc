#include "common/formats/layout.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {

const std::vector<std::string>& LayoutNames() {
  static const auto* const kNames = new std::vector<std::string>{
      "json",         "taillard", "pairs",        "orlib",     "ssd",           "plain",
      "plain-hybrid", "job-rows", "machine-rows", "plain-due", "plain-due-last"};
  return *kNames;
}

const std::string& LayoutName(Layout layout) { return LayoutNames()[static_cast<size_t>(layout)]; }

absl::StatusOr<Layout> ParseLayout(absl::string_view name) {
  const std::vector<std::string>& names = LayoutNames();
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return BadInput("unknown layout ", Quoted(name), Suggest(name, names));
  return static_cast<Layout>(found - names.begin());
}

}  // namespace flowgrid

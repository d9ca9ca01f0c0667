#include "common/formats/shop_names.h"

#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/base/limits.h"
#include "common/text/text_file.h"

namespace flowgrid {

std::vector<std::string> TidyNames(std::vector<std::string> names) {
  constexpr size_t kRoomForCount = 8;
  std::set<std::string> taken;
  bool informative = false;
  for (size_t i = 0; i < names.size(); ++i) {
    names[i] = OnOneLine(names[i]);
    if (names[i].size() > kMaxNameBytes) {
      names[i] = OnOneLine(names[i].substr(0, kMaxNameBytes - kRoomForCount));
    }
    informative |= !names[i].empty() && names[i] != absl::StrCat(i + 1);
    taken.insert(names[i]);
  }
  if (!informative) return {};
  std::map<std::string, int> uses;
  for (std::string& name : names) {
    int& use = uses[name];
    if (name.empty() || ++use == 1) continue;
    const std::string stem = OnOneLine(name.substr(0, kMaxNameBytes - kRoomForCount));
    while (!taken.insert(absl::StrCat(stem, " (", use, ")")).second) ++use;
    name = absl::StrCat(stem, " (", use, ")");
  }
  return names;
}

}  // namespace flowgrid

// YAML as a plain tree whose nodes know their place, for errors.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/base/status.h"

namespace flowgrid {

struct YamlNode {
  enum class Kind { kEmpty, kScalar, kList, kMap };

  // The member of a map, or null.
  const YamlNode* Find(absl::string_view name) const;

  // Says where a key belongs, as the end of a message. See common/text/key_homes.h.
  using HomeFinder = std::string (*)(absl::string_view key);

  // Fails unless this is a map with no other keys than these. `what` names it in errors.
  absl::Status CheckMap(absl::string_view what, const std::vector<std::string>& keys,
                        HomeFinder home_of) const;
  absl::StatusOr<std::string> Scalar() const;
  // The same, but it may be "".
  absl::StatusOr<std::string> AnyText() const { return kind == Kind::kScalar ? text : Scalar(); }
  // The entries of a list, which must have some. Any other value counts as a list of one.
  absl::StatusOr<std::vector<const YamlNode*>> Entries() const;
  absl::StatusOr<std::vector<std::string>> Scalars() const;

  template <typename... Parts>
  absl::Status Error(const Parts&... parts) const {
    return BadInput(place, ": ", parts...);
  }

  Kind kind = Kind::kEmpty;
  std::string place;  // "grid.yaml:12".
  std::string key;    // The entries of a list have the key of the list.
  std::string text;
  std::vector<YamlNode> children;
};

// Refuses repeated keys and a second document. Although YAML forbids it, tabs may indent, as long
// as their width makes no difference. `source` comes from DecodeText.
absl::StatusOr<YamlNode> ParseYaml(const std::string& source, absl::string_view file);

}  // namespace flowgrid

// Where the keys of grids and manifests belong, for messages about one that stands elsewhere.
#pragma once

#include <string>

#include "absl/strings/string_view.h"

namespace flowgrid {

// The end of a message, such as `; it belongs under "budget"`. Empty for an unknown key.
std::string HomeInGrid(absl::string_view key);
std::string HomeInTuning(absl::string_view key);
std::string HomeInManifest(absl::string_view key);

}  // namespace flowgrid

// Where to find the versions of built-in algorithms that this program no longer has.
#pragma once

#include <string>

#include "absl/strings/string_view.h"

namespace flowgrid {

// Words that name the last release with that version, such as "flowgrid 0.1.0 (commit 0be0f88)".
// A line is added here whenever a released version is raised.
inline std::string ReleaseWith(absl::string_view algorithm, int version) {
  if (algorithm == "best" && version == 2) return "flowgrid 0.1.0 (commit 0be0f88)";
  return "the flowgrid release that has this version";
}

}  // namespace flowgrid

// The shapes in which instance files come. docs/instances.md shows each.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace flowgrid {

enum class Layout {
  kJson,
  kTaillard,
  kPairs,
  kOrLibrary,
  kSsd,
  kPlain,
  kPlainHybrid,
  kJobRows,
  kMachineRows,
  kPlainDue,
  kPlainDueLast,
};

// In the order of the enumeration.
const std::vector<std::string>& LayoutNames();
const std::string& LayoutName(Layout layout);
absl::StatusOr<Layout> ParseLayout(absl::string_view name);

}  // namespace flowgrid

// Text whose cells are separated by commas, semicolons, tabs, bars or spaces.
#pragma once

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/text/sheets.h"

namespace flowgrid {

// `text` comes from DecodeText. The cells that hold something are all of kind kText.
absl::StatusOr<Sheet> ParseDelimited(absl::string_view text, absl::string_view file);

}  // namespace flowgrid

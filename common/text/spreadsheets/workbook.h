// An xlsx workbook: Office Open XML, ECMA-376.
#pragma once

#include <cstddef>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/text/sheets.h"

namespace flowgrid {

// The worksheets, in the order of their tabs. A number that was saved as text is of kind kText.
absl::StatusOr<std::vector<Sheet>> ParseWorkbook(absl::string_view bytes, absl::string_view file,
                                                 size_t max_bytes);

}  // namespace flowgrid

// Finds the table of reference values in a file, whatever program saved it.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "common/references/reference_columns.h"

namespace flowgrid {

struct TableSource {
  std::string place;  // The file, and the sheet of a workbook.
  std::string text;   // For ReadReferences. Its lines have the numbers of the file's rows.
};

// Unless a sheet is chosen, a workbook must have just one visible sheet with a header that fits.
absl::StatusOr<TableSource> FindReferenceTable(const std::string& path,
                                               const ReferenceChoice& choice);

}  // namespace flowgrid

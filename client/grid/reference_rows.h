// Gives the rows of a table of reference values to the instances of a grid.
#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/grid/grid_file.h"
#include "common/formats/reference_file.h"

namespace flowgrid {

// Also notes which columns were used, and which rows were passed over. `place` names the table.
absl::Status AddReferenceRows(const std::string& place, const ReferenceColumns& columns,
                              const std::vector<ReferenceRow>& rows, GridFile& file);

}  // namespace flowgrid

// Whether the jobs of a table are its rows or its columns.
#pragma once

#include "absl/status/status.h"
#include "common/formats/read_options.h"
#include "common/formats/tables/table_view.h"

namespace flowgrid {

// Turns a view from FindTable if its jobs are columns. Fails if nothing tells.
absl::Status Orient(const ReadOptions& options, TableView& view);

}  // namespace flowgrid

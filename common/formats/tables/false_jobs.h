// Records that are no jobs: totals, footnotes, and the numbers of machines.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/tables/header.h"
#include "common/formats/tables/table_view.h"

namespace flowgrid {

// Takes off the view the records whose labels show that they are no jobs, and returns the one
// with the numbers of machines, if any.
absl::StatusOr<std::optional<TableLine>> DropLabelledRecords(TableView& view);

// Takes off the records without times and the subtotals. Fails for one that may not be a job.
absl::Status DropRecordsByTimes(const std::vector<Field>& fields, TableView& view);

}  // namespace flowgrid

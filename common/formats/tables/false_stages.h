// Fields that would pass for stages by their labels, but whose numbers are something else.
#pragma once

#include <vector>

#include "absl/status/status.h"
#include "common/formats/tables/header.h"
#include "common/formats/tables/table_view.h"

namespace flowgrid {

// Makes a name of a first stage that only counts the jobs. Fails if that cannot be told.
absl::Status FindJobNumbers(const TableView& view, std::vector<Field>& fields);

// Fails for a stage that looks like order numbers, due dates, totals or machine numbers, and for
// calendar dates and a list of operations. The records of the view must be the jobs.
absl::Status CheckStages(const TableView& view, const std::vector<Field>& fields);

}  // namespace flowgrid

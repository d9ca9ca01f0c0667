// Which field of a table holds what: names, stages, due dates and so on.
#pragma once

#include <vector>

#include "absl/status/status.h"
#include "common/formats/tables/header.h"
#include "common/formats/tables/table_view.h"

namespace flowgrid {

// By the labels, and by the kinds of the cells. Fails for a label that may mean several things.
absl::Status AssignRoles(const TableView& view, std::vector<Field>& fields);

// The cells of the field that are numbers.
std::vector<double> NumbersIn(const TableView& view, const TableLine& field);

}  // namespace flowgrid

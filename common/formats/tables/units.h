// Units of time that a table states elsewhere than in the label of a field.
#pragma once

#include <span>
#include <vector>

#include "absl/status/status.h"
#include "common/formats/tables/header.h"

namespace flowgrid {

bool HoldsTimes(const Field& field);

// The unit that all these records give in the field, or null if it is no field of units. Fails if
// they give several.
absl::StatusOr<const UnitWords*> UnitInField(const TableView& view,
                                             std::span<const TableLine> records,
                                             const TableLine& field);

// Gives a field of times that states no unit that of a label above it, of a field of units, or of
// the titles and footnotes.
absl::Status InheritUnits(const TableView& view, std::vector<Field>& fields);

}  // namespace flowgrid

// The layouts that give each job as a row of "machine time" pairs: VRF, SSD and OR-Library.
#pragma once

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/rows.h"
#include "common/shop/instance.h"

namespace flowgrid {

// Fails unless the pairs, which are the current row, name the machines in order.
absl::Status CheckMachineOrder(const Rows& rows, std::span<const double> pairs);

// Whether the current row is a job of a shop with this many stages.
bool IsRowOfPairs(Rows rows, int stages);

// Reads the pairs, and the sections SSD and Reldue if they follow.
absl::StatusOr<Instance> ReadPairs(Rows rows);

// Whether the current row is "instance NAME".
bool StartsOrLibraryInstance(const Rows& rows);
absl::StatusOr<std::vector<NamedInstance>> ReadOrLibrary(Rows rows);

}  // namespace flowgrid

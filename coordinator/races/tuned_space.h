#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "common/algorithm/spec.h"
#include "coordinator/tuning/space.h"
#include "flowgrid/v1/grid.pb.h"

namespace flowgrid {

// Checks the parameters of a tuning against their algorithm. An error starts with the origin of
// what is wrong.
absl::StatusOr<Space> ReadTunedSpace(const v1::Tuning& tuning, AlgorithmSpec spec,
                                     const std::vector<Problem>& problems);

}  // namespace flowgrid

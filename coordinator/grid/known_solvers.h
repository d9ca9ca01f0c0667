// The algorithms that are not built in. Workers announce them, and the store remembers them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/algorithm/spec.h"
#include "coordinator/store/writer.h"
#include "flowgrid/v1/model.pb.h"

namespace flowgrid {

// Stores those that are new. If one is malformed, or is known with another definition, it stores
// none and returns why. An error is the store's. It belongs inside a transaction.
absl::StatusOr<std::optional<std::string>> LearnSolvers(
    StoreWriter& store, const google::protobuf::RepeatedPtrField<v1::Algorithm>& announced);

// What grids are checked against: the coordinator's own catalog, and then the stored algorithms.
absl::StatusOr<std::vector<AlgorithmSpec>> KnownAlgorithms(std::vector<AlgorithmSpec> own,
                                                           StoreReader& store);

}  // namespace flowgrid

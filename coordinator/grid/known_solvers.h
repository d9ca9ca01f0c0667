// The algorithms that are not built in. Workers announce them, and the store remembers them.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/algorithm/spec.h"
#include "coordinator/store/writer.h"
#include "flowgrid/v1/model.pb.h"

namespace flowgrid {

struct Learning {
  std::optional<std::string> refusal = {};
  std::vector<SolverId> mended = {};
};

// The name of a worker that is executing the solver, if there is one.
using UserFinder = std::function<std::optional<std::string>(const SolverId&)>;

// Stores those that are new. One that is known with another definition replaces that, as long as it
// has no done run and no user. Its failed runs then become pending. Those that do not fit it are
// removed, and so are all in the experiment that is about to be `resubmitted`. If one is malformed
// or cannot replace its namesake, it stores none and says why. An error is the store's. It belongs
// inside a transaction.
absl::StatusOr<Learning> LearnSolvers(
    StoreWriter& store, const google::protobuf::RepeatedPtrField<v1::Algorithm>& announced,
    const UserFinder& user_of, const std::string& resubmitted = "");

// What grids are checked against: the coordinator's own catalog, and then the stored algorithms.
absl::StatusOr<std::vector<AlgorithmSpec>> KnownAlgorithms(std::vector<AlgorithmSpec> own,
                                                           StoreReader& store);

// The stored solvers alone.
absl::StatusOr<std::vector<AlgorithmSpec>> ReadSolvers(StoreReader& store);

// The part in which two definitions differ, or null. Descriptions and order do not count, nor do
// the conditions of parameters, which change no run.
const char* DifferenceOfSpecs(const AlgorithmSpec& a, const AlgorithmSpec& b);

}  // namespace flowgrid

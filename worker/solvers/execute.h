// Runs a solver. Workers, `solve` and `replay` all come through here, so they agree.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "common/algorithm/run.h"
#include "common/shop/instance.h"
#include "worker/solvers/catalog.h"
#include "worker/solvers/evaluation/simd_level.h"

namespace flowgrid {

struct ExecuteOptions {
  // When it becomes true, the solver soon returns the best that it has.
  const std::atomic<bool>* cancel = nullptr;
  // The stop_step of an earlier outcome, to repeat that run.
  std::optional<int64_t> replay_step = {};
  SimdLevel simd = DefaultSimdLevel();
  double limit_cpu_ms = kInfinity;  // See Delegation.
  SolverLog* log = nullptr;         // Likewise.
};

// Uses the calling thread alone. The CPU time includes building the evaluator's tables.
absl::StatusOr<Execution> Execute(const Catalog& catalog, const RunSpec& run,
                                  const Instance& instance, const ExecuteOptions& options = {});

}  // namespace flowgrid

// Runs a solver. Workers, `solve` and `replay` all come through here, so they agree.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>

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
  std::string replay_pace = {};     // The pace of the outcome that gave `replay_step`.
  // Each thread searches with the whole budget, and the best schedule is returned. The CPU time and
  // the iterations are sums. A timed run with several threads cannot be replayed.
  int threads = 1;
};

// Whether further threads would do anything but repeat the first one's work.
bool GainsFromThreads(const Algorithm& algorithm, const Params& params);

// By default it uses the calling thread alone. The CPU time includes building the evaluator's
// tables.
absl::StatusOr<Execution> Execute(const Catalog& catalog, const RunSpec& run,
                                  const Instance& instance, const ExecuteOptions& options = {});

}  // namespace flowgrid

#pragma once

#include <optional>

#include "absl/status/statusor.h"
#include "common/algorithm/run.h"
#include "common/shop/checker.h"
#include "worker/solvers/execute.h"

namespace flowgrid {

struct LocalResult {
  RunOutcome outcome;
  CheckedSchedule checked;
  bool interrupted = false;  // The schedule is the best found until then.
};

// Executes a run in this process and checks its schedule. It shows progress towards
// `expected_cpu_ms`, if that is known. An interrupt cancels it.
absl::StatusOr<LocalResult> RunLocally(const Catalog& catalog, const RunSpec& run,
                                       const Instance& instance,
                                       std::optional<double> expected_cpu_ms,
                                       ExecuteOptions options = {});

}  // namespace flowgrid

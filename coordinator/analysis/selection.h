// The part of an experiment that meets some conditions.
#pragma once

#include <functional>

#include "absl/status/statusor.h"
#include "coordinator/analysis/condition.h"
#include "coordinator/analysis/experiment_results.h"

namespace flowgrid {

using CellTest = std::function<bool(const CellResults&)>;

// Fails on an unknown key or level, and if no run is left. With `strict`, it also fails where
// conditions would be alternatives: see LevelFilter.
absl::StatusOr<CellTest> Select(const ExperimentResults& results, const Conditions& conditions,
                                bool strict = false);

// Removes the other cells. Deviations stay those from the whole experiment's best values.
absl::Status Restrict(const Conditions& conditions, ExperimentResults& results);

// A copy with only these cells. Its deviations stay on the scales of `results`.
ExperimentResults Subset(const ExperimentResults& results, const CellTest& keeps);

}  // namespace flowgrid

#pragma once

#include "absl/status/statusor.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/spool.h"
#include "coordinator/store/writer.h"

namespace flowgrid {

// Adds what the plan has and the store lacks, in slices, and returns the runs added. Readers see
// nothing of it until the last slice. After an error, call UndoSubmission. It may not overlap
// another submission, a deletion, or a sweep of its experiment.
absl::StatusOr<Workload> StorePlan(const Slicer& slicer, const Plan& plan, Spool& documents);

}  // namespace flowgrid

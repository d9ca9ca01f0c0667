#pragma once

#include "absl/status/statusor.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/spool.h"
#include "coordinator/store/writer.h"

namespace flowgrid {

struct RunRow {
  int64_t queue;
  int64_t variant;
  int64_t cell;
  JobOrder order;
  int64_t seed;
  Budget budget;
};

// Returns whether the store lacked it.
absl::StatusOr<bool> AddRun(Database& database, const RunRow& run, Tally& tally);

// Adds what the plan has and the store lacks, in slices, and returns the runs added. Readers see
// nothing of it until the last slice. After an error, call UndoSubmission. It may not overlap
// another submission, a deletion, or a sweep of its experiment.
absl::StatusOr<Workload> StorePlan(const Slicer& slicer, const Plan& plan, Spool& documents);

}  // namespace flowgrid

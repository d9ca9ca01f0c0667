// What the submission of a grid with a tuning stores: its instances and the race, but no run.
#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "common/algorithm/spec.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/reader.h"
#include "flowgrid/v1/grid.pb.h"

namespace flowgrid {

// Checks what needs no instance, and tags each instance as one of the race or of the test.
absl::Status PrepareTuning(v1::Grid& grid);

// `facts` has an entry for each of the grid's instances.
absl::Status CheckTestInstances(const v1::Grid& grid, const std::vector<InstanceFacts>& facts);

// The most that a race may take.
struct RaceWorkload {
  Workload total;
  Workload left;
};

// `plan` is that of the grid, which PrepareTuning has seen. This puts the race in the place of its
// runs. It fails if the experiment is an ordinary one, or a tuning of something else.
absl::StatusOr<RaceWorkload> PlanRace(const v1::Grid& grid,
                                      const std::vector<AlgorithmSpec>& catalog,
                                      const std::vector<InstanceFacts>& facts, StoreReader& store,
                                      Plan& plan);

// For a grid without a tuning, or another change that only an ordinary experiment can take.
absl::Status RefuseIfRace(StoreReader& store, const std::string& experiment,
                          absl::string_view consequence);

}  // namespace flowgrid

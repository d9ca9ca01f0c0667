// Turns a grid into a plan, in two steps: what can be checked before its instances arrive, and
// the rest. Neither touches the store.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/algorithm/spec.h"
#include "coordinator/grid/plan.h"
#include "coordinator/grid/variants.h"
#include "flowgrid/v1/grid.pb.h"

namespace flowgrid {

// The grid and the catalog must outlive it.
class Planner {
 public:
  static absl::StatusOr<Planner> Create(const v1::Grid& grid,
                                        const std::vector<AlgorithmSpec>& catalog);

  // Whether any objective reads the jobs' weights. Otherwise instances are stored without them.
  bool reads_weights() const;

  // `facts` has an entry for each of the grid's instances.
  absl::StatusOr<Plan> MakePlan(std::vector<InstanceFacts> facts,
                                const StoredExperiment& stored) const;

 private:
  Planner(const v1::Grid& grid, const std::vector<AlgorithmSpec>& catalog)
      : grid_(grid), catalog_(catalog) {}

  absl::Status CheckRunCount() const;
  absl::Status PlanInstances(const std::vector<InstanceFacts>& facts,
                             const StoredExperiment& stored, Plan& plan) const;
  absl::Status CheckPairings(const Plan& plan) const;

  const v1::Grid& grid_;
  const std::vector<AlgorithmSpec>& catalog_;
  std::vector<AlgorithmEntry> entries_;
  std::vector<ProblemChoice> problems_;
  Seeds seeds_;
  std::vector<std::string> warnings_;
};

}  // namespace flowgrid

// The 0-1 model of Jungwattanakit et al., section 3.2, for any hybrid shop and objective.
//
// X_t_i_j_l is 1 if job j comes right before job l on machine i of stage t; job 0 opens a machine
// and job n + 1 closes it. C_t_j is a completion, U_j marks a tardy job, and T_j is a tardiness.
// Constraints carry the paper's numbers. The operating times (10) are substituted, and so is the
// tardiness (17) unless the objective sums it. (19) is dropped. (8) is read as flow conservation,
// which with (3) and (5) implies (4) and (6). A machine may stay empty. Where a cycle of jobs would
// take no time, positions P_t_j rule it out. A valid inequality on the load of each machine is
// added.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "common/shop/instance.h"
#include "common/shop/problem.h"
#include "common/shop/schedule.h"
#include "worker/solvers/models/linear_model.h"

namespace flowgrid {

struct HybridModel {
  struct Arc {
    int variable;
    int stage;
    int machine;
    int from;  // -1 at either end of a machine's queue.
    int to;
  };

  // The jobs of each machine of the stage, in order, under a solution of the program.
  std::vector<Sequence> Queues(const Instance& instance, int stage,
                               std::span<const double> values) const;

  LinearModel program;
  std::vector<Arc> arcs;
};

// At most this many, whichever jobs skip stages.
double CountArcs(const Instance& instance);

// Fails if the model would have more than two million arcs, or once `stop` returns true.
absl::StatusOr<HybridModel> BuildHybridModel(const Instance& instance, const Problem& problem,
                                             const std::function<bool()>& stop);

}  // namespace flowgrid

// Branch and bound for the tardiness of a permutation or no-wait shop with few jobs. The lower
// bound is weak for this objective, so without a proof a planner could not tell an optimum.
//
// Orders grow from the front. One is given up if its bound reaches the best value, or if another
// with the same jobs and the same last job costs no more and frees every machine as early. It is
// practical up to about 14 jobs.
#pragma once

#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

inline constexpr int kMostJobsToProve = 16;

// Replaces `best` by any better order that it meets. Returns whether it has ruled out all others
// before `until`, a point of the budget.
bool ProveTardiness(SolverContext& context, double until, Candidate& best);

}  // namespace flowgrid

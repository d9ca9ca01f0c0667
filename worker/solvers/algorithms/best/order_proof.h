// Branch and bound for a permutation or no-wait shop with few jobs. The lower
// bound is seldom met, so without a proof a planner could not tell an optimum.
//
// Orders grow from the front. One is given up if its bound reaches the best value, or if another
// with the same jobs and the same last job costs no more and frees every machine as early. It is
// practical up to about 14 jobs.
#pragma once

#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

inline constexpr int kMostJobsToProve = 16;

// Due dates rule out more orders early than the other objectives do.
inline bool IsSmallEnoughToProve(const SolverContext& context) {
  constexpr int kMostWithoutTardiness = 12;
  const bool tardiness = context.problem.parts().job_cost == JobCost::kTardiness;
  return context.instance.jobs() <= (tardiness ? kMostJobsToProve : kMostWithoutTardiness);
}

// Replaces `best` by any better order that it meets. Returns whether it has ruled out all others
// before `until`, a point of the budget.
bool ProveOrder(SolverContext& context, double until, Candidate& best);

}  // namespace flowgrid

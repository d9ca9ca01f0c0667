// Iterative beam search, after Libralesso, Focke, Secardin and Jost (2022): ever wider passes.
#pragma once

#include <cstddef>
#include <functional>

#include "common/algorithm/params.h"
#include "worker/solvers/beam/hybrid/hybrid_beam.h"
#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

// The parameters `memory_mb` and `trial_share`, which the search reads from its context.
ParamSpec BeamMemoryParam();
ParamSpec BeamTrialParam();

struct BeamPlan {
  // The point of the budget, from 0 to 1, at which the last pass should end. With infinity
  // that is the end of the budget, and further passes go on until the stopper ends them.
  double until = kInfinity;
  // The share of that time in which parts of the best order are grown again. Only for a line's
  // makespan without release dates.
  double regrow_share = 0;
  int max_width = INT32_MAX;
  // So many nodes count as an iteration.
  int nodes_per_iteration = 1;
};

// Tells `take` each order that it finds, with its value, and ends early if the answer is false.
// There is at least one: the first pass has a width of 1, and counts as no iteration. For
// makespan-tardy the guide sees only the makespan.
void IterateBeams(SolverContext& context, const BeamPlan& plan,
                  const std::function<bool(const Candidate&)>& take);

// The same in a hybrid shop. If the search is stopped early, it finds nothing.
void IterateHybridBeams(SolverContext& context, const BeamPlan& plan,
                        const std::function<bool(const HybridFind&)>& take);

}  // namespace flowgrid

// The searches of the algorithm `best`, one for each kind of problem.
#pragma once

#include "worker/solvers/solver.h"

namespace flowgrid {

// See IsTourProblem.
Solution SearchTours(SolverContext& context);
// Any other problem of a permutation or no-wait shop.
Solution SearchLine(SolverContext& context);
// The makespan of a hybrid shop for which IsPlainShop holds.
Solution SearchPlainHybrid(SolverContext& context);
// Any other problem of a hybrid shop.
Solution SearchHybrid(SolverContext& context);

}  // namespace flowgrid

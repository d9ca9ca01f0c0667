#pragma once

#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

// A fair order for the tardiness, from three sorts: the best of the earliest due date, the least
// work per weight, and the earliest due date per weight.
Candidate DueDateStart(SolverContext& context);

}  // namespace flowgrid

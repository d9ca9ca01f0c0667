// Ever larger populations of tours.
#include <algorithm>

#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/tours/edge_assembly.h"

namespace flowgrid {

// Each population is half as large again as the last, so a short budget is served too.
Solution SearchTours(SolverContext& context) {
  const TourProblem problem(context.instance, context.stopper.budget());
  const auto note = [&](const Tour& tour) {
    context.stopper.NoteValue(problem.offset() + tour.length);
  };
  Tour best;
  for (int size = 16;
       best.next.empty() || (best.length >= problem.tolerance() && context.stopper.NextIteration());
       size = std::min(size + size / 2, 1000)) {
    Tour tour = EvolveTours(problem, size, context.random, context.stopper, note);
    if (best.next.empty() || tour.length < best.length) best = std::move(tour);
  }
  Solution solution = SolutionOf(context, problem.JobsOf(best));
  solution.optimal = best.length < problem.tolerance();
  return solution;
}

}  // namespace flowgrid

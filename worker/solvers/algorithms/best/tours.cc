// Ever larger populations of tours.
#include <algorithm>

#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/tours/edge_assembly.h"

namespace flowgrid {

// Each population is half as large again as the last, so a short budget is served too.
Solution SearchTours(SolverContext& context) {
  const Candidate neh = BuildNeh(context);
  if (context.stopper.stopped()) return SolutionOf(context, neh.sequence);
  // Rough prices make poor tours, so they are cut short only when time is nearly up.
  constexpr double kShareForPrices = 0.7;
  const TourProblem problem(context.instance, [&context](double) {
    return context.stopper.Progress() < kShareForPrices && !context.stopper.ShouldStop();
  });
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
  if (neh.value < solution.value) return SolutionOf(context, neh.sequence);
  solution.optimal = best.length < problem.tolerance();
  return solution;
}

}  // namespace flowgrid

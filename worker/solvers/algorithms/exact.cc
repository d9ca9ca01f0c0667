// The no-wait makespan, to proven optimality: an asymmetric travelling salesman problem, solved
// with subtour cuts and reduced-cost fixing from a good tour. See models/tour_proof.h.
//
// It is exponential at worst. In practice 200 jobs take up to a second, and 500 some tens.
#include <algorithm>

#include "worker/solvers/models/tour_proof.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/solver.h"
#include "worker/solvers/tours/edge_assembly.h"

namespace flowgrid {
namespace {

// Past this, the tolerances of the simplex method could amount to a unit of time.
constexpr double kLongestTour = 1e6;

// A short budget limits the work on the prices. Stored runs of this version replay only with these
// numbers.
double MostStepsForPrices(const Budget& budget) {
  constexpr double kMost = 2e9;
  constexpr double kMostPerMs = 1.5e5;
  return budget.kind == BudgetKind::kCpuMs ? std::min(kMost, kMostPerMs * budget.amount) : kMost;
}

Solution SolveExact(SolverContext& context) {
  const double most = MostStepsForPrices(context.stopper.budget());
  const TourProblem problem(context.instance, [most](double steps) { return steps < most; });
  Random fixed(1);
  Tour tour = EvolveTours(problem, std::clamp(problem.cities(), 20, 300), fixed, context.stopper,
                          [&](const Tour& best) { context.evaluator.Value(problem.JobsOf(best)); });
  double bound = 0;
  if (tour.length > 0 && tour.length < kLongestTour && !context.stopper.ShouldStop())
    bound = ProveTour(problem, tour, context.stopper);

  Solution solution = SolutionOf(context, problem.JobsOf(tour));
  if (context.instance.traits().release_dates) {
    const Candidate other = BuildNeh(context);
    if (other.value < solution.value) solution = SolutionOf(context, other.sequence);
  }
  solution.optimal = solution.value < problem.offset() + bound + problem.tolerance();
  solution.lower_bound = solution.optimal ? solution.value : problem.offset() + bound;
  return solution;
}

}  // namespace

Algorithm Exact() {
  return {
      {.name = "exact",
       .version = 2,
       .summary =
           "Proves the optimal no-wait makespan, as a travelling salesman problem on Clp and Cbc.",
       .source = "flowgrid",
       .complexity = "Exponential at worst",
       .notes =
           "It starts from the tour search of best. When time runs out it returns its best "
           "schedule and bound. An iteration is a generation of that search, or a node. Release "
           "dates are left out of the model, so with them the bound holds but is seldom met. A "
           "start more than 1e6 above the assignment bound is returned unproved.",
       .shops = {Shop::kNoWait},
       .objectives = {Objective::kMakespan},
       .deterministic = true,
       .replays_after_timeout = false,
       .default_budget = {BudgetKind::kCpuMs, "60000"}},
      SolveExact};
}

}  // namespace flowgrid

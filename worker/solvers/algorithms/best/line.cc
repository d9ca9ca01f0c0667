// Annealing by ruin and recreate.
#include "worker/solvers/algorithms/best/annealing.h"
#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/algorithms/best/string_rebuild.h"
#include "worker/solvers/neh.h"

namespace flowgrid {
namespace {

// An estimate in nanoseconds.
double CostOfAPosition(const Instance& instance, const Problem& problem) {
  if (problem.shop == Shop::kNoWait) return 2 + 0.02 * instance.jobs();
  if (problem.objective == Objective::kMakespan && !instance.traits().release_dates)
    return 5.5 + 0.3 * instance.stages();
  return 15 + 0.35 * instance.jobs() * instance.stages();
}

}  // namespace

Solution SearchLine(SolverContext& context) {
  const int jobs = context.instance.jobs();
  const double insertion_cost = jobs * CostOfAPosition(context.instance, context.problem);
  StringRebuild rebuild(context, context.Integer("removed"), context.Real("hold"));
  Candidate current = BuildNeh(context);
  Annealing annealing(context, current);
  annealing.StartPhase(1, current.value / jobs);
  for (Candidate trial; annealing.NextIteration();) {
    const double cutoff = context.evaluator.NoWorseThan(current.value + annealing.DrawTolerance());
    trial = current;
    if (rebuild.Apply(trial, cutoff)) std::swap(current, trial);
    annealing.Offer(current);
    if (annealing.Spend(150 + insertion_cost * rebuild.insertions()))
      current = annealing.best_order();
  }
  return annealing.Finish();
}

}  // namespace flowgrid

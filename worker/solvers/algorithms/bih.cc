// BIH, the best insertion heuristic (Bianco, Dell'Olmo and Giordani 1999), as Araújo and Nagano
// (2010) give it in section 2.2: of all jobs and positions, make the insertion that gives the least
// objective. The no-wait makespan takes O(n^2 m) as a rule; the permutation makespan O(n^3 m).
#include "common/shop/no_wait_delays.h"
#include "worker/solvers/solver.h"
#include "worker/solvers/tours/cheapest_insertion.h"

namespace flowgrid {
namespace {

Solution SolveBih(SolverContext& context) {
  if (IsTourProblem(context.instance, context.problem)) {
    return SolutionOf(context,
                      CheapestInsertion(NoWaitDelayMatrix(context.instance), {}, context.stopper));
  }
  Sequence unscheduled = AllJobs(context.instance);
  Sequence sequence;
  while (!unscheduled.empty()) {
    Insertion best;
    auto chosen = unscheduled.begin();
    for (auto job = unscheduled.begin(); job != unscheduled.end() && !context.stopper.ShouldStop();
         ++job) {
      const Insertion insertion =
          context.evaluator.BestInsertion(sequence, *job, {.cutoff = best.value});
      if (!insertion.found()) continue;
      best = insertion;
      chosen = job;
    }
    sequence.insert(best.found() ? sequence.begin() + best.position : sequence.end(), *chosen);
    unscheduled.erase(chosen);
  }
  return SolutionOf(context, sequence);
}

}  // namespace

Algorithm Bih() {
  return {
      {.name = "bih",
       .summary = "Makes the cheapest insertion of any job at any position, again and again.",
       .source = "Bianco, Dell'Olmo and Giordani (1999), as in Araújo and Nagano (2010)",
       .complexity = "No-wait makespan: O(n^2 m) as a rule. Otherwise n^2 / 2 best insertions",
       .notes = "Ties go to the lower-numbered job, and then to the earlier position. The source "
                "treats the no-wait makespan; here the step minimises the problem's objective.",
       .shops = {Shop::kPermutation, Shop::kNoWait},
       .objectives = AllObjectives(),
       .deterministic = true},
      SolveBih};
}

}  // namespace flowgrid

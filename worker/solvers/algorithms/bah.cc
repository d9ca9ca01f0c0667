// BAH, the best adding heuristic (Bianco, Dell'Olmo and Giordani 1999), as Araújo and Nagano (2010)
// give it in section 2.1: append the job that gives the least objective. O(n^2 m).
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

Solution SolveBah(SolverContext& context) {
  Sequence unscheduled = AllJobs(context.instance);
  Sequence sequence;
  while (!unscheduled.empty() && !context.stopper.ShouldStop()) {
    const auto chosen = unscheduled.begin() + context.evaluator.BestAppend(sequence, unscheduled);
    sequence.push_back(*chosen);
    unscheduled.erase(chosen);
  }
  sequence.insert(sequence.end(), unscheduled.begin(), unscheduled.end());
  return SolutionOf(context, sequence);
}

}  // namespace

Algorithm Bah() {
  return {{.name = "bah",
           .summary = "Repeatedly appends the job that adds least to the objective value.",
           .source = "Bianco, Dell'Olmo and Giordani (1999), as in Araújo and Nagano (2010)",
           .complexity = "O(n^2 m)",
           .notes = "Ties go to the lower-numbered job. The source treats the no-wait makespan; "
                    "here the step minimises the problem's objective.",
           .shops = {Shop::kPermutation, Shop::kNoWait},
           .objectives = AllObjectives(),
           .deterministic = true},
          SolveBah};
}

}  // namespace flowgrid

// Iterative beam search (Libralesso, Focke, Secardin and Jost 2022), with guides of our own and
// with setups. The search is in ../beam/, since `best` starts with it too.
//
// A pass of width W takes O(W n^2 m) in vector lanes. It is practical up to the largest shops.
#include "worker/solvers/beam/iterated_beams.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

Solution SolveHybridBeam(SolverContext& context, const BeamPlan& plan) {
  Solution best = SolutionOf(context, AllJobs(context.instance));
  IterateHybridBeams(context, plan, [&](const HybridFind& found) {
    if (found.value < best.value) {
      best =
          TimeMachinePlan(context.instance, context.problem,
                          [&found](int stage, const MachineTimer&) { return found.plan[stage]; });
      context.stopper.NoteValue(best.value);
    }
    return true;
  });
  return best;
}

Solution SolveBeam(SolverContext& context) {
  const BeamPlan plan{.max_width = context.Integer("max_width"),
                      .nodes_per_iteration = context.instance.jobs()};
  if (context.problem.shop == Shop::kHybrid) return SolveHybridBeam(context, plan);
  Candidate best{{}, kInfinity};
  IterateBeams(context, plan, [&best](const Candidate& found) {
    if (found.value < best.value) best = found;
    return true;
  });
  return SolutionOf(context, best.sequence);
}

}  // namespace

Algorithm BeamSearch() {
  return {
      .spec = {.name = "beam",
               .summary =
                   "Iterative beam search: builds orders job by job, and keeps the most promising.",
               .source = "Libralesso, Focke, Secardin and Jost (2022)",
               .complexity =
                   "An iteration extends n partial orders by every job: O(n^2 m), in vector lanes",
               .notes =
                   "A reconstruction of the idea, and not of the paper's formulas. A pass builds "
                   "orders job by job, "
                   "and keeps a number of them, its width, at each length. They are ranked by a "
                   "formula, the guide, which weighs the machines' idle "
                   "time and setups. It also favours placing a job early if its setups are long. "
                   "Narrow passes try random changes to the guide's weights. One wide pass then "
                   "takes the rest of the budget, where "
                   "the paper doubles the width. For the makespan it builds one end first, and "
                   "then works towards it from the "
                   "other. It keeps one partial order for each set of jobs and last job, so even a "
                   "very wide pass proves nothing. For the tardiness it also estimates what each "
                   "job will cost later, from the best order so far. In a hybrid shop a job weighs "
                   "its setups when it chooses a machine, so the schedule need not be the one that "
                   "its order decodes to.",
               .shops = AllShops(),
               .objectives = {Objective::kMakespan, Objective::kTotalCompletion,
                              Objective::kTotalTardiness, Objective::kWeightedTardiness},
               .params = {ParamSpec::Integer("max_width", 1'000'000, 1, 8'000'000,
                                             "The most partial orders of one length."),
                          BeamMemoryParam(), BeamTrialParam()},
               .default_budget = {BudgetKind::kCpuMs, "n*m*15"}},
      .solve = SolveBeam};
}

}  // namespace flowgrid

// The 0-1 model of Jungwattanakit et al. (models/hybrid_model.h), solved by Cbc.
//
// NEH gives the first schedule and the cutoff. The machine queues of a better solution are timed
// afresh, so that the solver's tolerances never reach the schedule. It proves optima of five or
// six jobs.
#include <algorithm>

#include "worker/solvers/evaluation/machine_plan.h"
#include "worker/solvers/models/cbc.h"
#include "worker/solvers/models/hybrid_model.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

// Past this, the tolerances of the simplex method amount to whole units of time.
constexpr Time kLargestHorizon = 1e7;
// Loading a model into Cbc cannot be interrupted. Up to this size it is a small part of the budget.
constexpr double kArcsPerMs = 25;

Solution SolveMip(SolverContext& context) {
  const Instance& instance = context.instance;
  Solution best = SolutionOf(context, BuildNeh(context).sequence);
  const Budget& budget = context.stopper.budget();
  const bool too_short =
      budget.kind == BudgetKind::kCpuMs && CountArcs(instance) > kArcsPerMs * budget.amount;
  if (context.stopper.ShouldStop() || too_short || instance.horizon() > kLargestHorizon)
    return best;
  const auto model =
      BuildHybridModel(instance, context.problem, [&] { return context.stopper.ShouldStop(); });
  if (!model.ok()) return best;

  const MipResult result = SolveWithCbc(model->program, best.value, context.stopper);
  if (!result.values.empty()) {
    const Solution found =
        TimeMachinePlan(instance, context.problem, [&](int stage, const MachineTimer&) {
          return model->Queues(instance, stage, result.values);
        });
    if (found.value < best.value) best = found;
  }
  best.optimal = result.finished && best.value <= result.objective + 1e-4;
  best.lower_bound = best.optimal ? best.value : std::clamp(result.bound, 0.0, best.value);
  return best;
}

}  // namespace

Algorithm Mip() {
  return {
      {.name = "mip",
       .summary = "The exact 0-1 model, solved by Cbc. It proves the optima of very small shops.",
       .source = "Jungwattanakit et al.",
       .complexity = "Exponential, with n^2 binary variables per machine",
       .notes =
           "It starts from NEH, and returns the best schedule, a bound, and whether they meet. Its "
           "schedules need not follow the shop's order. An iteration is a node. The misprints in "
           "(8) and (15) are corrected, (19) is dropped, and a machine may stay empty. The model "
           "is not solved if it has over two million arcs (pairs of jobs that may follow each "
           "other on a machine), or over 25 arcs per millisecond of budget, or if the times add up "
           "to over 1e7. The schedule of NEH is then returned, without a proof.",
       .shops = {Shop::kHybrid},
       .objectives = AllObjectives(),
       .deterministic = true,
       .replays_after_timeout = false,
       .default_budget = {BudgetKind::kCpuMs, "60000"}},
      SolveMip};
}

}  // namespace flowgrid

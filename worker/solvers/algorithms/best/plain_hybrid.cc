// Annealing on two halves of an order, and then sweeps over the machines' queues.
#include <algorithm>

#include "worker/solvers/algorithms/best/annealing.h"
#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/algorithms/best/machine_sweep.h"
#include "worker/solvers/algorithms/best/two_ended_order.h"
#include "worker/solvers/neh.h"

namespace flowgrid {
namespace {

double MeanMachines(const Instance& instance) {
  double machines = 0;
  for (const StageData& stage : instance.data().stages) machines += stage.machines;
  return machines / instance.stages();
}

// Returns where it ended, which has the most room for the sweeps even if it is not the shortest.
MachinePlan AnnealHalves(SolverContext& context, Annealing& annealing) {
  const double operation_cost = 1.5 + 0.5 * MeanMachines(context.instance);
  TwoEndedOrder order(context.instance, annealing.best_order().sequence, context.random);
  while (!annealing.has_cooled() && annealing.NextIteration()) {
    const double limit = order.score().energy + annealing.DrawTolerance();
    if (order.Try().energy <= limit) order.Keep();
    annealing.Offer(order.score().makespan, order);
    annealing.Spend(150 + operation_cost * order.operations_timed());
  }
  return order.plan();
}

void SweepMachines(SolverContext& context, const MachinePlan& start, Annealing& annealing) {
  const Instance& instance = context.instance;
  const double margin = 0.3 * MeanStandardTime(instance);
  const double cost = (70 + 5 * MeanMachines(instance)) * instance.jobs() * instance.stages();
  MachineSweep sweep(context, start);
  while (annealing.NextIteration()) {
    const auto makespan = sweep.Pass(annealing.best_value() - margin, annealing.temperature());
    if (makespan) annealing.Offer(*makespan, sweep);
    annealing.Spend(cost);
  }
}

}  // namespace

Solution SearchPlainHybrid(SolverContext& context) {
  const double share = context.RealOr("order_share", 0.3);
  const double unit = MeanStandardTime(context.instance);
  Annealing annealing(context, BuildNeh(context));
  if (context.stopper.stopped()) return annealing.Finish();
  annealing.StartPhase(share, unit / 4);
  const MachinePlan plan = AnnealHalves(context, annealing);
  annealing.StartPhase(1 - share, context.Real("queue_heat") * unit);
  if (!context.stopper.stopped()) SweepMachines(context, plan, annealing);
  return annealing.Finish();
}

}  // namespace flowgrid

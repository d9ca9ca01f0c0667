// Annealing on two halves of an order, and then sweeps over the machines' queues.
#include "worker/solvers/algorithms/best/annealing.h"
#include "worker/solvers/algorithms/best/machine_sweep.h"
#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/algorithms/best/two_ended_order.h"
#include "worker/solvers/neh.h"

namespace flowgrid {
namespace {

// Returns where it ended, which has the most room for the sweeps even if it is not the shortest.
MachinePlan AnnealHalves(SolverContext& context, Annealing& annealing) {
  TwoEndedOrder order(context.instance, annealing.best_order().sequence, context.random);
  while (annealing.NextIteration()) {
    const double limit = order.score().energy + annealing.DrawTolerance();
    if (order.Try().energy <= limit) order.Keep();
    annealing.Offer(order.score().makespan, order);
  }
  return order.plan();
}

void SweepMachines(SolverContext& context, const MachinePlan& start, Annealing& annealing) {
  const Instance& instance = context.instance;
  const double margin = 0.3 * MeanStandardTime(instance);
  MachineSweep sweep(context, start);
  while (annealing.NextIteration()) {
    const auto makespan = sweep.Pass(annealing.best_value() - margin, annealing.temperature());
    if (makespan) annealing.Offer(*makespan, sweep);
  }
}

}  // namespace

Solution SearchPlainHybrid(SolverContext& context) {
  const BestSettings settings = PlainShopSettings(context);
  const double unit = MeanStandardTime(context.instance);
  Annealing annealing(context);
  annealing.Offer(BuildNeh(context));
  if (context.stopper.stopped()) return annealing.Finish();
  annealing.StartPhase(settings.order_share, unit / 4 * settings.temperatures);
  const MachinePlan plan = AnnealHalves(context, annealing);
  annealing.StartPhase(1, context.Real("queue_heat") * unit * settings.temperatures);
  if (!context.stopper.stopped()) SweepMachines(context, plan, annealing);
  return annealing.Finish();
}

}  // namespace flowgrid

// Annealing on job orders, and then on the machines' queues.
#include "worker/solvers/algorithms/best/annealing.h"
#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/algorithms/best/guided_shift.h"
#include "worker/solvers/algorithms/best/machine_queues.h"
#include "worker/solvers/moves/neighbours.h"
#include "worker/solvers/neh.h"

namespace flowgrid {
namespace {

// The decoder does not look ahead to setups, so with them the search on the machines gains more.
double DefaultOrderShare(const SolverContext& context) {
  if (context.instance.max_setup() == 0) return 0.85;
  return context.problem.objective == Objective::kTotalCompletion ? 0.2 : 0.6;
}

void AnnealOrder(SolverContext& context, Annealing& annealing) {
  const int jobs = context.instance.jobs();
  const int draws = context.instance.max_setup() > 0 ? context.Integer("draws") : 1;
  const double operation_cost = context.problem.order == JobOrder::kBest ? 14 : 7;
  const double cost = 150 + 10 * draws + operation_cost * jobs * context.instance.stages();
  GuidedShift shift(context.instance, context.random);
  Candidate current = annealing.best_order();
  for (Candidate trial; !annealing.has_cooled() && annealing.NextIteration();) {
    const double cutoff = context.evaluator.NoWorseThan(current.value + annealing.DrawTolerance());
    trial = current;
    if (context.random.Chance(0.25)) {
      RandomMove(Neighbourhood::kInterchange, jobs, context.random).Apply(trial.sequence);
    } else {
      shift.Apply(trial.sequence, context.random.Between(1, draws));
    }
    trial.value = context.evaluator.ValueBelow(trial.sequence, cutoff);
    if (trial.value < cutoff) std::swap(current, trial);
    annealing.Offer(current);
    if (annealing.Spend(cost)) current = annealing.best_order();
  }
}

void AnnealQueues(SolverContext& context, Annealing& annealing) {
  const Problem& problem = context.problem;
  const double guide = problem.objective == Objective::kTotalCompletion ? 0 : problem.lambda;
  const auto energy = [guide](const MachineQueues::Timing& timing) {
    return timing.value + guide * timing.mean_end;
  };
  MachineQueues queues(context, annealing.best_order().sequence);
  while (annealing.NextIteration()) {
    const MachineQueues::Timing trial = queues.Try();
    const double cost = 250 + 4.0 * context.instance.jobs() * queues.stages_timed();
    if (energy(trial) <= energy(queues.timing()) + annealing.DrawTolerance()) {
      queues.Keep(trial);
    } else {
      queues.Undo();
    }
    annealing.Offer(queues.timing().value, queues);
    annealing.Spend(cost);
  }
}

}  // namespace

Solution SearchHybrid(SolverContext& context) {
  const double share = context.RealOr("order_share", DefaultOrderShare(context));
  Annealing annealing(context, BuildNeh(context));
  const auto unit = [&] { return annealing.best_value() / context.instance.jobs(); };
  annealing.StartPhase(share, unit());
  AnnealOrder(context, annealing);
  annealing.StartPhase(1 - share, context.Real("queue_heat") * unit());
  if (!context.stopper.stopped()) AnnealQueues(context, annealing);
  return annealing.Finish();
}

}  // namespace flowgrid

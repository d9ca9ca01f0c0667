// Beams, and then annealing: on job orders, and on the machines' queues.
#include "worker/solvers/algorithms/best/annealing.h"
#include "worker/solvers/algorithms/best/guided_shift.h"
#include "worker/solvers/algorithms/best/machine_queues.h"
#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/beam/iterated_beams.h"
#include "worker/solvers/moves/neighbours.h"
#include "worker/solvers/neh.h"

namespace flowgrid {
namespace {

// About as long as a trial of the annealing takes.
constexpr int kHybridNodesPerIteration = 4;

void AnnealOrder(SolverContext& context, Annealing& annealing) {
  const int jobs = context.instance.jobs();
  const double weight = WeightOfSetups(context.instance);
  const int draws = 1 + static_cast<int>((context.Integer("draws") - 1) * weight * weight);
  GuidedShift shift(context.instance, context.random);
  Candidate current = annealing.best_order();
  for (Candidate trial; annealing.NextIteration();) {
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
  }
}

void AnnealQueues(SolverContext& context, Annealing& annealing) {
  const Problem& problem = context.problem;
  const double guide = problem.makespan_share();
  const auto energy = [guide](const MachineQueues::Timing& timing) {
    return timing.value + guide * timing.mean_end;
  };
  MachineQueues queues(context,
                       annealing.best_plan().empty()
                           ? DecodedPlan(context.instance, problem, annealing.best_order().sequence)
                           : annealing.best_plan());
  while (annealing.NextIteration()) {
    const MachineQueues::Timing trial = queues.Try();
    if (energy(trial) <= energy(queues.timing()) + annealing.DrawTolerance()) {
      queues.Keep(trial);
    } else {
      queues.Undo();
    }
    annealing.Offer(queues.timing().value, queues);
  }
}

}  // namespace

Solution SearchHybrid(SolverContext& context) {
  Annealing annealing(context);
  annealing.Offer(SortedStart(context));
  const BestSettings settings =
      SettingsFor(context, WeightOfLateJobs(context, annealing.best_value()));
  if (WantsNeh(context, settings)) annealing.Offer(BuildNeh(context));
  const double beams = settings.beam_share;
  if (beams > 0 && !context.stopper.stopped()) {
    IterateHybridBeams(context, {.until = beams, .nodes_per_iteration = kHybridNodesPerIteration},
                       [&](const HybridFind& found) {
                         annealing.Offer(Evaluated(context, found.order));
                         annealing.Offer(found.value, found.plan);
                         return !annealing.HasMetTheBound();
                       });
  }
  const auto unit = [&] { return annealing.Unit(); };
  annealing.StartPhase(beams + settings.order_share * (1 - beams), unit() * settings.temperatures);
  AnnealOrder(context, annealing);
  annealing.StartPhase(1, context.Real("queue_heat") * unit() * settings.temperatures);
  if (!context.stopper.stopped()) AnnealQueues(context, annealing);
  return annealing.Finish();
}

}  // namespace flowgrid

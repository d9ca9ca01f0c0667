// Beams, and then annealing by ruin and recreate.
#include "worker/solvers/algorithms/best/annealing.h"
#include "worker/solvers/algorithms/best/order_proof.h"
#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/algorithms/best/string_rebuild.h"
#include "worker/solvers/beam/iterated_beams.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/team.h"

namespace flowgrid {
namespace {

// Threads compare their orders so many times during the last annealing.
constexpr int kMeetings = 8;
// From this weight on, a beam that sees due dates beats the quicker one that does not.
constexpr double kLateJobsMatter = 0.15;
// About as long as a trial of the annealing takes.
constexpr int kLineNodesPerIteration = 16;

// The guides for the makespan were fitted on random times. They can fail where times have a
// pattern, such as families of jobs. So the beams are interrupted for a short annealing from their
// own start, and given up if they are behind it by more than the margin. The first two numbers are
// shares of the beams' time.
constexpr double kJudgeAt = 0.2;
constexpr double kJudgeFor = 0.05;
constexpr double kBeamsMargin = 0.0015;

// With few jobs, this part of the budget goes to a proof. A short annealing comes
// first, since a good order spares most of the work.
constexpr double kProveFrom = 0.03;
constexpr double kProveUntil = 0.6;

void AnnealLine(SolverContext& context, const BestSettings& settings, Candidate current,
                double until, Annealing& annealing) {
  annealing.StartPhase(until, annealing.Unit() * settings.temperatures);
  StringRebuild rebuild(context, context.Integer("removed"), context.Real("hold"),
                        static_cast<int>(settings.reach));
  int meetings = 0;
  for (Candidate trial; annealing.NextIteration();) {
    if (context.team != nullptr && until == 1 && annealing.cooled() * kMeetings >= meetings) {
      ++meetings;
      current = context.team->Meet(current);
    }
    const double cutoff = context.evaluator.NoWorseThan(current.value + annealing.DrawTolerance());
    trial = current;
    if (rebuild.Apply(trial, cutoff)) std::swap(current, trial);
    annealing.Offer(current);
  }
}

// Returns false if it gave them up.
bool RunLineBeams(SolverContext& context, double share, double late_jobs, Annealing& annealing) {
  const Problem& problem = context.problem;
  // A permutation shop is a hybrid shop with one machine a stage, and that beam sees due dates.
  const bool as_hybrid = problem.shop == Shop::kPermutation && late_jobs > kLateJobsMatter;
  bool to_judge = problem.parts().makespan && !as_hybrid && context.RealOr("beam_share", -1) < 0;
  const Candidate start = annealing.best_order();
  double best = kInfinity;
  bool behind = false;
  const auto take = [&](const Candidate& found) {
    annealing.Offer(found);
    best = std::min(best, found.value);
    if (const double now = context.stopper.Progress(); to_judge && now >= kJudgeAt * share) {
      to_judge = false;
      AnnealLine(context, AnnealingSettings(context), start,
                 std::min(now + kJudgeFor * share, share), annealing);
      behind = best > annealing.best_value() * (1 + kBeamsMargin);
    }
    return !behind && !annealing.HasMetTheBound();
  };
  const BeamPlan plan{.until = share,
                      .regrow_share = context.Real("regrow_share"),
                      .nodes_per_iteration = kLineNodesPerIteration};
  if (context.stopper.stopped()) return true;
  if (as_hybrid) {
    IterateHybridBeams(context, plan, [&](const HybridFind& found) {
      return take(Evaluated(context, found.order));
    });
  } else {
    IterateBeams(context, plan, take);
  }
  return !behind;
}

}  // namespace

Solution SearchLine(SolverContext& context) {
  Annealing annealing(context);
  annealing.Offer(SortedStart(context));
  const double late_jobs = WeightOfLateJobs(context, annealing.best_value());
  BestSettings settings = SettingsFor(context, late_jobs);
  if (WantsNeh(context, settings)) annealing.Offer(BuildNeh(context));
  if (IsSmallEnoughToProve(context)) {
    AnnealLine(context, settings, annealing.best_order(), kProveFrom, annealing);
    Candidate best = annealing.best_order();
    if (ProveOrder(context, kProveUntil, best))
      return {{best.sequence}, best.value, best.value, /*optimal=*/true};
    annealing.Offer(best);
    if (settings.beam_share > 0) settings.beam_share += kProveUntil * (1 - settings.beam_share);
  }
  if (settings.beam_share > 0 && !RunLineBeams(context, settings.beam_share, late_jobs, annealing))
    settings = AnnealingSettings(context);
  AnnealLine(context, settings, annealing.best_order(), 1, annealing);
  return annealing.Finish();
}

}  // namespace flowgrid

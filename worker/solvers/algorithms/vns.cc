// The variable neighbourhood search of Naderi et al., Figures 1 to 4.
//
// Neighbourhood 1 moves one job, 2 moves two jobs at random, and 3 moves three and always accepts.
// A pass of 1 or 2 takes O(n^2) evaluations, and 3 takes phi.
#include <algorithm>
#include <array>
#include <functional>

#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/moves/neighbours.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

// Moves the job at `from` to the first position, from the left, that gains.
bool ShiftToFirstGain(SolverContext& context, int from, Candidate& current, Sequence& trial) {
  const double cutoff = context.evaluator.BetterThan(current.value);
  trial = current.sequence;
  Move{Neighbourhood::kShift, from, 0}.Apply(trial);
  for (int to = 0; to < std::ssize(trial) && !context.stopper.ShouldStop(); ++to) {
    if (to > 0) std::swap(trial[to - 1], trial[to]);
    if (to == from) continue;
    if (const double value = context.evaluator.ValueBelow(trial, cutoff); value < cutoff) {
      current = {trial, value};
      return true;
    }
  }
  return false;
}

// Figure 1. It ends in a local optimum.
void MoveSingleJobs(SolverContext& context, Candidate& current) {
  Sequence positions = AllJobs(context.instance);
  Sequence trial;
  do {
    context.random.Shuffle(positions);
  } while (std::ranges::any_of(
      positions, [&](int from) { return ShiftToFirstGain(context, from, current, trial); }));
}

void PutBackAtRandom(JobSpan jobs, Sequence& sequence, Random& random) {
  for (const int job : jobs)
    sequence.insert(sequence.begin() + random.Between(0, static_cast<int>(sequence.size())), job);
}

// Figure 2. It takes the first trial that is no worse, and returns whether that was a gain.
bool MovePairs(SolverContext& context, Candidate& current) {
  const double cutoff = context.evaluator.NoWorseThan(current.value);
  Sequence trial;
  for (int i = 0; i < context.instance.jobs(); ++i) {
    for (int j = i + 1; j < context.instance.jobs() && !context.stopper.ShouldStop(); ++j) {
      trial = current.sequence;
      const std::array pair = {trial[i], trial[j]};
      trial.erase(trial.begin() + j);
      trial.erase(trial.begin() + i);
      PutBackAtRandom(pair, trial, context.random);
      const double value = context.evaluator.ValueBelow(trial, cutoff);
      if (value >= cutoff) continue;
      const bool gained = value < context.evaluator.BetterThan(current.value);
      current = {trial, value};
      return gained;
    }
  }
  return false;
}

// Figure 3. The best of phi trials is accepted, even if it is worse.
void MoveTriples(SolverContext& context, int phi, Candidate& current) {
  Candidate best{{}, kInfinity};
  Sequence trial;
  for (int i = 0; i < phi && !context.stopper.ShouldStop(); ++i) {
    trial = current.sequence;
    PutBackAtRandom(RemoveRandomJobs(context.random, std::min(3, context.instance.jobs()), trial),
                    trial, context.random);
    if (const double value = context.evaluator.ValueBelow(trial, best.value); value < best.value)
      best = {trial, value};
  }
  if (!best.sequence.empty()) current = best;
}

// Figure 4. A gain in neighbourhood 1 would only repeat it in vain, so 2 always follows it.
Solution SolveVns(SolverContext& context) {
  Candidate current = BuildNeh(context);
  Candidate best = current;
  while (context.stopper.NextIteration()) {
    do {
      MoveSingleJobs(context, current);
    } while (MovePairs(context, current));
    if (current.value < best.value) best = current;
    MoveTriples(context, context.Integer("phi"), current);
    if (current.value < best.value) best = current;
  }
  return SolutionOf(context, best.sequence);
}

}  // namespace

Algorithm Vns() {
  return {{.name = "vns",
           .summary = "Variable neighbourhood search that moves one, two and then three jobs.",
           .source = "Naderi et al.",
           .complexity = "O(n^2) evaluations per pass of the first two neighbourhoods",
           .notes = "The third neighbourhood follows the paper's Figure 3, not its text: the best "
                    "of phi trials is always accepted. The second neighbourhood accepts a move "
                    "that is equally good, but the search returns to the first one only after an "
                    "improvement. The best schedule seen is returned. An iteration ends when the "
                    "third neighbourhood has been searched.",
           .shops = AllShops(),
           .objectives = AllObjectives(),
           .params = {ParamSpec::Integer("phi", 40, 1, 1e6, "Trials in the third neighbourhood.")},
           .default_budget = {BudgetKind::kCpuMs, "n^2*g*1.5"}},
          SolveVns};
}

}  // namespace flowgrid

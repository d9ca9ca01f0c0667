// IGBS: iterated greedy with block swaps (Wu, Zhu, Gupta and Li).
//
// Each iteration removes floor(alpha n) random jobs, rebuilds the others by NEH's insertion phase,
// reinserts the removed ones, and with probability beta swaps blocks. Without waiting, the rebuild
// costs O(n^2) and the search for a swap at most O(n^3). The catalog entry lists the departures.
#include <algorithm>
#include <cmath>

#include "worker/solvers/moves/block_swap.h"
#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

// The paper's "IG procedure".
Candidate Rebuild(SolverContext& context, Sequence kept, int removals) {
  const Sequence removed = RemoveRandomJobs(context.random, removals, kept);
  Candidate rebuilt;
  InsertGreedily(context, kept, rebuilt);
  InsertGreedily(context, removed, rebuilt, /*back_half=*/!context.random.Chance(0.5));
  return rebuilt;
}

Solution SolveIgbs(SolverContext& context) {
  // The small term keeps 0.29 * 100 from rounding down to 28.
  const double share = context.instance.jobs() * context.Real("alpha") + 1e-9;
  const int removals = std::max(1, static_cast<int>(std::floor(share)));
  const double beta = context.Real("beta");
  const bool descend = context.Choice("block_swap") == "descent";
  const Evaluator& evaluator = context.evaluator;

  // Only gains are accepted, so the paper's current and best sequences are always the same.
  Candidate best = BuildNeh(context);
  while (context.stopper.NextIteration()) {
    Candidate trial = Rebuild(context, best.sequence, removals);
    if (context.random.Chance(beta)) {
      if (descend) {
        while (SwapBlocks(context, evaluator.BetterThan(trial.value), trial)) continue;
      } else {
        SwapBlocks(context, evaluator.NoWorseThan(trial.value), trial);
      }
    }
    if (trial.value < evaluator.BetterThan(best.value)) best = trial;
  }
  return SolutionOf(context, best.sequence);
}

}  // namespace

Algorithm Igbs() {
  return {
      {.name = "igbs",
       .summary = "Iterated greedy that rebuilds the whole order, with swaps of adjacent blocks.",
       .source = "Wu, Zhu, Gupta and Li",
       .complexity = "No-wait: O(n^2) per rebuild, and at most O(n^3) per block swap",
       .notes = "At least one job is removed. A block swap that finds no move returns its input. A "
                "removed job may be reinserted at the end. When it must go into the back half, at "
                "least half of the jobs stay before it. The paper's second stopping rule is a "
                "budget of 10 iterations. The "
                "pseudocode makes a single block swap, but the paper's results and running times "
                "are those of a descent, so that is the default.",
       .shops = {Shop::kPermutation, Shop::kNoWait},
       .objectives = AllObjectives(),
       .params = {ParamSpec::Real("alpha", 0.15, 0, 1, "The share of jobs removed."),
                  ParamSpec::Real("beta", 0.5, 0, 1, "The probability of the block swap."),
                  ParamSpec::Choice("block_swap", {"descent", "once"},
                                    "Swap for as long as that gains, or make one swap that is no "
                                    "worse, as in the pseudocode.")},
       .default_budget = {BudgetKind::kCpuMs, "n*m*15"},
       .conditions = {{"block_swap", "beta", {"0"}, /*negated=*/true}}},
      SolveIgbs};
}

}  // namespace flowgrid

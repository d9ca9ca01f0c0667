#include <algorithm>
#include <numeric>

#include "tests/support/expect.h"
#include "tests/support/shops.h"
#include "worker/solvers/moves/block_swap.h"
#include "worker/solvers/moves/insertion.h"

namespace flowgrid {
namespace {

// The NEH procedure as Wu et al. print it. For the tardiness, the jobs come by due date.
Sequence LiteralNeh(const Instance& instance, const Problem& problem) {
  std::vector<std::pair<double, int>> order;
  for (int job = 0; job < instance.jobs(); ++job) {
    double total = 0;
    for (int stage = 0; stage < instance.stages(); ++stage)
      total += instance.processing_time(stage, job);
    order.emplace_back(-total, job);
    if (problem.objective == Objective::kTotalTardiness) order.back().first = instance.due(job);
    if (problem.objective == Objective::kWeightedTardiness)
      order.back().first = instance.due(job) / instance.weight(job);
  }
  std::sort(order.begin(), order.end());
  Sequence sequence;
  for (const auto& [total, job] : order) {
    Sequence best = WithInserted(sequence, 0, {job});
    for (int position = 1; position <= std::ssize(sequence); ++position) {
      const Sequence trial = WithInserted(sequence, position, {job});
      if (LiteralValue(instance, problem, trial) < LiteralValue(instance, problem, best))
        best = trial;
    }
    sequence = best;
  }
  return sequence;
}

TEST(Neh, EqualsItsPseudocode) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Instance instance = RandomShop({.jobs = random.Between(1, 15),
                                          .stages = random.Between(1, 6),
                                          .max_time = trial % 2 == 0 ? 99.0 : 4.0,
                                          .initial = true},
                                         random);
    for (const Problem& problem : LineProblems()) {
      EXPECT_EQ(Solve(instance, RunOf(instance, problem, "neh")).schedule.sequence,
                LiteralNeh(instance, problem));
    }
  }
}

// Applies `improve` to a random order in each line problem, and then `check` to the result.
template <typename Improve, typename Check>
void ForEachImproved(Improve improve, Check check) {
  Random random(2);
  for (int trial = 0; trial < 8; ++trial) {
    const Instance instance = RandomShop({.jobs = 12, .stages = 4}, random);
    for (const Problem& problem : LineProblems()) {
      const auto evaluator = MakeEvaluator(instance, problem);
      const Params params;
      Stopper stopper;
      SolverContext context{instance, problem, params, *evaluator, random, stopper};
      Candidate candidate{RandomSequence(12, random)};
      candidate.value = evaluator->Value(candidate.sequence);
      improve(context, candidate);
      ASSERT_EQ(candidate.value, LiteralValue(instance, problem, candidate.sequence));
      check(candidate.sequence, [&](const Sequence& neighbour) {
        EXPECT_GE(LiteralValue(instance, problem, neighbour), candidate.value);
      });
    }
  }
}

TEST(InsertionSearch, EndsInALocalOptimum) {
  ForEachImproved(ImproveByInsertion, [](const Sequence& sequence, const auto& expect_no_better) {
    for (int from = 0; from < 12; ++from) {
      Sequence rest = sequence;
      rest.erase(rest.begin() + from);
      for (int to = 0; to < 12; ++to) expect_no_better(WithInserted(rest, to, {sequence[from]}));
    }
  });
}

TEST(BlockSwap, MissesNoMoveOfThePapersNeighbourhood) {
  const auto descend = [](SolverContext& context, Candidate& candidate) {
    while (SwapBlocks(context, candidate.value, candidate)) continue;
  };
  ForEachImproved(descend, [](const Sequence& sequence, const auto& expect_no_better) {
    for (int i = 1; i <= 10; ++i) {
      for (int j = i + 1; j <= 11; ++j) {
        for (int k = j + 1; k <= 12; ++k) {
          Sequence swapped = sequence;
          std::rotate(swapped.begin() + i, swapped.begin() + j, swapped.begin() + k);
          expect_no_better(swapped);
        }
      }
    }
  });
}

TEST(Ig, FindsTheOptimumOfSmallShops) {
  Random random(3);
  const Instance instance = RandomShop({.jobs = 7}, random);
  for (const Problem& problem : LineProblems()) {
    const RunOutcome outcome =
        Solve(instance, RunOf(instance, problem, "ig", {}, {BudgetKind::kIterations, 300}));
    EXPECT_EQ(outcome.value, BruteForceOptimum(instance, problem));
    EXPECT_EQ(outcome.iterations, 300);
  }
}

TEST(Igbs, ImprovesOnNeh) {
  Random random(4);
  const Instance instance = RandomShop({.jobs = 40, .stages = 5}, random);
  for (const Problem& problem : LineProblems()) {
    EXPECT_LT(
        Solve(instance, RunOf(instance, problem, "igbs", {}, {BudgetKind::kIterations, 100})).value,
        Solve(instance, RunOf(instance, problem, "neh")).value);
  }
}

}  // namespace
}  // namespace flowgrid

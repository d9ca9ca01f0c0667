#include <thread>

#include "tests/support/expect.h"
#include "tests/support/files.h"
#include "tests/support/process.h"
#include "tests/support/shops.h"

namespace flowgrid {
namespace {

const Problem kMipProblem = HybridProblems()[0];

TEST(Mip, EqualsAnExhaustiveSearchOverAssignmentsAndOrders) {
  Random random(8);
  int beyond_orders = 0;
  for (int trial = 0; trial < 24; ++trial) {
    const double most = trial % 6 == 5 ? 1 : 99;  // With many zeros, cycles take no time.
    const Instance instance = RandomShop({.jobs = random.Between(2, 4),
                                          .stages = 2,
                                          .max_time = most,
                                          .max_setup = most,
                                          .initial = trial % 2 == 0,
                                          .release = trial % 3 == 0,
                                          .hybrid = true,
                                          .speeds = trial % 4 == 0},
                                         random);
    for (const Problem& problem : HybridProblems()) {
      const RunOutcome outcome =
          Solve(instance, RunOf(instance, problem, "mip", {}, {BudgetKind::kIterations, 1e7}));
      const double optimum = BruteForceOptimum(instance, problem);
      EXPECT_NEAR(CheckedValue(instance, problem, outcome), optimum, 1e-6)
          << trial << ": " << Describe(problem);
      EXPECT_TRUE(outcome.optimal) << trial << ": " << Describe(problem);
      beyond_orders +=
          Solve(instance, RunOf(instance, problem, "ig", {}, {BudgetKind::kIterations, 100}))
                      .value > optimum + 1e-6
              ? 1
              : 0;
    }
  }
  EXPECT_GT(beyond_orders, 0);
}

TEST(Mip, GivesATrueBoundWhenStoppedEarlyEvenInTwoThreads) {
  const auto check = [](int seed) {
    Random random(seed);
    const Instance instance =
        RandomShop({.jobs = 6, .stages = 2, .hybrid = true, .max_machines = 2}, random);
    const double optimum = BruteForceOptimum(instance, kMipProblem);
    for (const Budget budget : {Budget{BudgetKind::kIterations, 3},
                                {BudgetKind::kCpuMs, 1},
                                {BudgetKind::kCpuMs, 5},
                                {BudgetKind::kCpuMs, 30}}) {
      const RunOutcome outcome = Solve(instance, RunOf(instance, kMipProblem, "mip", {}, budget));
      EXPECT_LE(outcome.lower_bound.value_or(0), optimum);
      EXPECT_TRUE(!outcome.optimal || outcome.value == optimum);
    }
  };
  for (int seed = 0; seed < 10; seed += 2) {
    const std::jthread other(check, seed);
    check(seed + 1);
  }
}

// The cbc program reads the file with a parser and a search of its own.
TEST(Mip, IsWrittenAsAnLpFileWithTheSameOptimum) {
  const Scratch folder;
  ASSERT_EQ(Process(folder, {"model", SourcePath("examples/two-machines.json"), "--shop", "hybrid",
                             "--setups", "anticipatory", "-o", "model.lp"})
                .Wait()
                .status,
            0);
  EXPECT_THAT(Process(folder, {"model.lp", "solve"}, "cbc").Wait().out,
              testing::ContainsRegex("Objective value: +109\\.0"));
}

}  // namespace
}  // namespace flowgrid

#include "common/shop/checker.h"
#include "common/shop/digest.h"
#include "tests/support/expect.h"
#include "tests/support/shops.h"
#include "worker/solvers/algorithms/best/order_proof.h"
#include "worker/solvers/execute.h"

namespace flowgrid {
namespace {

std::vector<Problem> TardinessProblems(std::vector<Problem> problems) {
  std::erase_if(problems, [](const Problem& problem) {
    return problem.parts().job_cost != JobCost::kTardiness;
  });
  return problems;
}

// In the order 1, 2, 3, 4, jobs 2 and 3 end at 127 and 153.
Instance FourJobsWithWeights() {
  InstanceData data{std::vector<StageData>(3), {}, {100, 120, 150, 190}, {3, 1, 5, 2}};
  data.stages[0].processing = {25, 29, 37, 24};
  data.stages[1].processing = {39, 23, 28, 32};
  data.stages[2].processing = {28, 35, 26, 27};
  return Must(Instance::Create(data));
}

TEST(Tardiness, HasItsWorkedValues) {
  const Instance instance = FourJobsWithWeights();
  const auto value = [&](Objective objective) {
    return Must(CheckSchedule(instance, {Shop::kPermutation, objective}, {{0, 1, 2, 3}}))
        .score.value;
  };
  EXPECT_EQ(value(Objective::kTotalTardiness), 7 + 3);
  EXPECT_EQ(value(Objective::kWeightedTardiness), 1 * 7 + 5 * 3);
  EXPECT_FALSE(
      CheckClaim(instance, {Shop::kPermutation, Objective::kWeightedTardiness}, {{0, 1, 2, 3}}, 10)
          .ok());
}

TEST(Tardiness, WeightsChangeNeitherTheDigestNorTheSearchOfAnotherObjective) {
  Random random(1);
  const Instance weighted = RandomShop({.jobs = 30, .weights = true}, random);
  const Instance plain = Instance(weighted).WithoutWeights();
  EXPECT_EQ(InstanceDigest(weighted), InstanceDigest(plain));
  EXPECT_EQ(DigestWithWeights(plain), InstanceDigest(plain));
  EXPECT_NE(DigestWithWeights(weighted), InstanceDigest(plain));
  RunSpec run = RunOf(plain, {Shop::kPermutation, Objective::kTotalTardiness}, "ig");
  const Schedule without = Solve(plain, run).schedule;
  run.instance_digest = DigestWithWeights(weighted);
  EXPECT_EQ(Solve(weighted, run).schedule, without);
}

TEST(OrderProof, FindsTheOptimumFromAnyOrder) {
  Random random(2);
  for (int trial = 0; trial < 40; ++trial) {
    const Instance instance = RandomShop({.jobs = 1 + trial % 7,
                                          .stages = random.Between(1, 4),
                                          .max_setup = trial % 4 == 0 ? 0.0 : 99.0,
                                          .unit = trial % 5 == 0 ? 0.125 : 1,
                                          .initial = trial % 2 == 0,
                                          .release = trial % 3 == 0,
                                          .weights = true},
                                         random);
    for (const Problem& problem : LineProblems()) {
      const auto evaluator = MakeEvaluator(instance, problem);
      const Params params;
      Stopper stopper;
      SolverContext context{instance, problem, params, *evaluator, random, stopper};
      Candidate best = RandomCandidate(context);
      ASSERT_TRUE(ProveOrder(context, 1, best));
      EXPECT_DOUBLE_EQ(best.value, BruteForceOptimum(instance, problem)) << trial;
      EXPECT_DOUBLE_EQ(best.value, LiteralValue(instance, problem, best.sequence));
    }
  }
}

TEST(OrderProof, IsClaimedByBestOnlyWhenItIsFinished) {
  Random random(3);
  const Instance instance = RandomShop({.jobs = 11, .stages = 4, .weights = true}, random);
  for (const Problem& problem : TardinessProblems(LineProblems())) {
    const auto solve = [&](double iterations) {
      return Solve(instance,
                   RunOf(instance, problem, "best", {}, {BudgetKind::kIterations, iterations}));
    };
    EXPECT_FALSE(solve(5).optimal);
    EXPECT_TRUE(solve(100'000).optimal);
  }
}

TEST(Tardiness, OfTheBeamIsFarBelowThatOfNeh) {
  for (const bool hybrid : {false, true}) {
    Random random(4);
    const Instance instance =
        RandomShop({.jobs = 80, .stages = 5, .hybrid = hybrid, .weights = true}, random);
    for (const Problem& problem : TardinessProblems(hybrid ? HybridProblems() : LineProblems())) {
      const auto value = [&](const char* algorithm) {
        const RunSpec run = RunOf(instance, problem, algorithm, {}, {BudgetKind::kIterations, 600});
        return CheckedValue(instance, problem, Solve(instance, run));
      };
      EXPECT_LT(value("beam"), 0.8 * value("neh")) << Describe(problem);
    }
  }
}

TEST(Tardiness, OfZeroIsNoTroubleForAnyAlgorithm) {
  for (const bool hybrid : {false, true}) {
    Random random(5);
    InstanceData data = RandomShop({.jobs = 6, .hybrid = hybrid}, random).data();
    data.due.assign(6, 1e12);
    const Instance instance = Must(Instance::Create(data));
    for (const Problem& problem : TardinessProblems(hybrid ? HybridProblems() : LineProblems())) {
      for (const Algorithm& algorithm : BuiltInCatalog()) {
        if (!algorithm.spec.Solves(problem)) continue;
        const RunSpec run = RunOf(instance, problem, algorithm.spec.name);
        EXPECT_EQ(CheckedValue(instance, problem, Solve(instance, run)), 0) << run.algorithm;
      }
    }
  }
}

}  // namespace
}  // namespace flowgrid

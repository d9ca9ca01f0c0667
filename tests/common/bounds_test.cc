#include <algorithm>
#include <filesystem>

#include "common/bounds/assignment.h"
#include "common/bounds/lower_bound.h"
#include "common/formats/instance_locator.h"
#include "common/formats/reference_file.h"
#include "common/generators/taillard.h"
#include "tests/support/expect.h"
#include "tests/support/files.h"
#include "tests/support/shops.h"

namespace flowgrid {
namespace {

TEST(AssignmentBound, EqualsBruteForceAndIsStillABoundWhenCutShort) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const int size = random.Between(2, 7);
    CostMatrix costs(size);
    for (int cell = 0; cell < size * size; ++cell)
      costs(cell / size, cell % size) = random.Below(trial % 2 == 0 ? 100 : 3);
    Sequence successor = RandomSequence(size, random);
    std::ranges::sort(successor);
    double least = kInfinity;
    do {
      double cost = 0;
      for (int city = 0; city < size; ++city)
        cost += successor[city] == city ? kInfinity : costs(city, successor[city]);
      least = std::min(least, cost);
    } while (std::next_permutation(successor.begin(), successor.end()));
    EXPECT_EQ(AssignmentBound(costs, 1e9), least);
    EXPECT_LE(AssignmentBound(costs, size), least);
  }
}

TEST(LowerBound, IsNeverAboveTheOptimumAndOftenMeetsIt) {
  Random random(2);
  int met = 0;
  for (int trial = 0; trial < 160; ++trial) {
    const Instance instance = RandomShop({.jobs = trial < 6 ? 8 : random.Between(1, 6),
                                          .stages = random.Between(1, 4),
                                          .max_setup = trial % 4 == 0 ? 0.0 : 99.0,
                                          .unit = trial % 7 == 0 ? 0.1 : 1,
                                          .initial = trial % 2 == 0,
                                          .release = trial % 3 == 0,
                                          .weights = true},
                                         random);
    for (const Problem& problem : LineProblems()) {
      const double optimum = BruteForceOptimum(instance, problem);
      const double bound = LowerBound(instance, problem);
      EXPECT_LE(bound, optimum) << trial << ": " << Describe(problem);
      met += bound == optimum ? 1 : 0;
    }
  }
  EXPECT_GT(met, 200);
}

TEST(LowerBound, IsNeverAboveTheOptimumOfAHybridShop) {
  Random random(3);
  int met = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Instance instance = RandomShop({.jobs = random.Between(1, 5),
                                          .stages = random.Between(1, 2),
                                          .max_setup = trial % 4 == 0 ? 0.0 : 49.0,
                                          .initial = trial % 2 == 0,
                                          .release = trial % 3 == 0,
                                          .hybrid = true,
                                          .speeds = trial % 5 == 0,
                                          .weights = true},
                                         random);
    for (const Problem& problem : HybridProblems()) {
      const double optimum = BruteForceOptimum(instance, problem);
      EXPECT_LE(LowerBound(instance, problem), optimum) << trial << ": " << Describe(problem);
      met += LowerBound(instance, problem) == optimum ? 1 : 0;
    }
  }
  EXPECT_GT(met, 100);
}

// On one machine with a common due date of 0, the shortest job first is optimal.
TEST(LowerBound, MeetsTheTardinessOfOneMachineWithFewJobsAndWithMany) {
  for (const int jobs : {5, 700}) {
    InstanceData data{{{}}, {}, std::vector<Time>(jobs), std::vector<double>(jobs, 3)};
    for (int job = jobs; job > 0; --job) data.stages[0].processing.push_back(job);
    const Instance instance = Must(Instance::Create(data));
    const double optimum = jobs * (jobs + 1.0) * (jobs + 2) / 6;
    for (const Shop shop : {Shop::kPermutation, Shop::kNoWait, Shop::kHybrid}) {
      EXPECT_EQ(LowerBound(instance, {shop, Objective::kTotalTardiness}), optimum);
      EXPECT_EQ(LowerBound(instance, {shop, Objective::kWeightedTardiness}), 3 * optimum);
    }
  }
}

TEST(LowerBound, IsCloseBelowTheBestKnownHybridMakespans) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  for (const ReferenceRow& row :
       Must(ReadReferences(ReadBytes(BenchmarkPath("reference/pan.csv")), "csv"))) {
    const Instance instance =
        Must(LoadInstance(BenchmarkPath("pan/" + row.instance + ".txt"))).instance;
    const double bound = LowerBound(instance, Must(ResolveProblem({}, instance.traits())));
    EXPECT_LE(bound, row.value) << row.instance;
    EXPECT_GE(bound, 0.8 * row.value) << row.instance;
  }
}

TEST(LowerBound, MeetsTaillardsOwnOnHisFirstInstance) {
  const double bound = LowerBound(Must(TaillardInstance(1)).instance, {});
  EXPECT_GE(bound, 1232);
  EXPECT_LE(bound, 1278);
}

TEST(LowerBound, IsJustBelowTheProvedNoWaitOptima) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  for (const ReferenceRow& row :
       Must(ReadReferences(ReadBytes(BenchmarkPath("reference/ruiz-no-wait.csv")), "csv"))) {
    const std::string folder = row.instance.substr(0, row.instance.find('_'));
    const Instance instance =
        Must(LoadInstance(BenchmarkPath("ruiz/" + folder + "/" + row.instance + ".txt"))).instance;
    const double bound = LowerBound(instance, {Shop::kNoWait});
    EXPECT_LE(bound, row.value) << row.instance;
    EXPECT_GE(bound, 0.93 * row.value) << row.instance;
  }
}

}  // namespace
}  // namespace flowgrid

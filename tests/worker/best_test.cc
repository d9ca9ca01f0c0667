#include <algorithm>

#include "common/shop/checker.h"
#include "common/shop/no_wait_delays.h"
#include "tests/support/expect.h"
#include "tests/support/shops.h"
#include "worker/solvers/algorithms/best/machine_sweep.h"
#include "worker/solvers/algorithms/best/two_ended_order.h"
#include "worker/solvers/models/tour_proof.h"
#include "worker/solvers/tours/subtour_cuts.h"

namespace flowgrid {
namespace {

const Problem kNoWait{Shop::kNoWait};

// Held and Karp's dynamic program.
double ShortestTour(const CostMatrix& costs) {
  const int jobs = costs.dummy();
  std::vector<std::vector<double>> least(size_t{1} << jobs, std::vector<double>(jobs, kInfinity));
  for (int job = 0; job < jobs; ++job) least[size_t{1} << job][job] = costs(jobs, job);
  for (size_t set = 1; set < least.size(); ++set) {
    for (int last = 0; last < jobs; ++last) {
      for (int next = 0; next < jobs && least[set][last] < kInfinity; ++next) {
        if ((set >> next & 1) != 0) continue;
        double& longer = least[set | size_t{1} << next][next];
        longer = std::min(longer, least[set][last] + costs(last, next));
      }
    }
  }
  return std::ranges::min(least.back());
}

TEST(TourProof, FindsTheOptimumFromAPoorTourAndNeverOverstatesItsBound) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const Instance instance = RandomShop(
        {.jobs = 12, .stages = 8, .unit = trial % 2 == 0 ? 1 : 0.1, .initial = true}, random);
    const double optimum = ShortestTour(NoWaitDelayMatrix(instance));
    const TourProblem problem(instance, [](double) { return true; });
    for (const int step : {1, 20, 40, 60, 0}) {
      Successors next(problem.cities());
      for (int city = 0; city < problem.cities(); ++city)
        next[city] = (city + 1) % problem.cities();
      Tour tour = problem.TourOf(next);
      Stopper stopper({}, nullptr, step);
      const double bound = problem.offset() + ProveTour(problem, tour, stopper);
      EXPECT_LE(bound, optimum + 1e-6);
      if (stopper.stopped()) continue;
      EXPECT_NEAR(bound, optimum, 1e-6);
      EXPECT_NEAR(LiteralValue(instance, kNoWait, problem.JobsOf(tour)), optimum, 1e-6);
    }
  }
}

TEST(SubtourCuts, AreFoundInAConnectedSolutionAndNotInATour) {
  EXPECT_THAT(FindSubtourCuts(
                  4, {{0, 1, 1}, {1, 0, 0.5}, {1, 2, 0.5}, {2, 3, 1}, {3, 2, 0.5}, {3, 0, 0.5}}),
              ElementsAre(ElementsAre(2, 3)));
  EXPECT_THAT(FindSubtourCuts(3, {{0, 2, 1}, {2, 1, 1}, {1, 0, 1}}), IsEmpty());
}

TEST(Best, ReachesWhatExactProves) {
  Random random(2);
  for (int trial = 0; trial < 5; ++trial) {
    const Instance instance = RandomShop({.jobs = 50, .stages = 10}, random);
    const RunOutcome proved =
        Solve(instance, RunOf(instance, kNoWait, "exact", {}, {BudgetKind::kIterations, 1e6}));
    EXPECT_TRUE(proved.optimal);
    const RunOutcome found =
        Solve(instance, RunOf(instance, kNoWait, "best", {}, {BudgetKind::kIterations, 300}));
    EXPECT_EQ(CheckedValue(instance, kNoWait, found), CheckedValue(instance, kNoWait, proved));
  }
}

// In hybrid shops that is the optimum over all assignments and orders, which job orders can miss.
TEST(Best, FindsTheOptimumOfSmallShops) {
  std::vector<Problem> problems = LineProblems();
  for (const Problem& problem : HybridProblems()) problems.push_back(problem);
  Random random(3);
  for (const Problem& problem : problems) {
    const bool hybrid = problem.shop == Shop::kHybrid;
    const Instance instance = RandomShop(
        {.jobs = hybrid ? 4 : 7, .stages = 2, .initial = true, .hybrid = hybrid, .max_machines = 2},
        random);
    const RunOutcome outcome =
        Solve(instance, RunOf(instance, problem, "best", {}, {BudgetKind::kIterations, 20'000}));
    EXPECT_NEAR(CheckedValue(instance, problem, outcome), BruteForceOptimum(instance, problem),
                1e-9)
        << Describe(problem);
  }
}

Instance PlainShop(int jobs, int stages, int max_machines, Random& random) {
  InstanceData data;
  for (int stage = 0; stage < stages; ++stage) {
    StageData& added = data.stages.emplace_back();
    added.machines = random.Between(1, max_machines);
    for (int job = 0; job < jobs; ++job) added.processing.push_back(random.Between(0, 20));
  }
  return Must(Instance::Create(data));
}

const Problem kHybridMakespan{.shop = Shop::kHybrid, .order = JobOrder::kFifo};

TEST(Best, FindsTheOptimumOfSmallPlainShops) {
  Random random(5);
  for (int trial = 0; trial < 20; ++trial) {
    const Instance instance = PlainShop(4, 2 + trial % 2, 2, random);
    ASSERT_TRUE(IsPlainShop(instance));
    const RunOutcome outcome = Solve(
        instance, RunOf(instance, kHybridMakespan, "best", {}, {BudgetKind::kIterations, 3000}));
    EXPECT_EQ(CheckedValue(instance, kHybridMakespan, outcome),
              BruteForceOptimum(instance, kHybridMakespan));
  }
}

TEST(PlainShopMoves, GiveTheMakespanThatTheCheckerFindsInTheirPlans) {
  Random random(6);
  for (int trial = 0; trial < 60; ++trial) {
    const Instance instance = PlainShop(1 + trial / 2, 1 + trial % 5, 8, random);
    const auto checked = [&](const MachinePlan& plan) {
      const Solution timed =
          TimeMachinePlan(instance, kHybridMakespan,
                          [&plan](int stage, const MachineTimer&) { return plan[stage]; });
      return Must(CheckSchedule(instance, kHybridMakespan, timed.schedule)).score.makespan;
    };
    TwoEndedOrder order(instance, RandomSequence(instance.jobs(), random), random);
    for (int step = 0; step < 20; ++step) {
      order.Try();
      if (step % 3 != 0) order.Keep();
      ASSERT_EQ(order.score().makespan, checked(order.plan()));
    }
    Stopper stopper;
    const Params params;
    const auto evaluator = MakeEvaluator(instance, kHybridMakespan);
    const SolverContext context{instance, kHybridMakespan, params, *evaluator, random, stopper};
    MachineSweep sweep(context, order.plan());
    Time before = order.score().makespan;
    for (int pass = 0; pass < 20; ++pass) {
      const double temperature = pass % 3 == 2 ? 10 : 0;
      const Time makespan = sweep.Pass(0, temperature).value_or(-1);
      ASSERT_EQ(makespan, checked(sweep.plan()));
      EXPECT_LE(makespan, temperature > 0 ? kInfinity : before);
      before = makespan;
    }
  }
}

TEST(Best, StopsAtALowerBound) {
  Random random(4);
  const Instance instance = RandomShop({.jobs = 20, .stages = 1, .max_setup = 0}, random);
  for (const Problem& problem : {Problem(), kNoWait})
    EXPECT_TRUE(
        Solve(instance, RunOf(instance, problem, "best", {}, {BudgetKind::kIterations, 1e15}))
            .optimal);
}

}  // namespace
}  // namespace flowgrid

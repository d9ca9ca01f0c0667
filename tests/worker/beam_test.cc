#include "worker/solvers/beam/beam.h"

#include <algorithm>
#include <set>

#include "common/shop/checker.h"
#include "tests/support/expect.h"
#include "tests/support/shops.h"
#include "worker/solvers/beam/hybrid/hybrid_beam.h"
#include "worker/solvers/execute.h"

namespace flowgrid {
namespace {

// What a beam needs around it.
struct BeamRig {
  BeamRig(const Instance& instance, const Problem& posed)
      : problem(posed), evaluator(MakeEvaluator(instance, problem)), context{instance, problem,
                                                                             params,   *evaluator,
                                                                             random,   stopper} {}

  const Problem problem;
  const Params params;
  Random random{1};
  Stopper stopper;
  NodeMeter meter{stopper};
  const std::unique_ptr<Evaluator> evaluator;
  SolverContext context;
};

double ValueAfter(const Instance& instance, const Problem& problem, const std::string& algorithm,
                  double iterations, const ParamTexts& params = {}) {
  return CheckedValue(instance, problem,
                      Solve(instance, RunOf(instance, problem, algorithm, params,
                                            {BudgetKind::kIterations, iterations})));
}

std::vector<Problem> BeamProblems() {
  std::vector<Problem> problems = LineProblems();
  std::erase_if(problems, [](const Problem& problem) {
    return problem.objective == Objective::kMakespanTardy;
  });
  return problems;
}

// Times that fill 16-bit lanes, fractions, ties, and everything that a line may have.
const ShopShape kOddShapes[] = {
    {.jobs = 40, .stages = 7},
    {.jobs = 70, .stages = 3, .max_setup = 0},
    {.jobs = 33, .stages = 40, .max_time = 60'000, .max_setup = 60'000},
    {.jobs = 35, .stages = 4, .max_time = 9e11, .max_setup = 3},
    {.jobs = 65, .stages = 2, .max_time = 1, .max_setup = 1},
    {.jobs = 34, .stages = 5, .unit = 0.01, .initial = true, .release = true, .speeds = true}};

// It keeps one of each group of twins, so no width makes it exact.
TEST(Beam, MostlyFindsTheOptimumOfSmallLines) {
  Random random(1);
  int missed = 0;
  for (int trial = 0; trial < 6; ++trial) {
    const Instance instance = RandomShop(
        {.jobs = 6, .max_setup = 49.0 * (trial % 2), .initial = trial > 1, .release = trial > 3},
        random);
    for (const Problem& problem : BeamProblems()) {
      const double value = ValueAfter(instance, problem, "beam", 4000);
      const double optimum = BruteForceOptimum(instance, problem);
      EXPECT_LE(value, 1.02 * optimum) << Describe(problem) << trial;
      missed += value > optimum ? 1 : 0;
    }
  }
  EXPECT_LE(missed, 3);
}

TEST(Beam, IsFarBetterThanNehAndGainsFromWidth) {
  Random random(2);
  const Instance instance = RandomShop({.jobs = 60, .stages = 8, .max_setup = 99}, random);
  for (const Problem& problem : BeamProblems()) {
    const double wide = ValueAfter(instance, problem, "beam", 1000);
    EXPECT_LT(wide, 0.96 * ValueAfter(instance, problem, "neh", 1)) << Describe(problem);
    EXPECT_LT(wide, ValueAfter(instance, problem, "beam", 1000, {{"max_width", "1"}}))
        << Describe(problem);
  }
}

TEST(Beam, DoesNotDependOnTheUnitOfTime) {
  for (const Problem& problem : BeamProblems()) {
    const auto value_in = [&problem](double unit) {
      Random random(3);
      return ValueAfter(RandomShop({.jobs = 40, .stages = 5, .unit = unit}, random), problem,
                        "beam", 800) /
             unit;
    };
    const double value = value_in(1);
    for (const double unit : {1e-6, 0.3, 1e8})
      EXPECT_NEAR(value_in(unit), value, 0.015 * value) << Describe(problem) << unit;
  }
}

TEST(Beams, GiveTheSameScheduleAtEverySimdLevel) {
  std::vector<Problem> problems = LineProblems();
  for (const Problem& problem : HybridProblems()) problems.push_back(problem);
  Random random(4);
  for (ShopShape shape : kOddShapes) {
    for (const Problem& problem : problems) {
      shape.hybrid = problem.shop == Shop::kHybrid;
      const Instance instance = RandomShop(shape, random);
      const RunSpec run = RunOf(instance, problem, "best", {}, {BudgetKind::kIterations, 120});
      const RunOutcome expected = Solve(instance, run);
      Must(CheckClaim(instance, problem, expected.schedule, expected.value));
      for (const SimdLevel level : SupportedSimdLevels())
        EXPECT_EQ(Must(Execute(BuiltInCatalog(), run, instance, {.simd = level})).outcome.schedule,
                  expected.schedule)
            << Describe(problem);
    }
  }
}

TEST(Beam, GivesAWholeOrderWhereverItIsStopped) {
  Random random(5);
  const Instance instance = RandomShop({.jobs = 12}, random);
  for (const Problem& problem : BeamProblems()) {
    for (int iterations = 1; iterations < 120; ++iterations)
      EXPECT_GT(ValueAfter(instance, problem, "beam", iterations), 0);
  }
}

TEST(Beam, KeepsNoMoreNodesThanItsMemoryHolds) {
  Random random(6);
  const Instance instance = RandomShop({.jobs = 200, .stages = 10}, random);
  for (const size_t bytes : {1, 2'000, 100'000}) {
    BeamRig rig(instance, {});
    Beam beam(rig.context, Objective::kMakespan, bytes, rig.meter);
    // A node has at least two numbers a machine, and there are two layers.
    EXPECT_LE(beam.max_width(), std::max<size_t>(1, bytes / (sizeof(int32_t) * 2 * 10 * 2)));
    const Guide guide =
        FirstGuide(PriorFor(beam.line(), Objective::kMakespan), FeaturesOf(beam.line()));
    const Sequence order = beam.Pass(
        guide, [](int) { return INT32_MAX; }, AllJobs(instance));
    EXPECT_TRUE(std::ranges::is_permutation(order, AllJobs(instance)));
    EXPECT_LE(rig.meter.work(), 200 * beam.max_width());
  }
}

TEST(Beam, RegrowsAPartOfAnOrderAsWellAsBruteForce) {
  Random random(7);
  for (int trial = 0; trial < 24; ++trial) {
    const Instance instance = RandomShop({.jobs = 10, .stages = 4}, random);
    BeamRig rig(instance, {});
    Beam beam(rig.context, Objective::kMakespan, 1 << 20, rig.meter);
    const Guide guide =
        FirstGuide(PriorFor(beam.line(), Objective::kMakespan), FeaturesOf(beam.line()));
    // Two jobs have no twins, so nothing is lost.
    const int first = trial % 9;
    Sequence order = RandomSequence(10, random);
    const Sequence grown = beam.Regrow(
        guide, [](int) { return 2; }, order, first, first + 2, trial % 2 == 0);
    Sequence swapped = order;
    std::swap(swapped[first], swapped[first + 1]);
    EXPECT_THAT(grown, testing::AnyOf(order, swapped));
    EXPECT_EQ(LiteralValue(instance, {}, grown),
              std::min(LiteralValue(instance, {}, order), LiteralValue(instance, {}, swapped)));
  }
}

TEST(Shortlist, KeepsTheBestChildren) {
  Random random(8);
  for (const int width : {1, 7, 300, 5000}) {
    Shortlist shortlist;
    shortlist.Start(width);
    std::set<ChildKey> all;
    for (int parent = 0; parent < 100; ++parent) {
      for (int job = 0; job < 20; ++job) {
        const ChildKey child(random.Between(-50, 50), parent, job);
        all.insert(child);
        if (child.score() <= shortlist.threshold()) shortlist.Add(child);
      }
    }
    while (std::ssize(all) > width) all.erase(std::prev(all.end()));
    const auto kept = shortlist.Finish();
    EXPECT_TRUE(std::set(kept.begin(), kept.end()) == all) << width;
  }
}

// The kernel scores a job by its completion alone, which the checker must find in the plan.
TEST(HybridBeam, TimesJobsAsTheCheckerDoes) {
  Random random(9);
  for (int trial = 0; trial < 12; ++trial) {
    const Instance instance = RandomShop({.jobs = 20,
                                          .stages = 4,
                                          .max_setup = trial % 3 == 0 ? 0 : 49.0,
                                          .initial = trial % 4 > 0,
                                          .hybrid = true,
                                          .speeds = trial % 2 == 0},
                                         random);
    const Problem problem{.shop = Shop::kHybrid,
                          .objective = Objective::kTotalCompletion,
                          .setups = trial < 6 ? SetupMode::kAttached : SetupMode::kAnticipatory};
    BeamRig rig(instance, problem);
    const FloatShop shop = FloatShop::Create(rig.context).value();
    const std::vector<DispatchStage> stages = shop.DispatchStages();
    DispatchRule rule = shop.Rule();
    rule.stages = stages.data();
    rule.end_weight = static_cast<float>(100 * shop.unit());

    std::vector<float> free = shop.available();
    std::vector<float> rows;
    MachinePlan plan;
    for (int stage = 0; stage < 4; ++stage) {
      plan.emplace_back(instance.machines(stage));
      for (int machine = 0; machine < instance.machines(stage); ++machine)
        rows.push_back(static_cast<float>(shop.first_row() + machine));
    }
    double total = 0;
    for (const int job : RandomSequence(20, random)) {
      std::vector<const float*> setups;
      for (int stage = 0; stage < 4; ++stage) {
        for (int machine = 0; machine < instance.machines(stage); ++machine)
          setups.push_back(shop.Setups(stage, static_cast<int>(rows[setups.size()])));
      }
      ScoredChild children[21];
      ASSERT_EQ(
          BaselineDispatchKernel(rule, {free.data(), setups.data(), 0}, kMaxChildScore, children),
          20);
      float waste[4] = {};
      int chosen[4];
      const double end =
          shop.unit() * shop.Append(rule, job, free.data(), rows.data(), waste, chosen);
      EXPECT_NEAR(children[job].score / 100.0, end, 0.02);
      total += end;
      for (int stage = 0; stage < 4; ++stage) {
        if (chosen[stage] >= 0) plan[stage][chosen[stage]].push_back(job);
      }
    }
    const Solution timed = TimeMachinePlan(
        instance, problem, [&plan](int stage, const MachineTimer&) { return plan[stage]; });
    EXPECT_NEAR(Must(CheckSchedule(instance, problem, timed.schedule)).score.value, total,
                1e-5 * total);
  }
}

TEST(Best, GainsFromBeamsInHybridShopsAndWithLateJobs) {
  Random random(10);
  for (const Problem& problem :
       {Problem{.shop = Shop::kHybrid}, Problem{Shop::kHybrid, Objective::kTotalCompletion},
        Problem{Shop::kPermutation, Objective::kMakespanTardy, 0.02}}) {
    const Instance instance = RandomShop(
        {.jobs = 110, .stages = 4, .max_setup = 99, .hybrid = problem.shop == Shop::kHybrid},
        random);
    EXPECT_LT(ValueAfter(instance, problem, "best", 5000),
              0.98 * ValueAfter(instance, problem, "best", 5000, {{"beam_share", "0"}}))
        << Describe(problem);
  }
}

TEST(Best, IsNoWorseThanNehWhenStoppedEarly) {
  Random random(12);
  const Instance instance = RandomShop({.jobs = 150, .stages = 4}, random);
  for (const Problem& problem :
       {Problem{}, Problem{Shop::kNoWait}, Problem{Shop::kNoWait, Objective::kTotalCompletion}}) {
    const double neh = ValueAfter(instance, problem, "neh", 1);
    const RunSpec run = RunOf(instance, problem, "best", {}, {BudgetKind::kIterations, 1e9});
    // NEH asks the stopper once for each job.
    EXPECT_LE(Must(Execute(BuiltInCatalog(), run, instance, {.replay_step = 160})).outcome.value,
              neh)
        << Describe(problem);
  }
}

TEST(Beams, DoAsWellWhenAllJobsAreReleasedInTheFarFuture) {
  constexpr Time kLater = 1e11;
  Random random(11);
  for (const Shop shop : {Shop::kPermutation, Shop::kNoWait, Shop::kHybrid}) {
    InstanceData data =
        RandomShop({.jobs = 110, .stages = 4, .release = true, .hybrid = shop == Shop::kHybrid},
                   random)
            .data();
    const Problem problem{shop, Objective::kTotalCompletion};
    const double value = ValueAfter(Must(Instance::Create(data)), problem, "best", 3000);
    for (Time& release : data.release) release += kLater;
    EXPECT_LT(ValueAfter(Must(Instance::Create(data)), problem, "best", 3000) - 110 * kLater,
              1.02 * value)
        << Describe(problem);
  }
}

}  // namespace
}  // namespace flowgrid

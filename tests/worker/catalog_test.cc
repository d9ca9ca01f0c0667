#include "worker/solvers/catalog.h"

#include "common/algorithm/conditions.h"
#include "common/formats/instance_reader.h"
#include "common/shop/checker.h"
#include "common/text/numbers.h"
#include "tests/support/expect.h"
#include "tests/support/shops.h"
#include "worker/solvers/execute.h"

namespace flowgrid {
namespace {

// What every algorithm must do, in every problem that it claims to solve.
class EveryAlgorithm : public testing::TestWithParam<Algorithm> {
 protected:
  static const AlgorithmSpec& spec() { return GetParam().spec; }

  static std::vector<Problem> Problems() {
    std::vector<Problem> problems = LineProblems();
    for (const Problem& problem : HybridProblems()) problems.push_back(problem);
    std::erase_if(problems, [](const Problem& problem) { return !spec().Solves(problem); });
    return problems;
  }

  static Instance ShopFor(const Problem& problem, ShopShape shape, int seed = 1) {
    shape.hybrid = problem.shop == Shop::kHybrid;
    shape.weights = true;
    Random random(seed);
    return RandomShop(shape, random);
  }

  // The exact model is slow on all but tiny shops.
  static int Jobs(int wanted) { return spec().name == "mip" ? std::min(wanted, 7) : wanted; }

  // The defaults, and then each other choice and flag on its own.
  static std::vector<ParamTexts> Settings() {
    std::vector<ParamTexts> settings(1);
    for (const ParamSpec& param : spec().params) {
      const bool flag = std::holds_alternative<bool>(param.default_value);
      for (const std::string& level :
           flag ? std::vector<std::string>{"true", "false"} : param.choices) {
        if (level != FormatParam(param.default_value)) settings.push_back({{param.name, level}});
      }
    }
    return settings;
  }
};

// Levels of a parameter other than its default.
std::vector<std::string> OtherLevels(const ParamSpec& param) {
  std::vector<std::string> levels = param.choices;
  if (std::holds_alternative<bool>(param.default_value)) levels = {"true", "false"};
  if (param.min < param.max)
    levels = {FormatNumber(param.min), FormatNumber(std::min(param.max, 3.0))};
  std::erase(levels, FormatParam(param.default_value));
  return levels;
}

TEST_P(EveryAlgorithm, IgnoresAParameterWhoseConditionFails) {
  Must(CheckSpec(spec()));
  for (const ParamCondition& condition : spec().conditions) {
    const auto on = std::ranges::find(spec().params, condition.on, &ParamSpec::name);
    std::vector<ParamTexts> settings(1);
    for (const std::string& level :
         on != spec().params.end() ? OtherLevels(*on) : std::vector<std::string>())
      settings.push_back({{condition.on, level}});
    int checked = 0;
    for (const ParamTexts& setting : settings) {
      for (const Problem& problem : Problems()) {
        if (!IdleParams(spec(), TextsOf(Must(spec().ResolveParams(setting))), {&problem, 1})
                 .contains(condition.param))
          continue;
        const Instance instance = ShopFor(problem, {.jobs = 14});
        ParamTexts changed = setting;

        const Schedule plain =
            Solve(instance, RunOf(instance, problem, spec().name, changed)).schedule;
        for (const std::string& level :
             OtherLevels(*std::ranges::find(spec().params, condition.param, &ParamSpec::name))) {
          changed[condition.param] = level;
          EXPECT_EQ(Solve(instance, RunOf(instance, problem, spec().name, changed)).schedule, plain)
              << condition.param << "=" << level << " in " << Describe(problem);
          ++checked;
        }
      }
    }
    EXPECT_GT(checked, 0) << condition.param;
  }
}

TEST_P(EveryAlgorithm, GivesCheckedSchedulesOnAwkwardShops) {
  const double huge = spec().name == "mip" ? 1e4 : 9e11;
  const ShopShape shapes[] = {
      {.jobs = 1},
      {.jobs = 2, .stages = 1},
      {.jobs = 3, .max_setup = 0, .max_machines = 4},
      {.jobs = 4, .max_time = 0, .max_setup = 0},
      {.jobs = 4, .stages = 2, .max_time = huge, .max_setup = huge},
      {.jobs = 4, .stages = 2, .unit = 0.1, .initial = true, .speeds = true},
      {.jobs = 5, .stages = 2, .initial = true, .release = true, .max_machines = 2}};
  for (const ShopShape& shape : shapes) {
    for (const Problem& problem : Problems()) {
      const Instance instance = ShopFor(problem, shape);
      const double optimum = BruteForceOptimum(instance, problem);
      for (const ParamTexts& params : Settings()) {
        const RunOutcome outcome = Solve(instance, RunOf(instance, problem, spec().name, params));
        EXPECT_GE(CheckedValue(instance, problem, outcome), optimum * (1 - 1e-12));
      }
    }
  }
}

TEST_P(EveryAlgorithm, CopesWithIdleJobsStagesAndMachines) {
  // Job 2 skips every stage, nobody visits stages 1 and 3, and stage 2 has more machines than jobs.
  const Instance instance =
      Must(ReadInstanceDocument(R"({"release": [0, 70, 3], "due": [9, 60, 20], "stages": [
      {"machines": 2, "processing": [1, 1, 1], "skipped": [1, 2, 3]},
      {"machines": 5, "processing": [4, 5, 6], "skipped": [2], "setup": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]},
      {"processing": [1, 1, 1], "skipped": [1, 2, 3]},
      {"processing": [7, 8, 0], "skipped": [2]}]})",
                                "json"));
  for (const Problem& problem : HybridProblems()) {
    const auto execution =
        Execute(BuiltInCatalog(), RunOf(instance, problem, spec().name), instance);
    ASSERT_EQ(execution.ok(), spec().Solves(problem));
    if (!execution.ok()) continue;
    EXPECT_GE(CheckedValue(instance, problem, execution->outcome),
              BruteForceOptimum(instance, problem));
  }
}

TEST_P(EveryAlgorithm, TakesTheEndsOfItsParameterRanges) {
  Random random(1);
  const Instance instance = RandomShop({}, random);
  for (const ParamSpec& param : spec().params) {
    if (param.min == param.max) continue;
    for (const double level : {param.min, std::min(param.max, 50.0)}) {
      const Problem problem = Problems()[0];
      const RunOutcome outcome = Solve(
          instance, RunOf(instance, problem, spec().name, {{param.name, FormatParam(level)}}));
      EXPECT_TRUE(CheckClaim(instance, problem, outcome.schedule, outcome.value).ok())
          << param.name;
    }
  }
}

TEST_P(EveryAlgorithm, GivesTheSameScheduleOnScalarAndVectorPaths) {
  for (const Problem& problem : Problems()) {
    const Instance instance = ShopFor(
        problem,
        {.jobs = Jobs(11), .stages = problem.shop == Shop::kHybrid ? 3 : 18, .initial = true});
    const Params params = Must(spec().ResolveParams(RunOf(instance, problem, spec().name).params));
    const auto solve = [&](const std::unique_ptr<Evaluator>& evaluator) {
      Random stream(7);
      Stopper stopper(spec().constructive() ? Budget() : Budget{BudgetKind::kIterations, 5});
      SolverContext context{instance, problem, params, *evaluator, stream, stopper};
      return GetParam().solve(context).schedule.sequence;
    };
    const Sequence literal = solve(MakeLiteralEvaluator(instance, problem));
    for (const SimdLevel level : SupportedSimdLevels()) {
      EXPECT_EQ(solve(MakeEvaluator(instance, problem, level)), literal) << Describe(problem);
    }
  }
}

TEST_P(EveryAlgorithm, IsReplayedExactlyWhateverItsBudget) {
  for (const Problem& problem : Problems()) {
    const Instance instance = ShopFor(problem, {.jobs = 30, .stages = 5});
    for (const double cpu_ms : {0.001, 0.1, 1.0, 8.0}) {
      const RunSpec run = RunOf(instance, problem, spec().name, {}, {BudgetKind::kCpuMs, cpu_ms});
      const RunOutcome timed = Solve(instance, run);
      Must(CheckClaim(instance, problem, timed.schedule, timed.value));
      if (!spec().replays_after_timeout) continue;
      EXPECT_EQ(timed.stop_step > 0 || timed.optimal, !spec().constructive());
      const RunOutcome again = Must(Execute(BuiltInCatalog(), run, instance,
                                            {.replay_step = timed.stop_step,
                                             .simd = SimdLevel::kBaseline,
                                             .replay_pace = timed.pace}))
                                   .outcome;
      EXPECT_EQ(again.schedule, timed.schedule);
      EXPECT_EQ(again.iterations, timed.iterations);
    }
  }
}

TEST_P(EveryAlgorithm, ReturnsAWholeScheduleAtOnceWhenCancelled) {
  const std::atomic<bool> cancel = true;
  for (const Problem& problem : Problems()) {
    const Instance instance = ShopFor(problem, {.jobs = 60});
    for (const ParamTexts& params : Settings()) {
      const RunSpec run = RunOf(instance, problem, spec().name, params, {BudgetKind::kCpuMs, 1e9});
      const Execution execution = Must(Execute(BuiltInCatalog(), run, instance, {&cancel}));
      // These two are a single sort, with nothing to stop.
      EXPECT_EQ(execution.outcome.stop_step,
                spec().name == "johnson" || spec().name == "spt-cyclic" ? 0 : 1);
      EXPECT_EQ(execution.cancelled, execution.outcome.stop_step > 0);
      Must(CheckClaim(instance, problem, execution.outcome.schedule, execution.outcome.value));
    }
  }
}

TEST_P(EveryAlgorithm, DependsOnTheSeedUnlessItIsDeterministic) {
  const Instance instance = ShopFor(Problems()[0], {.jobs = Jobs(50), .stages = 3});
  RunSpec run = RunOf(instance, Problems()[0], spec().name, {}, {BudgetKind::kIterations, 40});
  std::set<Sequence> sequences;
  for (run.seed = 1; run.seed <= 4; ++run.seed)
    sequences.insert(Solve(instance, run).schedule.sequence);
  EXPECT_EQ(sequences.size() == 1, spec().deterministic);
}

INSTANTIATE_TEST_SUITE_P(Catalog, EveryAlgorithm, testing::ValuesIn(BuiltInCatalog()),
                         [](const auto& entry) {
                           std::string name = entry.param.spec.name;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

}  // namespace
}  // namespace flowgrid

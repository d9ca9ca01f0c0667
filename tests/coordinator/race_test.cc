#include "coordinator/tuning/race.h"

#include <cmath>
#include <deque>
#include <functional>
#include <queue>
#include <set>
#include <tuple>

#include "common/base/fingerprint.h"
#include "coordinator/tuning/verdict.h"
#include "tests/support/expect.h"

namespace flowgrid {
namespace {

double Level(const Params& params, const char* name) {
  return NumberIn(params.at(name)).value_or(0);
}

// In percent above the best, which is at x = 0.3, rate = 10, kind = tilted and tilt = 0.7.
double TrueLoss(const Params& params) {
  const auto square = [](double value) { return value * value; };
  const bool tilted = FormatParam(params.at("kind")) == "tilted";
  return 6 * square(Level(params, "x") - 0.3) +
         0.6 * square(std::log10(Level(params, "rate")) - 1) +
         (tilted ? 4 * square(Level(params, "tilt") - 0.7) : 0.5);
}

Space MadeUpSpace(std::vector<Dimension> dimensions) {
  const AlgorithmSpec spec{
      .name = "made-up",
      .shops = {},
      .objectives = {},
      .params = {ParamSpec::Real("x", 0.9, 0, 1, ""), ParamSpec::Real("rate", 1, 0, 1000, ""),
                 ParamSpec::Real("tilt", 0.1, 0, 1, ""), ParamSpec::Integer("idle", 3, 0, 99, ""),
                 ParamSpec::Choice("kind", {"flat", "tilted"}, "")},
      .conditions = {{"tilt", "kind", {"tilted"}}}};
  return {spec, std::move(dimensions), Must(spec.ResolveParams({})), {}};
}

Space MixedSpace() {
  return MadeUpSpace({{"x", {}, 0, 1},
                      {"rate", {}, 0.1, 100, /*logarithmic=*/true},
                      {"tilt", {}, 0, 1},
                      {"idle", {}, 1, 9, false, /*whole=*/true},
                      {"kind", {std::string("flat"), std::string("tilted")}}});
}

// Nine sizes, of which the largest takes twenty times as long as the smallest.
Course NineSizes(std::optional<int64_t> seeds = {}) {
  std::vector<CourseCell> cells;
  for (int cell = 0; cell < 36; ++cell) {
    const int kind = cell / 4;
    const int jobs = 20 + 40 * (kind / 3);
    const double effort = jobs * (5 << kind % 3);
    cells.push_back({kind, effort, effort});
  }
  return {cells, seeds};
}

// A pool whose runs take their effort, give or take a fifth.
class SimulatedRace {
 public:
  SimulatedRace(const Space& space, const Course& course, std::vector<RaceBudget> budgets)
      : evidence(space), space_(space), course_(course), budgets_(std::move(budgets)) {}

  // Begins by taking the race through `recorded`, as after a restart.
  void Run(size_t slots, const std::vector<Round>& recorded = {}) {
    Race race(space_, course_, 1);
    for (const RaceBudget& budget : budgets_) race.AddBudget(budget);
    Random jitter(slots);
    using Work = std::tuple<double, size_t, TrialValue>;
    std::deque<Work> waiting;
    std::priority_queue<Work, std::vector<Work>, std::greater<>> busy;
    double now = 0;
    double work = 0;
    while (true) {
      while (const auto round =
                 race.Next(rounds.size() < recorded.size() ? &recorded[rounds.size()] : nullptr)) {
        for (const Params& entrant : rounds.emplace_back(*round).entrants) {
          const TrialValue value = ValueOf(entrant, round->block);
          evidence.Add(evidence.Enter(entrant), round->block, value);
          const double effort = course_.cells()[course_.CellOf(round->block)].effort;
          waiting.emplace_back(effort * (0.8 + 0.4 * jitter.Unit()), runs++, value);
          budget_ms += effort;
        }
      }
      for (; busy.size() < slots && !waiting.empty(); waiting.pop_front()) {
        const auto [time, run, value] = waiting.front();
        busy.emplace(now + time, run, value);
        work += time;
      }
      if (busy.empty()) break;
      now = std::get<0>(busy.top());
      race.Report(std::get<1>(busy.top()), std::get<2>(busy.top()));
      busy.pop();
    }
    EXPECT_TRUE(race.over());
    use = work / static_cast<double>(slots) / now;
    verdict = JudgeRace(space_, course_, evidence);
  }

  const Params& winner() const {
    return evidence.configurations().at(verdict.winner.value_or(SIZE_MAX));
  }

  std::function<bool(const Params&, int64_t block)> crashes = [](const Params&, int64_t) {
    return false;
  };
  std::vector<Round> rounds;
  Evidence evidence;
  RaceVerdict verdict;
  size_t runs = 0;
  double budget_ms = 0;
  double use = 0;

 private:
  // Blocks differ sevenfold in their values, and the noise is half a percent.
  TrialValue ValueOf(const Params& params, int64_t block) const {
    if (crashes(params, block)) return std::nullopt;
    Random noise(Random::Combine(Fingerprint(ParamsJson(params)), block));
    return static_cast<double>(1 + block % 7) * (100 + TrueLoss(params) + 0.5 * DrawNormal(noise));
  }

  const Space& space_;
  const Course& course_;
  std::vector<RaceBudget> budgets_;
};

TEST(Race, FindsTheBestOfAMixedSpaceAndKeeps64SlotsBusy) {
  const Space space = MixedSpace();
  const Course course = NineSizes();
  SimulatedRace race(space, course, {{1500}});
  race.Run(64);
  EXPECT_LE(race.runs, 1500);
  EXPECT_GT(race.use, 0.85);
  EXPECT_LT(TrueLoss(race.winner()), 0.1);
  EXPECT_EQ(race.rounds[0].entrants[0], space.defaults());
  EXPECT_NEAR(CompareInRace(course, race.evidence, 0, race.verdict.winner.value_or(0)).mean,
              TrueLoss(space.defaults()), 0.8);
  EXPECT_EQ(space.dimensions()[race.verdict.influences.front().dimension].name, "x");
  EXPECT_EQ(space.dimensions()[race.verdict.influences.back().dimension].name, "idle");
  for (const Params& each : race.evidence.configurations()) {
    EXPECT_THAT(Level(each, "rate"), AllOf(testing::Ge(0.1), testing::Le(100)));
    EXPECT_TRUE(space.Counts(each, "tilt") || Level(each, "tilt") == 0.1);
  }
}

TEST(Race, DecidesTheSameOnAnyPoolAndAfterARestart) {
  const Space space = MixedSpace();
  const Course course = NineSizes();
  SimulatedRace alone(space, course, {{200}, {320}});
  alone.Run(1);
  SimulatedRace crowded(space, course, {{200}, {320}});
  crowded.Run(50);
  EXPECT_EQ(crowded.rounds, alone.rounds);
  EXPECT_THAT(alone.runs, AllOf(testing::Gt(300), testing::Le(320)));

  // The larger budget was given after the first was spent.
  SimulatedRace first(space, course, {{200}});
  first.Run(7);
  SimulatedRace continued(space, course, {{200}, {320}});
  continued.Run(3, first.rounds);
  EXPECT_EQ(continued.rounds, alone.rounds);
}

TEST(Race, FollowsRecordedRoundsThatItWouldNotHaveChosen) {
  const Space space = MixedSpace();
  const Course course = NineSizes();
  const std::vector<Round> recorded(1,
                                    {5, {space.defaults(), space.With(space.defaults(), 0, 0.5)}});
  SimulatedRace race(space, course, {{60}});
  race.Run(4, recorded);
  EXPECT_EQ(race.rounds[0], recorded[0]);
  EXPECT_LE(race.runs, 60);
}

TEST(Race, RunsEveryCombinationOfShortListsAndDropsTheLosers) {
  const Space space = MadeUpSpace({{"x", {0.3, 0.6, 0.9}}, {"rate", {0.1, 10.0}}});
  const Course course = NineSizes();
  SimulatedRace race(space, course, {{2000}});
  race.Run(8);
  EXPECT_EQ(race.rounds[0].entrants.size(), 7);
  EXPECT_EQ(space.GridEntry(race.winner()), "{name: made-up, params: {rate: 10, x: 0.3}}");
  EXPECT_LT(race.runs, 500);
  EXPECT_THAT(race.verdict.ties, IsEmpty());
}

TEST(Race, CallsEqualConfigurationsATie) {
  const Space space = MadeUpSpace({{"idle", {int64_t{1}, int64_t{2}, int64_t{3}}}});
  const Course course = NineSizes();
  SimulatedRace race(space, course, {{200}});
  race.Run(8);
  EXPECT_EQ(race.verdict.ties.size(), 2);
}

TEST(Race, SeparatesLittleWhereThereIsOnlyNoise) {
  const Course course = NineSizes();
  int claims = 0;
  for (int most = 30; most < 70; ++most) {
    const Space space = MadeUpSpace({{"idle", {}, 0, static_cast<double>(most), false, true}});
    SimulatedRace race(space, course, {{60}});
    race.Run(8);
    EXPECT_GT(race.verdict.ties.size(), race.evidence.configurations().size() / 2);
    claims += race.verdict.influences.at(0).low > 0 ? 1 : 0;
  }
  EXPECT_LE(claims, 2);
}

TEST(Race, NeverRepeatsARunWhenTheBlocksRunOut) {
  const Space space = MixedSpace();
  const Course course({{0, 1}, {0, 1}, {1, 2}}, 1);
  SimulatedRace race(space, course, {{150}});
  race.Run(8);
  std::set<std::pair<int64_t, Params>> runs;
  for (const Round& round : race.rounds) {
    EXPECT_LT(round.block, 3);
    for (const Params& entrant : round.entrants) runs.emplace(round.block, entrant);
  }
  EXPECT_EQ(runs.size(), race.runs);
  EXPECT_GT(race.runs, 75);
}

TEST(Race, KeepsToABudgetInCpuTime) {
  const Space space = MixedSpace();
  const Course course = NineSizes();
  SimulatedRace race(space, course, {{1000, 50'000}});
  race.Run(8);
  EXPECT_THAT(race.budget_ms, AllOf(testing::Gt(45'000), testing::Le(50'000)));
}

TEST(Race, LetsACrashLoseUnlessTheInstanceIsToBlame) {
  const Space space = MadeUpSpace({{"x", {0.3, 0.6, 0.9}}});
  const Course course = NineSizes();
  SimulatedRace race(space, course, {{200}});
  race.crashes = [](const Params& params, int64_t block) {
    return block == 1 || (block == 2 && Level(params, "x") == 0.3);
  };
  race.Run(8);
  EXPECT_EQ(Level(race.winner(), "x"), 0.6);
  EXPECT_THAT(race.evidence.Crashes(), ElementsAre(0, 1, 0));
  EXPECT_EQ(FormatParam(race.verdict.influences.at(0).worst_level), "0.9");

  SimulatedRace broken(space, course, {{5000}});
  broken.crashes = [](const Params&, int64_t) { return true; };
  broken.Run(8);
  EXPECT_FALSE(broken.verdict.winner);
  EXPECT_LT(broken.runs, 300);
}

TEST(Course, MixesTheSizesFromTheStart) {
  const Course course = NineSizes();
  for (int first = 0; first < 72; first += 9) {
    std::set<int> kinds;
    for (int block = first; block < first + 9; ++block)
      kinds.insert(course.cells()[course.CellOf(block)].kind);
    EXPECT_EQ(kinds.size(), 9);
  }
  EXPECT_EQ(course.SeedOf(36), 1);
}

}  // namespace
}  // namespace flowgrid

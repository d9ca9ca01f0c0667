#include <set>

#include "common/generators/families.h"
#include "common/generators/taillard.h"
#include "common/shop/digest.h"
#include "tests/support/expect.h"

namespace flowgrid {
namespace {

TEST(Taillard, StartsAsPublished) {
  const NamedInstance first = Must(TaillardInstance(1));
  EXPECT_EQ(first.name, "ta001");
  EXPECT_THAT(
      first.instance.data().stages[0].processing,
      ElementsAre(54, 83, 15, 71, 77, 36, 53, 38, 27, 87, 76, 91, 14, 29, 12, 77, 32, 87, 68, 94));
}

std::vector<Draw> Plan(const std::string& family,
                       const std::map<std::string, std::vector<std::string>>& settings) {
  DrawPlanner planner(*Must(FindFamily(family)));
  for (const auto& [name, levels] : settings) Must(planner.Set(name, levels));
  return Must(planner.Plan());
}

TEST(Families, CrossTheirLevelsIntoDistinctInstances) {
  std::set<std::string> digests;
  const auto draws =
      Plan("ruiz",
           {{"jobs", {"4", "5"}}, {"stages", {"2"}}, {"max_setup", {"9", "49"}}, {"count", {"3"}}});
  for (const Draw& draw : draws) digests.insert(InstanceDigest(Must(Generate(draw)).instance));
  EXPECT_EQ(digests.size(), 12);
  EXPECT_EQ(draws.back().Name(), "gen-ruiz-5x2-49-s1-03");
}

TEST(Families, AreLimitedInSetupsOnlyIfTheyHaveAny) {
  const auto draws = Plan("ruiz", {{"jobs", {"1700"}}, {"stages", {"20"}}, {"max_setup", {"0"}}});
  EXPECT_EQ(Must(Generate(draws[0])).instance.max_setup(), 0);
  EXPECT_THROW(Plan("ruiz", {{"jobs", {"1700"}}, {"stages", {"20"}}}), std::runtime_error);
}

TEST(Families, RuizCoversItsRanges) {
  const Instance instance =
      Must(Generate(Plan("ruiz", {{"jobs", {"100"}}, {"stages", {"20"}}, {"max_setup", {"9"}}})[0]))
          .instance;
  std::set<double> times;
  std::set<double> setups;
  for (int stage = 0; stage < 20; ++stage) {
    for (int job = 0; job < 100; ++job) {
      times.insert(instance.processing_time(stage, job));
      setups.insert(instance.setup_time(stage, job, (job + 1) % 100));
    }
  }
  EXPECT_THAT(setups, ElementsAre(1, 2, 3, 4, 5, 6, 7, 8, 9));
  EXPECT_EQ(std::tuple(times.size(), *times.begin(), *times.rbegin()), std::tuple(99, 1, 99));
}

TEST(Families, RiosMercadoCoversTheRangesOfTable2) {
  const std::map<std::string, std::vector<double>> table = {
      {"A", {10, 100, 1, 10}}, {"D", {20, 100, 20, 40}}, {"C", {50, 100, 1, 50}}};
  for (const auto& [name, ranges] : table) {
    const Draw draw =
        Plan("rios-mercado", {{"jobs", {"100"}}, {"stages", {"10"}}, {"class", {name}}})[0];
    const Instance instance = Must(Generate(draw)).instance;
    std::set<double> times;
    std::set<double> initial;
    for (const StageData& stage : instance.data().stages) {
      times.insert(stage.processing.begin(), stage.processing.end());
      initial.insert(stage.initial_setup.begin(), stage.initial_setup.end());
    }
    EXPECT_EQ((std::vector{*times.begin(), *times.rbegin(), *initial.begin(), *initial.rbegin()}),
              ranges);
    EXPECT_EQ(instance.max_setup(), ranges[3]);
  }
}

TEST(Families, NaderiSkipsStagesAndVariesMachines) {
  const Draw draw =
      Plan("naderi",
           {{"jobs", {"120"}}, {"stages", {"20"}}, {"machines", {"1 2 3"}}, {"skip", {"0.4"}}})[0];
  const Instance instance = Must(Generate(draw)).instance;
  std::set<int> machines;
  double skips = 0;
  for (const StageData& stage : instance.data().stages) {
    machines.insert(stage.machines);
    skips += static_cast<double>(std::ranges::count(stage.skipped, true));
  }
  EXPECT_THAT(machines, ElementsAre(1, 2, 3));
  EXPECT_NEAR(skips / 2400, 0.4, 0.03);
  EXPECT_EQ(instance.max_setup(), 25);
}

TEST(Families, JungwattanakitSetsDueDatesByEquation23) {
  const Instance instance =
      Must(Generate(Plan("jungwattanakit", {{"jobs", {"200"}}, {"stages", {"5"}}})[0])).instance;
  double mean_share = 0;
  for (int job = 0; job < 200; ++job) {
    double work = 0;
    double setups = 0;
    for (int stage = 0; stage < 5; ++stage) {
      work += instance.standard_time(stage, job);
      for (int other = 0; other < 200; ++other)
        setups += instance.setup_time(stage, other, job) / 199;
      EXPECT_NEAR(instance.standard_time(stage, job) / instance.processing_time(stage, job), 1,
                  0.3001);
    }
    const double share =
        (instance.due(job) - instance.release(job) - work - setups) / (199 * work / 5);
    EXPECT_NEAR(share, 0.5, 0.501);
    EXPECT_LE(instance.release(job), 0.55 * 5 * 55);
    mean_share += share / 200;
  }
  EXPECT_NEAR(mean_share, 0.5, 0.06);
}

// Experiments refer to generated instances by their request, so the draws must never change.
TEST(Families, GiveTheSameInstancesEverywhere) {
  const Instance instance =
      Must(Generate(Plan("ruiz", {{"jobs", {"3"}}, {"stages", {"1"}}})[0])).instance;
  EXPECT_THAT(instance.data().stages[0].processing, ElementsAre(99, 9, 40));
  EXPECT_THAT(instance.data().stages[0].setup.Unpack(),
              ElementsAre(0, 37, 19, 27, 0, 37, 34, 21, 0));
}

TEST(Families, RefuseOversizedRequestsBeforeDrawing) {
  DrawPlanner planner(*Must(FindFamily("ruiz")));
  EXPECT_THAT(ErrorOf(planner.Plan()), HasSubstr("\"jobs\""));
  Must(planner.Set("jobs", {"5000"}));
  Must(planner.Set("stages", {"500"}));
  EXPECT_THAT(ErrorOf(planner.Plan()), HasSubstr("setups, more than the limit"));
}

}  // namespace
}  // namespace flowgrid

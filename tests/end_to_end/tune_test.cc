#include <csignal>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

#include "common/base/random.h"
#include "common/text/json.h"
#include "tests/support/cluster.h"

namespace flowgrid {
namespace {

constexpr char kTuning[] = R"(name: e
instances: [{generate: {family: ruiz, jobs: [10, 25], stages: 4, count: 3}}]
budget: {iterations: 8}
tune:
  algorithm: sa
  runs: 240
  params:
    epoch: 100
    temperature: {min: 0.1, max: 1000, log: true}
    cooling: [geometric, lundy-mees]
    alpha: {min: 0.5, max: 0.99}
)";
constexpr char kTests[] =
    "  test_instances: [{generate: {family: ruiz, jobs: 20, stages: 4, count: 8, seed: 2}}]\n";

class Tuning : public ClusterTest {
 protected:
  Finished Tune(const std::string& yaml, std::vector<std::string> flags = {},
                const std::string& database = "r.db") {
    folder_.Write("t.yaml", yaml);
    flags.insert(flags.begin(), {"tune", "t.yaml", "--db", database});
    return Call(flags);
  }

  static std::string With(const std::string& from, const std::string& to) {
    return absl::StrReplaceAll(kTuning, {{from, to}});
  }

  std::string RunsInOrder(const std::string& database) {
    return Sql(database,
               "SELECT instance, variant, seed, status, value FROM results ORDER BY run_id");
  }
};

TEST_F(Tuning, GivesAWinnerToPasteAndItsGainOnTheTestInstances) {
  const Finished tuned =
      Tune(absl::StrCat(kTuning, kTests), {"--format", "json", "--report", "r.html"});
  ASSERT_EQ(tuned.status, 0) << tuned.err;
  const JsonValue result = Must(ParseJson(tuned.out, "out", 100));
  EXPECT_EQ(result.Find("algorithm")->text, "sa");
  EXPECT_EQ(result.Find("params")->Find("epoch")->number, 100);
  EXPECT_THAT(result.Find("runs")->number, AllOf(testing::Gt(220), testing::Le(240)));
  EXPECT_EQ(Done("r.db"), result.Find("runs")->number + result.Find("test_runs")->number);
  const std::string gain = Sql("r.db",
                               "SELECT 2 * avg(iif(variant LIKE '%auto%', rpd, -rpd)) FROM rpd "
                               "WHERE json_extract(tags, '$.tune') = 'test'");
  EXPECT_NEAR(result.Find("gain")->Find("points")->number, ParseNumber(gain).value_or(99), 1e-9);
  EXPECT_THAT(tuned.err, AllOf(HasSubstr("On the test instances"), Not(HasSubstr("optimistic"))));
  EXPECT_THAT(ReadBytes(folder_.Path("r.html")),
              AllOf(HasSubstr("The race"), HasSubstr("Where the search went"),
                    HasSubstr("Which parameters matter")));
  EXPECT_THAT(Output({"replay", "100", "--db", "r.db"}), HasSubstr("identical"));

  folder_.Write("g.yaml",
                "name: g\ninstances: [{taillard: 1}]\nbudget: {iterations: 1}\nalgorithms:\n  - " +
                    result.Find("grid_entry")->text);
  Output({"run", "g.yaml", "--db", "g.db"});
}

TEST_F(Tuning, WarnsWhereItsFiguresWouldMislead) {
  EXPECT_THAT(Tune(kTuning).out, HasSubstr("optimistic"));
  const char* const kWarning = "saw different instances";
  EXPECT_THAT(Output({"export", "rpd", "e", "--db", "r.db"}), HasSubstr(kWarning));
  EXPECT_THAT(Call({"export", "rpd", "e", "--db", "r.db", "--format", "csv"}).err,
              HasSubstr(kWarning));
  for (const char* sql : {"SELECT avg(rpd) FROM rpd", "SELECT avg(value) FROM results"})
    EXPECT_THAT(Call({"query", "--db", "r.db", sql}).err, HasSubstr(kWarning));
  EXPECT_THAT(Tune(absl::StrCat(kTuning, kTests)).err, HasSubstr("new: 0 runs"));
  EXPECT_THAT(Output({"export", "rpd", "e", "--db", "r.db", "--where", "tune=test"}),
              Not(HasSubstr(kWarning)));
  EXPECT_THAT(Tune(kTuning).err, HasSubstr("can be added, but not taken away"));
}

TEST_F(Tuning, CountsADeterministicConfigurationOnceOnEachInstance) {
  const Finished tuned = Tune(R"(name: e
instances: [{generate: {family: jungwattanakit, jobs: 10, stages: 3, count: 4}}]
tune:
  algorithm: neh
  runs: 200
  params: {improve: [2-sm, a-sm], representative: [min-min, max-max, max-min, min-max]})",
                              {"--format", "json"});
  const JsonValue result = Must(ParseJson(tuned.out, "out", 100));
  EXPECT_EQ(Sql("r.db", "SELECT count(*) FROM results WHERE variant LIKE '%a-sm %max-max'"), "4");
  EXPECT_EQ(result.Find("runs")->number, Done("r.db"));
  EXPECT_THAT(tuned.err, HasSubstr("from 4 instances)"));
}

TEST_F(Tuning, GivesTheGainInRdiWhereABestValueIsZero) {
  for (int shop = 0; shop < 6; ++shop) {
    std::string table = "Job,M1,M2,Due\n";
    for (int job = 12; job > 0; --job)
      absl::StrAppend(&table, "J", 13 - job, ",", 10 + shop, ",", 3 + job % 5, ",", 18 * job + 25,
                      "\n");
    folder_.Write(absl::StrCat("due", shop, ".csv"), table);
  }
  const Finished tuned = Tune(R"(name: e
instances: [{files: "due[012].csv"}]
problem: {objective: total-tardiness}
budget: {iterations: 1}
tune:
  algorithm: sa
  runs: 40
  params: {start: random, temperature: 0.1, cooling: geometric, neighbourhood: pi, epoch: [1, 30]}
  test_instances: [{files: "due[345].csv"}])");
  EXPECT_THAT(tuned.out, AllOf(HasSubstr("RPD is undefined"), Not(HasSubstr("mean RPD"))));
}

TEST_F(Tuning, EndsTheSameOnAnyPoolAndAfterAnyKill) {
  const std::string calm = Tune(absl::StrCat(kTuning, kTests), {"--slots", "1"}, "calm.db").out;
  ASSERT_THAT(calm, HasSubstr("The winner"));
  Random random(1);
  int kills = 0;
  for (int done = 0; done < 250; ++kills) {
    Process tuning(folder_, {"tune", "t.yaml", "--db", "r.db", "--slots", "5"});
    const int goal = std::min(250, done + random.Between(20, 90));
    Eventually([&] { return (done = Done("r.db")) >= goal; });
    tuning.Signal(SIGKILL);
    tuning.Wait();
  }
  EXPECT_GT(kills, 0);
  EXPECT_EQ(Output({"tune", "t.yaml", "--db", "r.db"}), calm);
  EXPECT_EQ(RunsInOrder("r.db"), RunsInOrder("calm.db"));
}

TEST_F(Tuning, GoesOnWithoutItsClientAndCanBeCancelledAndContinued) {
  StartCoordinator();
  folder_.Write("t.yaml", kTuning);
  Output({"submit", "t.yaml", "--coordinator", address_});
  Eventually([&] { return Counts().pending() > 0; });
  EXPECT_THAT(Output({"status", "--coordinator", address_}), HasSubstr("the tuning may add up to"));
  Output({"cancel", "e", "--coordinator", address_});
  const Process worker(folder_, {"worker", "--coordinator", address_});
  EXPECT_THAT(Call({"tune", "t.yaml", "--coordinator", address_}).err, HasSubstr("flowgrid retry"));
  Output({"retry", "e", "--coordinator", address_});
  Output({"status", "e", "--watch", "--coordinator", address_});
  const std::string first = RunsInOrder("r.db");
  EXPECT_GT(Counts().done(), 220);

  folder_.Write("t.yaml", With("runs: 240", "runs: 300"));
  EXPECT_THAT(Output({"tune", "t.yaml", "--coordinator", address_}), HasSubstr("The winner"));
  EXPECT_THAT(Counts().done(), AllOf(testing::Gt(280), testing::Le(300)));
  EXPECT_THAT(RunsInOrder("r.db"), StartsWith(first));
  Output({"delete", "e", "--yes", "--coordinator", address_});
  EXPECT_EQ(Sql("r.db", "SELECT (SELECT count(*) FROM races) + (SELECT count(*) FROM race_runs)"),
            "0");
}

TEST_F(Tuning, SurvivesAMergeAndRefusesOtherEdits) {
  const std::string result = Tune(kTuning).out;
  folder_.Write("g.yaml", "name: g\ninstances: [{taillard: 1}]\nalgorithms: neh");
  Output({"run", "g.yaml", "--db", "all.db"});
  Output({"merge", "r.db", "--db", "all.db"});
  EXPECT_EQ(Tune(kTuning, {}, "all.db").out, result);
  Output({"merge", "r.db", "--db", "all.db"});
  EXPECT_EQ(Tune(kTuning, {}, "all.db").out, result);
  Tune(With("runs: 240", "runs: 40"), {}, "other.db");
  EXPECT_THAT(Call({"merge", "other.db", "--db", "all.db"}).err, HasSubstr("cannot be joined"));
  EXPECT_THAT(Call({"drop", "e", "--db", "r.db", "--where", "jobs=10", "--yes"}).err,
              HasSubstr("is a tuning"));
  EXPECT_THAT(Tune(With("name: e", "name: g"), {}, "all.db").err, HasSubstr("is not a tuning"));
  EXPECT_THAT(Tune(With("max: 0.99", "max: 0.9")).err, HasSubstr("another \"params\""));
  EXPECT_THAT(Tune(With("runs: 240", "runs: 100")).err, HasSubstr("can only grow"));
  folder_.Write("g.yaml", "name: e\ninstances: [{taillard: 1}]\nalgorithms: neh");
  EXPECT_THAT(Call({"run", "g.yaml", "--db", "r.db"}).err, HasSubstr("is a tuning"));
}

TEST_F(Tuning, LetsAnOutsideSolverLoseByCrashing) {
  folder_.Write("s.sh",
                "case $1 in crash) exit 3;; up) echo sequence $(seq 20);; *) echo sequence $(seq "
                "20 -1 1);; esac");
  folder_.Write("m.yaml",
                "name: ext\ncommand: [sh, s.sh, '{way}']\ndeterministic: true\n"
                "params: {way: {type: string, default: down}}");
  const std::string yaml =
      "name: e\ninstances: [{taillard: 1}]\ntune: {algorithm: ext, runs: 40, params: ";
  const Finished tuned = Tune(yaml + "{way: [crash, up, down]}}", {"--solver", "m.yaml"});
  EXPECT_EQ(tuned.status, 0) << tuned.err;
  // The two orders have the makespans 1448 and 1473.
  EXPECT_THAT(tuned.out, AllOf(HasSubstr("{name: ext, params: {way: up}}"),
                               testing::ContainsRegex("ext way=crash .*status 3")));
  EXPECT_THAT(tuned.err, HasSubstr("1 configuration crashed"));
}

TEST_F(Tuning, RefusesABadSpaceWithItsLineAndStoresNothing) {
  const std::string alpha = "{min: 0.5, max: 0.99}";
  const std::pair<std::string, const char*> cases[] = {
      {With(alpha, "{min: 0.9, max: 0.5}"), "t.yaml:11: the range of alpha is empty"},
      {With(alpha, "{min: 0, max: 0.5, log: true}"),
       "t.yaml:11: the range of alpha is logarithmic"},
      {With(alpha, "{min: 0.5, max: 2}"), "t.yaml:11: alpha must be"},
      {With(alpha, "{min: 0.5}"), "t.yaml:11: the range of alpha needs both"},
      {With("alpha:", "aplha:"), "t.yaml:11: sa has no parameter \"aplha\"; did you mean"},
      {With("[geometric, lundy-mees]", "{min: 0, max: 1}"), "t.yaml:10: cooling is not a number"},
      {With("[geometric, lundy-mees]", "{levels: [geometric, lundy-mees], when: {alpha: 0.9}}"),
       "t.yaml:10: the conditions of"},
      {With("[geometric, lundy-mees]", "lundy-mees"), "t.yaml:11: alpha of sa counts only when"},
      {With("runs: 240", "runs: 10"), "t.yaml:6: a budget of 10 runs is too small"},
      {With("runs: 240", "cpu_hours: 1"), "t.yaml:6: cpu_hours needs a budget in cpu_ms"},
      {With("iterations: 8", "iterations: [8, 9]"), "t.yaml:3: a tuning takes one budget"},
      {absl::StrCat(kTuning, "  test_instances: [{generate: {family: ruiz, jobs: 10, stages: 4}}]"),
       "t.yaml:12: the test instance"}};
  for (const auto& [yaml, message] : cases) {
    const Finished refused = Tune(yaml);
    EXPECT_EQ(refused.status, 2) << message;
    EXPECT_THAT(refused.err, HasSubstr(message));
    EXPECT_FALSE(std::filesystem::exists(folder_.Path("r.db"))) << message;
  }
}

TEST_F(Tuning, HasAnExampleThatIsValid) {
  EXPECT_THAT(Output({"tune", SourcePath("examples/tuning.yaml"), "--dry-run"}),
              HasSubstr("up to 1000 runs"));
}

}  // namespace
}  // namespace flowgrid

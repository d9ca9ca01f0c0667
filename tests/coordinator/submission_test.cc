#include "tests/support/service.h"

namespace flowgrid {
namespace {

class Submission : public ServiceTest {
 protected:
  // The runs added, after a check that a dry run foresaw them.
  int64_t Added(const std::string& yaml) {
    const v1::SubmitResponse foreseen = Must(Submit(yaml, /*dry_run=*/true));
    const v1::SubmitResponse actual = Must(Submit(yaml));
    EXPECT_EQ(foreseen.added().runs(), actual.added().runs());
    EXPECT_DOUBLE_EQ(foreseen.added().cpu_ms(), actual.added().cpu_ms());
    return actual.added().runs();
  }

  std::string Labels() { return Query("SELECT DISTINCT variant FROM results ORDER BY 1"); }

  const std::string two_ = "instances: [{taillard: 1-2}]\n";
};

TEST_F(Submission, CrossesEveryAxis) {
  const v1::SubmitResponse response = Must(Submit(two_ + R"(
problem: {shop: [permutation, no-wait]}
algorithms: [neh, {name: igbs, params: {α: [0.1, 0.2, 0.3], beta: [0.25, 0.5]}}]
seeds: 3
budget: {cpu_ms: n*m*15})"));
  EXPECT_EQ(response.total().runs(), 2 * 2 * (1 + 6 * 3));
  EXPECT_EQ(response.total().untimed_runs(), 4);
  EXPECT_EQ(response.total().cpu_ms(), 72 * 1500);
  EXPECT_EQ(Query("SELECT count(*), count(DISTINCT params), count(seed) FROM results"), "76,7,72");
}

TEST_F(Submission, AddsOnlyWhatIsMissing) {
  EXPECT_EQ(Added(two_ + "algorithms: [neh, igbs]\nseeds: 2"), 6);
  EXPECT_EQ(Added(two_ + "algorithms: [neh, igbs]\nseeds: [2, 3]"), 2);
  EXPECT_EQ(
      Added(two_ +
            "algorithms: [{name: igbs, params: {alpha: [0.150, 0.2]}}]\nbudget: {cpu_ms: 15*g*n}"),
      2);
  EXPECT_EQ(Added("instances: [{taillard: 2-3}]\nalgorithms: neh"), 1);
  EXPECT_EQ(Added(two_ + "algorithms: neh\nproblem: {shop: [permutation, no-wait]}"), 2);
  EXPECT_EQ(Added(two_ + "algorithms: igbs\nbudget: {cpu_ms: n*m*30}"), 2);
}

TEST_F(Submission, LabelsVariantsByWhatTellsThemApart) {
  Must(Submit(two_ + "algorithms: [ig, {name: igbs, params: {beta: 1}}, {name: igbs, label: short, "
                     "budget: {iterations: 10}}]"));
  EXPECT_EQ(Labels(), "ig\nigbs beta=1\nshort");
  Must(Submit(two_ + "algorithms: [{name: ig, params: {d: 2}}, {name: igbs, params: {beta: 1}, "
                     "budget: {iterations: 3}}]"));
  EXPECT_EQ(Labels(), "ig d=2\nig d=4\nigbs beta=1 cpu_ms=n*m*15\nigbs beta=1 iterations=3\nshort");
}

TEST_F(Submission, TreatsANewVersionOfAnAlgorithmAsOtherRuns) {
  EXPECT_EQ(Added(two_ + "algorithms: neh"), 2);
  options_.catalog[0].version = 2;
  Restart();
  EXPECT_EQ(Added(two_ + "algorithms: neh"), 2);
  EXPECT_EQ(Labels(), "neh v1\nneh v2");
}

TEST_F(Submission, GivesSeedsOnlyToTheVariantsThatUseThem) {
  EXPECT_EQ(Added(two_ + "algorithms: [{name: spt, params: {improve: [a-pi, 2-pi]}}]\nseeds: 5"),
            2 * (1 + 5));
}

TEST_F(Submission, KnowsAnInstanceByItsContent) {
  scratch_.Write("a.txt", "2\n1\n5\n6\n");
  scratch_.Write("b.json", R"({"stages": [{"processing": [5, 6]}]})");
  EXPECT_THAT(Must(Submit("instances: [a.txt, b.json]\nalgorithms: neh")).warnings(0),
              HasSubstr("b (as a)"));
  EXPECT_EQ(Added("instances: [{files: b.json, tags: {set: x}}]\nalgorithms: neh"), 0);
  EXPECT_EQ(Query("SELECT instance, tags ->> 'set' FROM results"), "b,x");
  scratch_.Write("b.json", R"({"stages": [{"processing": [5, 7]}]})");
  EXPECT_THAT(ErrorOf(Submit("instances: b.json\nalgorithms: neh")),
              HasSubstr("already has other data"));
}

TEST_F(Submission, CountsTenMillionRunsWithoutStoringThem) {
  EXPECT_EQ(Must(Submit(two_ + "algorithms: ig\nseeds: 5000000", true)).total().runs(), 10'000'000);
  EXPECT_EQ(Query("SELECT count(*) FROM experiments"), "0");
}

TEST_F(Submission, StoresNothingOfAFaultyGrid) {
  scratch_.Write("none.csv", "instance,value\nother,5\n");
  scratch_.Write("vague.csv", "instance,value\nta001,5\n");
  scratch_.Write("twice.csv", "instance,value\nta001,5\nta001,6\n");
  scratch_.Write("shop.csv", "instance,value,shop\nta001,5,no-wait\n");
  const std::pair<std::string, std::string> cases[] = {
      {"algorithms: [neh, igsb]",
       "grid.yaml:3: unknown algorithm \"igsb\"; did you mean \"igbs\"?"},
      {"algorithms:\n- name: igbs\n  params: {aplha: 1}",
       "grid.yaml:5: igbs has no parameter \"aplha\"; did you mean \"alpha\"?"},
      {"algorithms: [{name: igbs, params: {alpha: [0.5, 7]}}]",
       "grid.yaml:3: alpha must be a number from 0 to 1"},
      {"algorithms: [{name: ig, params: {seeds: 3}}]", "it belongs at the top of the grid"},
      {"algorithms: neh\nbudget: {cpu_ms: n*x}", "grid.yaml:4: in \"n*x\", expected"},
      {"algorithms: ig\nbudget: {cpu_ms: n-20}",
       "grid.yaml:4: the budget \"cpu_ms=n-20\" is 0 for 20 jobs"},
      {"algorithms: ig\nseeds: 1e15", "more than the limit of 100000000"},
      {"algorithms: [ig, {name: neh, label: ig}]", "is used for both ig and neh"},
      {"algorithms: neh\nproblem: {lambda: 0.5}", "grid.yaml:4: lambda applies only"},
      {"algorithms: neh\nproblem: {objective: makespan-tardy, lambda: 1}",
       "grid.yaml:4: instance \"ta001\": the objective"},
      {"algorithms: igbs\nproblem: {shop: hybrid}",
       "grid.yaml:3: igbs does not solve makespan in the hybrid shop"},
      {"algorithms: gaph", "gaph does not solve makespan in the permutation shop; use neh, ig"},
      {"algorithms: neh\nreference: none.csv", "none.csv: no row names an instance of the grid"},
      {"algorithms: neh\nreference: shop.csv", "shop.csv: no value is for a problem of the grid"},
      {"algorithms: neh\nreference: twice.csv",
       "twice.csv:3: the value 6 for \"ta001\" contradicts"},
      {"algorithms: neh\nreference: vague.csv\nproblem: {shop: [no-wait, permutation]}",
       "vague.csv:2: the value for \"ta001\" could belong to 2"}};
  for (const auto& [yaml, error] : cases) {
    const absl::Status status = Submit(two_ + yaml).status();
    EXPECT_THAT(ErrorOf(status), HasSubstr(error));
    EXPECT_TRUE(absl::IsInvalidArgument(status)) << yaml;
  }
  EXPECT_EQ(Query("SELECT (SELECT count(*) FROM experiments) + (SELECT count(*) FROM instances)"),
            "0");
}

TEST_F(Submission, IsRefusedByAReadOnlyStore) {
  client_ = Must(Client::Open(options_.database));
  EXPECT_TRUE(absl::IsFailedPrecondition(Submit(two_ + "algorithms: neh").status()));
}

TEST_F(Submission, CannotGoToASecondServerOnTheSamePort) {
  options_.database = scratch_.Path("second.db");
  EXPECT_THAT(ErrorOf(Coordinator::Start(options_)), HasSubstr("cannot listen on"));
}

}  // namespace
}  // namespace flowgrid

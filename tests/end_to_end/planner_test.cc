// From a table of named orders to a timetable and a chart, and weights in an experiment.
#include "common/text/json.h"
#include "tests/support/cluster.h"
#include "tests/support/puppet.h"

namespace flowgrid {
namespace {

// In this order the jobs end at 92, 127, 153 and 180.
constexpr char kOrders[] =
    "Order,Cut,Sew,Pack,Due,Weight\n=Coat,25,39,28,100,3\n<b>Hat</b>,29,23,35,120,1\n"
    "\"Sock, red\",37,28,26,150,5\nVest,24,32,27,190,2\n";

std::string WithWeights(const std::string& last_weight) {
  return "4 3\n0 25 1 39 2 28\n0 29 1 23 2 35\n0 37 1 28 2 26\n0 24 1 32 2 27\nReldue\n"
         "-1 100 -1 1\n-1 120 -1 1\n-1 150 -1 1\n-1 90 -1 " +
         last_weight + "\n";
}

class Planning : public ClusterTest {
 protected:
  void SetUp() override { folder_.Write("orders.csv", kOrders); }

  Finished Evaluate(std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"evaluate", "orders.csv", "--sequence", "1,2,3,4"});
    return Call(flags);
  }

  Finished RunGrid(const std::string& objectives, const std::string& files = "[w.txt]") {
    folder_.Write("grid.yaml", "name: e\nalgorithms: [ig]\nbudget: {iterations: 3}\ninstances: " +
                                   files + "\nproblem: {objective: " + objectives + "}");
    return Call({"run", "grid.yaml", "--db", "r.db"});
  }
};

TEST_F(Planning, PrintsWhichJobsAreLateInEveryFormat) {
  const Finished plain = Evaluate({"--objective", "weighted-tardiness"});
  EXPECT_THAT(plain.out,
              AllOf(HasSubstr("value              22\n"), HasSubstr("total tardiness    10\n"),
                    testing::ContainsRegex("<b>Hat</b> +25 +127 +120 +1 +7\n"),
                    testing::ContainsRegex("Pack +Vest +153 +180\n")));
  const Finished csv = Evaluate({"--format", "csv"});
  EXPECT_THAT(csv.out, AllOf(StartsWith("job,job_name,stage,stage_name,machine,"),
                             HasSubstr("\n1,'=Coat,1,Cut,1,0,0,0,25,100,no,\n"),
                             HasSubstr("\n3,\"Sock, red\",3,Pack,1,127,0,127,153,150,yes,3\n")));
  EXPECT_THAT(csv.err, HasSubstr("makespan           180"));
  EXPECT_THAT(Evaluate({"--format", "html"}).out,
              AllOf(HasSubstr("&lt;b&gt;Hat"), Not(HasSubstr("<b>Hat"))));
  const std::string text = Evaluate({"--format", "json"}).out;
  EXPECT_EQ(text, Evaluate({"--json"}).out);
  EXPECT_EQ(Must(ParseJson(text, "out", 100)).Find("jobs")->children[2].Find("tardiness")->number,
            3);
  folder_.Write("s.json", text);
  EXPECT_THAT(Output({"evaluate", "orders.csv", "--schedule", "s.json"}), HasSubstr(" 180\n"));
  EXPECT_EQ(Evaluate({"--json", "--format", "csv"}).status, 2);
}

TEST_F(Planning, DrawsNamesDueDatesAndLateJobs) {
  ASSERT_EQ(Evaluate({"--gantt", "g.svg"}).status, 0);
  EXPECT_THAT(ReadBytes(folder_.Path("g.svg")),
              AllOf(HasSubstr(">Sew<"), HasSubstr("&lt;b&gt;Hat"),
                    HasSubstr(">due 120, late by 7<"), HasSubstr(">due 190<")));
  EXPECT_EQ(Process(folder_, {"--noout", "g.svg"}, "xmllint").Wait().status, 0);
  ASSERT_EQ(RunGrid("makespan", "[orders.csv]").status, 0);
  Output({"report", "e", "--db", "r.db", "-o", "r.html"});
  EXPECT_THAT(ReadBytes(folder_.Path("r.html")), HasSubstr("Sock, red"));
}

TEST_F(Planning, SaysHowFarFromOptimalAScheduleCanBe) {
  EXPECT_THAT(Output({"solve", "orders.csv", "--objective", "total-tardiness"}),
              HasSubstr("gap                none"));
  // Taillard's own bound is 1232.
  EXPECT_THAT(Output({"solve", "taillard:1", "--algorithm", "neh"}),
              AllOf(HasSubstr("at most 54 (4.39%) above the optimum"),
                    testing::ContainsRegex("best known +1278 .*is 8 .0.63%. above it")));
}

TEST_F(Planning, SaysThatAParallelMachineAttachesTheSetups) {
  Output({"generate", "ruiz", "--jobs", "4", "--stages", "2", "-o", "s.json"});
  const auto notes = [this](std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"solve", "s.json", "--algorithm", "neh"});
    return Call(flags).err;
  };
  EXPECT_THAT(notes({"--machines", "2,1"}), HasSubstr("--setups anticipatory"));
  EXPECT_THAT(notes({"--machines", "2,1", "--setups", "attached"}), Not(HasSubstr("anticipatory")));
  EXPECT_THAT(notes({}), Not(HasSubstr("anticipatory")));
  EXPECT_THAT(RunGrid("makespan", "[{files: s.json, machines: 2}]").err,
              HasSubstr("setups: anticipatory"));
}

// Weights of 1 are what a release without weights stored for any.
TEST_F(Planning, KeepsTheRunsOfAnInstanceThatGainsWeights) {
  folder_.Write("w.txt", WithWeights("1"));
  ASSERT_EQ(RunGrid("makespan").status, 0);
  const std::string first =
      "SELECT run_id, value, sequence, cpu_ms FROM rpd WHERE objective = 'makespan'";
  const std::string stored = Sql("r.db", first);
  folder_.Write("w.txt", WithWeights("50"));
  EXPECT_THAT(RunGrid("makespan").err, HasSubstr("new: 0 runs"));
  EXPECT_THAT(RunGrid("[makespan, weighted-tardiness]").err, HasSubstr("new: 1 run,"));
  EXPECT_THAT(RunGrid("makespan").err, HasSubstr("new: 0 runs"));
  EXPECT_EQ(Sql("r.db", first), stored);
  EXPECT_THAT(Output({"replay", "1", "--db", "r.db"}), HasSubstr("identical"));
  EXPECT_THAT(Output({"replay", "2", "--db", "r.db"}), HasSubstr("identical"));
  const std::string sequence = Sql("r.db", "SELECT sequence FROM rpd WHERE run_id = 2");
  EXPECT_THAT(sequence, StartsWith("4,"));
  EXPECT_THAT(Output({"evaluate", "w.txt", "--sequence", sequence}),
              HasSubstr("weighted tardiness " +
                        Sql("r.db", "SELECT cast(value AS int) FROM rpd WHERE run_id = 2")));

  folder_.Write("w.txt", WithWeights("2"));
  EXPECT_THAT(RunGrid("weighted-tardiness").err, HasSubstr("already has other data"));
}

TEST_F(Planning, MergesWithACopyFromBeforeTheWeightsCounted) {
  folder_.Write("w.txt", WithWeights("9"));
  RunGrid("makespan");
  Output({"backup", "before.db", "--db", "r.db"});
  RunGrid("[makespan, weighted-tardiness]");
  Output({"merge", "before.db", "--db", "r.db"});
  Output({"merge", "r.db", "--db", "before.db"});
  const char* const kRuns = "SELECT instance, objective, value FROM results ORDER BY 2";
  EXPECT_EQ(Sql("before.db", kRuns), Sql("r.db", kRuns));
  EXPECT_THAT(Output({"replay", "2", "--db", "before.db"}), HasSubstr("identical"));
}

TEST_F(Planning, TellsInstancesApartByTheirWeightsOnlyWhereTheyCount) {
  folder_.Write("a.txt", WithWeights("2"));
  folder_.Write("b.txt", WithWeights("9"));
  EXPECT_THAT(RunGrid("total-tardiness", "[a.txt, b.txt]").err, HasSubstr("on 1 instance"));
  EXPECT_THAT(RunGrid("weighted-tardiness", "[a.txt, b.txt]").err, HasSubstr("on 2 instances"));
  EXPECT_EQ(Done("r.db"), 3);
}

TEST_F(Planning, GivesAnOutsideSolverTheWeightsOnlyWhereTheyCount) {
  folder_.Write(
      "s.sh",
      "if grep -q weight \"$1\"; then echo sequence 4 3 2 1; else echo sequence 1 2 3 4; fi");
  folder_.Write("m.yaml",
                "name: ext\ncommand: [sh, s.sh, '{instance}']\n"
                "objectives: [total-tardiness, weighted-tardiness]");
  const auto solve = [this](const char* objective) {
    return Output({"solve", "orders.csv", "--solver", "m.yaml", "--objective", objective});
  };
  EXPECT_THAT(solve("total-tardiness"), HasSubstr("value              10\n"));
  EXPECT_THAT(solve("weighted-tardiness"), HasSubstr("sequence           4,3,2,1\n"));
}

TEST_F(Planning, DealsNoTardinessRunToAWorkerThatDoesNotKnowIt) {
  StartCoordinator();
  grpc::ClientContext context;
  const auto stub = v1::Workers::NewStub(DialAndWait({address_}));
  const auto stream = stub->Work(&context);
  v1::WorkerMessage message;
  message.mutable_hello()->set_name("old");
  message.mutable_hello()->set_slots(4);
  AlgorithmSpec neh = BuiltInCatalog()[0].spec;
  neh.objectives = {Objective::kMakespan};
  *message.mutable_hello()->add_algorithms() = ToProto(neh);
  stream->Write(message);
  AwaitLog(*coordinator_, "does not know the tardiness");
  folder_.Write("grid.yaml",
                "name: e\nalgorithms: neh\ninstances: [orders.csv]\n"
                "problem: {objective: total-tardiness}");
  EXPECT_THAT(Call({"submit", "grid.yaml", "--coordinator", address_}).err,
              HasSubstr("no connected worker knows"));
  Output({"worker", "--coordinator", address_, "--idle-exit", "1"});
  EXPECT_EQ(Counts().done(), 1);
  context.TryCancel();
  stream->Finish();
}

}  // namespace
}  // namespace flowgrid

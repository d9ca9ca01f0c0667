// Reference values as users give them, and what is said of them.
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/formats/instance_writer.h"
#include "common/generators/taillard.h"
#include "tests/support/program.h"

namespace flowgrid {
namespace {

// neh gives 1286 on ta001.
class References : public ProgramTest {
 protected:
  Finished RunWith(const std::string& reference, const std::string& more = "",
                   const std::string& instances = "[{taillard: 1}]") {
    folder_.Write("grid.yaml", absl::StrCat("name: e\nalgorithms: neh\ninstances: ", instances,
                                            "\nreference: ", reference, "\n", more));
    database_ = absl::StrCat(++runs_, ".db");
    return Call({"run", "grid.yaml", "--db", database_, "--slots", "1"});
  }

  Finished RunOn(const std::string& table, const std::string& keys = "",
                 const std::string& more = "") {
    folder_.Write("t.csv", table);
    return RunWith(keys.empty() ? "t.csv" : "{file: t.csv, " + keys + "}", more);
  }

  std::string Bests() { return Sql(database_, "SELECT best FROM rpd ORDER BY shop, objective"); }

  void WriteFirstWith(const std::string& file, std::vector<Time> InstanceData::*list, Time value) {
    InstanceData data = Must(TaillardInstance(1)).instance.data();
    (data.*list).assign(20, value);
    folder_.Write(file, Must(WriteInstance({"", Must(Instance::Create(data))}, Layout::kJson)));
  }

  const std::string completion_ = "problem: {objective: total-completion}";
  std::string database_;
  int runs_ = 0;
};

TEST_F(References, AreReadFromOtherPeoplesTables) {
  for (const char* table :
       {"name,n,m,bks\nta001,20,5,1278\n", "Instance,LB,UB\nTa001,1232,1278\n",
        "Path,Best known solution value,Best known bound\nset/ta001.txt,1278,1232\n",
        "instance,value\nTA1,1278\n", "instance,value\nta001,1278\nta099,\nta098,NA\nta097,-\n",
        "Name;n;m;LB;UB;Optimal;Permutation\nta001;20;5;;1278;1; 1 2 3\n",
        "Problem,Cmax\nta001,1278*\nAverage,see above\n", "file,optimum\nta001.fsp,\"1,278\"\n",
        "name,path,bk_primal\ntai20_5_0,x/tai20_5_0.txt,1278\n", "instance  UB\nta001  1278\n",
        "instance\tUB\nta001\t1.278\n", "| Instance | BKS |\n|---|---|\n| ta001 | **1278** |\n",
        "instance,bks,time,rpd,time\nta001,1278,3,0.5,4\n",
        "instance,makespan,total flow time\nta001,1278,14033\n",
        ("instance,shop,objective,ub\nta001,blocking,Cmax,1374\nta001,PFSP,Tmax,9\n"
         "ta001,PFSP,Cmax,1278\nta001,nowait,Cmax,1486\n"),
        "name,size,ub\nta01,15x15,1231\nta01,20x5,1278\n"}) {
    const Finished run = RunOn(table);
    EXPECT_THAT(run.out, AllOf(HasSubstr(" 0.63\n"), Not(HasSubstr("Warning"))))
        << table << run.err;
  }
  EXPECT_THAT(RunOn("instance,objective,value\nta001,total-flow-time,14033\n", "", completion_).out,
              HasSubstr(" 5.27\n"));
}

TEST_F(References, SayWhatWasUsedAndWhatWasNot) {
  EXPECT_THAT(
      RunOn("Name,LB,UB\nTA1,1232,1278\nTA2,1290,\n").err,
      HasSubstr("t.csv: instances from the column \"name\", values from \"ub\"; 1 value "
                "for the grid's instances, reading \"TA1\" as ta001; 1 blank value skipped\n"));
  EXPECT_THAT(RunOn("name,problem,ub\nta001,NW,1300\nta002,PFSP,1359\n").err,
              HasSubstr("warning: t.csv: the rows used have \"NW\""));
  EXPECT_THAT(RunOn("name,lb\nta001,1232\n", "value: lb").err, HasSubstr("like a lower bound"));
}

TEST_F(References, AreRefusedWithTheKeyThatSettlesThem) {
  const std::vector<std::vector<std::string>> cases = {
      {"name,bks,ub\nta001,1278,1290\n", "value: \"bks\"", "value: BKS"},
      {"name,ub,ub\nta001,1290,1278\n", "\"ub 1\" or \"ub 2\"", "value: ub 2"},
      {"which,how good\nta001,1278\n", "instance: COLUMN", "instance: which, value: how good"},
      {"problem,instance,ub\nNW,ta001,1486\nPFSP,ta001,1278\n", "where: {\"problem\": TEXT}",
       "where: {problem: pfsp}"},
      {"name,shop,ub\nta001,FSP,1278\n", "does not know \"FSP\"", "where: {shop: FSP}"}};
  for (const std::vector<std::string>& each : cases) {
    EXPECT_THAT(RunOn(each[0]).err, HasSubstr(each[1]));
    EXPECT_THAT(RunOn(each[0], each[2]).out, HasSubstr(" 0.63\n")) << each[0];
  }
}

TEST_F(References, AreNeverTakenFromARowForSomethingElse) {
  for (const char* table :
       {"instance,LB\nta001,1232\n", "instance,best bound,optimal\nta001,1232,1\n",
        "name,jobs,machines,ub\nta01,15,15,1231\n", "path,ub\nSDST10/ta001.txt,1330\n",
        "name,ub\nSDST10_ta001,1330\n", "name,best flowtime\nta001,14033\n",
        "name,no-wait makespan\nta001,1486\n", "name,ub\nta001,1232-1278\n", "name,ub\nta001,-1\n",
        "name,ub\nta001,\n", "name,non-permutation makespan\nta001,1278\n"}) {
    EXPECT_EQ(RunOn(table).status, 2) << table;
  }
  EXPECT_THAT(RunOn("name,set,ub\nta001,a,1278\n", "where: {set: b}").err,
              HasSubstr("has \"a\", but not b"));
}

TEST_F(References, TellFlowTimeFromTotalCompletionWhereJobsAreReleased) {
  WriteFirstWith("late.json", &InstanceData::release, 5);
  folder_.Write("t.csv", "name,flowtime\nlate,14033\n");
  EXPECT_THAT(RunWith("t.csv", completion_, "late.json").err, HasSubstr("with release dates"));
  folder_.Write("t.csv", "name,total completion time\nlate,14133\n");
  EXPECT_EQ(RunWith("t.csv", completion_, "late.json").status, 0);
}

TEST_F(References, GetAWarningEverywhereIfTheyAreImplausible) {
  const auto warns = HasSubstr("ta001 (14033 against 1278)");
  const Finished run = RunOn("instance,value\nta001,14033\n");
  EXPECT_THAT(run.out, AllOf(warns, Not(HasSubstr("record"))));
  folder_.Write("grid.yaml",
                "name: e\nalgorithms: [neh, cds]\ninstances: [{taillard: 1-6}]\nreference: t.csv");
  Output({"run", "grid.yaml", "--db", database_});
  EXPECT_THAT(Output({"status", "--db", database_}), warns);
  EXPECT_THAT(Call({"export", "rpd", "e", "--db", database_, "--format", "csv"}).err, warns);
  EXPECT_THAT(Output({"analyze", "e", "--db", database_, "--test", "leader"}), warns);
  Output({"report", "e", "--db", database_, "-o", "r.html"});
  EXPECT_THAT(ReadBytes(folder_.Path("r.html")), warns);
  EXPECT_THAT(RunOn("instance,value\nta001,1000\n").out, HasSubstr("below the lower bound"));
}

TEST_F(References, AreBuiltInForAnyCopyOfABenchmark) {
  WriteFirstWith("mine.json", &InstanceData::due, 500);
  const Finished run =
      RunWith("best-known",
              "problem: {shop: [permutation, no-wait], objective: [makespan, total-completion]}",
              "mine.json");
  EXPECT_THAT(run.err, HasSubstr("lack it only for \"no-wait, total-completion\""));
  const std::vector<std::string> bests = absl::StrSplit(Bests(), '\n');
  EXPECT_THAT(bests, ElementsAre("1486.0", testing::_, "1278.0", "14033.0"));
  EXPECT_THAT(RunWith("best-known", "problem: {shop: hybrid}").err,
              HasSubstr("grid.yaml:4: best-known: no value is built in"));
  folder_.Write("best-known", "instance,value\nta001,1280\n");
  RunWith("best-known");
  EXPECT_EQ(Bests(), "1280.0");
}

TEST_F(References, ThatAreBeatenAreAnnouncedEverywhere) {
  const std::string records = ReadBytes(SourcePath("docs/records.csv"));
  const size_t start = records.find('"', records.find("\nta061,")) + 1;
  folder_.Write(
      "s.yaml",
      absl::StrCat("name: recall\nobjectives: [total-completion]\n", "command: [echo, \"sequence ",
                   records.substr(start, records.find('"', start) - start), "\"]"));
  InstanceData data = Must(TaillardInstance(61)).instance.data();
  data.due.assign(100, 1);
  folder_.Write("x.json", Must(WriteInstance({"", Must(Instance::Create(data))}, Layout::kJson)));
  folder_.Write("grid.yaml", "name: e\nalgorithms: recall\ninstances: x.json\n" + completion_);
  const auto tells = AllOf(HasSubstr("is below the best-known value"), HasSubstr("(ta061, "),
                           HasSubstr("but no new record"));
  EXPECT_THAT(Output({"run", "grid.yaml", "--db", "a.db", "--solver", "s.yaml"}), tells);
  RunWith("best-known");
  Output({"rename", "e", "other", "--db", database_});
  Output({"merge", "a.db", "--db", database_});
  EXPECT_THAT(Output({"status", "--db", database_}), tells);
  EXPECT_THAT(Call({"export", "rpd", "e", "--db", database_, "--format", "json"}).err, tells);
  Output({"report", "e", "--db", database_, "-o", "r.html"});
  EXPECT_THAT(ReadBytes(folder_.Path("r.html")), tells);
}

}  // namespace
}  // namespace flowgrid

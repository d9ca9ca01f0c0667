#include <filesystem>

#include "common/text/json.h"
#include "tests/support/program.h"

namespace flowgrid {
namespace {

using Commands = ProgramTest;

JsonValue Json(const std::string& text) { return Must(ParseJson(text, "output", 99999)); }

TEST_F(Commands, EvaluatePrintsTheWholeSchedule) {
  const std::string out = Output(
      {"evaluate", SourcePath("examples/two-machines.json"), "--sequence", "4,2,3,1", "--json"});
  const JsonValue schedule = Json(out);
  EXPECT_EQ(schedule.Find("makespan")->number, 109);
  EXPECT_THAT(schedule.Find("sequence")->numbers.Unpack(), ElementsAre(4, 2, 3, 1));
  EXPECT_EQ(schedule.Find("operations")->children.size(), 8);
  EXPECT_THAT(
      out,
      HasSubstr(R"({"job": 4, "stage": 1, "machine": 1, "setup_start": 0, "start": 3, "end": 8})"));
}

TEST_F(Commands, SolveGivesThePublishedNehMakespan) {
  const JsonValue solved = Json(Output({"solve", "taillard:1", "--algorithm", "neh", "--json"}));
  EXPECT_EQ(solved.Find("value")->number, 1286);
  for (const char* key : {"cpu_ms", "iterations", "lower_bound", "optimal"})
    EXPECT_NE(solved.Find(key), nullptr) << key;
}

TEST_F(Commands, SolveUsesThreadsWhereTheyHelpAndSaysWhereNot) {
  const JsonValue solved =
      Json(Output({"solve", "taillard:21", "--iterations", "300", "--threads", "2", "--json"}));
  EXPECT_EQ(solved.Find("iterations")->number, 600);
  EXPECT_THAT(Call({"solve", "taillard:1", "--algorithm", "neh", "--threads", "2"}).err,
              HasSubstr("neh cannot use several threads"));
  EXPECT_EQ(Call({"solve", "taillard:1", "--threads", "0"}).status, 2);
}

TEST_F(Commands, SolveAgreesWithTheSameRunOfAGrid) {
  folder_.Write(
      "grid.yaml",
      "name: e\ninstances: [{taillard: 41}]\nproblem: {shop: no-wait}\nseeds: [7]\n"
      "algorithms: [{name: igbs, params: {alpha: 0.3, beta: 1}}]\nbudget: {iterations: 9}");
  Output({"run", "grid.yaml", "--db", "r.db"});
  EXPECT_THAT(
      Output({"solve", "--param", "α=0.3", "taillard:41", "--shop", "no-wait", "--algorithm",
              "igbs", "--param", "beta=1", "--seed", "7", "--iterations", "9"}),
      HasSubstr(" " + Sql("r.db", "SELECT sequence FROM results") + "\n"));
}

TEST_F(Commands, ConvertAndGenerateWriteWhatTheOthersRead) {
  Output(
      {"generate", "ruiz", "--jobs", "4,5", "--stages", "2", "--max-setup", "124", "-o", "drawn"});
  const std::string drawn = "drawn/gen-ruiz-5x2-124-s1-01.json";
  Output({"convert", drawn, "--to", "ssd", "-o", "copy.txt.gz"});
  EXPECT_EQ(Process(folder_, {"--test", "copy.txt.gz"}, "gzip").Wait().status, 0);
  EXPECT_EQ(Output({"convert", "copy.txt.gz", "--to", "plain"}),
            Output({"convert", drawn, "--to", "plain"}));
}

TEST_F(Commands, AlgorithmsDescribesTheCatalog) {
  EXPECT_THAT(Output({"algorithms"}), AllOf(HasSubstr("neh"), HasSubstr("igbs")));
  EXPECT_THAT(Output({"algorithms", "igbs"}), AllOf(HasSubstr("cpu_ms=n*m*15"), HasSubstr("0.15")));
}

TEST_F(Commands, TheManualDescribesEveryAlgorithmAsTheCatalogDoes) {
  const std::string manual = ReadBytes(SourcePath("docs/algorithms.md"));
  for (const JsonValue& algorithm : Json(Output({"algorithms", "--format", "json"})).children) {
    const std::string& name = algorithm.Find("name")->text;
    EXPECT_NE(manual.find(Output({"algorithms", name, "--format", "markdown"})), std::string::npos)
        << name << ": run scripts/update-algorithm-docs";
  }
}

TEST_F(Commands, ADryRunCountsRunsAndHoursAndStoresNothing) {
  folder_.Write("grid.yaml",
                "name: e\ninstances: [{taillard: 111-120}]\nalgorithms: [ig, igbs]\nseeds: 6");
  EXPECT_THAT(Output({"run", "grid.yaml", "--db", "r.db", "--dry-run"}),
              StartsWith("e: 120 runs, 5 CPU hours"));
  EXPECT_THAT(Output({"submit", "grid.yaml", "--dry-run"}), StartsWith("e: 120 runs, 5 CPU hours"));
  EXPECT_FALSE(std::filesystem::exists(folder_.Path("r.db")));
}

TEST_F(Commands, ResultsComeOutInEveryWayAndNamesStayText) {
  folder_.Write("grid.yaml",
                "name: \"x'); DROP TABLE runs; --\"\ninstances: [{taillard: 1-2, tags: {t: "
                "=SUM(A1)}}]\nalgorithms: neh");
  const std::string name = "x'); DROP TABLE runs; --";
  EXPECT_THAT(Output({"run", "grid.yaml", "--db", "r.db"}), HasSubstr("ARPD"));
  EXPECT_EQ(
      Json(Output({"export", "runs", name, "--db", "r.db", "--format", "json"})).children.size(),
      2);
  EXPECT_THAT(Output({"export", "rpd", name, "--db", "r.db", "--by", "t", "--format", "csv"}),
              HasSubstr(",'=SUM(A1),neh,0,"));
  EXPECT_EQ(
      Json(Output({"status", "--db", "r.db", "--format", "json"})).children[0].Find("done")->number,
      2);
  EXPECT_EQ(Output({"query", "SELECT min(value) AS v FROM rpd", "--db", "r.db", "--format", "csv"}),
            "v\n1286\n");
}

TEST_F(Commands, BadUsageAndBadInputExitWithTwo) {
  folder_.Write("cut.txt", "3\n2\n1 2\n");
  folder_.Write("cut.yaml", "name: e\ninstances: [taillard:1, cut.txt]\nalgorithms: neh");
  folder_.Write("typo.yaml", "name: e\ninstances: [{taillard: 1}]\nalgorithms: nhe");
  const std::pair<std::vector<std::string>, std::string> cases[] = {
      {{}, "give a command"},
      {{"slove"}, "did you mean \"solve\"?"},
      {{"solve"}, "INSTANCE is required"},
      {{"solve", "taillard:1", "--shop", "open"}, "unknown shop"},
      {{"solve", "taillard:1", "--param", "dd=1", "--algorithm", "ig"}, "did you mean \"d\"?"},
      {{"solve", "taillard:1", "--cpu-ms", "1", "--iterations", "1"}, "either"},
      {{"solve", "absent.txt"}, "absent.txt: cannot open it"},
      {{"evaluate", "taillard:1", "--sequence", "0,1"}, "count from 1"},
      {{"convert", SourcePath("examples/two-machines.json"), "--to", "pairs"},
       "no place for \"setup\""},
      {{"run", "cut.yaml", "--db", "r.db"},
       "cut.txt:3: the table of processing times ends after 1 of 3 rows"},
      {{"run", "typo.yaml", "--db", "r.db"}, "typo.yaml:3: unknown algorithm"},
      {{"status", "--db", "r.db"}, "no such database"},
      {{"status"}, "--db FILE or --coordinator"},
      {{"worker", "--coordinator", "nonsense"}, "HOST:PORT"}};
  for (const auto& [arguments, error] : cases) {
    const Finished finished = Call(arguments);
    EXPECT_EQ(finished.status, 2) << error;
    EXPECT_THAT(finished.err, HasSubstr(error));
    EXPECT_EQ(finished.out, "");
  }
}

TEST_F(Commands, TheExampleGridsAreValid) {
  int grids = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(SourcePath("examples"))) {
    // tests/installed runs those that need a solver of their own.
    const std::string folder = entry.path().parent_path().filename();
    if (entry.path().extension() != ".yaml" || folder == "solver" || folder == "cpp") continue;
    EXPECT_THAT(
        Output({"submit", entry.path(), "--dry-run", "--instances", "1", "--max-jobs", "50"}),
        HasSubstr("CPU hours"));
    ++grids;
  }
  EXPECT_GT(grids, 0);
}

TEST_F(Commands, AnInstalledCopyWorksOutsideTheCheckout) {
  ASSERT_EQ(
      Process(folder_, {"--install", FLOWGRID_BUILD_DIR, "--prefix", folder_.Path("usr")}, "cmake")
          .Wait()
          .status,
      0);
  folder_.Write("grid.yaml",
                "name: e\ninstances: usr/share/doc/flowgrid/examples/*.json\nalgorithms: neh");
  const Finished finished =
      Process(folder_, {"run", "grid.yaml", "--db", "r.db"}, folder_.Path("usr/bin/flowgrid"))
          .Wait();
  EXPECT_THAT(finished.out, HasSubstr("ARPD")) << finished.err;
}

}  // namespace
}  // namespace flowgrid

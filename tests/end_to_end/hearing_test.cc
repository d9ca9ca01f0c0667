// What counts of an external solver that prints as people write them, and how one is debugged.
#include "absl/strings/str_cat.h"
#include "tests/support/program.h"

namespace flowgrid {
namespace {

class OwnSolver : public ProgramTest {
 protected:
  OwnSolver() {
    folder_.Write("shop.json",
                  R"({"stages": [{"processing": [5, 1, 3]}, {"processing": [1, 5, 3]}]})");
    folder_.Write("own/late.py", ReadBytes(SourcePath("tests/programs/late_solver.py")));
  }

  void WriteManifest(const std::string& command, const std::string& more = "") {
    folder_.Write("own/m.yaml", absl::StrCat("name: own\ncommand: ", command, "\n", more));
  }

  Finished RunGrid(const std::string& params = "{}") {
    folder_.Write("grid.yaml",
                  absl::StrCat("name: e\ninstances: [{files: shop.json}]\nbudget: {cpu_ms: 600}\n",
                               "algorithms: [neh, {name: own, params: ", params, "}]"));
    return Call({"run", "grid.yaml", "--db", "r.db", "--slots", "2", "--solver", "own/m.yaml"});
  }

  Finished RunWays(const std::string& ways) {
    WriteManifest("[/usr/bin/python3, -S, late.py, '{way}', '{cpu_ms}']",
                  "params: {way: {type: string, default: x}}");
    return RunGrid("{way: [" + ways + "]}");
  }

  std::string Of(const std::string& columns, const std::string& way = "") {
    return Sql("r.db", absl::StrCat("SELECT ", columns, " FROM results WHERE algorithm = 'own'",
                                    way.empty() ? "" : " AND variant = 'own way=" + way + "'"));
  }
};

TEST_F(OwnSolver, IsHeardWhenItAnswersByItsOwnClockOrOnSigterm) {
  const Finished run = RunWays(
      "own-clock, slow-start, only-at-the-end, runtime, runtime-hook, on-term, on-term-goes-on, "
      "coloured");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(Sql("r.db", "SELECT group_concat(variant) FROM results WHERE value IS NOT 10"), "");
  EXPECT_THAT(run.out, Not(HasSubstr("better than it looks")));
  EXPECT_EQ(Of("ending, overtime_ms >= 120, cpu_ms >= 720", "slow-start"), "answered|1|1");
  EXPECT_EQ(Of("ending, overtime_ms", "coloured"), "|");
  // It was run again once it had shown that it answers the signal, and got that on time.
  EXPECT_EQ(
      Of("cpu_ms < (SELECT cpu_ms FROM results WHERE variant LIKE '%=runtime')", "runtime-hook"),
      "1");
}

TEST_F(OwnSolver, IsHeardThroughBuffersAndWrappers) {
  folder_.Write("own/buffered.pl", R"(print "sequence 1 3 2\nsequence 2 3 1\n"; 1 while 1;)");
  WriteManifest("[sh, -c, 'cd {manifest_dir}; eval \"$0\"; :', '{line}', '{cpu_ms}']",
                "params: {line: {type: string, default: x}}");
  const Finished run = RunGrid(R"({line: [
      perl buffered.pl,
      '/usr/bin/python3 -IS late.py on-term $1',
      'perl buffered.pl | cat',
      'timeout 100 /usr/bin/python3 -S late.py own-clock $1']})");
  EXPECT_EQ(Sql("r.db", "SELECT count(*) FROM results WHERE value = 10 AND algorithm = 'own'"),
            "3");
  // Behind a pipe nothing makes a program flush. That is an error, and never a poor result.
  EXPECT_THAT(run.err, HasSubstr("printed no sequence within its budget"));
}

TEST_F(OwnSolver, GainsNothingByOverstaying) {
  const Finished run = RunWays("overstays, overstays-deaf, goes-on, sleeps-on-term");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(Of("DISTINCT value, ending, iterations, cpu_ms < 600 + overtime_ms + 1"),
            "16.0|stopped|1|1");
}

TEST_F(OwnSolver, ThatProbablyLostOutputIsFlaggedWhereverItsResultsShow) {
  const Finished run =
      RunWays("overstays, own-buffer, whole-blocks, on-term-garbled, misprints, own-clock");
  EXPECT_EQ(Of("value, ending", "own-buffer"), "14.0|cut");
  EXPECT_EQ(Of("value, ending", "on-term-garbled"), "16.0|unread");
  EXPECT_EQ(Of("value, ending", "misprints"), "16.0|unread");
  Output({"report", "e", "--db", "r.db", "-o", "e.html"});
  for (const std::string& text :
       {run.out, Output({"status", "--db", "r.db"}), ReadBytes(folder_.Path("e.html")),
        Output({"export", "rpd", "e", "--db", "r.db", "--format", "latex"}),
        Call({"export", "rpd", "e", "--db", "r.db", "--format", "csv"}).err}) {
    for (const char* way :
         {"overstays", "own-buffer", "whole-blocks", "on-term-garbled", "misprints"})
      EXPECT_THAT(text, HasSubstr(absl::StrCat("own way=", way, " may be better than it looks")));
    EXPECT_THAT(text, Not(HasSubstr("own-clock may")));
  }
}

TEST_F(OwnSolver, HasABoundedLogOfBothStreams) {
  WriteManifest(
      R"([sh, -c, 'echo first; seq 100000; echo last; printf "\033[2Jsorry\n" >&2; exit 3'])");
  RunGrid();
  const std::string log = Output({"logs", Of("run_id"), "--db", "r.db"});
  EXPECT_THAT(log, AllOf(HasSubstr("is failed"), HasSubstr("first\n1\n2\n"),
                         HasSubstr("bytes are left out"), HasSubstr("100000\nlast\n"),
                         HasSubstr("standard error ---\n\\x1b[2Jsorry")));
  EXPECT_LT(log.size(), 10'000);
  EXPECT_THAT(Output({"logs", Sql("r.db", "SELECT run_id FROM rpd"), "--db", "r.db"}),
              HasSubstr("no log"));
  EXPECT_EQ(Call({"logs", "99", "--db", "r.db"}).status, 2);
}

TEST_F(OwnSolver, IsToldOfALineThatNearlyIsASequence) {
  for (const std::string line : {"Sequence 2 3 1", "sequence: 2 3 1", "sequnce 2 3", "[1, 2, 0]"}) {
    WriteManifest("[echo, '" + line + "']");
    EXPECT_THAT(RunGrid().err, HasSubstr("it printed \"" + line + "\", but only a line like"));
  }
  WriteManifest("[sh, -c, 'echo sequence 2 3 1 >&2']");
  EXPECT_THAT(RunGrid().err, HasSubstr("on standard error, but only standard output counts"));
}

TEST_F(OwnSolver, IsMendedWithoutANewVersionUntilItHasADoneRun) {
  folder_.Write("own/mine/__main__.py", "import sys\nprint(open(sys.argv[1][9:]).read())");
  folder_.Write("own/conf.txt", "sequence 2 3 1");
  WriteManifest("[/usr/bin/python3, -m, mine, --config=conf.txt]",
                "params: {old: {type: int, default: 1}}");
  EXPECT_THAT(RunGrid().err, HasSubstr("PYTHONPATH={manifest_dir}"));
  WriteManifest("[/usr/bin/python3, mine/__main__.py, --config=conf.txt]");
  EXPECT_THAT(RunGrid().err, HasSubstr("name \"conf.txt\" through {manifest_dir} in the command"));
  const std::string mended =
      "[env, 'PYTHONPATH={manifest_dir}', /usr/bin/python3, -Bm, mine, "
      "'--config={manifest_dir}/conf.txt']";
  WriteManifest(mended, "params: {new: {type: int, default: 2}}");
  EXPECT_EQ(RunGrid().status, 0);
  EXPECT_EQ(Of("status, version, params"), R"(done|1|{"new":2})");
  WriteManifest(mended);
  EXPECT_THAT(RunGrid().err,
              HasSubstr("it has 1 done run, so give a different manifest a new version"));
}

TEST_F(OwnSolver, IsWarnedOfLevelsThatItsCommandDoesNotPassOn) {
  WriteManifest("[echo, sequence 2 3 1]", "params: {d: {type: int, default: 1}}");
  EXPECT_THAT(RunGrid("{d: [1, 2]}").err,
              HasSubstr("has no {d}, so the levels of d have no effect"));
}

TEST_F(OwnSolver, KeepsAParameterThatIsNamedLikeTheManifestsFolder) {
  WriteManifest("[echo, sequence, '{manifest_dir}']",
                "params: {manifest_dir: {type: string, default: 2 3 1}}");
  EXPECT_EQ(RunGrid().status, 0);
}

TEST_F(OwnSolver, CanBeReplayedAfterItFailed) {
  folder_.Write("own/s.sh", "echo thinking; echo no licence >&2; exit 3");
  WriteManifest("[sh, s.sh]");
  RunGrid();
  const std::vector<std::string> replay = {"replay", Of("run_id"), "--db",
                                           "r.db",   "--solver",   "own/m.yaml"};
  const Finished again = Call(replay);
  EXPECT_EQ(again.status, 1);
  EXPECT_THAT(again.err, AllOf(HasSubstr("thinking"),
                               HasSubstr("it fails here too: own exited with status 3")));
  folder_.Write("own/s.sh", "echo sequence 2 3 1");
  EXPECT_THAT(Output(replay), HasSubstr("2,3,1"));
  EXPECT_EQ(Of("status"), "failed");
}

}  // namespace
}  // namespace flowgrid

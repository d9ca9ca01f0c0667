#include <csignal>
#include <filesystem>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "tests/support/program.h"

namespace flowgrid {
namespace {

constexpr char kShop[] =
    R"({"stages": [{"processing": [5, 1, 3]}, {"processing": [1, 5, 3]}]})";  // 2,3,1 gives 10.

// A zombie has no program.
bool IsAlive(const std::string& pid) {
  std::error_code ignored;
  return std::filesystem::exists("/proc/" + pid + "/exe", ignored);
}

class ExternalSolvers : public ProgramTest {
 protected:
  ExternalSolvers() { folder_.Write("shop.json", kShop); }

  // tests/programs/moody_solver.py, which leaves its notes in this test's folder.
  void WriteManifest(const std::string& name, const std::string& more = "") {
    folder_.Write("solvers/moody.py", ReadBytes(SourcePath("tests/programs/moody_solver.py")));
    folder_.Write(name, absl::StrCat(R"(
name: moody
command: [/usr/bin/python3, -S, moody.py, "{mood}", ")",
                                     folder_.Path(), R"(", "{instance}", "{text}", "x={seed}{{a}}"]
shops: [permutation, hybrid]
params: {mood: {type: string, default: good}, text: {type: string, default: ""}}
)",
                                     more));
  }

  void WriteGrid(const std::string& params, const std::string& more = "budget: {cpu_ms: 500}") {
    folder_.Write("grid.yaml",
                  absl::StrCat("name: e\ninstances: [{files: shop.json}]\n",
                               "algorithms: [neh, {name: moody, params: ", params, "}]\n", more));
  }

  Finished RunGrid() {
    return Call({"run", "grid.yaml", "--db", "r.db", "--slots", "2", "--solver", kManifest});
  }

  std::string Of(const std::string& mood, const std::string& columns = "status, error") {
    return Sql("r.db", absl::StrCat("SELECT ", columns, " FROM results WHERE ",
                                    "json_extract(params, '$.mood') = '", mood, "'"));
  }

  std::string Note(const std::string& name) { return ReadBytes(folder_.Path(name)); }
  void AwaitNote(const std::string& name) {
    Eventually([&] { return std::filesystem::exists(folder_.Path(name)); });
  }

  static constexpr char kManifest[] = "solvers/moody.yaml";
};

TEST_F(ExternalSolvers, EachEndInTheRightStatusWhileTheGridGoesOn) {
  WriteManifest(kManifest, "limits: {memory_mb: 30, output_mb: 1}");
  WriteGrid(
      "{mood: [good, worsens, crashes, segfaults, spins, spins-silently, silent, floods, "
      "floods-errors, hogs, repeats-a-job, babbles, cut-short, kills-its-guard]}");
  EXPECT_EQ(RunGrid().status, 1);
  EXPECT_EQ(Sql("r.db", "SELECT status, value FROM results WHERE algorithm = 'neh'"), "done|10.0");
  EXPECT_EQ(Of("good", "status, value, sequence, iterations"), "done|10.0|2,3,1|2");
  EXPECT_EQ(Of("good", "json_extract(trace, '$[0][1]', '$[1][1]')"), "[16,10]");
  EXPECT_EQ(Of("worsens", "status, value"), "done|16.0");
  EXPECT_THAT(Of("crashes"), AllOf(StartsWith("failed|moody exited with status 1"),
                                   testing::EndsWith("ZeroDivisionError: division by zero")));
  EXPECT_THAT(Of("segfaults"), StartsWith("failed|moody was killed by signal 11"));
  EXPECT_EQ(Of("spins", "status, value, cpu_ms >= 500"), "done|10.0|1");
  EXPECT_THAT(Of("spins-silently"), StartsWith("failed|moody printed no sequence within"));
  EXPECT_EQ(Of("silent"), "failed|moody ended without printing a sequence");
  EXPECT_EQ(Of("floods"), "failed|moody passed its output limit of 1 MiB");
  EXPECT_THAT(Of("floods-errors"), StartsWith("failed|moody passed its output limit"));
  EXPECT_EQ(Of("floods-errors", "length(error) < 10000"), "1");
  EXPECT_EQ(Of("hogs"), "failed|moody passed its memory limit of 30 MiB");
  EXPECT_EQ(Of("repeats-a-job"), "invalid|the sequence has job 2 twice");
  EXPECT_THAT(Of("babbles"), StartsWith("invalid|\"\\xff\" in the sequence is not a job number"));
  EXPECT_EQ(Of("cut-short", "status, value"), "done|10.0");
  EXPECT_EQ(Of("kills-its-guard"), "failed|moody lost the process that watched it");
}

TEST_F(ExternalSolvers, ThatSleepFailAtTheWallTimeLimit) {
  WriteManifest(kManifest, "limits: {wall_seconds: 0.5}");
  WriteGrid("{mood: sleeps}");
  EXPECT_EQ(RunGrid().status, 1);
  EXPECT_THAT(Of("sleeps"), StartsWith("failed|moody passed its wall time limit of 0.5 s"));
}

// The first process only sleeps, so nothing but its descendants' time can end these runs well.
TEST_F(ExternalSolvers, AreChargedForTheirWholeTreeAndLeaveNoneOfIt) {
  WriteManifest(kManifest);
  WriteGrid("{mood: [forks, forks-in-turn, forks-unrecorded, leaves-a-daemon]}");
  EXPECT_EQ(RunGrid().status, 0);
  EXPECT_EQ(Of("forks", "status, cpu_ms >= 500"), "done|1");
  EXPECT_EQ(Of("forks-in-turn", "status, cpu_ms >= 500"), "done|1");
  EXPECT_EQ(Of("forks-unrecorded", "status, cpu_ms >= 500"), "done|1");
  EXPECT_EQ(Of("leaves-a-daemon", "status"), "done");
  for (const char* note : {"forks.pid", "leaves-a-daemon.pid"}) {
    AwaitNote(note);
    EXPECT_FALSE(IsAlive(Note(note))) << note;
  }
}

TEST_F(ExternalSolvers, DoNotOutliveTheirWorker) {
  WriteManifest(kManifest);
  WriteGrid("{mood: forks}", "budget: {cpu_ms: 600000}");
  for (const int signal : {SIGKILL, SIGTERM}) {
    std::filesystem::remove(folder_.Path("forks.pid"));
    Process run(folder_, {"run", "grid.yaml", "--db", "r.db", "--solver", kManifest});
    AwaitNote("forks.pid");
    ASSERT_TRUE(IsAlive(Note("forks.pid")));
    ASSERT_TRUE(std::filesystem::exists(Note("folder")));
    run.Signal(signal);
    run.Wait();
    Eventually(
        [&] { return !IsAlive(Note("forks.pid")) && !std::filesystem::exists(Note("folder")); });
  }
  EXPECT_EQ(Of("forks", "status"), "pending");
}

TEST_F(ExternalSolvers, DieEvenIfTheWorkerAndTheGuardAreKilledTogether) {
  WriteManifest(kManifest);
  WriteGrid("{mood: sleeps}", "budget: {cpu_ms: 600000}");
  const Process run(folder_,
                    {"TMPDIR=" + folder_.Path(), FLOWGRID_PROGRAM, "run", "grid.yaml", "--db",
                     "r.db", "--solver", kManifest},
                    "env");
  AwaitNote("guard.pid");
  ASSERT_TRUE(IsAlive(Note("sleeps.pid")));
  run.Signal(SIGSTOP);
  kill(std::stoi(Note("guard.pid")), SIGKILL);
  Eventually([&] { return !IsAlive(Note("sleeps.pid")); });
}

TEST_F(ExternalSolvers, StayPendingWhenTheWorkersMachineCannotStartThem) {
  WriteManifest(kManifest);
  WriteGrid("{}", "seeds: 5\nbudget: {cpu_ms: 5000}");
  const Process coordinator(folder_, {"coordinator", "--db", "r.db", "--listen", "127.0.0.1:0"});
  const std::vector<std::string> work = {"TMPDIR=" + folder_.Path("scratch"),
                                         FLOWGRID_PROGRAM,
                                         "worker",
                                         "--coordinator",
                                         coordinator.Address(),
                                         "--solver",
                                         kManifest};
  EXPECT_THAT(Process(folder_, work, "env").Wait().err, HasSubstr("cannot make a scratch folder"));
  std::filesystem::create_directory(folder_.Path("scratch"));
  Process worker(folder_, work, "env");
  Eventually([&] { return absl::StrContains(worker.err(), "connected"); });
  std::filesystem::remove(folder_.Path("scratch"));
  Output({"submit", "grid.yaml", "--coordinator", coordinator.Address()});
  EXPECT_EQ(worker.Wait().status, 1);
  Eventually([&] { return Of("good", "sum(status = 'pending')") == "5"; });
}

TEST_F(ExternalSolvers, ThatCountIterationsFailAtTheWorkersRunLimit) {
  folder_.Write("count.yaml",
                "name: count\ncommand: [sh, -c, 'echo sequence 2 3 1; while [ $0 != 3 ]; do :; "
                "done', '{iterations}']");
  folder_.Write("grid.yaml",
                "name: e\ninstances: [{files: shop.json}]\nalgorithms: [{name: count, budget: "
                "{iterations: 3}}, {name: count, budget: {iterations: 4}}]");
  const Process coordinator(folder_, {"coordinator", "--db", "r.db", "--listen", "127.0.0.1:0"});
  const Process worker(folder_, {"worker", "--coordinator", coordinator.Address(), "--solver",
                                 "count.yaml", "--run-limit", "0.3"});
  Eventually([&] { return absl::StrContains(worker.err(), "connected"); });
  Call({"submit", "grid.yaml", "--coordinator", coordinator.Address(), "--wait"});
  EXPECT_EQ(Sql("r.db", "SELECT status, error FROM results ORDER BY budget_iterations"),
            "done|\nfailed|count passed the run limit of 0.3 s");
}

TEST_F(ExternalSolvers, GetEachValueAsOneLiteralArgumentAndNoToken) {
  WriteManifest(kManifest);
  const std::string text = R"x(a "b" 'c' $(touch hit) `touch hit`; {seed} * \ moody.py)x";
  WriteGrid(R"({mood: tells, text: 'a "b" ''c'' $(touch hit) `touch hit`; {seed} * \ moody.py'})",
            "seeds: [7]\nbudget: {cpu_ms: 5000}");
  const Finished run = Process(folder_,
                               {"FLOWGRID_TOKEN=hush-hush", "KEPT=yes", FLOWGRID_PROGRAM, "run",
                                "grid.yaml", "--db", "r.db", "--solver", kManifest},
                               "env")
                           .Wait();
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(Note("arguments"), text + "\nx=7{a}");
  EXPECT_THAT(Note("environment"), AllOf(HasSubstr("KEPT"), Not(HasSubstr("hush-hush"))));
  EXPECT_EQ(Note("files"), "instance.json");
  EXPECT_EQ(Note("descriptors"), "0 1 2");
  EXPECT_FALSE(std::filesystem::exists(Note("folder")));
}

TEST_F(ExternalSolvers, MayPrintAFullScheduleOfAHybridShop) {
  WriteManifest(kManifest);
  WriteGrid("{mood: [schedules, overlaps, bad-row]}",
            "problem: {shop: hybrid}\nbudget: {cpu_ms: 5000}");
  EXPECT_EQ(RunGrid().status, 1);
  EXPECT_EQ(Of("schedules", "status, value, sequence, json_array_length(operations)"),
            "done|110.0|2,3,1|6");
  EXPECT_EQ(Of("overlaps"), "invalid|job 3 at stage 1 takes its machine before it is free");
  EXPECT_THAT(Of("bad-row"), StartsWith("invalid|operation 1 is not [job, stage"));
}

TEST_F(ExternalSolvers, AreRememberedByACoordinatorThatSaysWhenNoWorkerHasThem) {
  WriteManifest(kManifest);
  WriteGrid("{}", "seeds: 2\nbudget: {cpu_ms: 5000}");
  const std::vector<std::string> serve = {"coordinator", "--db", "r.db", "--listen", "127.0.0.1:0"};
  const auto work = [&](const std::string& address, const std::string& manifest) {
    return Call({"worker", "--coordinator", address, "--solver", manifest, "--idle-exit", "1"});
  };
  {
    const Process first(folder_, serve);
    EXPECT_THAT(Call({"submit", "grid.yaml", "--coordinator", first.Address()}).err,
                HasSubstr("unknown algorithm \"moody\""));
    const Process worker(folder_,
                         {"worker", "--coordinator", first.Address(), "--solver", kManifest});
    Eventually([&] { return absl::StrContains(worker.err(), "connected"); });
  }
  const Process second(folder_, serve);
  const std::string address = second.Address();
  const std::vector<std::string> status = {"status", "--coordinator", address};
  EXPECT_THAT(Output({"algorithms", "moody", "--coordinator", address}), HasSubstr("good"));
  Output({"submit", "grid.yaml", "--coordinator", address});
  const Process plain(folder_, {"worker", "--coordinator", address});
  Eventually([&] { return Done("r.db") == 1; });
  EXPECT_THAT(Output(status),
              HasSubstr("2 runs are waiting for moody version 1, a solver that no"));

  WriteManifest("solvers/same.yaml", "summary: Reworded.  # And a comment.");
  EXPECT_EQ(work(address, "solvers/same.yaml").status, 0);
  EXPECT_EQ(Done("r.db"), 3);
  EXPECT_THAT(Output(status), Not(HasSubstr("waiting")));

  WriteManifest("solvers/other.yaml", "limits: {memory_mb: 99}");
  const Finished refused = work(address, "solvers/other.yaml");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("knows version 1 of moody with another command"));
  WriteGrid("{mod: good}");
  EXPECT_THAT(Call({"submit", "grid.yaml", "--coordinator", address}).err,
              HasSubstr("grid.yaml:3: moody has no parameter \"mod\"; did you mean \"mood\"?"));
}

TEST_F(ExternalSolvers, NeedANewVersionToChange) {
  WriteGrid("{}", "budget: {iterations: 5}\n");
  WriteManifest(kManifest, "budget: {cpu_ms: 5000}");
  EXPECT_THAT(RunGrid().err, HasSubstr("moody does not count iterations, so it gets cpu_ms=5000"));
  WriteManifest(kManifest, "budget: {cpu_ms: 6000}");
  EXPECT_THAT(RunGrid().err, HasSubstr("r.db: the database knows version 1 of moody with another"));
  WriteManifest(kManifest, "budget: {cpu_ms: 6000}\nversion: 2");
  EXPECT_EQ(RunGrid().status, 0);
  EXPECT_EQ(Of("good", "version, budget_cpu_ms"), "1|5000.0\n2|6000.0");

  WriteGrid("{text: new}, version: 1");
  const Finished stranded = RunGrid();
  EXPECT_EQ(stranded.status, 1);
  EXPECT_THAT(stranded.err, AllOf(HasSubstr("1 run is waiting for moody version 1"),
                                  HasSubstr("there is version 2"), HasSubstr("flowgrid cancel e")));
}

TEST_F(ExternalSolvers, CanBeTriedWithSolveAndReplayed) {
  WriteManifest(kManifest, "budget: {cpu_ms: 5000}");
  const Finished solved = Call({"solve", "shop.json", "--solver", kManifest, "--json"});
  EXPECT_THAT(solved.out, HasSubstr("\"value\": 10"));
  EXPECT_THAT(solved.err, HasSubstr("schedule found"));
  const Finished wrong =
      Call({"solve", "shop.json", "--solver", kManifest, "--param", "mood=repeats-a-job"});
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.err, HasSubstr("invalid result: the sequence has job 2 twice"));

  WriteGrid("{}", "");
  ASSERT_EQ(RunGrid().status, 0);
  const std::string id = Of("good", "run_id");
  EXPECT_THAT(Call({"replay", id, "--db", "r.db"}).err, HasSubstr("give --solver"));
  const Finished again = Call({"replay", id, "--db", "r.db", "--solver", kManifest});
  EXPECT_THAT(again.out, HasSubstr("identical"));
  EXPECT_THAT(again.err, HasSubstr("an exact repeat cannot be promised"));
}

}  // namespace
}  // namespace flowgrid

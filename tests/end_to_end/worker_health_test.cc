// Workers that are broken, starved, cut off or out of work.
#include <array>
#include <csignal>
#include <filesystem>
#include <list>

#include "absl/time/clock.h"
#include "tests/support/cluster.h"
#include "tests/support/proxy.h"

namespace flowgrid {
namespace {

constexpr char kWorks[] = "sleep 0.05; echo sequence $(seq 20)";
constexpr char kFails[] = "echo No module named numpy >&2; exit 1";

class WorkerHealth : public ClusterTest {
 protected:
  WorkerHealth() { StartCoordinator(); }

  std::unique_ptr<Process> Join(const std::string& name, const std::string& script) {
    return Start({"--name", name, "--solver", WriteSolver(name, script)});
  }

  std::unique_ptr<Process> Start(std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"worker", "--coordinator", address_, "--slots", "2"});
    auto worker = std::make_unique<Process>(folder_, flags);
    AwaitLog(*worker, "connected");
    return worker;
  }

  void SubmitExternal(int seeds) {
    Submit("instances: [{taillard: 1}]\nalgorithms: ext\nseeds: " + std::to_string(seeds));
  }

  Finished Watch() { return Call({"status", "--coordinator", address_, "--watch"}); }
};

TEST_F(WorkerHealth, BrokenNodesFailNoRunAndAreNamed) {
  const auto good = Join("good", kWorks);
  auto bad = Join("bad", kFails);
  const auto garbling = Join("garbling", "echo sequence 1 1");
  SubmitExternal(60);
  const Finished watched = Watch();
  EXPECT_EQ(watched.status, 0);
  EXPECT_THAT(watched.out,
              AllOf(HasSubstr("worker bad is sick"), HasSubstr("No module named numpy"),
                    HasSubstr("worker garbling is sick"), Not(HasSubstr("worker good "))));
  EXPECT_THAT(Output({"status", "--db", "r.db"}), HasSubstr("worker bad is sick"));

  // It is remembered, and is cured when it comes back mended.
  good->Signal(SIGKILL);
  StartCoordinator();
  SubmitExternal(70);
  Eventually([&] {
    return absl::StrContains(Output({"status", "--coordinator", address_}), "only sick workers");
  });
  bad->Signal(SIGTERM);
  bad->Wait();
  bad = Join("bad", kWorks);
  EXPECT_THAT(Watch().out, Not(HasSubstr("worker bad is sick")));
  EXPECT_EQ(Counts().done(), 70);
}

TEST_F(WorkerHealth, WhatBrokenNodesFailedAloneIsTriedAgainWhenAHealthyOneComes) {
  const std::array bad = {Join("a", kFails), Join("b", kFails)};
  SubmitExternal(30);
  EXPECT_EQ(Watch().status, 1);
  EXPECT_EQ(Counts().failed(), 30);
  const auto good = Join("good", kWorks);
  Eventually([this] { return Counts().done() == 30; });
  AwaitLog(*bad[0], "this worker is sick");
}

TEST_F(WorkerHealth, ANodeThatKeepsDyingIsNamed) {
  const auto good = Join("good", kWorks);
  SubmitExternal(400);
  const std::string deadly =
      WriteSolver("bad", "kill -9 $(cut -d' ' -f4 /proc/$PPID/stat); sleep 9");
  for (int life = 0; life < 6; ++life)
    Call(
        {"worker", "--coordinator", address_, "--name", "bad", "--slots", "1", "--solver", deadly});
  const Finished watched = Watch();
  EXPECT_EQ(watched.status, 0);
  EXPECT_THAT(watched.out,
              AllOf(HasSubstr("worker bad has failed with ext"), HasSubstr("times in a row")));
}

TEST_F(WorkerHealth, ASolverThatFailsEverywhereFailsAndMakesNobodySick) {
  const std::string picky = std::string("[ $(($1 % 2)) = 0 ] || exit 4; ") + kWorks;
  const std::array workers = {Join("a", picky), Join("b", picky), Join("c", picky)};
  SubmitExternal(40);
  EXPECT_THAT(Watch().out, AllOf(HasSubstr("exited with status 4"), Not(HasSubstr("sick"))));
  // A worker that has not tried a failed run yet may still get it, just after the watch has ended.
  Eventually([this] {
    return Sql("r.db", "SELECT seed % 2, status, count(*) FROM results GROUP BY 1, 2") ==
           "0|done|20\n1|failed|20";
  });
}

TEST_F(WorkerHealth, AMendedManifestReplacesTheBrokenOneOnThePool) {
  const auto old = Join("old", kFails);
  SubmitExternal(4);
  EXPECT_EQ(Watch().status, 1);
  folder_.Write("new.yaml", std::string("name: ext\ncommand: [sh, -c, '") + kWorks + "']");
  const auto mended = Start({"--solver", "new.yaml"});
  EXPECT_THAT(old->Wait().err, HasSubstr("has brought another definition of version 1 of ext"));
  EXPECT_EQ(Watch().status, 0);
}

TEST_F(WorkerHealth, ALackOfDescriptorsFailsNoRun) {
  Join("good", kWorks);
  SubmitExternal(4);
  int complaints = 0;
  for (int limit = 8; Counts().done() < 4; ++limit) {
    const Finished finished = Process(folder_,
                                      {absl::StrCat("--nofile=", limit), FLOWGRID_PROGRAM, "worker",
                                       "--coordinator", address_, "--slots", "2", "--solver",
                                       "good/m.yaml", "--idle-exit", "0.2", "--outage-exit", "1"},
                                      "prlimit")
                                  .Wait();
    complaints += absl::StrContains(finished.err, "Too many open files") ? 1 : 0;
    ASSERT_EQ(Counts().failed(), 0) << limit << Sql("r.db", "SELECT max(error) FROM results");
  }
  EXPECT_GT(complaints, 0);
}

TEST_F(WorkerHealth, ACoordinatorOutOfDescriptorsFailsNoRunAndRecovers) {
  coordinator_.reset();
  const Process cramped(
      folder_,
      {"--nofile=32", FLOWGRID_PROGRAM, "coordinator", "--db", "r.db", "--listen", address_},
      "prlimit");
  AwaitLog(cramped, "listening");
  Submit("instances: [{taillard: 1-60}]\nalgorithms: neh");
  Output({"pause", "e", "--coordinator", address_});
  {
    const Client client = Must(Client::Connect({address_}));
    std::list<Process> workers;
    for (int i = 0; i < 20; ++i)
      workers.emplace_back(
          folder_, std::vector<std::string>{"worker", "--coordinator", address_, "--slots", "1"});
    AwaitLog(cramped, "for lack of file descriptors");
    Must(client.Control("e", v1::ControlRequest::RESUME));
    Eventually([&] { return Must(client.GetStatus("e")).experiments(0).runs().done() == 60; });
  }
  EXPECT_EQ(Watch().status, 0);
}

TEST_F(WorkerHealth, AStoppedWorkerDoesNotRunOutItsSolversWallTime) {
  folder_.Write(
      "m.yaml",
      "name: ext\nlimits: {wall_seconds: 3}\ncommand: [sh, -c, 'touch {manifest_dir}/started; "
      "sleep 0.5; seq 100000; echo sequence $(seq 20)']");
  const auto worker = Start({"--solver", "m.yaml"});
  SubmitExternal(1);
  Eventually([this] { return std::filesystem::exists(folder_.Path("started")); });
  worker->Signal(SIGSTOP);
  absl::SleepFor(absl::Seconds(4));
  worker->Signal(SIGCONT);
  EXPECT_EQ(Watch().status, 0);
}

TEST_F(WorkerHealth, AnOutageIsNoLackOfWork) {
  Submit("instances: [{taillard: 1}]\nalgorithms: ig\nbudget: {cpu_ms: 500}");
  const auto worker = Start({"--idle-exit", "0.5", "--name", "patient"});
  coordinator_.reset();
  absl::SleepFor(absl::Seconds(3));
  StartCoordinator();
  const Finished finished = worker->Wait();
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.err, HasSubstr("for lack of work"));
  EXPECT_EQ(Sql("r.db", "SELECT status, worker FROM results"), "done|patient");
}

TEST_F(WorkerHealth, ALongOutageEndsAWorkerWithAnErrorEvenIfItsStreamLooksOpen) {
  for (const int signal : {SIGSTOP, SIGKILL}) {
    StartCoordinator();
    const auto worker = Start({"--idle-exit", "2", "--outage-exit", "3"});
    coordinator_->Signal(signal);
    const Finished finished = worker->Wait();
    EXPECT_EQ(finished.status, 1);
    EXPECT_THAT(finished.err, HasSubstr("has been away"));
  }
}

TEST_F(WorkerHealth, AGoodbyeIsALackOfWork) {
  const auto worker = Start({"--idle-exit", "2", "--outage-exit", "1000"});
  coordinator_->Signal(SIGTERM);
  EXPECT_EQ(worker->Wait().status, 0);
}

TEST_F(WorkerHealth, ASlurmTaskIsNotRestartedAfterAnOutage) {
  coordinator_.reset();
  const Finished task =
      Process(folder_,
              {std::string("FLOWGRID=") + FLOWGRID_PROGRAM, "bash",
               SourcePath("deploy/slurm/workers.sh"), address_, "--outage-exit", "1"},
              "env")
          .Wait();
  EXPECT_EQ(task.status, 1);
  EXPECT_EQ(task.err.find("giving up"), task.err.rfind("giving up"));
}

TEST_F(WorkerHealth, ASlowLinkThatKeepsBreakingStillBringsAnInstance) {
  Submit("instances: [{generate: {family: ruiz, jobs: 200, stages: 20}}]\nalgorithms: neh");
  Proxy proxy(address_, /*bytes_per_second=*/200'000);
  const Process worker(folder_, {"worker", "--coordinator", proxy.address()});
  for (int cuts = 0; Counts().done() == 0; ++cuts) {
    ASSERT_LT(cuts, 40);
    absl::SleepFor(absl::Seconds(2));  // Too short for the whole.
    proxy.CutAll();
  }
  EXPECT_THAT(worker.err(), HasSubstr("cannot fetch instance"));
}

}  // namespace
}  // namespace flowgrid

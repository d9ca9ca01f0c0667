#include <sys/resource.h>

#include <csignal>
#include <filesystem>
#include <list>

#include "tests/support/cluster.h"
#include "tests/support/puppet.h"

namespace flowgrid {
namespace {

class Failures : public ClusterTest {
 protected:
  // Starts it again whenever it dies, as an orchestrator would. Returns how often.
  int RunFaultyWorker() {
    int deaths = 0;
    while (Process(folder_, {address_}, FLOWGRID_BUILD_DIR "/faulty_worker").Wait().status != 0)
      ++deaths;
    return deaths;
  }
};

TEST_F(Failures, ARunThatKillsItsWorkerFailsWithoutItsBatch) {
  StartCoordinator();
  Submit(R"(
instances:
  - generate: {family: ruiz, jobs: 6, stages: 2, count: 100}
  - generate: {family: ruiz, jobs: 7, stages: 2, count: 2}
algorithms: [neh, ig]
budget: {cpu_ms: 1})");
  EXPECT_LE(RunFaultyWorker(), 10);
  EXPECT_EQ(Sql("r.db", "SELECT algorithm, jobs, status FROM results WHERE status != 'done'"),
            "neh|7|failed\nneh|7|failed");
}

TEST_F(Failures, ARunThatHangsFailsWithoutItsBatch) {
  StartCoordinator();
  Submit(
      "instances: [{generate: {family: ruiz, jobs: [6, 8, 9], stages: 2, count: 2}}]\nalgorithms: "
      "neh");
  EXPECT_GE(RunFaultyWorker(), 1);
  EXPECT_EQ(Sql("r.db", "SELECT jobs, count(*), error FROM results WHERE status != 'done'"),
            "8|2|the solver hung at try 3: it stopped using the processor");
}

// A limit on the size of files stands in for a full disk.
TEST_F(Failures, AFullDiskAcknowledgesNothingUnsaved) {
  StartCoordinator();
  Submit("instances: [{taillard: 1}]\nalgorithms: ig\nbudget: {cpu_ms: 5000}\nseeds: 1000");
  coordinator_->Signal(SIGTERM);
  coordinator_->Wait();
  Process cramped(folder_,
                  {"-c", R"(trap '' XFSZ; ulimit -f 1000; exec "$0" "$@")", FLOWGRID_PROGRAM,
                   "coordinator", "--db", "r.db", "--listen", address_},
                  "sh");
  const Client client = Must(Client::Connect({cramped.Address()}));
  Puppet worker(address_, "w");
  int acknowledged = 0;
  EXPECT_THROW(for (;; ++acknowledged) worker.Deliver(HonestResult(client, worker.Take())),
               std::runtime_error);
  const Finished finished = cramped.Wait();
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.err, AllOf(HasSubstr("r.db: "), HasSubstr("full")));
  StartCoordinator();
  EXPECT_GT(acknowledged, 0);
  EXPECT_EQ(Done("r.db"), acknowledged);
}

// strace changes the kernel's answer about the file system, since a test cannot mount one.
TEST_F(Failures, ADatabaseOnANetworkFileSystemIsRefusedWithAdvice) {
  if (Process(folder_, {"-c", "strace true"}, "sh").Wait().status != 0)
    GTEST_SKIP() << "strace cannot trace here";
  folder_.Write("grid.yaml", "name: e\ninstances: [{taillard: 1}]\nalgorithms: neh");
  const auto run_on = [this](const std::string& type_bytes) {
    return Process(folder_,
                   {"--follow-forks", "--output=/dev/null", "--env=ASAN_OPTIONS=detect_leaks=0",
                    "--inject=statfs:poke_exit=@arg2=" + type_bytes, FLOWGRID_PROGRAM, "run",
                    "grid.yaml", "--db", "r.db"},
                   "strace")
        .Wait();
  };
  const Finished nfs = run_on("69690000");
  EXPECT_NE(nfs.status, 0);
  EXPECT_THAT(nfs.err, HasSubstr("r.db: SQLite cannot write safely on NFS; keep the database on"));
  EXPECT_THAT(run_on("d00bd00b").err, HasSubstr("on Lustre"));
  EXPECT_FALSE(std::filesystem::exists(folder_.Path("r.db")));
  EXPECT_EQ(run_on("53ef0000").status, 0);  // ext4
}

TEST_F(Failures, AThousandWorkersTakeNoThreadEach) {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  if (files.rlim_max < 2000) GTEST_SKIP() << "too few file descriptors are allowed";
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  // The first workers are silent while the others connect, which is slow on a busy machine.
  StartCoordinator({"--lease", "300"});
  Submit("instances: [{taillard: 1}]\nalgorithms: ig\nbudget: {cpu_ms: 5000}\nseeds: 1000");
  const Client client = Must(Client::Connect({address_}));
  std::list<Puppet> workers;
  for (int i = 0; i < 1000; ++i) workers.emplace_back(address_, std::to_string(i));
  const auto threads = std::distance(
      std::filesystem::directory_iterator(absl::StrCat("/proc/", coordinator_->pid(), "/task")),
      {});
  RecordProperty("threads", static_cast<int>(threads));
  EXPECT_LT(threads, 100);
  for (Puppet& worker : workers) worker.Deliver(HonestResult(client, worker.Take()));
  EXPECT_EQ(Sql("r.db", "SELECT count(DISTINCT worker) FROM results WHERE status = 'done'"),
            "1000");
}

}  // namespace
}  // namespace flowgrid

// The database file beside readers, signals and closed pipes.
#include <csignal>
#include <filesystem>

#include "absl/time/clock.h"
#include "coordinator/store/database.h"
#include "tests/support/cluster.h"

namespace flowgrid {
namespace {

constexpr char kTenRuns[] = "instances: [{taillard: 1-10}]\nalgorithms: neh";
constexpr char kSlowGrid[] =
    "name: e\ninstances: [{taillard: 1}]\nalgorithms: ig\nbudget: {cpu_ms: 50}\nseeds: ";

class DatabaseFile : public ClusterTest {
 protected:
  std::unique_ptr<Database> OpenReader(const char* sql) {
    auto reader = Must(Database::Open(folder_.Path("r.db"), Database::Access::kRead));
    Must(reader->RunScript(sql));
    return reader;
  }

  void WorkToTheEnd() { Output({"worker", "--coordinator", address_, "--idle-exit", "0.2"}); }

  // By another process, since closing the file here would drop the locks of this one's readers.
  int DoneInACopy() {
    Process(folder_, {"r.db", "copy.db"}, "cp").Wait();
    return Done("copy.db");
  }

  // Returns once the command has filled a pipe that nobody reads.
  std::unique_ptr<Process> StartPaused(const std::string& command) {
    std::filesystem::remove(folder_.Path("begun"));
    auto paused = std::make_unique<Process>(
        folder_,
        std::vector<std::string>{
            "-c", "exec \"$0\" " + command + " > >(head -c1 >begun; tail -f --pid=$$ /dev/null)",
            FLOWGRID_PROGRAM},
        "bash");
    Eventually([this] { return !ReadBytes(folder_.Path("begun")).empty(); });
    return paused;
  }
};

TEST_F(DatabaseFile, HoldsEverythingAfterAHangUpWithAnIdleReaderOpen) {
  StartCoordinator();
  const auto reader = OpenReader("SELECT count(*) FROM results");
  Submit(kTenRuns);
  WorkToTheEnd();
  coordinator_->Signal(SIGHUP);
  coordinator_->Signal(SIGHUP);
  EXPECT_EQ(coordinator_->Wait().status, 0);
  EXPECT_EQ(DoneInACopy(), 10);
}

TEST_F(DatabaseFile, ThatCannotBeMadeWholeIsAnErrorWithAWayOut) {
  StartCoordinator();
  const auto reader = OpenReader("BEGIN; SELECT count(*) FROM results");
  Submit(kTenRuns);
  WorkToTheEnd();
  coordinator_->Signal(SIGTERM);
  const Finished finished = coordinator_->Wait();
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.err, AllOf(HasSubstr("r.db does not hold everything"),
                                  HasSubstr("backup COPY --db r.db")));
  Output({"backup", "whole.db", "--db", "r.db"});
  EXPECT_EQ(Done("whole.db"), 10);
}

TEST_F(DatabaseFile, IsFilledThroughAnIgnoredHangUpAndAClosedLogPipe) {
  folder_.Write("grid.yaml", std::string(kSlowGrid) + "60");
  Process run(folder_,
              {"-c", "trap '' HUP; exec \"$0\" run grid.yaml --db r.db --slots 1 2> >(true)",
               FLOWGRID_PROGRAM},
              "bash");
  Eventually([this] { return Done("r.db") > 0; });
  run.Signal(SIGHUP);
  EXPECT_EQ(run.Wait().status, 0);
  EXPECT_EQ(DoneInACopy(), 60);
}

TEST_F(DatabaseFile, InUseByRunComesWithAdviceThatCanBeFollowed) {
  folder_.Write("grid.yaml", std::string(kSlowGrid) + "100000");
  Process run(folder_, {"run", "grid.yaml", "--db", "r.db", "--slots", "1"});
  Eventually([this] { return Done("r.db") > 0; });
  EXPECT_THAT(Call({"pause", "e", "--db", "r.db"}).err,
              HasSubstr(absl::StrCat("Ctrl-C or kill ", run.pid())));
  run.Signal(SIGTERM);
  run.Wait();
  Output({"pause", "e", "--db", "r.db"});
}

TEST_F(DatabaseFile, IsNotHeldByAPausedExportOrQuery) {
  StartCoordinator();
  Submit("instances: [{taillard: 1}]\nalgorithms: ig\nseeds: 60000");
  for (const std::string& command :
       {std::string("export runs e --format csv --db r.db"),
        "export runs e --format csv --coordinator " + address_,
        std::string("query 'SELECT * FROM results' --format csv --db r.db")}) {
    const auto paused = StartPaused(command);
    Output({"pause", "e", "--coordinator", address_});
    Output({"resume", "e", "--coordinator", address_});
    // No reader is left in an older state of the file.
    Eventually([this] {
      return absl::StartsWith(
          Process(folder_, {"r.db", "PRAGMA wal_checkpoint(TRUNCATE)"}, "sqlite3").Wait().out,
          "0|");
    });
  }
  coordinator_->Signal(SIGTERM);
  ASSERT_EQ(coordinator_->Wait().status, 0);
  const auto paused = StartPaused("export runs e --format csv --db r.db");
  StartCoordinator();
  EXPECT_EQ(Counts().pending(), 60000);
}

TEST_F(DatabaseFile, ShowsNothingOfASubmissionThatWasKilled) {
  StartCoordinator();
  folder_.Write("big.yaml",
                "name: big\ninstances: [{taillard: 1-10}]\nalgorithms: ig\nseeds: 5000000");
  const Process submission(folder_, {"submit", "big.yaml", "--coordinator", address_});
  Eventually([this] { return Sql("r.db", "SELECT max(id) > 50000 FROM runs") == "1"; });
  EXPECT_EQ(Sql("r.db", "SELECT count(*) FROM results"), "0");
  StartCoordinator();
  EXPECT_EQ(
      Sql("r.db", "SELECT (SELECT count(*) FROM runs) + (SELECT count(*) FROM instance_parts)"),
      "0");
  EXPECT_EQ(Call({"status", "big", "--coordinator", address_}).status, 2);
}

TEST_F(DatabaseFile, TakesResultsWhileAHugeGridIsStored) {
  StartCoordinator();
  Submit(kTenRuns);
  folder_.Write("big.yaml",
                "name: big\ninstances: [{taillard: 1-10}]\nalgorithms: ig\nseeds: 10000000");
  const Process submission(folder_, {"submit", "big.yaml", "--coordinator", address_});
  Eventually([this] { return Sql("r.db", "SELECT max(id) > 1000 FROM runs") == "1"; });
  WorkToTheEnd();
  EXPECT_EQ(Sql("r.db", "SELECT experiment, status, count(*) FROM results GROUP BY 1, 2"),
            "e|done|10");
}

TEST_F(DatabaseFile, AQueryEndsAtItsLimitEvenInsideOneFunction) {
  StartCoordinator({"--query-seconds", "0.2"});
  // Some million million comparisons.
  const Finished query =
      Call({"query", "--coordinator", address_,
            "SELECT instr(hex(zeroblob(2000000)), hex(zeroblob(1000000)) || '1')"});
  EXPECT_EQ(query.status, 1);
  EXPECT_THAT(query.err, HasSubstr("a remote query may take 200ms"));
  coordinator_->Signal(SIGTERM);
  EXPECT_EQ(coordinator_->Wait().status, 0);
}

}  // namespace
}  // namespace flowgrid

#include <CoinError.hpp>
#include <atomic>
#include <filesystem>

#include "absl/time/clock.h"
#include "common/rpc/instance_fetcher.h"
#include "coordinator/store/database.h"
#include "tests/support/process.h"
#include "tests/support/puppet.h"
#include "tests/support/service.h"
#include "worker/worker.h"

namespace flowgrid {
namespace {

class PoolTest : public ServiceTest {
 protected:
  void SubmitRuns(int count) {
    Must(Submit("instances: [{taillard: 1}]\nalgorithms: ig\nbudget: {cpu_ms: 5000}\nseeds: " +
                std::to_string(count)));
  }

  v1::RunResult Honest(const v1::Assignment& assignment) {
    return HonestResult(*client_, assignment);
  }

  const std::string address_ = coordinator_->address();
};

TEST_F(PoolTest, AResultIsCommittedBeforeItIsAcknowledged) {
  SubmitRuns(20);
  Puppet worker(address_, "w");
  for (int done = 1; done <= 20; ++done) {
    worker.Deliver(Honest(worker.Take()));
    EXPECT_EQ(Counts().done(), done);
  }
}

// By default a server drops a client at its fourth ping, which comes after 40 seconds.
TEST_F(PoolTest, AQuietStreamOutlastsItsKeepalivePings) {
  options_.lease_time = absl::Hours(1);
  Restart();
  Puppet worker(address_, "w");
  absl::SleepFor(absl::Seconds(45));
  SubmitRuns(1);
  worker.Deliver(Honest(worker.Take()));
  EXPECT_EQ(Counts().done(), 1);
}

TEST_F(PoolTest, AWrongResultIsStoredAsInvalidAndKeptOutOfTheStatistics) {
  SubmitRuns(5);
  Puppet worker(address_, "w");
  const std::function<void(v1::RunResult&)> faults[] = {
      [](v1::RunResult& result) { result.mutable_outcome()->set_value(1); },
      [](v1::RunResult& result) { result.mutable_outcome()->set_sequence(0, INT32_MIN); },
      [](v1::RunResult& result) { result.mutable_outcome()->set_lower_bound(1e9); },
      [](v1::RunResult& result) { result.set_error("out of memory"); }, [](v1::RunResult&) {}};
  for (const auto& fault : faults) {
    v1::RunResult result = Honest(worker.Take());
    fault(result);
    worker.Deliver(result);
  }
  EXPECT_EQ(Query("SELECT status, value > 0, substr(error, 1, 20) FROM results ORDER BY run_id"),
            "invalid,,the solver claimed 1\ninvalid,,the sequence names j\ninvalid,,the lower "
            "bound 1000\n"
            "failed,,out of memory\ndone,1,");
  EXPECT_EQ(Query("SELECT count(*), rpd FROM rpd"), "1,0");
  EXPECT_EQ(Must(client_->GetStatus("e")).experiments(0).errors_size(), 4);
  EXPECT_EQ(Must(client_->GetRpdTable("e", {})).sections(0).overall().cells(0).runs().invalid(), 3);
}

TEST_F(PoolTest, ExplicitOperationsAreVerifiedAndKept) {
  scratch_.Write("a.txt", "1\n1\n5\n");
  Must(Submit("instances: a.txt\nalgorithms: neh"));
  Puppet worker(address_, "w");
  v1::RunResult result = Honest(worker.Take());
  RunOutcome late = FromProto(result.outcome());
  late.schedule.operations = {{0, 0, 0, 2.5, 2.5, 7.5}};
  late.value = 7.5;
  *result.mutable_outcome() = ToProto(late);
  worker.Deliver(result);
  EXPECT_EQ(FromProto(Must(client_->GetRun(1)).outcome()).schedule, late.schedule);
  EXPECT_EQ(Query("SELECT makespan FROM results"), "7.5");
}

TEST_F(PoolTest, ALostWorkersRunGoesToAnotherAndTheFirstResultStays) {
  SubmitRuns(1);
  const v1::RunResult late = Honest(Puppet(address_, "lost").Take());
  Puppet second(address_, "second");
  const v1::RunResult repeated = Honest(second.Take());
  Puppet(address_, "back").Deliver(late);
  second.Deliver(repeated);
  EXPECT_EQ(Query("SELECT status, worker FROM results"), "done,back");
  EXPECT_EQ(Counts().done(), 1);
}

TEST_F(PoolTest, TheLeaseOfASilentWorkerExpires) {
  options_.lease_time = absl::Milliseconds(200);
  Restart();
  SubmitRuns(1);
  Puppet silent(address_, "silent");
  silent.Take();
  EXPECT_THROW(silent.Take(), std::runtime_error);
  Eventually([this] { return Counts().pending() == 1; });
}

TEST_F(PoolTest, AWorkerKeepsItsRunAcrossARestart) {
  SubmitRuns(2);
  const v1::Assignment held = Puppet(address_, "w").Take();
  Restart();
  const Puppet same(address_, "w", {held.key()});
  EXPECT_NE(Puppet(address_, "other").Take().key().id(), held.key().id());
}

TEST_F(PoolTest, AResultForAnotherDatabaseIsDropped) {
  SubmitRuns(1);
  const v1::RunResult stray = Honest(Puppet(address_, "w").Take());
  options_.database = scratch_.Path("other.db");
  Restart();
  Must(Submit("instances: [{taillard: 1}]\nalgorithms: igbs"));
  Puppet(address_, "w").Deliver(stray);
  EXPECT_EQ(Query("SELECT count(*), count(value), count(error) FROM results"), "1,0,0");
}

TEST_F(PoolTest, ARunFailsAtItsFifthLostWorkerAcrossRestarts) {
  SubmitRuns(1);
  for (int loss = 1; loss <= 5; ++loss) {
    EXPECT_EQ(Counts().pending(), 1);
    Puppet(address_, "w").Take();
    Eventually([this] { return Counts().running() == 0; });
    Restart();
  }
  EXPECT_THAT(Query("SELECT status, error FROM results"), StartsWith("failed,\"its worker died"));
}

TEST_F(PoolTest, ACutConnectionCastsNoSuspicion) {
  Must(Submit("instances: [{taillard: 1}]\nalgorithms: ig\nbudget: {cpu_ms: 20}\nseeds: 50"));
  for (int cut = 0; cut < 8; ++cut) {
    {
      const Puppet worker(address_, "w", {}, /*process=*/7);
      EXPECT_EQ(Query("SELECT sum(losses), sum(status = 'running') FROM runs"), "0,20");
    }
    Eventually([this] { return Counts().running() == 0; });
    EXPECT_EQ(Query("SELECT id, losses FROM runs WHERE losses > 0"), "1,1");  // It could have died.
  }
}

TEST_F(PoolTest, AWorkerThatDialsAgainReplacesItsHalfOpenStream) {
  SubmitRuns(1);
  Puppet before(address_, "w", {}, /*process=*/7);
  const v1::Assignment held = before.Take();
  const Puppet after(address_, "w", {held.key()}, /*process=*/7);
  EXPECT_EQ(Query("SELECT status, losses FROM runs"), "running,0");
  EXPECT_THROW(before.Take(), std::runtime_error);
}

TEST_F(PoolTest, AnInstanceThatCannotBeReadHoldsUpOnlyItsOwnResults) {
  Must(Submit("instances: [{taillard: 1-2}]\nalgorithms: neh"));
  Puppet worker(address_, "w");
  const v1::Assignment first = worker.Take();
  const v1::RunResult result = Honest(first);
  const auto database = Must(Database::Open(options_.database, Database::Access::kWrite));
  const auto shift_parts = [&](const char* by) {
    Must(database->RunScript(
        absl::StrCat("UPDATE instance_parts SET part = part ", by,
                     " WHERE instance_id = (SELECT id FROM instances WHERE digest = '",
                     first.spec().instance_digest(), "')")));
  };
  shift_parts("+ 1");
  worker.Send(result);
  worker.Deliver(Honest(worker.Take()));
  EXPECT_EQ(Query("SELECT status FROM results ORDER BY run_id"), "running\ndone");
  shift_parts("- 1");
  Eventually([this] { return Counts().done() == 2; });
}

TEST_F(PoolTest, AWorkerThatCannotFetchAnInstanceFailsNoRun) {
  Must(Submit("instances: [{taillard: 1-2}]\nalgorithms: neh"));
  const auto database = Must(Database::Open(options_.database, Database::Access::kWrite));
  Must(database->RunScript("UPDATE instance_parts SET part = 1"));
  const Worker worker({.coordinator = {address_}, .quiet = true});
  Eventually([this] { return Counts().running() == 1; });
  absl::SleepFor(absl::Milliseconds(300));
  Must(database->RunScript("UPDATE instance_parts SET part = 0"));
  Eventually([this] { return Counts().done() + Counts().failed() == 2; });
  EXPECT_EQ(Counts().done(), 2);
}

TEST_F(PoolTest, ACoordinatorWhoseFolderWasMovedStillReads) {
  std::filesystem::create_directory(scratch_.Path("here"));
  options_.database = scratch_.Path("here/r.db");
  Restart();
  Must(Submit("instances: [{taillard: 1-10}]\nalgorithms: neh"));
  std::filesystem::rename(scratch_.Path("here"), scratch_.Path("there"));
  WorkToTheEnd();
  EXPECT_EQ(Counts().done(), 10);
}

TEST_F(PoolTest, ADownloadGoesOnWhereItWasCutOff) {
  Must(Submit("instances: [{generate: {family: ruiz, jobs: 300, stages: 20}}]\nalgorithms: neh"));
  const std::string digest = Must(client_->GetRun(1)).spec().instance_digest();
  InstanceDownload download(digest);
  int pieces = 0;
  for (; !download.complete(); ++pieces) {
    const size_t before = download.bytes();
    EXPECT_FALSE(download.FetchPiece(Dial({address_, "", "no certificate"}), 300'000).ok());
    Must(download.FetchPiece(DialAndWait({address_}), 300'000));
    EXPECT_THAT(download.bytes() - before, AllOf(testing::Gt(0), testing::Le(300'000)));
  }
  EXPECT_GT(pieces, 4);
  EXPECT_EQ(Must(std::move(download).Read()).jobs(), 300);
}

TEST_F(PoolTest, TheTimeLeftFollowsWhatRunsReallyTake) {
  SubmitRuns(11);
  const auto left = [this] {
    return Must(client_->GetStatus("e")).experiments(0).remaining_cpu_ms();
  };
  EXPECT_EQ(left(), 55'000);
  Puppet worker(address_, "w");
  v1::RunResult result = Honest(worker.Take());
  result.mutable_outcome()->clear_trace();
  result.mutable_outcome()->set_cpu_ms(20);
  worker.Deliver(result);
  EXPECT_DOUBLE_EQ(left(), 200);
}

TEST_F(PoolTest, ARunThatGoesOnLongAfterItsBudgetHasHung) {
  Must(Submit("instances: [{taillard: 1}]\nalgorithms: ig\nbudget: {cpu_ms: 10}"));
  WorkerOptions options{
      .coordinator = {address_}, .quiet = true, .patience = absl::Milliseconds(300)};
  options.catalog[1].solve = [](SolverContext& context) {
    while (context.stopper.cpu_ms() < 1000) continue;
    return SolutionOf(context, AllJobs(context.instance));
  };
  const Worker worker(options);
  Eventually([this] { return Counts().done() + Counts().failed() == 1; });
  EXPECT_EQ(Query("SELECT error FROM results"),
            "the solver hung at try 3: it went on long after its budget");
}

TEST_F(PoolTest, AnExceptionOfAnyTypeFailsOnlyItsRun) {
  Must(Submit("instances: [{taillard: 1}]\nalgorithms: [neh, ig]"));
  WorkerOptions options{.coordinator = {address_}, .quiet = true};
  options.catalog[0].solve = [](SolverContext&) -> Solution {
    throw CoinError("no pivot", "solve", "Clp");
  };
  // NOLINTNEXTLINE(bugprone-std-exception-baseclass)
  options.catalog[1].solve = [](SolverContext&) -> Solution { throw 7; };
  const Worker worker(options);
  Eventually([this] { return Counts().failed() == 2; });
  EXPECT_EQ(
      Query("SELECT error FROM results ORDER BY algorithm"),
      "ig failed: it threw an exception of an unknown type\nneh failed: no pivot in Clp::solve");
}

TEST_F(PoolTest, WorkersThatAreToldToStopFailNoRun) {
  SubmitRuns(1);
  for (int stop = 0; stop < 6; ++stop) {
    Eventually([this] { return Counts().pending() == 1; });
    const Worker worker({.coordinator = {address_}, .quiet = true});
    Eventually([this] { return Counts().running() == 1; });
  }
  Eventually([this] { return Counts().pending() == 1; });
}

TEST_F(PoolTest, ARunThatPassesItsLimitFailsAndFreesItsSlot) {
  Must(Submit("instances: [{taillard: 1-2}]\nalgorithms: [neh, ig]\nbudget: {iterations: 1e12}"));
  const Worker worker(
      {.coordinator = {address_}, .quiet = true, .run_limit = absl::Milliseconds(100)});
  Eventually([this] { return Counts().done() == 2 && Counts().failed() == 2; });
  EXPECT_THAT(Query("SELECT DISTINCT error FROM results WHERE algorithm = 'ig'"),
              HasSubstr("run limit"));
  Must(worker.health());
}

TEST_F(PoolTest, ARunThatHangsOnlyOnceIsDoneAtItsNextTry) {
  Must(Submit("instances: [{taillard: 1}]\nalgorithms: neh"));
  WorkerOptions options{.coordinator = {address_}, .quiet = true, .patience = absl::Seconds(1)};
  static std::atomic<int> tries;
  tries = 0;
  options.catalog[0].solve = [](SolverContext& context) {
    if (++tries == 1) absl::SleepFor(absl::Seconds(4));
    return BuiltInCatalog()[0].solve(context);
  };
  const Worker worker(options);
  Eventually([this] { return Counts().done() + Counts().failed() == 1; });
  EXPECT_EQ(Counts().done(), 1);
  EXPECT_EQ(tries, 2);
}

TEST_F(PoolTest, OnlyTheHangsOfTheWorkerThatHoldsARunCount) {
  SubmitRuns(1);
  Puppet holder(address_, "holder");
  v1::RunResult hang;
  *hang.mutable_key() = holder.Take().key();
  hang.set_hang("it sleeps");
  {
    Puppet other(address_, "other");
    for (int i = 0; i < 3; ++i) other.Deliver(hang);
  }
  Eventually([this] { return Must(client_->GetStatus("e")).workers_size() == 1; });
  for (int i = 0; i < 2; ++i) {
    holder.Deliver(hang);
    ASSERT_EQ(Counts().failed(), 0);
    EXPECT_EQ(holder.Take().key().id(), hang.key().id());
  }
  holder.Deliver(hang);
  EXPECT_EQ(Query("SELECT status, error FROM results"),
            "failed,the solver hung at try 3: it sleeps");
}

// Once an instance has its bound, a result is matched against its lease and not against the store.
TEST_F(PoolTest, ALaterResultNeedsItsTicketTooAndIsStoredOnce) {
  SubmitRuns(2);
  {
    Puppet first(address_, "first");
    first.Deliver(Honest(first.Take()));
  }
  Restart();
  Puppet worker(address_, "w");
  v1::RunResult result = Honest(worker.Take());
  v1::RunResult foreign = result;
  foreign.mutable_key()->set_ticket(result.key().ticket() + 1);
  worker.Deliver(foreign);
  EXPECT_EQ(Counts().done(), 1);
  worker.Deliver(result);
  result.mutable_outcome()->set_value(1);
  worker.Deliver(result);
  EXPECT_EQ(Query("SELECT count(*), count(DISTINCT lower_bound) FROM rpd"), "2,1");
}

TEST_F(PoolTest, AReaderDoesNotHoldUpTheWriter) {
  Must(Submit("instances: [{taillard: 1-10}]\nalgorithms: neh"));
  const auto reader = Must(Database::Open(options_.database, Database::Access::kRead));
  Must(reader->RunScript("BEGIN; SELECT count(*) FROM results"));
  WorkToTheEnd();
  EXPECT_EQ(Counts().done(), 10);
}

TEST_F(PoolTest, ASolverThatThrowsFailsOnlyItsOwnRuns) {
  Must(Submit("instances: [{taillard: 1-2}]\nalgorithms: [neh, ig]\nbudget: {iterations: 1}"));
  WorkerOptions options{.coordinator = {address_}, .quiet = true};
  options.catalog[0].solve = [](SolverContext&) -> Solution { throw std::bad_alloc(); };
  const Worker worker(options);
  Eventually([this] { return Counts().done() + Counts().failed() == 4; });
  EXPECT_EQ(Query("SELECT DISTINCT algorithm, error FROM results WHERE status = 'failed'"),
            "neh,neh failed: std::bad_alloc");
}

}  // namespace
}  // namespace flowgrid

#include "coordinator/dispatch/engine.h"

#include <condition_variable>
#include <deque>
#include <mutex>

#include "coordinator/service/row_answers.h"
#include "tests/support/expect.h"
#include "tests/support/files.h"
#include "tests/support/plans.h"

namespace flowgrid {
namespace {

// The engine and the store under several threads, without gRPC: ThreadSanitizer can follow this.
class Mailbox final : public WorkerLink {
 public:
  void Send(v1::CoordinatorMessage message) override {
    const std::lock_guard lock(mutex_);
    messages_.push_back(std::move(message));
    arrived_.notify_one();
  }

  void Cut() override {}

  // Empty if none comes soon.
  v1::CoordinatorMessage Next() {
    std::unique_lock lock(mutex_);
    if (!arrived_.wait_for(lock, std::chrono::milliseconds(50),
                           [this] { return !messages_.empty(); }))
      return {};
    v1::CoordinatorMessage first = std::move(messages_.front());
    messages_.pop_front();
    return first;
  }

 private:
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::deque<v1::CoordinatorMessage> messages_;
};

constexpr int kSeeds = 350;

void AddRuns(Engine& engine, const std::string& experiment, int seeds) {
  Spool documents;
  const Plan plan = PlanOf(experiment, {TwoJobs(1), TwoJobs(2), TwoJobs(3)}, seeds, documents);
  Must(engine.Submit(
      experiment, [&plan] { return &plan; }, documents));
}

// Reports an error for every seventh seed and a schedule for the others, and leaves after a few
// messages.
void WorkForAWhile(Engine& engine, const std::string& name) {
  const auto link = std::make_shared<Mailbox>();
  v1::WorkerMessage message;
  message.mutable_hello()->set_name(name);
  message.mutable_hello()->set_slots(1);
  v1::Algorithm& algorithm = *message.mutable_hello()->add_algorithms();
  algorithm.set_name("x");
  algorithm.set_version(1);
  std::map<std::string, int> values;
  for (const int time : {1, 2, 3}) values[InstanceDigest(TwoJobs(time))] = time + 1;
  for (int turn = 0; turn < 8; ++turn) {
    message.set_leaving(true);
    engine.Post({link, std::exchange(message, {})});
    const v1::CoordinatorMessage answer = link->Next();
    for (const v1::Assignment& assignment : answer.assignments()) {
      v1::RunResult& result = *message.add_results();
      *result.mutable_key() = assignment.key();
      result.mutable_outcome()->add_sequence(1);
      result.mutable_outcome()->add_sequence(2);
      result.mutable_outcome()->set_value(values.at(assignment.spec().instance_digest()));
      if (assignment.spec().seed() % 7 == 0) result.set_error("reported");
    }
  }
  engine.Post({link, std::nullopt});
}

TEST(Engine, AccountsForEveryRunWhileWorkersReadersAndCommandsCompete) {
  const Scratch scratch;
  const std::string path = scratch.Path("r.db");
  Engine engine(Must(StoreWriter::Open(path)), {.log_workers = false});
  AddRuns(engine, "e", kSeeds);
  const auto readers = ReaderPool::OfOwnStore(path, 2);
  const auto counts = [&readers] {
    RunCounts runs;
    Must(readers->Read([&runs](StoreReader& store) {
      runs = Must(store.ReadProgress("e"))[0].runs;
      return absl::OkStatus();
    }));
    EXPECT_EQ(runs.total(), 3 * kSeeds);
    return runs;
  };
  std::vector<std::jthread> threads;
  for (const char* name : {"a", "b", "c", "d"}) {
    threads.emplace_back([&engine, name](const std::stop_token& stop) {
      while (!stop.stop_requested()) WorkForAWhile(engine, name);
    });
  }
  std::jthread other_user([&] {
    for (int round = 0; round < 5; ++round) {
      AddRuns(engine, "other", 500);
      counts();
      EXPECT_EQ(Must(engine.Control("other", Action::kDelete)), 1500);
    }
  });
  for (int round = 0; round < 5; ++round) {
    for (const Action action : {Action::kPause, Action::kResume, Action::kCancel, Action::kRetry}) {
      Must(engine.Control("e", action));
      EXPECT_LE(engine.roster().workers.size(), threads.size());
    }
  }
  RunCounts runs;
  while ((runs = counts())[RunStatus::kPending] + runs[RunStatus::kRunning] > 0) {
    Must(engine.health());
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  EXPECT_EQ(runs[RunStatus::kFailed], 3 * (kSeeds / 7));
  EXPECT_EQ(runs[RunStatus::kDone], 3 * (kSeeds - kSeeds / 7));
}

TEST(Query, RunsOnAThreadOfItsOwnAndEndsAtItsLimit) {
  int64_t rows = 0;
  const auto ask = [&rows](const std::string& sql, std::optional<QueryLimits> limits) {
    return SendQuery(
        "", "WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c" + sql, limits,
        {[] { return false; },
         [&rows](const v1::Rows& part) { return (rows += part.rows_size()) < 100'000; }});
  };
  Must(ask(" WHERE i < 90000) SELECT i FROM c", std::nullopt));
  EXPECT_EQ(rows, 90'000);
  EXPECT_TRUE(absl::IsCancelled(ask(") SELECT i FROM c", std::nullopt)));
  // Each row takes long, in few steps. All would take hours.
  EXPECT_TRUE(absl::IsDeadlineExceeded(ask(
      " WHERE i < 1e6) SELECT sum(length(replace(hex(zeroblob(1500000 + i)), '0', '1'))) FROM c",
      QueryLimits{.time = absl::Milliseconds(100)})));
}

}  // namespace
}  // namespace flowgrid

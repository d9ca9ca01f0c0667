#include "coordinator/dispatch/engine.h"

#include <condition_variable>
#include <deque>
#include <mutex>

#include "tests/support/expect.h"
#include "tests/support/files.h"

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

  v1::CoordinatorMessage Next() {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [this] { return !messages_.empty(); });
    v1::CoordinatorMessage first = std::move(messages_.front());
    messages_.pop_front();
    return first;
  }

 private:
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::deque<v1::CoordinatorMessage> messages_;
};

constexpr int kRuns = 3000;

absl::Status AddRuns(StoreWriter& store) {
  Plan plan{.experiment = "e",
            .source = "",
            .instances = {},
            .variants = {},
            .grid_variants = {},
            .seeds = Seeds(kRuns),
            .warnings = {}};
  plan.instances.push_back(
      {"i", {}, "{}", {"digest", {2, 2}}, std::make_shared<std::vector<Problem>>(1), {}});
  plan.variants.push_back({0, "x", 1, "{}", {BudgetKind::kCpuMs, "10"}, "", "x"});
  plan.grid_variants.push_back(
      {0, false, std::make_shared<BudgetBySize>(BudgetBySize{{{2, 2}, {BudgetKind::kCpuMs, 10}}})});
  Spool documents;
  Must(documents.Put("digest", "unused"));
  return store.ApplyPlan(plan, documents).status();
}

// Reports an error for each run, and leaves after a few messages.
void WorkForAWhile(Engine& engine) {
  const auto link = std::make_shared<Mailbox>();
  v1::WorkerMessage message;
  message.mutable_hello()->set_slots(1);
  v1::Algorithm& algorithm = *message.mutable_hello()->add_algorithms();
  algorithm.set_name("x");
  algorithm.set_version(1);
  // A hello and a result each get an answer.
  for (int turn = 0; turn < 5 && (turn == 0 || message.results_size() > 0); ++turn) {
    message.set_leaving(true);
    engine.Post({link, std::exchange(message, {})});
    const v1::CoordinatorMessage answer = link->Next();
    for (const v1::Assignment& assignment : answer.assignments()) {
      v1::RunResult& result = *message.add_results();
      *result.mutable_key() = assignment.key();
      result.set_error("reported");
    }
  }
  engine.Post({link, std::nullopt});
}

TEST(Engine, AccountsForEveryRunWhileWorkersReadersAndCommandsCompete) {
  const Scratch scratch;
  const std::string path = scratch.Path("r.db");
  Engine engine(Must(StoreWriter::Open(path)), {.log_workers = false});
  Must(engine.Apply(AddRuns));
  const auto is_over = [&path] {
    const RunCounts runs = Must(Must(StoreReader::Open(path)).ReadProgress("e"))[0].runs;
    EXPECT_EQ(runs.total(), kRuns);
    return runs[RunStatus::kFailed] == kRuns;
  };
  std::vector<std::jthread> workers(4);
  for (std::jthread& worker : workers) {
    worker = std::jthread([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) WorkForAWhile(engine);
    });
  }
  for (int round = 0; round < 5; ++round) {
    for (const Action action : {Action::kPause, Action::kResume, Action::kCancel, Action::kRetry}) {
      Must(engine.Control("e", action));
      EXPECT_LE(engine.roster().workers.size(), workers.size());
    }
  }
  while (!is_over()) Must(engine.health());
}

}  // namespace
}  // namespace flowgrid

#include "worker/worker.h"

#include <atomic>
#include <cstdlib>
#include <map>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "common/base/log.h"
#include "common/base/status.h"
#include "common/base/version.h"
#include "common/rpc/instance_fetcher.h"
#include "common/rpc/messages.h"
#include "common/shop/instance_cache.h"
#include "common/text/words.h"
#include "worker/connection.h"
#include "worker/machine.h"
#include "worker/run_board.h"
#include "worker/solvers/execute.h"
#include "worker/watchdog.h"

namespace flowgrid {
namespace {

constexpr size_t kInstanceCacheBytes = size_t{512} << 20;

v1::Hello HelloOf(const WorkerOptions& options) {
  v1::Hello hello;
  hello.set_name(options.name.empty() ? DefaultWorkerName() : options.name);
  hello.set_slots(options.slots);
  hello.set_cpu_model(CpuModel());
  hello.set_flowgrid_version(kVersion);
  for (const Algorithm& algorithm : options.catalog)
    *hello.add_algorithms() = ToProto(algorithm.spec);
  return hello;
}

// Any other failure to fetch is the fault of the network or of the coordinator, not of the run.
bool IsFinal(const absl::Status& status) {
  return status.ok() || absl::IsNotFound(status) || absl::IsDataLoss(status) ||
         absl::IsInvalidArgument(status);
}

// The run limit is the user's choice, and another try would pass it too.
v1::RunResult ResultOf(Watchdog::Hang hang, bool timed) {
  v1::RunResult result;
  if (hang == Watchdog::Hang::kStalled) {
    result.set_hang("it stopped using the processor");
  } else if (timed) {
    result.set_hang("it went on long after its budget");
  } else {
    result.set_error("the solver passed the worker's run limit");
  }
  return result;
}

}  // namespace

class Worker::Slots {
 public:
  explicit Slots(WorkerOptions options) : options_(std::move(options)) {
    connection_ = std::make_unique<Connection>(options_.coordinator, HelloOf(options_),
                                               options_.quiet, board_);
    for (int slot = 0; slot < options_.slots; ++slot)
      threads_.emplace_back([this, slot] { Work(slot); });
  }

  ~Slots() {
    board_.Close();
    bool stopped = false;
    {
      const absl::MutexLock lock(&mutex_);
      stopped =
          mutex_.AwaitWithTimeout(absl::Condition(this, &Slots::AllEnded), options_.stop_time);
    }
    connection_->Leave();
    if (const int64_t left = board_.unacknowledged(); left > 0) {
      Log("could not deliver ", Count(left, "result"), "; those runs will be dealt again");
    }
    if (!stopped) {
      Log("a solver does not stop, so this process ends; start it again to carry on");
      std::_Exit(1);
    }
    for (std::thread& thread : threads_) thread.join();
  }

  absl::Duration idle_time() const { return board_.idle_time(); }

  absl::Status health() const {
    const absl::MutexLock lock(&mutex_);
    for (const auto& [slot, since] : hung_since_) {
      if (absl::Now() - since > options_.stop_time)
        return absl::AbortedError("a hung solver keeps its slot");
    }
    return unfit_.ok() ? connection_->health() : unfit_;
  }

 private:
  bool AllEnded() const ABSL_SHARED_LOCKS_REQUIRED(mutex_) { return ended_ == options_.slots; }

  void Work(int slot) {
    while (const std::optional<RunBoard::Task> task = board_.Take()) {
      const absl::StatusOr<Execution> execution = Perform(slot, *task);
      if (execution.ok() ? execution->cancelled : absl::IsCancelled(execution.status())) continue;
      if (absl::IsUnavailable(execution.status())) {
        // This machine would fail every further run as quickly. Others get them when it has left.
        const absl::MutexLock lock(&mutex_);
        unfit_ = execution.status();
        break;
      }
      v1::RunResult result;
      if (!execution.ok()) {
        result.set_error(Printable(execution.status().message()));
      } else if (!execution->invalid.empty()) {
        result.set_invalid(Printable(execution->invalid));
      } else {
        *result.mutable_outcome() = ToProto(execution->outcome);
      }
      board_.Complete(*task, std::move(result));
    }
    const absl::MutexLock lock(&mutex_);
    ++ended_;
  }

  absl::StatusOr<Execution> Perform(int slot, const RunBoard::Task& task) {
    ASSIGN_OR_RETURN(const RunSpec run, FromProto(task.assignment.spec()));
    const auto fetch = [&] { return FetchInstance(connection_->channel(), run.instance_digest); };
    while (!*task.stop) {
      const auto instance = instances_.Get(run.instance_digest, fetch);
      if (instance.ok()) return ExecuteWatched(slot, task, run, **instance);
      if (IsFinal(instance.status())) return instance.status();
      if (board_.AbandonIfDisconnected(task.assignment.key())) break;
      absl::SleepFor(absl::Milliseconds(100));
    }
    return absl::CancelledError("the run was given up");
  }

  absl::StatusOr<Execution> ExecuteWatched(int slot, const RunBoard::Task& task, const RunSpec& run,
                                           const Instance& instance) {
    const absl::Cleanup freed = [&] {
      const absl::MutexLock lock(&mutex_);
      hung_since_.erase(slot);
    };
    // An external solver has limits of its own. Its slot wakes often, so it never looks stalled.
    const bool timed = run.budget.kind == BudgetKind::kCpuMs;
    const absl::Duration limit =
        timed ? absl::Milliseconds(2 * run.budget.amount) + options_.patience : options_.run_limit;
    const Watchdog::Watch watch(watchdog_, limit, [&](Watchdog::Hang hang) {
      board_.Complete(task, ResultOf(hang, timed));
      const absl::MutexLock lock(&mutex_);
      hung_since_[slot] = absl::Now();
    });
    return Execute(options_.catalog, run, instance,
                   {.cancel = task.stop.get(),
                    .limit_cpu_ms = absl::ToDoubleMilliseconds(options_.run_limit)});
  }

  const WorkerOptions options_;
  RunBoard board_;
  InstanceCache instances_{kInstanceCacheBytes};
  mutable absl::Mutex mutex_;
  int ended_ ABSL_GUARDED_BY(mutex_) = 0;
  absl::Status unfit_ ABSL_GUARDED_BY(mutex_);
  std::map<int, absl::Time> hung_since_ ABSL_GUARDED_BY(mutex_);  // By slot.
  Watchdog watchdog_{options_.patience};
  std::unique_ptr<Connection> connection_;
  std::vector<std::thread> threads_;
};

Worker::Worker(WorkerOptions options) : slots_(std::make_unique<Slots>(std::move(options))) {}

Worker::~Worker() = default;

absl::Duration Worker::idle_time() const { return slots_->idle_time(); }

absl::Status Worker::health() const { return slots_->health(); }

}  // namespace flowgrid

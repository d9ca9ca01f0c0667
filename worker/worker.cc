#include "worker/worker.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <map>
#include <optional>
#include <random>
#include <thread>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "common/base/log.h"
#include "common/base/status.h"
#include "common/base/version.h"
#include "common/rpc/messages.h"
#include "common/text/words.h"
#include "worker/connection.h"
#include "worker/instance_source.h"
#include "worker/machine.h"
#include "worker/run_board.h"
#include "worker/solvers/execute.h"
#include "worker/watchdog.h"

namespace flowgrid {
namespace {

v1::Hello HelloOf(const WorkerOptions& options) {
  v1::Hello hello;
  hello.set_name(options.name.empty() ? DefaultWorkerName() : options.name);
  hello.set_slots(options.slots);
  hello.set_cpu_model(CpuModel());
  hello.set_flowgrid_version(kVersion);
  std::random_device entropy;
  hello.set_process(uint64_t{entropy()} << 32 | entropy() | 1);
  for (const Algorithm& algorithm : options.catalog)
    *hello.add_algorithms() = ToProto(algorithm.spec);
  return hello;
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
    connection_.Leave();
    if (const int64_t left = board_.unacknowledged(); left > 0) {
      Log("could not deliver ", Count(left, "result"), "; those runs will be handed out again");
    }
    if (!stopped) {
      Log("a solver does not stop, so this process ends; start it again to carry on");
      std::_Exit(1);
    }
    for (std::thread& thread : threads_) thread.join();
  }

  absl::Duration idle_time() const { return board_.idle_time(); }

  Leisure CheckLeisure(absl::Duration no_work, absl::Duration outage) {
    return board_.CheckLeisure(no_work, outage);
  }

  absl::Status health() const {
    const absl::MutexLock lock(&mutex_);
    for (const auto& [slot, since] : hung_since_) {
      if (absl::Now() - since > options_.stop_time)
        return absl::AbortedError("a hung solver keeps its slot");
    }
    return unfit_.ok() ? connection_.health() : unfit_;
  }

 private:
  bool AllEnded() const ABSL_SHARED_LOCKS_REQUIRED(mutex_) { return ended_ == options_.slots; }

  void Work(int slot) {
    while (const std::optional<RunBoard::Task> task = board_.Take()) {
      SolverLog log;
      const absl::StatusOr<Execution> execution = Perform(slot, *task, log);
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
      if (!log.out.empty() || !log.err.empty()) {
        result.mutable_log()->set_out(std::move(log.out));
        result.mutable_log()->set_err(std::move(log.err));
      }
      board_.Complete(*task, std::move(result));
    }
    const absl::MutexLock lock(&mutex_);
    ++ended_;
  }

  // A failure to fetch is never the run's.
  absl::StatusOr<Execution> Perform(int slot, const RunBoard::Task& task, SolverLog& log) {
    ASSIGN_OR_RETURN(const RunSpec run, FromProto(task.assignment.spec()));
    for (absl::Duration pause = absl::Milliseconds(50); !*task.stop;) {
      const auto instance = instances_.Get(run.instance_digest, *task.stop);
      if (instance.ok()) return ExecuteWatched(slot, task, run, **instance, log);
      if (absl::IsDataLoss(instance.status()))
        return absl::UnavailableError(instance.status().message());
      if (board_.AbandonIfDisconnected(task.assignment.key())) break;
      absl::SleepFor(pause);
      pause = std::min(2 * pause, absl::Seconds(1));
    }
    return absl::CancelledError("the run was given up");
  }

  absl::StatusOr<Execution> ExecuteWatched(int slot, const RunBoard::Task& task, const RunSpec& run,
                                           const Instance& instance, SolverLog& log) {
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
                    .limit_cpu_ms = absl::ToDoubleMilliseconds(options_.run_limit),
                    .log = &log});
  }

  const WorkerOptions options_;
  RunBoard board_;
  mutable absl::Mutex mutex_;
  int ended_ ABSL_GUARDED_BY(mutex_) = 0;
  absl::Status unfit_ ABSL_GUARDED_BY(mutex_);
  std::map<int, absl::Time> hung_since_ ABSL_GUARDED_BY(mutex_);  // By slot.
  Watchdog watchdog_{options_.patience};
  Connection connection_{options_.coordinator, HelloOf(options_), options_.quiet, board_};
  InstanceSource instances_{connection_};
  std::vector<std::thread> threads_;
};

Worker::Worker(WorkerOptions options) : slots_(std::make_unique<Slots>(std::move(options))) {}

Worker::~Worker() = default;

absl::Duration Worker::idle_time() const { return slots_->idle_time(); }

Leisure Worker::CheckLeisure(absl::Duration no_work, absl::Duration outage) const {
  return slots_->CheckLeisure(no_work, outage);
}

absl::Status Worker::health() const { return slots_->health(); }

}  // namespace flowgrid

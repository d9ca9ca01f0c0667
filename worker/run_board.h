// The runs in a worker's hands, from their arrival until their result is acknowledged. It is where
// the slots and the connection meet, and all the state that a worker has. Thread-safe.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/synchronization/mutex.h"
#include "absl/time/clock.h"
#include "absl/time/time.h"
#include "flowgrid/v1/workers.pb.h"
#include "worker/leisure.h"

namespace flowgrid {

class RunBoard {
 public:
  struct Task {
    v1::Assignment assignment;
    // Set when the run is withdrawn or has its result, and when the board is closed.
    std::shared_ptr<std::atomic<bool>> stop;
  };

  // For slots. Waits for a run; returns nothing once the board is closed.
  std::optional<Task> Take();
  // Does nothing if the run was withdrawn, or has a result already.
  void Complete(const Task& task, v1::RunResult result);
  // Between two streams a run can be given up: the next hello will not claim it.
  bool AbandonIfDisconnected(const v1::RunKey& key);

  // A stream starts: every unacknowledged result is due again. Lists the runs held in `hello`.
  void Connect(v1::Hello& hello);
  // Runs that have not started are dropped, since the coordinator deals them again.
  void Disconnect();
  void Receive(v1::CoordinatorMessage message);
  // Waits for results to send, and gives an empty message if none come in time. Returns nothing
  // after Disconnect, or after Drain once all results are acknowledged and it has taken its leave.
  std::optional<v1::WorkerMessage> NextMessage(absl::Duration timeout);

  // No more runs start, and those that are running are told to stop.
  void Close();
  // No more results will come.
  void Drain();

  // Zero while a run is waiting or running.
  absl::Duration idle_time() const;
  int64_t unacknowledged() const;
  // Once it has been called, an idle board asks the coordinator for signs of life.
  Leisure CheckLeisure(absl::Duration no_work, absl::Duration outage);

 private:
  using Key = std::pair<int64_t, uint64_t>;
  static Key KeyOf(const v1::RunKey& key) { return {key.id(), key.ticket()}; }

  bool CanTake() const ABSL_SHARED_LOCKS_REQUIRED(mutex_) { return closed_ || !waiting_.empty(); }
  bool IsIdle() const ABSL_SHARED_LOCKS_REQUIRED(mutex_) {
    return waiting_.empty() && running_.empty();
  }
  bool StreamIsOver() const ABSL_SHARED_LOCKS_REQUIRED(mutex_) {
    return !connected_ || (results_.empty() && (dismissed_ || (draining_ && said_goodbye_)));
  }
  bool HasNews() const ABSL_SHARED_LOCKS_REQUIRED(mutex_) {
    return StreamIsOver() || !unsent_.empty() || (draining_ && !said_goodbye_) || ping_is_due_;
  }
  bool NeedsMore() const ABSL_SHARED_LOCKS_REQUIRED(mutex_) {
    return closed_ || unsent_.size() >= waiting_.size();
  }

  mutable absl::Mutex mutex_;
  std::deque<v1::Assignment> waiting_ ABSL_GUARDED_BY(mutex_);
  std::map<Key, std::shared_ptr<std::atomic<bool>>> running_ ABSL_GUARDED_BY(mutex_);
  absl::flat_hash_map<Key, std::string> results_ ABSL_GUARDED_BY(mutex_);  // Serialised.
  std::deque<Key> unsent_ ABSL_GUARDED_BY(mutex_);
  absl::Time last_busy_ ABSL_GUARDED_BY(mutex_) = absl::Now();
  bool connected_ ABSL_GUARDED_BY(mutex_) = false;
  bool closed_ ABSL_GUARDED_BY(mutex_) = false;
  bool draining_ ABSL_GUARDED_BY(mutex_) = false;
  bool said_goodbye_ ABSL_GUARDED_BY(mutex_) = false;

  // What is known of the coordinator.
  absl::Time last_heard_ ABSL_GUARDED_BY(mutex_) = absl::Now();
  std::optional<absl::Time> welcomed_at_ ABSL_GUARDED_BY(mutex_);  // On this stream.
  bool dismissed_ ABSL_GUARDED_BY(mutex_) = false;                 // This stream has had a goodbye.
  bool has_retired_ ABSL_GUARDED_BY(mutex_) = false;               // Its last word was one.
  bool answers_pings_ ABSL_GUARDED_BY(mutex_) = false;
  bool wants_pings_ ABSL_GUARDED_BY(mutex_) = false;
  bool ping_is_due_ ABSL_GUARDED_BY(mutex_) = false;
  absl::Time last_ping_ ABSL_GUARDED_BY(mutex_) = absl::InfinitePast();
};

}  // namespace flowgrid

// The connected workers: takes in what they say, checks and stores their results, and deals them
// runs. It belongs to the engine's thread.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "common/shop/instance_cache.h"
#include "coordinator/dispatch/dispatcher.h"
#include "coordinator/store/writer.h"
#include "flowgrid/v1/workers.pb.h"

namespace flowgrid {

// The way back to a worker. Its methods are thread-safe, do not block, and do nothing once the
// stream has ended.
class WorkerLink {
 public:
  virtual ~WorkerLink() = default;
  virtual void Send(v1::CoordinatorMessage message) = 0;
  virtual void Cut() = 0;
};

struct WorkerEvent {
  std::shared_ptr<WorkerLink> link;
  std::optional<v1::WorkerMessage> message;  // Without one, the stream has ended.
};

struct Roster {
  std::vector<WorkerFacts> workers;
  std::set<SolverId> solvers;  // That any of them has.
};

struct PoolOptions {
  // A worker that is silent for this long loses its runs.
  absl::Duration lease_time = absl::Seconds(30);
  // If set, the runs of other experiments are not dealt.
  std::string only_experiment = {};
  bool log_workers = true;
};

class Pool {
 public:
  Pool(StoreWriter& store, PoolOptions options);

  // Call it at the start, and after runs were added.
  absl::Status OpenQueues();

  // Handles the events in one transaction, and answers only after its commit. After
  // an error the pool is out of step with the store, and must not be used again.
  absl::Status Turn(const std::vector<WorkerEvent>& events, absl::Time now);

  // Changes the store, and stops the solvers that this concerns. Call OpenQueues afterwards.
  absl::StatusOr<int64_t> Control(const std::string& experiment, Action action);
  // From now on a stream that ends casts no suspicion on its runs, and nothing is dealt.
  void Close() { closing_ = true; }

  Roster MakeRoster() const;
  // Changes whenever a worker comes or goes.
  int64_t roster_version() const { return roster_version_; }

 private:
  struct Member {
    std::shared_ptr<WorkerLink> link;
    WorkerFacts facts;
    int64_t stored_id = 0;
    bool leaving = false;
    std::deque<v1::CoordinatorMessage> outbox;  // Sent at the end of the turn.
  };

  absl::StatusOr<std::vector<QueuedRun>> ReadPending(int64_t queue, RunId after);
  // Nothing if the key is not one of this database, or if the run is finished.
  absl::StatusOr<std::optional<StoredRun>> FindUnfinished(const v1::RunKey& key);
  absl::Status Handle(const WorkerEvent& event, absl::Time now);
  absl::Status Admit(const std::shared_ptr<WorkerLink>& link, const v1::Hello& hello,
                     absl::Time now);
  absl::Status Dismiss(WorkerId id, const char* why);
  absl::Status CountLoss(RunId id, const Member& member);
  absl::Status CountHang(WorkerId id, const StoredRun& run, const std::string& how);
  absl::Status FailForLosses(const StoredRun& run, std::optional<int64_t> worker);
  absl::Status Accept(WorkerId id, const v1::RunResult& result);
  absl::Status AcceptOutcome(WorkerId id, const QueuedRun& queued, RunOutcome outcome);
  void Finish(const QueuedRun& run, WorkerId finisher, std::optional<double> cpu_ms);
  absl::Status Deal();
  // The message being put together for the worker.
  v1::CoordinatorMessage& MessageTo(WorkerId id);
  void Withdraw(const Lease& lease);

  StoreWriter& store_;
  const PoolOptions options_;
  Dispatcher dispatcher_;
  InstanceCache instances_;
  std::map<WorkerId, Member> members_;
  std::map<const WorkerLink*, WorkerId> by_link_;
  std::set<WorkerId> addressed_;  // Those with something in their outbox.
  int64_t roster_version_ = 0;
  bool closing_ = false;
};

}  // namespace flowgrid

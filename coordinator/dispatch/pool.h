// The connected workers: takes in what they say, has their results checked, stores them, and deals
// them runs. It belongs to the engine's thread.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "coordinator/dispatch/dispatcher.h"
#include "coordinator/dispatch/result_checker.h"
#include "coordinator/dispatch/triage.h"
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
  struct Entry {
    WorkerFacts facts;
    std::vector<std::string> sick_for;
  };

  std::vector<Entry> workers;
  // The solvers that any of them has, and whether one of those is not sick for it.
  std::map<SolverId, bool> solvers;
  bool knows_tardiness = false;  // Whether any of them does.
};

struct PoolOptions {
  // A worker that is silent for this long loses its runs.
  absl::Duration lease_time = absl::Seconds(30);
  // If set, the runs of other experiments are not dealt.
  std::string only_experiment = {};
  bool log_workers = true;
  // Workers of an earlier coordinator may be about to reconnect.
  bool expects_workers = false;
};

class Pool {
 public:
  Pool(StoreWriter& store, ResultChecker& checker, PoolOptions options);

  // Call it first.
  absl::Status Start(absl::Time now);
  // Call it after runs were added or revived.
  absl::Status OpenQueues();

  // Handles the events and the checked claims in one transaction, and answers only after its
  // commit. After an error the pool is out of step with the store, and must not be used again.
  absl::Status Turn(std::vector<WorkerEvent> events, std::vector<CheckedClaim> checked,
                    absl::Time now);

  // Stops the solvers of an experiment, and forgets its runs. For one that is about to be swept.
  void Detach(int64_t experiment);
  // The same for the runs that are about to be dropped. The others that workers hold go on, but no
  // more are dealt until EndDrop and OpenQueues.
  void BeginDrop(int64_t experiment, RunPredicate dropped);
  void EndDrop() { being_dropped_ = nullptr; }
  // Gives the solvers of an experiment a new chance on every worker. Inside a transaction.
  absl::Status Pardon(int64_t experiment);
  // Says goodbye. From now on a stream that ends casts no suspicion on its runs, and nothing is
  // dealt.
  void Close();

  bool deals_only(const std::string& experiment) const {
    return !experiment.empty() && options_.only_experiment == experiment;
  }
  bool is_checking() const { return !checking_.empty(); }
  Roster MakeRoster() const;
  // Changes whenever the roster does.
  int64_t roster_version() const { return roster_version_; }

 private:
  // From the second, the run has a worker to itself, so the last three can be nobody else's fault.
  static constexpr int kLossesToFail = 5;

  struct Member {
    std::shared_ptr<WorkerLink> link;
    WorkerFacts facts;
    int64_t stored_id = 0;
    uint64_t process = 0;
    std::shared_ptr<Node> node;
    std::set<SolverId> killed_at_budget;  // Its external solvers, if it gives them no overtime.
    bool leaving = false;
    std::deque<v1::CoordinatorMessage> outbox;  // Sent at the end of the turn.
  };
  // A result between its arrival and its verdict. The run is `running`, and has no lease.
  struct Checking {
    int64_t serial = 0;
    QueuedRun run;
    WorkerId sender = 0;
    std::shared_ptr<Node> node;
    int64_t stored_worker = 0;
    SolverLog log;
    int64_t weight = 0;
    std::vector<WorkerId> later_senders = {};  // To acknowledge too.
  };
  // What a lost worker's runs were charged, in case it comes back.
  struct Loss {
    absl::Time time;
    std::vector<std::pair<QueuedRun, int>> charges;
  };

  // pool.cc: turns, dealing and messages.
  static QueuedRun Queued(StoredRun run);
  absl::StatusOr<std::vector<QueuedRun>> ReadPending(int64_t queue, RunId after);
  // Nothing if the key is not one of this database, or if the run is finished.
  absl::StatusOr<std::optional<QueuedRun>> FindUnfinished(const v1::RunKey& key);
  // What Detach and BeginDrop share.
  void Forget(int64_t experiment, const std::vector<Lease>& ended, const RunPredicate& unwanted);
  absl::Status Handle(WorkerEvent& event);
  absl::Status Deal();
  // The message being put together for the worker.
  v1::CoordinatorMessage& MessageTo(WorkerId id);
  void Withdraw(WorkerId id, RunId run, uint64_t ticket);
  void Acknowledge(WorkerId id, RunId run, uint64_t ticket);

  // pool_members.cc: workers that come, go or hang.
  absl::Status Admit(const std::shared_ptr<WorkerLink>& link, const v1::Hello& hello);
  // Returns why the worker is refused, if it is.
  absl::StatusOr<std::optional<std::string>> LearnSolversOf(const v1::Hello& hello);
  void Refuse(WorkerLink& link, const std::string& name, const std::string& why) const;
  absl::Status AdoptHeld(WorkerId id, const v1::Hello& hello);
  // With `cut`, its stream is ended too.
  absl::Status Dismiss(WorkerId id, const char* why, bool cut = true);
  absl::Status Charge(QueuedRun run, int losses, int64_t stored_worker);
  absl::Status FailForLosses(const QueuedRun& run, std::optional<int64_t> stored_worker);
  absl::Status CountHang(WorkerId id, QueuedRun run, const std::string& how);

  // pool_results.cc: results and failures.
  absl::Status Accept(WorkerId id, v1::RunResult& result,
                      const std::shared_ptr<v1::WorkerMessage>& owner);
  absl::Status StartCheck(WorkerId id, const QueuedRun& run, v1::RunResult& result,
                          const std::shared_ptr<v1::WorkerMessage>& owner);
  void AddWeight(int64_t queue, int64_t weight);
  Checking EndCheck(RunId run);
  absl::Status Conclude(CheckedClaim& claim);
  absl::Status NoteSuccess(Node& node, const QueuedRun& queued);
  // In this log, and in the worker's own.
  void Announce(const std::string& worker, const std::string& news);
  absl::Status Fail(const std::shared_ptr<Node>& node, const QueuedRun& run, const RunFault& fault);
  absl::Status SettleDoubts();

  StoreWriter& store_;
  ResultChecker& checker_;
  const PoolOptions options_;
  Triage triage_;
  Dispatcher dispatcher_;
  absl::Time now_;  // Of this turn.
  std::map<WorkerId, Member> members_;
  std::map<const WorkerLink*, WorkerId> by_link_;
  std::set<WorkerId> addressed_;     // Those with something in their outbox.
  std::map<uint64_t, Loss> losses_;  // By process.
  absl::flat_hash_map<RunId, Checking> checking_;
  absl::flat_hash_map<int64_t, int64_t> weight_by_queue_;  // Of the results being checked.
  std::vector<Claim> new_claims_;
  RunPredicate being_dropped_;  // Null unless a drop is under way.
  int64_t last_serial_ = 0;
  absl::Time next_settlement_ = absl::InfinitePast();
  int64_t roster_version_ = 0;
  bool closing_ = false;
};

}  // namespace flowgrid

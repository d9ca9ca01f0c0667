// Decides which worker gets which run. A plain state machine: it has no thread, clock, network or
// database of its own, and holds only a window of the pending runs.
//
// A run is leased to at most one worker. Long runs go out one per free slot, so that no worker
// hoards the tail of a grid. Short ones go out ahead of need, so that no slot waits for the
// network. A run that is suspected of killing workers gets a worker to itself.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "coordinator/store/records.h"

namespace flowgrid {

using RunId = int64_t;
using WorkerId = int64_t;

struct QueuedRun {
  RunId id = 0;
  int64_t queue = 0;
  std::optional<double> budget_ms;
  // Without such a budget, runs of one kind are expected to take as long as each other.
  std::pair<int64_t, int64_t> kind;
  bool suspect = false;
  uint64_t ticket = 0;  // Comes back in its leases.
  // As it was read. Its losses and its cell's bound may have changed since.
  std::shared_ptr<const StoredRun> stored = nullptr;
};

struct Lease {
  WorkerId worker = 0;
  RunId run = 0;
  uint64_t ticket = 0;
};

class Dispatcher {
 public:
  // The next pending runs of a queue with ids above `after`, in order; none at its end.
  using Source = std::function<absl::StatusOr<std::vector<QueuedRun>>(int64_t queue, RunId after)>;

  Dispatcher(Source source, absl::Duration lease_time)
      : source_(std::move(source)), lease_time_(lease_time) {}

  // Announces a queue, or that it has changed. A paused one deals nothing.
  void OpenQueue(int64_t id, int64_t experiment, SolverId solver, bool paused = false);
  // Forgets the experiment's queues, and returns the leases that this ends.
  std::vector<Lease> CloseExperiment(int64_t experiment);

  void AddWorker(WorkerId id, int slots, std::set<SolverId> solvers, absl::Time now);
  // Renews all the worker's leases.
  void Heard(WorkerId id, absl::Time now);
  // The workers that have been silent for too long. The caller removes them.
  std::vector<WorkerId> Expired(absl::Time now) const;
  // Returns its runs, which are the next to be dealt.
  std::vector<RunId> RemoveWorker(WorkerId id);
  // Those that some worker has.
  std::set<SolverId> AvailableSolvers() const;

  // Ends the lease, so that the run is dealt again. False if it is not this worker's.
  bool TakeBack(WorkerId worker, RunId run);
  // Makes a suspect of a run that is taken back, or that RemoveWorker has returned.
  void Suspect(QueuedRun run);

  // Leases an unfinished run to a worker that is executing it already, unless another has it.
  bool Adopt(WorkerId worker, const QueuedRun& run);
  // The run has a result, from whichever worker. The source must not offer it again. Returns the
  // worker that had the lease.
  std::optional<WorkerId> Finish(const QueuedRun& run, std::optional<double> cpu_ms);

  // Null unless some worker has the run. Valid until the next change.
  const QueuedRun* FindLeased(RunId run) const;

  // Hands out runs, a round at a time, until no worker has room. Experiments share evenly.
  absl::StatusOr<std::vector<Lease>> Deal();

 private:
  struct Queue {
    int64_t experiment = 0;
    SolverId solver;
    std::map<RunId, QueuedRun> window;
    std::map<RunId, QueuedRun> suspects;
    RunId read_up_to = 0;
    bool paused = false;
    bool exhausted = false;
  };
  struct Worker {
    int slots = 0;
    std::set<SolverId> solvers;
    absl::Time heard;
    absl::flat_hash_set<RunId> runs;
    int64_t expected_us = 0;  // Of all its runs.
    bool has_suspect = false;
  };
  struct Held {
    WorkerId worker = 0;
    QueuedRun run;
    int64_t expected_us = 0;
  };

  // Returns the workers that may get nothing else, since they hold a suspect or are emptying for
  // one.
  std::set<WorkerId> DealSuspects(std::vector<Lease>& dealt);
  void Shelve(const QueuedRun& run);
  absl::Status Refill(int64_t id, Queue& queue);
  absl::StatusOr<std::optional<QueuedRun>> NextFor(const Worker& worker);
  int64_t ExpectedMicroseconds(const QueuedRun& run) const;
  static bool HasRoom(const Worker& worker, int64_t expected_us);
  void Grant(WorkerId worker, const QueuedRun& run);
  void Revoke(RunId run);

  Source source_;
  absl::Duration lease_time_;
  std::map<int64_t, Queue> queues_;
  std::map<WorkerId, Worker> workers_;
  std::map<SolverId, int> workers_with_;  // So that a large pool need not be scanned.
  absl::flat_hash_map<RunId, Held> leases_;
  absl::flat_hash_map<int64_t, int64_t> leases_by_experiment_;
  absl::flat_hash_map<std::pair<int64_t, int64_t>, double> recent_cpu_ms_;
};

}  // namespace flowgrid

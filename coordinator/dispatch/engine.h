// The one thread that changes the store. Everything that arrives while it commits goes into its
// next transaction, so commits group themselves under load. It only writes: results are checked on
// other threads, and a bulk change is a series of short slices, driven by its caller's thread.
#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/status.h"
#include "coordinator/dispatch/pool.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/reader_pool.h"
#include "coordinator/store/spool.h"
#include "coordinator/store/writer.h"

namespace flowgrid {

// Thread-safe.
class Engine {
 public:
  using Change = absl::FunctionRef<absl::Status(StoreWriter&)>;

  Engine(std::unique_ptr<StoreWriter> store, PoolOptions options);
  ~Engine();

  // Returns at once.
  void Post(WorkerEvent event);

  // Makes a short change in a transaction between two turns of the pool, and waits for it.
  absl::Status Apply(Change change);

  // Stores all of a plan or nothing, and returns the runs added. From the call of `make_plan` on,
  // nothing else adds to the store or removes from it.
  absl::StatusOr<Workload> Submit(const std::string& experiment,
                                  absl::FunctionRef<absl::StatusOr<const Plan*>()> make_plan,
                                  Spool& documents);
  // Adds a few runs in one transaction, while nothing else adds to the store or removes from it.
  absl::Status Extend(Change change);
  // Returns the runs changed; for a pause or a resumption, the pending ones.
  absl::StatusOr<int64_t> Control(const std::string& experiment, Action action);

  struct DropOrder {
    RunFilter filter;
    std::string what;  // For the experiment's history.
  };
  // From the call of `choose` on, nothing else adds to the store or removes from it.
  absl::Status Drop(const std::string& experiment,
                    absl::FunctionRef<absl::StatusOr<DropOrder>()> choose);
  absl::Status Rename(const std::string& experiment, const std::string& new_name);

  // Says goodbye to the workers, and gives them a moment to leave. Bulk changes are broken off.
  void Close();
  // Stores the results that were posted, and closes the store. See StoreWriter::Close. No other
  // call may be under way, or follow.
  absl::Status Stop();

  // For reading instances. It needs no new descriptor.
  ReaderPool& instance_readers() { return *instance_readers_; }
  Roster roster() const;

  struct Pulse {
    int64_t turns = 0;
    int64_t requests = 0;  // Turns in which a caller changed the store.
    bool closing = false;
  };
  Pulse pulse() const;
  // Waits for a request since `last`, or with `any_turn` for any turn, or until the engine closes.
  Pulse AwaitPulse(const Pulse& last, bool any_turn);
  // Not OK once results could not be stored. The engine then acknowledges nothing more.
  absl::Status health() const;

 private:
  struct Request;
  class Reservation;

  // Runs on the engine's thread, outside any transaction.
  absl::Status Call(absl::FunctionRef<absl::Status()> call);
  // After a bulk change. One that was left half done ends the engine: the next start completes it.
  absl::Status Reopen(const absl::Status& outcome);
  // The same, for a sweep that was put on record.
  absl::Status EndSweep(const absl::Status& outcome);
  Slicer MakeSlicer();
  void Loop();
  void JoinThreads();

  const std::unique_ptr<StoreWriter> store_;
  std::unique_ptr<ReaderPool> instance_readers_;
  InstanceShelf instances_;

  // Guards the members below it. ThreadSanitizer can follow it, unlike a prebuilt Abseil's.
  mutable std::mutex mutex_;
  std::condition_variable work_;
  std::condition_variable done_;
  std::vector<WorkerEvent> events_;
  std::vector<CheckedClaim> checked_;
  std::vector<Request*> requests_;
  std::set<std::string> reserved_;  // The experiments under a bulk change.
  bool store_is_reserved_ = false;
  Roster roster_;
  absl::Status health_;
  int64_t turns_ = 0;
  int64_t turns_with_requests_ = 0;
  bool closing_ = false;
  bool stopping_ = false;

  std::unique_ptr<ResultChecker> checker_;
  Pool pool_;
  std::thread thread_;
};

}  // namespace flowgrid

#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "common/shop/checker.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/file_lock.h"
#include "coordinator/store/reader.h"
#include "coordinator/store/spool.h"

namespace flowgrid {

// The only connection that writes to a store or checkpoints its log. A commit is on disk when it
// returns. It belongs to one thread at a time, and its reads see its own uncommitted writes.
class StoreWriter : public StoreReader {
 public:
  // Creates or migrates the file. Runs that were leased become pending: there is no recovery
  // other than this. With `count_losses` each counts a loss, for a process that also executes runs,
  // and so may have been killed by one.
  static absl::StatusOr<std::unique_ptr<StoreWriter>> Open(const std::string& path,
                                                           bool count_losses = false);
  // Leaves one self-contained file, unless another program is reading it.
  ~StoreWriter();

  // Adds what the plan has and the store lacks, all or nothing, and returns the runs added.
  absl::StatusOr<Workload> ApplyPlan(const Plan& plan, Spool& documents);

  // All or nothing. Returns the runs changed; for a pause or a resumption, the pending ones.
  absl::StatusOr<int64_t> Control(int64_t experiment, Action action);

  // The calls below belong inside a transaction.
  absl::Status Transact(absl::FunctionRef<absl::Status()> body) {
    return database().Transact(body);
  }

  absl::StatusOr<int64_t> RegisterWorker(const WorkerFacts& worker);
  absl::Status SaveSolver(const SolverId& solver, const std::string& definition);
  absl::Status MarkRunning(int64_t run, int64_t worker);
  absl::Status MarkPending(int64_t run);
  absl::Status SetLosses(int64_t run, int losses);
  // The first result of a run stays. Later ones change nothing.
  absl::Status SaveResult(int64_t run, int64_t worker, const RunOutcome& outcome,
                          const Score& score);
  absl::Status SaveBound(int64_t cell, double lower_bound);
  // `status` is kFailed or kInvalid.
  absl::Status SaveFault(int64_t run, std::optional<int64_t> worker, RunStatus status,
                         const std::string& cause);

 private:
  StoreWriter(std::unique_ptr<FileLock> lock, std::unique_ptr<Database> database)
      : StoreReader(std::move(database)), lock_(std::move(lock)) {}

  absl::Status SaveInstance(const InstanceFacts& facts, Spool& documents);
  // Returns the id of the cell of each of the instance's problems.
  absl::StatusOr<std::vector<int64_t>> SaveCells(int64_t experiment,
                                                 const PlannedInstance& instance);
  absl::Status SavePlan(const Plan& plan, Spool& documents, Workload& added);

  std::unique_ptr<FileLock> lock_;
};

}  // namespace flowgrid

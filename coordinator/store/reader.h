#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/analysis/experiment_results.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/database.h"
#include "coordinator/store/records.h"
#include "coordinator/store/run_filter.h"

namespace flowgrid {

// Receives the result of a statement: first the names of the columns, then each row. It must
// not wait for a client, since an open read keeps the store's log from being folded in.
class RowSink {
 public:
  virtual ~RowSink() = default;
  virtual void Columns(const std::vector<std::string>& names) = 0;
  // Why the result may mislead. It comes before the rows.
  virtual void Warn(const std::string& /*warning*/) {}
  virtual absl::Status Row(const SqlRow& row) = 0;
  // Polled while SQLite works; true abandons the statement.
  virtual bool Cancelled() = 0;
};

// Reads the store over a connection of its own, without ever blocking the writer. It belongs to
// one thread at a time. An unknown experiment, run or instance is NotFound.
class StoreReader {
 public:
  // An empty path gives an empty store.
  static absl::StatusOr<StoreReader> Open(const std::string& path);

  absl::StatusOr<int64_t> FindExperiment(const std::string& name);
  // An empty name stands for all experiments.
  absl::StatusOr<std::vector<Progress>> ReadProgress(const std::string& experiment);

  // Empty if there is no such experiment.
  absl::StatusOr<StoredExperiment> ReadExperiment(const std::string& experiment);
  // The runs of the plan that are stored already.
  absl::StatusOr<Workload> CountStored(const Plan& plan);

  absl::StatusOr<std::optional<InstanceFacts>> FindInstance(const std::string& digest);
  // Appends a part of the packed document to `bytes`, and returns how many parts there are.
  absl::StatusOr<int> ReadInstancePart(const std::string& digest, int part, std::string* bytes);
  // All its parts, for ReadInstanceDocument.
  absl::StatusOr<std::string> ReadPackedInstance(const std::string& digest);

  // The definitions that SaveSolver was given, by name and from the highest version down.
  absl::StatusOr<std::vector<std::string>> ListSolvers();

  absl::StatusOr<std::vector<StoredQueue>> ListQueues();
  absl::StatusOr<std::vector<Variant>> ListVariants(int64_t experiment);
  absl::StatusOr<int64_t> CountDoneRuns(const SolverId& solver);
  // Without an experiment, those of all.
  absl::StatusOr<std::vector<WorkerFault>> ListWorkerFaults(std::optional<int64_t> experiment);
  absl::StatusOr<bool> HasHadWorkers();

  absl::StatusOr<std::vector<StoredRun>> ListPendingRuns(int64_t queue, int64_t after, int limit);
  absl::StatusOr<StoredRun> ReadRun(int64_t id);
  absl::StatusOr<StoredResult> ReadResult(int64_t id);
  absl::StatusOr<ShopNames> ReadNames(int64_t cell);

  absl::StatusOr<ExperimentResults> ReadResults(const std::string& experiment);
  // By stored cell: those that have a reference value or a best-known one.
  absl::StatusOr<std::map<int64_t, Yardstick>> ReadYardsticks(const std::string& experiment);
  // Those of up to ten finished runs that differ from this one only in their seed. A run that made
  // no search has just its result, and one that failed has no point.
  absl::StatusOr<std::vector<Trace>> ReadTraces(int64_t run);
  absl::StatusOr<Provenance> ReadProvenance(const std::string& experiment);

  absl::Status ListRuns(const std::string& experiment, RowSink& sink,
                        const std::optional<RunFilter>& filter = {});
  // One statement of the user's, which can neither write nor reach another file.
  absl::Status Query(const std::string& sql, RowSink& sink);
  // From now on, no text, blob or row may be longer.
  void LimitValues(size_t bytes) { database_->LimitValues(bytes); }
  // Writes the store as of one moment to a new or empty file.
  absl::Status CopyTo(const std::string& path) { return database_->Run("copy_to", {path}); }
  // The database is of an older format, so this reads a copy, which does not follow its changes.
  bool reads_a_copy() const { return database_->path().empty(); }
  // For the bulk changes in this folder.
  Database& database() { return *database_; }

 protected:
  explicit StoreReader(std::unique_ptr<Database> database) : database_(std::move(database)) {}

  void CloseDatabase() { database_.reset(); }

 private:
  // By variant.
  absl::StatusOr<std::map<int64_t, std::vector<std::string>>> ReadWarnings(int64_t experiment);
  absl::Status FillProgress(int64_t experiment, Progress& progress);

  std::unique_ptr<Database> database_;
};

// How budget kinds are stored, in the order of the enumeration.
inline constexpr std::array kBudgetKindNames = {"none", "cpu_ms", "iterations"};

}  // namespace flowgrid

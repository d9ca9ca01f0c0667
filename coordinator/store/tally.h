// What a transaction changes in the totals over the runs: `progress`, and the best value, the
// worst and the bound of each cell. Writing them once costs far less than doing so for each run.
#pragma once

#include <cstdint>
#include <optional>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "common/algorithm/run_status.h"
#include "coordinator/store/database.h"

namespace flowgrid {

class Tally {
 public:
  // Runs of one queue that all have a budget in CPU time, or all have none.
  struct Runs {
    static Runs One(int64_t queue, std::optional<double> budget_ms) {
      return {queue, budget_ms.has_value(), 1, budget_ms.value_or(0)};
    }

    int64_t queue = 0;
    bool timed = false;
    int64_t count = 0;
    double budget_ms = 0;
  };

  void Add(const Runs& runs, RunStatus status, double cpu_ms = 0);
  void Remove(const Runs& runs, RunStatus status, double cpu_ms = 0);
  void Move(const Runs& runs, RunStatus from, RunStatus to, double cpu_ms = 0);
  // From a row of queue, status, timed, count and budget. Without `to`, the runs are gone.
  absl::Status MoveRow(const SqlRow& row, std::optional<RunStatus> to);
  void NoteValue(int64_t cell, double value, double bound);

  absl::Status WriteTo(Database& database) const;

 private:
  struct Change {
    int64_t runs = 0;
    double budget_ms = 0;
    double cpu_ms = 0;
  };

  struct Values {
    double best;
    double worst;
    double bound;
  };

  absl::flat_hash_map<std::tuple<int64_t, RunStatus, bool>, Change> progress_;
  absl::flat_hash_map<int64_t, Values> cells_;
};

}  // namespace flowgrid

#include "coordinator/store/tally.h"

#include <algorithm>

#include "common/base/status.h"
#include "coordinator/store/columns.h"

namespace flowgrid {

void Tally::Add(const Runs& runs, RunStatus status, double cpu_ms) {
  Change& change = progress_[{runs.queue, status, runs.timed}];
  change.runs += runs.count;
  change.budget_ms += runs.budget_ms;
  change.cpu_ms += cpu_ms;
}

void Tally::Remove(const Runs& runs, RunStatus status, double cpu_ms) {
  Add({runs.queue, runs.timed, -runs.count, -runs.budget_ms}, status, -cpu_ms);
}

void Tally::Move(const Runs& runs, RunStatus from, RunStatus to, double cpu_ms) {
  Remove(runs, from);
  Add(runs, to, cpu_ms);
}

absl::Status Tally::MoveRow(const SqlRow& row, std::optional<RunStatus> to) {
  ASSIGN_OR_RETURN(const RunStatus from, EnumAt<RunStatus>(row, 1, kRunStatusNames));
  Add({row.Integer(0), row.Int(2) != 0, -row.Integer(3), -row.Real(4)}, from);
  if (to) Add({row.Integer(0), row.Int(2) != 0, row.Integer(3), row.Real(4)}, *to);
  return absl::OkStatus();
}

void Tally::NoteValue(int64_t cell, double value, double bound) {
  Values& values = cells_.try_emplace(cell, Values{value, value, bound}).first->second;
  values.best = std::min(values.best, value);
  values.worst = std::max(values.worst, value);
}

absl::Status Tally::WriteTo(Database& database) const {
  for (const auto& [key, change] : progress_) {
    const auto& [queue, status, timed] = key;
    RETURN_IF_ERROR(database.Run("add_progress", {queue, RunStatusName(status), timed, change.runs,
                                                  change.budget_ms, change.cpu_ms}));
  }
  for (const auto& [cell, values] : cells_)
    RETURN_IF_ERROR(database.Run("improve_cell", {cell, values.best, values.worst, values.bound}));
  return absl::OkStatus();
}

}  // namespace flowgrid

#include "coordinator/store/sweeps.h"

#include <array>
#include <chrono>
#include <initializer_list>
#include <utility>
#include <vector>

#include "common/base/status.h"
#include "coordinator/store/columns.h"
#include "coordinator/store/drop.h"

namespace flowgrid {
namespace {

constexpr std::chrono::milliseconds kSliceTime(30);
// In the order of the enumeration.
constexpr std::array kActionNames = {"pause", "resume", "cancel", "retry", "delete", "drop"};

absl::Status RepeatUntilNoChange(const Slicer& slicer,
                                 std::initializer_list<const char*> statements) {
  const auto* next = statements.begin();
  return InSlices(slicer, [&](StoreWriter& store) -> absl::StatusOr<bool> {
    RETURN_IF_ERROR(store.database().Run(*next, {kRowsPerStep}));
    if (store.database().changes() == 0) ++next;
    return next != statements.end();
  });
}

// The runs with ids from `first` up to but not including `end`.
absl::StatusOr<int64_t> SweepRange(StoreWriter& store, int64_t experiment, Action action,
                                   int64_t first, int64_t end) {
  Database& database = store.database();
  const SqlArguments range = {experiment, first, end};
  if (action == Action::kRetry) {
    ASSIGN_OR_RETURN(const std::vector<int64_t> ids,
                     store.ReviveListed("list_runs_to_retry", range));
    return std::ssize(ids);
  }
  if (action == Action::kCancel) {
    RETURN_IF_ERROR(database.ForEach("sum_unfinished_runs", range, [&store](const SqlRow& row) {
      return store.tally().MoveRow(row, RunStatus::kCancelled);
    }));
  } else {
    RETURN_IF_ERROR(database.Run("delete_logs", range));
  }
  RETURN_IF_ERROR(database.Run(action == Action::kCancel ? "cancel_runs" : "delete_runs", range));
  return database.changes();
}

}  // namespace

absl::Status InSlices(const Slicer& slicer,
                      absl::FunctionRef<absl::StatusOr<bool>(StoreWriter&)> step) {
  for (bool more = true; more;) {
    RETURN_IF_ERROR(slicer([&](StoreWriter& store) {
      const auto end = std::chrono::steady_clock::now() + kSliceTime;
      do {
        ASSIGN_OR_RETURN(more, step(store));
      } while (more && std::chrono::steady_clock::now() < end);
      return absl::OkStatus();
    }));
  }
  return absl::OkStatus();
}

absl::Status DeleteUnusedInstances(const Slicer& slicer) {
  std::vector<int64_t> unused;
  RETURN_IF_ERROR(slicer([&unused](StoreWriter& store) {
    return store.database().ForEach("list_unused_instances", {}, [&unused](const SqlRow& row) {
      unused.push_back(row.Integer(0));
      return absl::OkStatus();
    });
  }));
  return InSlices(slicer, [&unused](StoreWriter& store) -> absl::StatusOr<bool> {
    if (unused.empty()) return false;
    RETURN_IF_ERROR(store.database().Run("delete_instance_part", {unused.back()}));
    if (store.database().changes() > 0) return true;
    RETURN_IF_ERROR(store.database().Run("delete_instance", {unused.back()}));
    unused.pop_back();
    return true;
  });
}

absl::Status AnnounceSweep(StoreWriter& store, int64_t experiment, Action action) {
  if (action == Action::kCancel) RETURN_IF_ERROR(store.database().Run("stop_race", {experiment}));
  if (action == Action::kRetry) RETURN_IF_ERROR(store.database().Run("reopen_race", {experiment}));
  return store.database().Run("set_sweep", {experiment, kActionNames[static_cast<size_t>(action)]});
}

absl::StatusOr<int64_t> Sweep(const Slicer& slicer, int64_t experiment, Action action) {
  if (action == Action::kDrop) return SweepDrop(slicer, experiment);
  int64_t runs = 0;
  int64_t after = 0;
  RETURN_IF_ERROR(InSlices(slicer, [&](StoreWriter& store) -> absl::StatusOr<bool> {
    Database& database = store.database();
    ASSIGN_OR_RETURN(
        const int64_t first,
        database.Integer(action == Action::kCancel ? "first_unfinished_run" : "first_run",
                         {experiment, after}));
    if (first == 0) {
      if (action != Action::kDelete) RETURN_IF_ERROR(database.Run("set_sweep", {experiment, {}}));
      return false;
    }
    ASSIGN_OR_RETURN(const int64_t changed,
                     SweepRange(store, experiment, action, first, first + kRowsPerStep));
    runs += changed;
    after = first + kRowsPerStep - 1;
    return true;
  }));
  if (action != Action::kDelete) return runs;
  RETURN_IF_ERROR(RepeatUntilNoChange(
      slicer, {"delete_race_runs", "delete_race_budgets", "delete_races", "delete_endings",
               "delete_variants", "delete_progress", "delete_worker_faults", "delete_queues",
               "delete_cells", "delete_members", "delete_submissions", "delete_edits"}));
  RETURN_IF_ERROR(DeleteUnusedInstances(slicer));
  RETURN_IF_ERROR(
      slicer([](StoreWriter& store) { return store.database().Run("delete_experiment"); }));
  return runs;
}

absl::Status UndoSubmission(const Slicer& slicer) {
  RETURN_IF_ERROR(
      RepeatUntilNoChange(slicer, {"undo_runs", "undo_variants", "undo_progress", "undo_queues",
                                   "undo_cells", "undo_members", "undo_experiments"}));
  RETURN_IF_ERROR(DeleteUnusedInstances(slicer));
  return slicer([](StoreWriter& store) { return store.database().Run("show_all_rows"); });
}

absl::Status FinishSweeps(const Slicer& slicer) {
  int64_t hidden = 0;
  std::vector<std::pair<int64_t, Action>> sweeps;
  RETURN_IF_ERROR(slicer([&](StoreWriter& store) {
    ASSIGN_OR_RETURN(hidden, store.database().Integer("has_hidden_rows"));
    return store.database().ForEach("list_sweeps", {}, [&sweeps](const SqlRow& row) {
      ASSIGN_OR_RETURN(const Action action, EnumAt<Action>(row, 1, kActionNames));
      sweeps.emplace_back(row.Integer(0), action);
      return absl::OkStatus();
    });
  }));
  if (hidden != 0) RETURN_IF_ERROR(UndoSubmission(slicer));
  for (const auto& [experiment, action] : sweeps)
    RETURN_IF_ERROR(Sweep(slicer, experiment, action).status());
  return absl::OkStatus();
}

}  // namespace flowgrid

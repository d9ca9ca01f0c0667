// What the store hands out.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/algorithm/run.h"
#include "common/algorithm/run_status.h"
#include "common/shop/checker.h"
#include "coordinator/grid/stored_race.h"

namespace flowgrid {

using SolverId = std::pair<std::string, int>;  // Algorithm and version.

struct StoredRun {
  SolverId solver() const { return {spec.algorithm, spec.version}; }
  std::optional<double> budget_ms() const {
    return spec.budget.kind == BudgetKind::kCpuMs ? std::optional(spec.budget.amount)
                                                  : std::nullopt;
  }

  int64_t id = 0;
  RunSpec spec = {};
  int64_t experiment = 0;
  int64_t queue = 0;
  int64_t variant = 0;
  int64_t cell = 0;  // Its instance and problem.
  int jobs = 0;
  int stages = 0;
  // These three are as they were when it was read.
  RunStatus status = RunStatus::kPending;
  std::optional<double> cell_bound = {};
  int losses = 0;  // Workers that vanished or hung while they executed it.
};

using RunPredicate = std::function<bool(const StoredRun&)>;

// A result that has passed the checker, with its schedule and trace as they are stored.
struct CheckedResult {
  Score score;
  RunOutcome outcome;  // Without its schedule and its trace.
  double cell_bound = 0;
  std::string sequence;
  std::optional<std::string> operations = {};
  std::optional<std::string> trace = {};
};

// Why a run has no result.
struct RunFault {
  RunStatus status = RunStatus::kFailed;  // Or kInvalid.
  std::string cause;
  std::optional<int64_t> worker = {};
  SolverLog log = {};
};

struct StoredResult {
  std::string experiment;
  std::string instance;
  std::string variant;
  RunOutcome outcome;  // Empty unless the run is done.
  std::string error = {};
  std::string worker = {};
  SolverLog log = {};
};

// The runs of one experiment that need one solver.
struct StoredQueue {
  int64_t id = 0;
  int64_t experiment_id = 0;
  std::string experiment;
  std::string algorithm;
  int version = 0;
  bool paused = false;
  bool swept = false;  // The experiment is under a cancellation, retry, deletion or drop.
};

enum class Action { kPause, kResume, kCancel, kRetry, kDelete, kDrop };

struct WorkerFacts {
  std::string name;
  std::string cpu_model;
  int slots = 0;
  std::string flowgrid_version;
};

// A solver that failed runs on this worker which were then done elsewhere.
struct WorkerFault {
  std::string worker;
  SolverId solver;
  int64_t runs = 0;
  std::string cause;
  bool sick = false;
};

struct Progress {
  std::string experiment;
  bool paused = false;
  RunCounts runs;
  double spent_cpu_ms = 0;
  double remaining_cpu_ms = 0;
  std::vector<std::string> errors;  // The first few.
  std::map<SolverId, int64_t> pending;
  std::vector<std::string> warnings;
  std::vector<WorkerFault> worker_faults;
  // Of a tuning: its state, the runs that its race has started, and the most that it may.
  std::optional<RaceState> race_state;
  int64_t race_runs = 0;
  int64_t race_budget = 0;
};

struct SubmittedGrid {
  std::string time;
  std::string flowgrid_version;
  std::string text;
};

// The done runs of workers that are alike.
struct MachineUse {
  std::string cpu_model;
  int slots = 0;
  std::string flowgrid_version;
  int64_t workers = 0;
  int64_t runs = 0;
  double cpu_ms = 0;
  double wall_ms = 0;
};

struct Provenance {
  std::vector<SubmittedGrid> grids;  // The latest distinct ones, newest first.
  std::vector<MachineUse> machines;
  std::vector<std::pair<std::string, int>> algorithms;     // With their versions.
  std::vector<std::pair<std::string, std::string>> edits;  // When, and what.
};

}  // namespace flowgrid

// What the store hands out.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/algorithm/run.h"
#include "common/algorithm/run_status.h"

namespace flowgrid {

using SolverId = std::pair<std::string, int>;  // Algorithm and version.

struct StoredRun {
  int64_t id = 0;
  RunSpec spec;
  RunStatus status = RunStatus::kPending;
  int64_t queue = 0;
  int64_t variant = 0;
  int64_t operations = 0;  // Jobs times stages.
  int64_t cell = 0;        // Its instance and problem.
  std::optional<double> cell_bound;
  int losses = 0;  // Workers that vanished or hung while they held it.
};

struct StoredResult {
  std::string experiment;
  std::string instance;
  std::string variant;
  RunOutcome outcome;  // Empty unless the run is done.
};

// The runs of one experiment that need one solver.
struct StoredQueue {
  int64_t id = 0;
  int64_t experiment_id = 0;
  std::string experiment;
  std::string algorithm;
  int version = 0;
  bool paused = false;
};

enum class Action { kPause, kResume, kCancel, kRetry, kDelete };

struct WorkerFacts {
  std::string name;
  std::string cpu_model;
  int slots = 0;
  std::string flowgrid_version;
};

struct Progress {
  std::string experiment;
  bool paused = false;
  RunCounts runs;
  double spent_cpu_ms = 0;
  double remaining_cpu_ms = 0;
  std::vector<std::string> errors;  // The first few.
  std::map<SolverId, int64_t> pending;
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
  std::vector<std::pair<std::string, int>> algorithms;  // With their versions.
};

}  // namespace flowgrid

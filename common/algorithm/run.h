// One execution of a solver: what defines it, and what comes of it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "common/algorithm/budget.h"
#include "common/algorithm/params.h"
#include "common/algorithm/trace.h"
#include "common/shop/problem.h"
#include "common/shop/schedule.h"

namespace flowgrid {

// The identity of a run. Nothing else may influence its schedule.
struct RunSpec {
  std::string instance_digest;
  Problem problem = {};
  std::string algorithm;
  int version = 1;
  ParamTexts params = {};
  int64_t seed = 1;
  Budget budget = {};

  friend bool operator==(const RunSpec&, const RunSpec&) = default;
};

// What became of an external solver that reached the end of its budget in CPU time.
enum class RunEnding {
  kInTime,    // It did not reach it, or is not an external solver.
  kAnswered,  // It gave its final answer, and that was heard.
  kStopped,   // It was stopped, and what it had printed by then counts.
  kCut,       // The same, in the middle of a line or with output in a buffer.
  kUnread,    // Its last answer could not be used, so an earlier one counts.
};

inline constexpr std::array kRunEndingNames = {"", "answered", "stopped", "cut", "unread"};

// What an external solver printed. Of a long stream, the start and the end.
struct SolverLog {
  std::string out;
  std::string err;
};

// What a solver reports. It has not been checked.
struct RunOutcome {
  Schedule schedule;
  double value = 0;
  std::optional<double> lower_bound;
  bool optimal = false;
  double cpu_ms = 0;
  double wall_ms = 0;
  int64_t iterations = 0;
  int64_t stop_step = 0;  // Where the clock stopped the search; 0 if it did not.
  Trace trace = {};       // Empty for a constructive heuristic.
  RunEnding ending = RunEnding::kInTime;
  double overtime_ms = 0;  // The CPU time that an external solver used beyond its budget.
  std::string pace = {};   // What Stopper::Progress answered by the clock; empty if it never did.
};

inline constexpr size_t kMaxPaceBytes = 2048;

}  // namespace flowgrid

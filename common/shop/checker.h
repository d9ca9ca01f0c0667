// The judge of every schedule. It shares no code with the solvers' evaluators.
#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "common/shop/instance.h"
#include "common/shop/problem.h"
#include "common/shop/schedule.h"

namespace flowgrid {

struct Score {
  double value = 0;  // Of the problem's objective.
  Time makespan = 0;
  Time total_completion = 0;
  int tardy_jobs = 0;
  Time total_tardiness = 0;
  double weighted_tardiness = 0;
};

struct CheckedSchedule {
  Score score;
  std::vector<Operation> operations;
  std::vector<Time> completions = {};  // [job]
};

// By how much a job that ends at `completion` is late; 0 without due dates.
Time TardinessOf(const Instance& instance, int job, Time completion);

// Scores a schedule, or says why it is infeasible. Explicit operations are verified one by one;
// without them, the sequence is timed by the shop's rules. `problem` comes from ResolveProblem.
absl::StatusOr<CheckedSchedule> CheckSchedule(const Instance& instance, const Problem& problem,
                                              const Schedule& schedule);

// As CheckSchedule, and fails too if the objective is not the `claimed` one.
absl::StatusOr<CheckedSchedule> CheckClaim(const Instance& instance, const Problem& problem,
                                           const Schedule& schedule, double claimed);

}  // namespace flowgrid

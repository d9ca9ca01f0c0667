#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>

#include "absl/time/time.h"
#include "flowgrid/v1/experiments.pb.h"

namespace flowgrid {

// How much of an experiment is behind, and how much ahead.
struct Work {
  int64_t ended_runs = 0;
  int64_t open_runs = 0;  // With those that a tuning may still add.
  // CPU time, and a little for each run besides.
  double spent_ms = 0;
  double remaining_ms = 0;
};

Work WorkOf(const v1::ExperimentStatus& experiment);

// Estimates the time left from how fast work has lately been done. It keeps that rate apart from
// the estimate of the work left, which may be revised at any time.
class Pace {
 public:
  // `spent` and `remaining` are amounts of work. Nothing until some has been done, nor while none
  // has been done for much longer than usual, nor once the end is overdue.
  std::optional<absl::Duration> TimeLeft(absl::Time now, double spent, double remaining);

 private:
  bool IsStall(absl::Duration quiet) const;

  std::optional<absl::Time> start_;
  std::deque<std::pair<absl::Time, double>> samples_;  // Of `spent`, as it has changed.
  std::pair<absl::Time, double> latest_;
  absl::Duration longest_gap_;  // Between two changes.
};

}  // namespace flowgrid

#pragma once

#include <deque>
#include <optional>
#include <utility>

#include "absl/time/time.h"

namespace flowgrid {

// Estimates the time left from how fast work has lately been done. It keeps that rate apart from
// the estimate of the work left, which may be revised at any time.
class Pace {
 public:
  // `spent` and `remaining` are amounts of work. Nothing until some has been done.
  std::optional<absl::Duration> TimeLeft(absl::Time now, double spent, double remaining);

 private:
  std::optional<absl::Time> start_;
  std::deque<std::pair<absl::Time, double>> samples_;  // Of `spent`, as it has changed.
};

}  // namespace flowgrid

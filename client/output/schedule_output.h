// One schedule: as a summary with a timetable, as JSON, and as a Gantt chart.
#pragma once

#include <optional>
#include <ostream>
#include <string>

#include "absl/status/status.h"
#include "client/cli/shared_flags.h"
#include "common/algorithm/run.h"
#include "common/shop/checker.h"

namespace flowgrid {

// --format, --json and --gantt, and what they shape.
class ScheduleOutput {
 public:
  void Declare(Flags& flags);

  // `outcome` is that of the run that found the schedule on so many threads, or null. What CSV and
  // JSON have no place for goes to standard error.
  void Print(std::ostream& out, const PosedProblem& posed, const Sequence& sequence,
             const CheckedSchedule& checked, const RunOutcome* outcome, int threads = 1) const;
  // Does nothing without --gantt.
  absl::Status Draw(const PosedProblem& posed, const CheckedSchedule& checked) const;
  // Fails if the flags contradict each other.
  absl::Status Check() const;

 private:
  bool json_ = false;
  std::optional<Format> format_;
  std::string gantt_;
};

}  // namespace flowgrid

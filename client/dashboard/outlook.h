// What an experiment is doing, and when it will end.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/time/time.h"
#include "client/output/pace.h"
#include "flowgrid/v1/experiments.pb.h"

namespace flowgrid {

struct Outlook {
  std::string state;  // Such as "Running" or "Paused".
  std::optional<absl::Duration> time_left = {};
};

// Follows one experiment from status to status.
class Forecaster {
 public:
  // `workers` is their number, which a database alone does not tell.
  Outlook Update(absl::Time now, const v1::ExperimentStatus& experiment,
                 std::optional<int> workers);

 private:
  Pace pace_;
  std::optional<int64_t> ended_runs_;
  absl::Time quiet_since_;
  bool has_moved_ = false;
  bool seen_idle_ = false;
};

}  // namespace flowgrid

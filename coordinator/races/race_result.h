// What a tuning has found, so far or in the end.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/races/race_history.h"
#include "coordinator/tuning/verdict.h"

namespace flowgrid {

// The RPD of the defaults less that of the winner, in points.
struct TuningGain {
  Difference difference;
  // Otherwise it is from the runs that chose the winner, and so is optimistic.
  bool on_test_instances = false;
  std::string unit;        // What each pair is, such as "test instance".
  bool has_zeros = false;  // Some best value is 0, so that RPD is undefined there.
};

struct RaceResult {
  static absl::StatusOr<RaceResult> Read(StoreReader& store, const std::string& experiment);

  const Space& space() const { return history.setup->space(); }
  const Params& Configuration(size_t number) const { return evidence.configurations()[number]; }

  RaceHistory history;
  Evidence evidence;
  RaceVerdict verdict = {};
  bool finished = false;  // The race is over, and so are its test runs.
  std::optional<TuningGain> gain = {};
  int64_t test_runs = 0;
  // The first test run of the winner that gave no result, and likewise of the defaults.
  std::optional<ConfigurationRun> winner_fault = {};
  std::optional<ConfigurationRun> defaults_fault = {};
};

}  // namespace flowgrid

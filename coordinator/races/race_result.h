// What a tuning has found, so far or in the end.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/races/race_history.h"
#include "coordinator/tuning/verdict.h"

namespace flowgrid {

// Where some best value is 0, RPD is undefined. The test then goes by the relative deviation index,
// and the race by the excess in percent of the round's mean.
enum class GainMeasure { kRpd, kRdi, kExcess };

// The measure of the defaults less that of the winner, in points.
struct TuningGain {
  Difference difference;
  // Otherwise it is from the runs that chose the winner, and so is optimistic.
  bool on_test_instances = false;
  std::string unit;  // What each pair is, such as "test instance".
  GainMeasure measure = GainMeasure::kRpd;
};

struct RaceResult {
  static absl::StatusOr<RaceResult> Read(StoreReader& store, const std::string& experiment);

  const Space& space() const { return history.setup->space(); }
  const Params& Configuration(size_t number) const { return evidence.configurations()[number]; }

  Difference Compare(size_t a, size_t b) const;
  // What a pair of such a comparison is.
  const char* PairUnit() const;

  RaceHistory history;
  Evidence evidence;
  RaceVerdict verdict = {};
  bool finished = false;  // The race is over, and so are its test runs.
  std::optional<TuningGain> gain = {};
  // A configuration that ignores the seed brings one run to several rounds. It counts once here.
  int64_t runs = 0;
  std::vector<int64_t> done_runs = {};  // By configuration.
  int64_t test_runs = 0;
  // The first test run of the winner that gave no result where the defaults gave one, and the first
  // of the defaults that gave none.
  std::optional<ConfigurationRun> winner_fault = {};
  std::optional<ConfigurationRun> defaults_fault = {};
};

}  // namespace flowgrid

// What the store keeps of an experiment that tunes an algorithm, beside its runs.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/merge_runs.h"
#include "coordinator/store/writer.h"

namespace flowgrid {

struct OpenRace {
  int64_t experiment = 0;
  std::string name;
  int64_t token = 0;  // It changes whenever the race must be read afresh.
};

struct RaceOutcome {
  RunStatus status = RunStatus::kPending;
  double value = 0;  // If it is done.
};

struct RaceRun {
  RaceOutcome outcome;
  int64_t id = 0;
  std::string params;
  std::string error;
  int64_t round = 0;
  int64_t block = 0;
};

// A run of one configuration, on any instance.
struct ConfigurationRun {
  RaceOutcome outcome;
  int64_t id = 0;
  std::string error;
  std::string digest;
  Problem problem;
  int64_t seed = 0;
  double best = 0;  // The reference value, or else the best found.
  double rdi = 0;
};

struct NewRaceRun {
  Variant variant;
  std::string digest;
  Problem problem;
  int64_t seed = 0;
  Budget budget;
};

// Nothing for an ordinary experiment.
absl::StatusOr<std::optional<StoredRace>> ReadRace(StoreReader& store, int64_t experiment);
absl::StatusOr<std::vector<OpenRace>> ListOpenRaces(StoreReader& store);
// In the order in which they were started.
absl::StatusOr<std::vector<RaceRun>> ListRaceRuns(StoreReader& store, int64_t experiment);
absl::StatusOr<RaceOutcome> ReadRaceOutcome(StoreReader& store, int64_t run);
absl::StatusOr<std::vector<ConfigurationRun>> ListRunsOf(StoreReader& store, int64_t experiment,
                                                         const std::string& params);

// The calls below belong inside a transaction.

absl::Status PutRace(Database& database, int64_t experiment, const StoredRace& race);
// kAborted if the race has been stopped, changed or deleted since it was listed.
absl::Status CheckStillOpen(StoreWriter& store, const OpenRace& race);
// Returns their ids. The first of them is run number `first` of the race.
absl::StatusOr<std::vector<int64_t>> AddRound(StoreWriter& store, int64_t experiment, int64_t round,
                                              int64_t block, int64_t first,
                                              const std::vector<NewRaceRun>& runs);
// Adds those of the test runs that the experiment lacks.
absl::Status EndRace(StoreWriter& store, int64_t experiment,
                     const std::optional<std::string>& winner,
                     const std::vector<NewRaceRun>& test_runs);
absl::Status StopRace(StoreWriter& store, int64_t experiment);
// After the experiment's runs have been merged into an experiment that had none.
absl::Status CopyRace(StoreReader& source, int64_t experiment, const Counterparts& counterparts,
                      StoreWriter& target, int64_t copy);

// Whether neither is a tuning, or the first is a copy of the other that is no further on.
absl::StatusOr<bool> RaceIsPartOf(StoreReader& source, int64_t experiment, StoreReader& target,
                                  int64_t other);

}  // namespace flowgrid

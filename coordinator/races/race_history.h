// A stored race, read at one moment.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/races/race_setup.h"
#include "coordinator/tuning/evidence.h"

namespace flowgrid {

struct RaceHistory {
  // NotFound for an ordinary experiment.
  static absl::StatusOr<RaceHistory> Read(StoreReader& store, int64_t experiment);

  // Of the runs that are finished. Configurations are numbered in the order of their first run.
  Evidence ToEvidence() const;

  StoredRace race;
  std::unique_ptr<RaceSetup> setup;
  std::vector<RaceRun> runs;
  std::vector<Round> rounds;  // Their entrants are `runs`, in order.
};

// Nothing for a run that is not finished, or was cancelled.
std::optional<TrialValue> TrialValueOf(const RaceOutcome& outcome);

}  // namespace flowgrid

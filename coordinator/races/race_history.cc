#include "coordinator/races/race_history.h"

#include <map>
#include <string>
#include <utility>

#include "common/base/status.h"

namespace flowgrid {

absl::StatusOr<RaceHistory> RaceHistory::Read(StoreReader& store, int64_t experiment) {
  RaceHistory history;
  RETURN_IF_ERROR(store.database().Snapshot([&]() -> absl::Status {
    ASSIGN_OR_RETURN(std::optional<StoredRace> race, ReadRace(store, experiment));
    if (!race) return absl::NotFoundError("it is not a tuning");
    history.race = *std::move(race);
    ASSIGN_OR_RETURN(history.setup, RaceSetup::Load(store, history.race));
    ASSIGN_OR_RETURN(history.runs, ListRaceRuns(store, experiment));
    return absl::OkStatus();
  }));
  std::map<std::string, Params> parsed;
  for (const RaceRun& run : history.runs) {
    if (!parsed.contains(run.params)) {
      ASSIGN_OR_RETURN(parsed[run.params], history.setup->ParseConfiguration(run.params));
    }
    if (run.round >= std::ssize(history.rounds)) history.rounds.push_back({run.block, {}});
    history.rounds.back().entrants.push_back(parsed[run.params]);
  }
  return history;
}

Evidence RaceHistory::ToEvidence() const {
  Evidence evidence(setup->space());
  auto run = runs.begin();
  for (const Round& round : rounds) {
    for (const Params& entrant : round.entrants) {
      const size_t configuration = evidence.Enter(entrant);
      if (const auto value = TrialValueOf(run++->outcome))
        evidence.Add(configuration, round.block, *value);
    }
  }
  return evidence;
}

std::optional<TrialValue> TrialValueOf(const RaceOutcome& outcome) {
  if (outcome.status == RunStatus::kDone) return TrialValue(outcome.value);
  if (outcome.status == RunStatus::kFailed || outcome.status == RunStatus::kInvalid)
    return std::make_optional(TrialValue());
  return std::nullopt;
}

}  // namespace flowgrid

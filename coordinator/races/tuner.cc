#include "coordinator/races/tuner.h"

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "common/base/log.h"
#include "common/base/status.h"
#include "coordinator/races/race_history.h"
#include "coordinator/tuning/verdict.h"

namespace flowgrid {
namespace {

// Results that arrive faster than this are taken in together.
constexpr std::chrono::microseconds kLeastPause(500);

}  // namespace

class Tuner::Driver {
 public:
  Driver(Tuner& tuner, OpenRace open, RaceHistory history)
      : tuner_(tuner),
        open_(std::move(open)),
        history_(std::move(history)),
        race_(setup().space(), setup().course(), setup().grid().tuning().seed()) {
    for (const RaceBudget& budget : history_.race.budgets) race_.AddBudget(budget);
    for (const RaceRun& run : history_.runs) ids_.push_back(run.id);
  }

  // Until the race must wait, or is over.
  absl::Status Advance() {
    while (!tuner_.stopping_) {
      const bool is_recorded = rounds_ < std::ssize(history_.rounds);
      if (const auto round = race_.Next(is_recorded ? &history_.rounds[rounds_] : nullptr)) {
        if (!is_recorded) RETURN_IF_ERROR(Store(*round));
        ++rounds_;
      } else if (race_.over()) {
        return Conclude();
      } else {
        ASSIGN_OR_RETURN(const std::optional<TrialValue> value, ResultOf(race_.awaited()));
        if (!value) break;
        race_.Report(race_.awaited(), *value);
      }
    }
    return absl::OkStatus();
  }

 private:
  const RaceSetup& setup() const { return *history_.setup; }

  absl::Status Change(Engine::Change change) {
    return tuner_.engine_.Extend([&](StoreWriter& store) {
      RETURN_IF_ERROR(CheckStillOpen(store, open_));
      return change(store);
    });
  }

  absl::Status Store(const Round& round) {
    const std::vector<NewRaceRun> runs = setup().RunsOf(round);
    return Change([&](StoreWriter& store) {
      ASSIGN_OR_RETURN(
          const std::vector<int64_t> ids,
          AddRound(store, open_.experiment, rounds_, round.block, std::ssize(ids_), runs));
      ids_.insert(ids_.end(), ids.begin(), ids.end());
      return absl::OkStatus();
    });
  }

  absl::StatusOr<std::optional<TrialValue>> ResultOf(size_t run) {
    if (run < history_.runs.size() && history_.runs[run].outcome.status == RunStatus::kDone)
      return TrialValueOf(history_.runs[run].outcome);
    RaceOutcome outcome;
    RETURN_IF_ERROR(tuner_.readers_.Read([&](StoreReader& store) {
      ASSIGN_OR_RETURN(outcome, ReadRaceOutcome(store, ids_[run]));
      return absl::OkStatus();
    }));
    return TrialValueOf(outcome);
  }

  absl::Status Conclude() {
    RaceHistory whole;
    RETURN_IF_ERROR(tuner_.readers_.Read([&](StoreReader& store) {
      ASSIGN_OR_RETURN(whole, RaceHistory::Read(store, open_.experiment));
      return absl::OkStatus();
    }));
    const Evidence evidence = whole.ToEvidence();
    const std::optional<size_t> winner = FindWinner(evidence);
    std::optional<std::string> params;
    std::vector<NewRaceRun> tests;
    if (winner) params = ParamsJson(evidence.configurations()[*winner]);
    if (winner.value_or(0) != 0) {
      const std::vector<NewRaceRun> theirs = setup().TestRunsOf(setup().space().defaults());
      const std::vector<NewRaceRun> its =
          setup().TestRunsOf(evidence.configurations()[winner.value_or(0)]);
      // In turns, so that neither is tied to an hour or a machine.
      for (size_t i = 0; i < its.size(); ++i) tests.insert(tests.end(), {its[i], theirs[i]});
    }
    return Change(
        [&](StoreWriter& store) { return EndRace(store, open_.experiment, params, tests); });
  }

  Tuner& tuner_;
  const OpenRace open_;
  const RaceHistory history_;  // As it was when the driver began.
  Race race_;
  int64_t rounds_ = 0;
  std::vector<int64_t> ids_;  // Of the race's runs.
};

Tuner::Tuner(Engine& engine, ReaderPool& readers, std::string only_experiment)
    : engine_(engine),
      readers_(readers),
      only_experiment_(std::move(only_experiment)),
      thread_([this] { Loop(); }) {}

Tuner::~Tuner() {
  stopping_ = true;
  thread_.join();
}

void Tuner::Loop() {
  for (Engine::Pulse pulse = engine_.pulse(); !stopping_ && !pulse.closing;) {
    const bool any_open = AdvanceAll();
    std::this_thread::sleep_for(kLeastPause);
    pulse = engine_.AwaitPulse(pulse, /*any_turn=*/any_open);
  }
}

bool Tuner::AdvanceAll() {
  std::vector<OpenRace> races;
  const absl::Status listed = readers_.Read([&races](StoreReader& store) {
    ASSIGN_OR_RETURN(races, ListOpenRaces(store));
    return absl::OkStatus();
  });
  if (!listed.ok()) return true;
  if (!only_experiment_.empty())
    std::erase_if(races, [this](const OpenRace& race) { return race.name != only_experiment_; });
  std::erase_if(drivers_, [&races](const auto& entry) {
    return std::ranges::count(races, entry.first, &OpenRace::token) == 0;
  });
  for (const OpenRace& race : races) {
    const absl::Status status = Advance(race);
    if (status.ok()) continue;
    // It may have started a round that was not stored.
    drivers_.erase(race.token);
    if (absl::IsUnavailable(status) || absl::IsAborted(status) || absl::IsNotFound(status))
      continue;
    Log("the tuning ", race.name, " is stopped: ", status.message());
    engine_.Extend([&race](StoreWriter& store) { return StopRace(store, race.experiment); })
        .IgnoreError();  // It is tried again at the next turn.
  }
  return !races.empty();
}

absl::Status Tuner::Advance(const OpenRace& open) {
  std::unique_ptr<Driver>& driver = drivers_[open.token];
  if (!driver) {
    RETURN_IF_ERROR(readers_.Read([&](StoreReader& store) {
      ASSIGN_OR_RETURN(RaceHistory history, RaceHistory::Read(store, open.experiment));
      driver = std::make_unique<Driver>(*this, open, std::move(history));
      return absl::OkStatus();
    }));
  }
  return driver->Advance();
}

}  // namespace flowgrid

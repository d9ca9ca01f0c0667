#include "coordinator/store/races.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "common/base/status.h"
#include "coordinator/store/columns.h"
#include "coordinator/store/plan_writer.h"

namespace flowgrid {
namespace {

absl::StatusOr<RaceOutcome> OutcomeAt(const SqlRow& row, int column) {
  ASSIGN_OR_RETURN(const RunStatus status, EnumAt<RunStatus>(row, column, kRunStatusNames));
  return RaceOutcome{status, row.Real(column + 1)};
}

// Returns its id.
absl::StatusOr<int64_t> PutRaceRun(StoreWriter& store, int64_t experiment, const NewRaceRun& run) {
  Database& database = store.database();
  const auto& [variant, digest, problem, seed, budget] = run;
  ASSIGN_OR_RETURN(const int64_t queue,
                   database.Integer("put_queue", {experiment, variant.algorithm, variant.version}));
  absl::StatusOr<int64_t> id = database.Integer("find_race_variant", {queue, variant.params});
  if (absl::IsNotFound(id.status())) {
    id =
        database.Integer("put_variant", {0, queue, variant.params,
                                         kBudgetKindNames[static_cast<size_t>(variant.budget.kind)],
                                         variant.budget.expression, "", variant.label});
  }
  RETURN_IF_ERROR(id.status());
  ASSIGN_OR_RETURN(const int64_t cell,
                   database.Integer("find_race_cell", {experiment, digest, Word(problem.shop),
                                                       Word(problem.objective), problem.lambda,
                                                       Word(problem.setups)}));
  RETURN_IF_ERROR(
      AddRun(database, {queue, *id, cell, problem.order, seed, budget}, store.tally()).status());
  return database.Integer("find_run_id", {*id, cell, Word(problem.order), seed});
}

}  // namespace

absl::StatusOr<std::optional<StoredRace>> ReadRace(StoreReader& store, int64_t experiment) {
  std::optional<StoredRace> race;
  Database& database = store.database();
  RETURN_IF_ERROR(database.ForEach("read_race", {experiment}, [&](const SqlRow& row) {
    ASSIGN_OR_RETURN(const RaceState state, EnumAt<RaceState>(row, 2, kRaceStateNames));
    StoredRace& read = race.emplace(StoredRace{row.Text(0), row.Text(1), {}, state});
    if (!row.Bytes(3).empty()) read.winner = row.Text(3);
    return database.ForEach("list_race_budgets", {experiment}, [&read](const SqlRow& budget) {
      read.budgets.push_back(
          {budget.Integer(0), budget.OptionalReal(1).value_or(HUGE_VAL), budget.Integer(2)});
      return absl::OkStatus();
    });
  }));
  return race;
}

absl::StatusOr<std::vector<OpenRace>> ListOpenRaces(StoreReader& store) {
  std::vector<OpenRace> races;
  RETURN_IF_ERROR(store.database().ForEach("list_open_races", {}, [&races](const SqlRow& row) {
    races.push_back({row.Integer(0), row.Text(1), row.Integer(2)});
    return absl::OkStatus();
  }));
  return races;
}

absl::StatusOr<std::vector<RaceRun>> ListRaceRuns(StoreReader& store, int64_t experiment) {
  std::vector<RaceRun> runs;
  RETURN_IF_ERROR(store.database().ForEach("list_race_runs", {experiment}, [&](const SqlRow& row) {
    ASSIGN_OR_RETURN(const RaceOutcome outcome, OutcomeAt(row, 0));
    runs.push_back(
        {outcome, row.Integer(2), row.Text(3), row.Text(4), row.Integer(5), row.Integer(6)});
    return absl::OkStatus();
  }));
  return runs;
}

absl::StatusOr<RaceOutcome> ReadRaceOutcome(StoreReader& store, int64_t run) {
  RaceOutcome outcome;
  RETURN_IF_ERROR(store.database().ForEach("read_race_outcome", {run}, [&](const SqlRow& row) {
    ASSIGN_OR_RETURN(outcome, OutcomeAt(row, 0));
    return absl::OkStatus();
  }));
  return outcome;
}

absl::StatusOr<std::vector<ConfigurationRun>> ListRunsOf(StoreReader& store, int64_t experiment,
                                                         const std::string& params) {
  std::vector<ConfigurationRun> runs;
  RETURN_IF_ERROR(
      store.database().ForEach("list_test_runs", {experiment, params}, [&](const SqlRow& row) {
        ASSIGN_OR_RETURN(const Problem problem, ProblemOf(row));
        ASSIGN_OR_RETURN(const RaceOutcome outcome, OutcomeAt(row, 5));
        runs.push_back({outcome, row.Integer(7), row.Text(8), row.Text(9), problem, row.Integer(10),
                        row.Real(11), row.Real(12)});
        return absl::OkStatus();
      }));
  return runs;
}

absl::Status PutRace(Database& database, int64_t experiment, const StoredRace& race) {
  RETURN_IF_ERROR(
      database.Run("put_race", {experiment, Blob{race.grid}, Blob{race.algorithm},
                                kRaceStateNames[static_cast<size_t>(race.state)], race.winner}));
  for (const auto& [runs, cpu_ms, parallel] : race.budgets) {
    RETURN_IF_ERROR(database.Run(
        "add_race_budget", {experiment, runs, std::isinf(cpu_ms) ? SqlValue() : cpu_ms, parallel}));
  }
  return absl::OkStatus();
}

absl::Status CheckStillOpen(StoreWriter& store, const OpenRace& race) {
  ASSIGN_OR_RETURN(const int64_t open,
                   store.database().Integer("is_race_open", {race.experiment, race.token}));
  return open != 0 ? absl::OkStatus() : absl::AbortedError("the race has changed");
}

absl::StatusOr<std::vector<int64_t>> AddRound(StoreWriter& store, int64_t experiment, int64_t round,
                                              int64_t block, int64_t first,
                                              const std::vector<NewRaceRun>& runs) {
  std::vector<int64_t> ids;
  for (const NewRaceRun& run : runs) {
    ASSIGN_OR_RETURN(const int64_t id, PutRaceRun(store, experiment, run));
    RETURN_IF_ERROR(store.database().Run("add_race_run",
                                         {experiment, first + std::ssize(ids), round, block, id}));
    ids.push_back(id);
  }
  return ids;
}

absl::Status EndRace(StoreWriter& store, int64_t experiment,
                     const std::optional<std::string>& winner,
                     const std::vector<NewRaceRun>& test_runs) {
  for (const NewRaceRun& run : test_runs)
    RETURN_IF_ERROR(PutRaceRun(store, experiment, run).status());
  return store.database().Run("end_race", {experiment, winner});
}

absl::Status StopRace(StoreWriter& store, int64_t experiment) {
  return store.database().Run("stop_race", {experiment});
}

absl::StatusOr<bool> RaceIsPartOf(StoreReader& source, int64_t experiment, StoreReader& target,
                                  int64_t other) {
  ASSIGN_OR_RETURN(const std::optional<StoredRace> part, ReadRace(source, experiment));
  ASSIGN_OR_RETURN(const std::optional<StoredRace> whole, ReadRace(target, other));
  if (!part || !whole) return !part && !whole;
  ASSIGN_OR_RETURN(const std::vector<RaceRun> first, ListRaceRuns(source, experiment));
  ASSIGN_OR_RETURN(const std::vector<RaceRun> all, ListRaceRuns(target, other));
  const auto choice = [](const RaceRun& run) { return std::tie(run.block, run.params); };
  return part->grid == whole->grid &&
         std::ranges::mismatch(first, all, {}, choice, choice).in1 == first.end();
}

absl::Status CopyRace(StoreReader& source, int64_t experiment, const Counterparts& counterparts,
                      StoreWriter& target, int64_t copy) {
  ASSIGN_OR_RETURN(const std::optional<StoredRace> race, ReadRace(source, experiment));
  if (!race) return absl::OkStatus();
  Database& database = target.database();
  RETURN_IF_ERROR(PutRace(database, copy, *race));
  int64_t number = 0;
  return source.database().ForEach("list_race_runs", {experiment}, [&](const SqlRow& row) {
    ASSIGN_OR_RETURN(const int64_t id,
                     database.Integer("find_run_id", {counterparts.variants.at(row.Integer(7)).id,
                                                      counterparts.cells.at(row.Integer(8)).id,
                                                      row.Value(9), row.Value(10)}));
    return database.Run("add_race_run", {copy, number++, row.Value(5), row.Value(6), id});
  });
}

}  // namespace flowgrid

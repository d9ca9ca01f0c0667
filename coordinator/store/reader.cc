#include "coordinator/store/reader.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/text/words.h"
#include "coordinator/analysis/lost_output.h"
#include "coordinator/store/columns.h"
#include "coordinator/store/schema.h"
#include "coordinator/store/user_query.h"

namespace flowgrid {
namespace {

constexpr int kErrorsShown = 5;

InstanceFacts FactsOf(const SqlRow& row) {
  return {
      row.Text(0),
      {row.Int(1), row.Int(2), row.Int(3) != 0, row.Int(4) != 0, row.Int(5) != 0, row.Int(6) != 0}};
}

}  // namespace

absl::StatusOr<StoreReader> StoreReader::Open(const std::string& path) {
  ASSIGN_OR_RETURN(auto database, OpenForReading(path));
  return StoreReader(std::move(database));
}

absl::StatusOr<int64_t> StoreReader::FindExperiment(const std::string& name) {
  absl::StatusOr<int64_t> id = database_->Integer("find_experiment", {name});
  if (!absl::IsNotFound(id.status())) return id;
  std::vector<std::string> names;
  RETURN_IF_ERROR(database_->ForEach("list_experiments", {}, [&names](const SqlRow& row) {
    names.push_back(row.Text(1));
    return absl::OkStatus();
  }));
  return absl::NotFoundError(
      absl::StrCat("there is no experiment ", Quoted(name), Suggest(name, names)));
}

absl::StatusOr<std::vector<Progress>> StoreReader::ReadProgress(const std::string& experiment) {
  std::vector<Progress> all;
  RETURN_IF_ERROR(database_->Snapshot([&]() -> absl::Status {
    if (!experiment.empty()) RETURN_IF_ERROR(FindExperiment(experiment).status());
    return database_->ForEach("list_experiments", {}, [&](const SqlRow& row) {
      if (!experiment.empty() && experiment != row.Bytes(1)) return absl::OkStatus();
      all.emplace_back().experiment = row.Text(1);
      all.back().paused = row.Int(2) != 0;
      RETURN_IF_ERROR(FillProgress(row.Integer(0), all.back()));
      if (!row.Bytes(3).empty()) {
        all.back().warnings.push_back(absl::StrCat(
            "A ", row.Bytes(3),
            " is under way. If the coordinator has stopped, its next start does the rest."));
      }
      return absl::OkStatus();
    });
  }));
  return all;
}

absl::Status StoreReader::FillProgress(int64_t experiment, Progress& progress) {
  // Budgets for timed runs, and counts for the others.
  struct Work {
    double unfinished = 0;
    double done = 0;
    double cpu_ms = 0;
  };
  std::map<std::pair<int64_t, bool>, Work> by_queue;
  RETURN_IF_ERROR(database_->ForEach("read_progress", {experiment}, [&](const SqlRow& row) {
    ASSIGN_OR_RETURN(const RunStatus status, EnumAt<RunStatus>(row, 1, kRunStatusNames));
    if (row.Integer(3) == 0) return absl::OkStatus();  // Its sums may hold rounding residue.
    progress.runs[status] += row.Integer(3);
    progress.spent_cpu_ms += row.Real(5);
    if (status == RunStatus::kPending)
      progress.pending[{row.Text(6), row.Int(7)}] += row.Integer(3);
    const bool timed = row.Int(2) != 0;
    Work& work = by_queue[{row.Integer(0), timed}];
    if (IsUnfinished(status)) work.unfinished += row.Real(timed ? 4 : 3);
    if (status == RunStatus::kDone) work.done += row.Real(timed ? 4 : 3);
    work.cpu_ms += row.Real(5);
    return absl::OkStatus();
  }));
  for (const auto& [queue, work] : by_queue) {
    const double guess = queue.second ? 1 : 0;
    progress.remaining_cpu_ms +=
        work.unfinished * (work.done > 0 ? work.cpu_ms / work.done : guess);
  }
  RETURN_IF_ERROR(database_->ForEach("read_race_progress", {experiment}, [&](const SqlRow& row) {
    ASSIGN_OR_RETURN(progress.race_state, EnumAt<RaceState>(row, 0, kRaceStateNames));
    progress.race_runs = row.Integer(1);
    progress.race_budget = row.Integer(2);
    return absl::OkStatus();
  }));
  ASSIGN_OR_RETURN(const auto by_variant, ReadWarnings(experiment));
  for (const auto& [variant, warnings] : by_variant)
    progress.warnings.insert(progress.warnings.end(), warnings.begin(), warnings.end());
  progress.warnings = Abridged(std::move(progress.warnings));
  ASSIGN_OR_RETURN(progress.worker_faults, ListWorkerFaults(experiment));
  return database_->ForEach("list_errors", {experiment, kErrorsShown}, [&](const SqlRow& row) {
    progress.errors.push_back(absl::StrCat("run ", row.Integer(0), " (", row.Bytes(1), " on ",
                                           row.Bytes(2), ") ", row.Bytes(3), ": ", row.Bytes(4)));
    return absl::OkStatus();
  });
}

absl::StatusOr<std::map<int64_t, std::vector<std::string>>> StoreReader::ReadWarnings(
    int64_t experiment) {
  std::map<int64_t, std::vector<std::string>> warnings;
  RETURN_IF_ERROR(database_->ForEach("list_endings", {experiment}, [&](const SqlRow& row) {
    warnings[row.Integer(0)] =
        WarningsAbout(row.Text(1), {row.Integer(2), row.Integer(3), row.Integer(4), row.Integer(5),
                                    row.Integer(6), row.Integer(7), row.Real(8), row.Real(9)});
    return absl::OkStatus();
  }));
  return warnings;
}

absl::StatusOr<std::vector<WorkerFault>> StoreReader::ListWorkerFaults(
    std::optional<int64_t> experiment) {
  std::vector<WorkerFault> faults;
  RETURN_IF_ERROR(database_->ForEach("list_worker_faults", {experiment}, [&](const SqlRow& row) {
    faults.push_back(
        {row.Text(0), {row.Text(1), row.Int(2)}, row.Integer(3), row.Text(4), row.Int(5) != 0});
    return absl::OkStatus();
  }));
  return faults;
}

absl::StatusOr<bool> StoreReader::HasHadWorkers() {
  ASSIGN_OR_RETURN(const int64_t any, database_->Integer("has_workers"));
  return any != 0;
}

absl::StatusOr<int64_t> StoreReader::CountDoneRuns(const SolverId& solver) {
  return database_->Integer("count_done_runs_of_solver", {solver.first, solver.second});
}

absl::StatusOr<std::vector<std::string>> StoreReader::ListSolvers() {
  std::vector<std::string> definitions;
  RETURN_IF_ERROR(database_->ForEach("list_solvers", {}, [&definitions](const SqlRow& row) {
    definitions.push_back(row.Text(0));
    return absl::OkStatus();
  }));
  return definitions;
}

absl::StatusOr<std::vector<Variant>> StoreReader::ListVariants(int64_t experiment) {
  std::vector<Variant> variants;
  RETURN_IF_ERROR(database_->ForEach("list_variants", {experiment}, [&](const SqlRow& row) {
    ASSIGN_OR_RETURN(const BudgetKind kind, EnumAt<BudgetKind>(row, 4, kBudgetKindNames));
    variants.push_back({row.Integer(0),
                        row.Text(1),
                        row.Int(2),
                        row.Text(3),
                        {kind, row.Text(5)},
                        row.Text(6),
                        row.Text(7)});
    return absl::OkStatus();
  }));
  return variants;
}

absl::StatusOr<StoredExperiment> StoreReader::ReadExperiment(const std::string& experiment) {
  StoredExperiment stored;
  const absl::StatusOr<int64_t> id = database_->Integer("find_experiment", {experiment});
  if (absl::IsNotFound(id.status())) return stored;
  RETURN_IF_ERROR(id.status());
  RETURN_IF_ERROR(database_->ForEach("list_members", {*id}, [&stored](const SqlRow& row) {
    stored.instances[row.Text(7)] = FactsOf(row);
    return absl::OkStatus();
  }));
  RETURN_IF_ERROR(database_->ForEach("list_member_objectives", {*id}, [&stored](const SqlRow& row) {
    ASSIGN_OR_RETURN(const Objective objective, EnumAt<Objective>(row, 1, Words<Objective>()));
    if (PartsOf(objective).weighted) stored.with_weighted_runs.insert(row.Text(0));
    return absl::OkStatus();
  }));
  ASSIGN_OR_RETURN(stored.variants, ListVariants(*id));
  return stored;
}

absl::StatusOr<ShopNames> StoreReader::ReadNames(int64_t cell) {
  ShopNames names;
  RETURN_IF_ERROR(database_->ForEach("read_names_of_cell", {cell}, [&names](const SqlRow& row) {
    if (!row.Bytes(0).empty()) names.jobs = absl::StrSplit(row.Bytes(0), '\n');
    if (!row.Bytes(1).empty()) names.stages = absl::StrSplit(row.Bytes(1), '\n');
    return absl::OkStatus();
  }));
  return names;
}

absl::StatusOr<Workload> StoreReader::CountStored(const Plan& plan) {
  absl::flat_hash_map<std::string, const PlannedInstance*> by_digest;
  for (const PlannedInstance& instance : plan.instances)
    by_digest[instance.replaces.empty() ? instance.facts.digest : instance.replaces] = &instance;
  Workload stored;
  for (const PlannedVariant& variant : plan.grid_variants) {
    const int64_t id = plan.variants[variant.index].id;
    RETURN_IF_ERROR(database_->ForEach("list_seeds_of_variant", {id}, [&](const SqlRow& row) {
      ASSIGN_OR_RETURN(const Problem problem, ProblemOf(row));
      const auto instance = by_digest.find(row.Bytes(5));
      if (instance != by_digest.end() &&
          std::ranges::binary_search(*instance->second->problems, problem) &&
          (variant.deterministic || plan.seeds.Contains(row.Integer(6)))) {
        stored.Add(BudgetOf(variant, *instance->second), 1);
      }
      return absl::OkStatus();
    }));
  }
  return stored;
}

absl::StatusOr<std::optional<InstanceFacts>> StoreReader::FindInstance(const std::string& digest) {
  std::optional<InstanceFacts> facts;
  RETURN_IF_ERROR(database_->ForEach("find_instance", {digest}, [&facts](const SqlRow& row) {
    facts = FactsOf(row);
    return absl::OkStatus();
  }));
  return facts;
}

absl::StatusOr<int> StoreReader::ReadInstancePart(const std::string& digest, int part,
                                                  std::string* bytes) {
  int parts = 0;
  RETURN_IF_ERROR(database_->ForEach("read_instance_part", {digest, part}, [&](const SqlRow& row) {
    absl::StrAppend(bytes, row.Bytes(0));
    parts = row.Int(1);
    return absl::OkStatus();
  }));
  if (parts > 0) return parts;
  return absl::NotFoundError(
      absl::StrCat("there is no part ", part, " of instance ", Quoted(digest)));
}

absl::StatusOr<std::string> StoreReader::ReadPackedInstance(const std::string& digest) {
  std::string document;
  for (int part = 0, parts = 1; part < parts; ++part) {
    ASSIGN_OR_RETURN(parts, ReadInstancePart(digest, part, &document));
  }
  return document;
}

absl::StatusOr<std::vector<StoredQueue>> StoreReader::ListQueues() {
  std::vector<StoredQueue> queues;
  RETURN_IF_ERROR(database_->ForEach("list_queues", {}, [&queues](const SqlRow& row) {
    queues.push_back({row.Integer(0), row.Integer(1), row.Text(2), row.Text(3), row.Int(4),
                      row.Int(5) != 0, row.Int(6) != 0});
    return absl::OkStatus();
  }));
  return queues;
}

absl::Status StoreReader::Query(const std::string& sql, RowSink& sink) {
  return RunUserQuery(*database_, sql, sink);
}

}  // namespace flowgrid

#include "coordinator/store/reader.h"

#include <algorithm>
#include <map>
#include <utility>

#include "common/base/status.h"
#include "common/formats/instance_reader.h"
#include "common/text/json.h"
#include "common/text/words.h"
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

absl::Status NoSuchRun(int64_t id) {
  return absl::NotFoundError(absl::StrCat("there is no run ", id));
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
      return FillProgress(row.Integer(0), all.back());
    });
  }));
  return all;
}

absl::Status StoreReader::FillProgress(int64_t experiment, Progress& progress) {
  struct Untimed {
    double unfinished = 0;
    double done = 0;
    double cpu_ms = 0;
  };
  std::map<int64_t, Untimed> by_queue;
  RETURN_IF_ERROR(database_->ForEach("read_progress", {experiment}, [&](const SqlRow& row) {
    ASSIGN_OR_RETURN(const RunStatus status, EnumAt<RunStatus>(row, 1, kRunStatusNames));
    if (row.Integer(3) == 0) return absl::OkStatus();  // Its sums may hold rounding residue.
    progress.runs[status] += row.Integer(3);
    progress.spent_cpu_ms += row.Real(5);
    if (status == RunStatus::kPending)
      progress.pending[{row.Text(6), row.Int(7)}] += row.Integer(3);
    if (IsUnfinished(status)) progress.remaining_cpu_ms += row.Real(4);
    if (row.Int(2) == 0) {
      Untimed& untimed = by_queue[row.Integer(0)];
      if (IsUnfinished(status)) untimed.unfinished += row.Real(3);
      if (status == RunStatus::kDone) untimed.done += row.Real(3);
      untimed.cpu_ms += row.Real(5);
    }
    return absl::OkStatus();
  }));
  for (const auto& [queue, untimed] : by_queue) {
    progress.remaining_cpu_ms += untimed.unfinished * untimed.cpu_ms / std::max(1.0, untimed.done);
  }
  return database_->ForEach("list_errors", {experiment, kErrorsShown}, [&](const SqlRow& row) {
    progress.errors.push_back(absl::StrCat("run ", row.Integer(0), " (", row.Bytes(1), " on ",
                                           row.Bytes(2), ") ", row.Bytes(3), ": ", row.Bytes(4)));
    return absl::OkStatus();
  });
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
  ASSIGN_OR_RETURN(stored.variants, ListVariants(*id));
  return stored;
}

absl::StatusOr<Workload> StoreReader::CountStored(const Plan& plan) {
  absl::flat_hash_map<std::string, const PlannedInstance*> by_digest;
  for (const PlannedInstance& instance : plan.instances)
    by_digest[instance.facts.digest] = &instance;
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

absl::StatusOr<Instance> StoreReader::ReadInstance(const std::string& digest) {
  std::string document;
  for (int part = 0, parts = 1; part < parts; ++part) {
    ASSIGN_OR_RETURN(parts, ReadInstancePart(digest, part, &document));
  }
  return ReadInstanceDocument(std::move(document), digest);
}

absl::StatusOr<std::vector<StoredQueue>> StoreReader::ListQueues() {
  std::vector<StoredQueue> queues;
  RETURN_IF_ERROR(database_->ForEach("list_queues", {}, [&queues](const SqlRow& row) {
    queues.push_back(
        {row.Integer(0), row.Integer(1), row.Text(2), row.Text(3), row.Int(4), row.Int(5) != 0});
    return absl::OkStatus();
  }));
  return queues;
}

absl::StatusOr<std::vector<int64_t>> StoreReader::ListPendingRuns(int64_t queue, int64_t after,
                                                                  int limit) {
  std::vector<int64_t> ids;
  RETURN_IF_ERROR(
      database_->ForEach("list_pending_runs", {queue, after, limit}, [&](const SqlRow& row) {
        ids.push_back(row.Integer(0));
        return absl::OkStatus();
      }));
  return ids;
}

absl::StatusOr<StoredRun> StoreReader::ReadRun(int64_t id) {
  StoredRun run;
  RETURN_IF_ERROR(database_->ForEach("read_run", {id}, [&](const SqlRow& row) {
    RunSpec& spec = run.spec;
    ASSIGN_OR_RETURN(spec.problem, ProblemOf(row));
    spec.instance_digest = row.Text(5);
    spec.algorithm = row.Text(6);
    spec.version = row.Int(7);
    if (!parsed_params_.contains(row.Bytes(8))) {
      ASSIGN_OR_RETURN(parsed_params_[row.Bytes(8)], ParseFlatJsonObject(row.Bytes(8)));
    }
    spec.params = parsed_params_.at(row.Bytes(8));
    spec.seed = row.Integer(9);
    if (const auto ms = row.OptionalReal(10)) spec.budget = {BudgetKind::kCpuMs, *ms};
    if (const auto count = row.OptionalReal(11)) spec.budget = {BudgetKind::kIterations, *count};
    ASSIGN_OR_RETURN(run.status, EnumAt<RunStatus>(row, 12, kRunStatusNames));
    run.queue = row.Integer(13);
    run.variant = row.Integer(14);
    run.operations = row.Integer(15);
    run.cell = row.Integer(16);
    run.cell_bound = row.OptionalReal(17);
    run.losses = row.Int(18);
    run.id = id;
    return absl::OkStatus();
  }));
  if (run.id == 0) return NoSuchRun(id);
  return run;
}

absl::StatusOr<StoredResult> StoreReader::ReadResult(int64_t id) {
  StoredResult result;
  RETURN_IF_ERROR(database_->ForEach("read_result", {id}, [&result](const SqlRow& row) {
    Schedule schedule;
    ASSIGN_OR_RETURN(schedule.sequence, ParseSequence(row.Bytes(3)));
    if (!row.Bytes(4).empty()) {
      ASSIGN_OR_RETURN(schedule.operations, ParseOperations(row.Bytes(4)));
    }
    result = {row.Text(0),
              row.Text(1),
              row.Text(2),
              {std::move(schedule), row.Real(5), row.OptionalReal(6), row.Int(7) != 0, row.Real(8),
               row.Real(9), row.Integer(10), row.Integer(11)}};
    if (!row.Bytes(12).empty()) {
      ASSIGN_OR_RETURN(result.outcome.trace, ParseTrace(row.Bytes(12)));
    }
    return absl::OkStatus();
  }));
  if (result.experiment.empty()) return NoSuchRun(id);
  return result;
}

// Page by page: one long read would keep the writer from recycling its log.
absl::Status StoreReader::ListRuns(const std::string& experiment, RowSink& sink) {
  constexpr int64_t kPage = 5000;
  RETURN_IF_ERROR(FindExperiment(experiment).status());
  ASSIGN_OR_RETURN(const int64_t last, database_->Integer("last_run_id"));
  ASSIGN_OR_RETURN(const std::vector<std::string> names, database_->ColumnNames("list_runs"));
  sink.Columns(names);
  for (int64_t after = 0; after < last; after += kPage) {
    if (sink.Cancelled()) return absl::CancelledError("the listing was cancelled");
    RETURN_IF_ERROR(database_->ForEach("list_runs", {experiment, after, after + kPage},
                                       [&sink](const SqlRow& row) { return sink.Row(row); }));
  }
  return absl::OkStatus();
}

absl::Status StoreReader::Query(const std::string& sql, RowSink& sink) {
  return RunUserQuery(*database_, sql, sink);
}

}  // namespace flowgrid

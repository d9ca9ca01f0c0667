// The part of StoreReader that feeds tables, tests and reports.
#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "common/base/status.h"
#include "common/text/json.h"
#include "coordinator/store/columns.h"
#include "coordinator/store/reader.h"

namespace flowgrid {
namespace {

// Sums the runs into cells in one pass over the table, in the order in which it is stored.
class ResultsCollector {
 public:
  explicit ResultsCollector(ExperimentResults& results) : results_(results) {
    for (int index = 0; index < std::ssize(results.variants); ++index)
      variant_by_id_[results.variants[index].id] = index;
  }

  // A row of list_cells.
  absl::Status AddCell(const SqlRow& row) {
    if (results_.instances.empty() || results_.instances.back().name != row.Bytes(6)) {
      ASSIGN_OR_RETURN(const KeyValues tags, ParseFlatJsonObject(row.Bytes(9)));
      results_.instances.push_back({row.Text(6), row.Int(7), row.Int(8), tags});
    }
    StoredCell& cell = cells_[row.Integer(5)];
    ASSIGN_OR_RETURN(cell.problem, ProblemOf(row));
    cell.empty.instance = static_cast<int>(results_.instances.size()) - 1;
    cell.empty.stored_cell = row.Integer(5);
    cell.empty.referenced = row.OptionalReal(10).has_value();
    cell.empty.best_found = cell.empty.best_of_all = row.Real(11);
    cell.empty.best = row.OptionalReal(10).value_or(row.Real(11));
    return absl::OkStatus();
  }

  // A row of scan_runs.
  absl::Status AddRun(const SqlRow& row) {
    ASSIGN_OR_RETURN(const JobOrder order, EnumAt<JobOrder>(row, 3, Words<JobOrder>()));
    ASSIGN_OR_RETURN(const RunStatus status, EnumAt<RunStatus>(row, 4, kRunStatusNames));
    const int variant = variant_by_id_.at(row.Integer(1));
    StoredCell& stored = cells_.at(row.Integer(2));
    const auto [place, added] =
        stored.places.try_emplace(std::pair(variant, order), results_.cells.size());
    if (added) {
      Problem problem = stored.problem;
      problem.order = order;
      CellResults& cell = results_.cells.emplace_back(stored.empty);
      cell.variant = variant;
      cell.problem = problems_.emplace(problem, problems_.size()).first->second;
      cell.first_run = row.Integer(0);
    }
    CellResults& cell = results_.cells[place->second];
    if (status == RunStatus::kDone) {
      cell.Add(row.Real(5), row.Real(6), row.Real(7), row.Integer(0));
      stored.worst = std::max(stored.worst, row.Real(5));
    } else {
      ++cell.runs[status];
    }
    return absl::OkStatus();
  }

  void HandOutWorstValues() {
    for (CellResults& cell : results_.cells) cell.worst_of_all = cells_.at(cell.stored_cell).worst;
  }

  void SortProblems() {
    std::vector<int> renumbered(problems_.size());
    for (const auto& [problem, index] : problems_) {
      renumbered[index] = static_cast<int>(results_.problems.size());
      results_.problems.push_back(problem);
    }
    for (CellResults& cell : results_.cells) cell.problem = renumbered[cell.problem];
  }

 private:
  struct StoredCell {
    Problem problem;
    CellResults empty;
    double worst = 0;
    absl::flat_hash_map<std::pair<int, JobOrder>, int> places;  // By variant and order.
  };

  ExperimentResults& results_;
  absl::flat_hash_map<int64_t, int> variant_by_id_;
  absl::flat_hash_map<int64_t, StoredCell> cells_;
  std::map<Problem, int> problems_;
};

}  // namespace

absl::StatusOr<ExperimentResults> StoreReader::ReadResults(const std::string& experiment) {
  ExperimentResults results{experiment, {}, {}, {}, {}};
  RETURN_IF_ERROR(database_->Snapshot([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const int64_t id, FindExperiment(experiment));
    ASSIGN_OR_RETURN(const int64_t dropping, database_->Integer("is_being_dropped", {id}));
    if (dropping != 0) {
      return absl::AbortedError(absl::StrCat(
          "runs of ", Quoted(experiment),
          " are being dropped, so its figures would be wrong. If that was cut off, ",
          "any command that writes to the database finishes it, such as flowgrid resume"));
    }
    ASSIGN_OR_RETURN(const std::vector<Variant> variants, ListVariants(id));
    ASSIGN_OR_RETURN(auto warnings, ReadWarnings(id));
    for (const Variant& variant : variants) {
      ASSIGN_OR_RETURN(const KeyValues params, ParseFlatJsonObject(variant.params));
      results.variants.push_back({variant.id, variant.label, variant.algorithm, params,
                                  std::move(warnings[variant.id]), variant.version, variant.budget,
                                  !variant.given_label.empty()});
    }
    results.is_race = database_->Integer("read_race_progress", {id}).ok();
    ResultsCollector collector(results);
    RETURN_IF_ERROR(database_->ForEach("list_cells", {id},
                                       [&](const SqlRow& row) { return collector.AddCell(row); }));
    RETURN_IF_ERROR(database_->ForEach("scan_runs", {id},
                                       [&](const SqlRow& row) { return collector.AddRun(row); }));
    collector.HandOutWorstValues();
    collector.SortProblems();
    ASSIGN_OR_RETURN(results.yardsticks, ReadYardsticks(experiment));
    return absl::OkStatus();
  }));
  return results;
}

absl::StatusOr<std::map<int64_t, Yardstick>> StoreReader::ReadYardsticks(
    const std::string& experiment) {
  ASSIGN_OR_RETURN(const int64_t id, FindExperiment(experiment));
  std::map<int64_t, Yardstick> yardsticks;
  RETURN_IF_ERROR(database_->ForEach("list_yardsticks", {id}, [&yardsticks](const SqlRow& row) {
    ASSIGN_OR_RETURN(const Problem problem, ProblemOf(row));
    Yardstick yardstick{row.Text(6), row.Int(7), problem, row.Real(9), row.Real(10)};
    yardstick.reference = row.OptionalReal(8);
    yardstick.known = FindBestKnown(row.Text(11), row.Text(12), problem);
    if (yardstick.reference || yardstick.known) yardsticks[row.Integer(5)] = std::move(yardstick);
    return absl::OkStatus();
  }));
  return yardsticks;
}

absl::StatusOr<std::vector<Trace>> StoreReader::ReadTraces(int64_t run) {
  std::vector<Trace> traces;
  RETURN_IF_ERROR(database_->ForEach("list_traces", {run}, [&traces](const SqlRow& row) {
    Trace& trace = traces.emplace_back();
    if (row.Bytes(0) == "done") trace = {{row.Real(2), row.Real(1)}};
    if (!row.Bytes(3).empty()) {
      ASSIGN_OR_RETURN(trace, ParseTrace(row.Bytes(3)));
    }
    return absl::OkStatus();
  }));
  return traces;
}

absl::StatusOr<Provenance> StoreReader::ReadProvenance(const std::string& experiment) {
  ASSIGN_OR_RETURN(const int64_t id, FindExperiment(experiment));
  Provenance provenance;
  RETURN_IF_ERROR(database_->ForEach("list_grids", {id}, [&provenance](const SqlRow& row) {
    provenance.grids.push_back({row.Text(0), row.Text(1), row.Text(2)});
    return absl::OkStatus();
  }));
  RETURN_IF_ERROR(database_->ForEach("list_machines", {id}, [&provenance](const SqlRow& row) {
    provenance.machines.push_back({row.Text(0), row.Int(1), row.Text(2), row.Integer(3),
                                   row.Integer(4), row.Real(5), row.Real(6)});
    return absl::OkStatus();
  }));
  RETURN_IF_ERROR(database_->ForEach("list_edits", {id}, [&provenance](const SqlRow& row) {
    provenance.edits.emplace_back(row.Text(0), row.Text(1));
    return absl::OkStatus();
  }));
  ASSIGN_OR_RETURN(const std::vector<StoredQueue> queues, ListQueues());
  for (const StoredQueue& queue : queues) {
    if (queue.experiment_id == id)
      provenance.algorithms.emplace_back(queue.algorithm, queue.version);
  }
  return provenance;
}

}  // namespace flowgrid

#include "coordinator/service/answers.h"

#include <algorithm>
#include <set>

#include "common/base/status.h"
#include "common/base/version.h"
#include "common/rpc/messages.h"
#include "common/rpc/run_counts.h"
#include "coordinator/dispatch/engine.h"
#include "coordinator/grid/known_solvers.h"

namespace flowgrid {
namespace {

void ListMissingSolvers(const Progress& progress, const Roster& roster,
                        const std::vector<AlgorithmSpec>& catalog, v1::ExperimentStatus& status) {
  for (const auto& [solver, runs] : progress.pending) {
    const auto present = roster.solvers.find(solver);
    if (present != roster.solvers.end() && present->second) continue;
    const auto own = std::ranges::find(catalog, solver.first, &AlgorithmSpec::name);
    const bool built_in = own != catalog.end() && own->built_in;
    if (roster.workers.empty() && built_in && own->version == solver.second) continue;
    v1::MissingSolver& missing = *status.add_missing_solvers();
    missing.set_algorithm(solver.first);
    missing.set_version(solver.second);
    missing.set_runs(runs);
    missing.set_built_in(built_in);
    missing.set_only_on_sick_workers(present != roster.solvers.end());
    std::set<int> versions;
    for (const auto& [other, usable] : roster.solvers) {
      if (other.first == solver.first) versions.insert(other.second);
    }
    if (own != catalog.end()) versions.insert(own->version);
    versions.erase(solver.second);
    missing.mutable_available_versions()->Add(versions.begin(), versions.end());
  }
}

void ListWorkerFaults(const Progress& progress, v1::ExperimentStatus& status) {
  for (const WorkerFault& fault : progress.worker_faults) {
    v1::WorkerFault& entry = *status.add_worker_faults();
    entry.set_worker(fault.worker);
    entry.set_algorithm(fault.solver.first);
    entry.set_version(fault.solver.second);
    entry.set_runs(fault.runs);
    entry.set_cause(fault.cause);
    entry.set_sick(fault.sick);
  }
}

// Each is expected to take as long as the runs so far.
void AddRunsToCome(const Progress& progress, v1::ExperimentStatus& status) {
  const int64_t runs = std::max<int64_t>(1, progress.race_budget - progress.race_runs);
  const double ms = (progress.spent_cpu_ms + progress.remaining_cpu_ms) /
                    static_cast<double>(std::max<int64_t>(1, progress.runs.total()));
  status.set_runs_to_come(runs);
  status.set_remaining_cpu_ms(progress.remaining_cpu_ms + ms * static_cast<double>(runs));
}

absl::Status CheckReferences(StoreReader& store, v1::ExperimentStatus& status) {
  ASSIGN_OR_RETURN(const auto by_cell, store.ReadYardsticks(status.name()));
  Yardsticks yardsticks;
  for (const auto& [cell, yardstick] : by_cell) yardsticks.push_back(&yardstick);
  for (const std::string& doubt : DoubtsAboutReferences(yardsticks)) status.add_warnings(doubt);
  for (const std::string& notice : RecordNotices(yardsticks)) status.add_records(notice);
  return absl::OkStatus();
}

}  // namespace

absl::Status AnswerStatus(const Backend& backend, StoreReader& store,
                          const v1::GetStatusRequest& request, v1::GetStatusResponse& response) {
  response.set_flowgrid_version(kVersion);
  const Roster roster = backend.engine != nullptr ? backend.engine->roster() : Roster();
  ASSIGN_OR_RETURN(const std::vector<Progress> all, store.ReadProgress(request.experiment()));
  for (const Progress& progress : all) {
    v1::ExperimentStatus& entry = *response.add_experiments();
    entry.set_name(progress.experiment);
    entry.set_paused(progress.paused);
    *entry.mutable_runs() = ToProto(progress.runs);
    entry.set_spent_cpu_ms(progress.spent_cpu_ms);
    entry.set_remaining_cpu_ms(progress.remaining_cpu_ms);
    entry.mutable_errors()->Add(progress.errors.begin(), progress.errors.end());
    entry.mutable_warnings()->Add(progress.warnings.begin(), progress.warnings.end());
    ListWorkerFaults(progress, entry);
    if (progress.race_state == RaceState::kOpen) AddRunsToCome(progress, entry);
    if (request.check_references()) {
      // The experiment may have been deleted or renamed since its progress was read.
      const absl::Status checked = CheckReferences(store, entry);
      if (!absl::IsNotFound(checked)) RETURN_IF_ERROR(checked);
    }
    if (backend.engine != nullptr) ListMissingSolvers(progress, roster, backend.catalog, entry);
  }
  for (const auto& [worker, sick_for] : roster.workers) {
    v1::WorkerStatus& entry = *response.add_workers();
    entry.set_name(worker.name);
    entry.set_slots(worker.slots);
    entry.set_cpu_model(worker.cpu_model);
    entry.mutable_sick_for()->Add(sick_for.begin(), sick_for.end());
  }
  return absl::OkStatus();
}

absl::Status AnswerAlgorithms(const Backend& backend, StoreReader& store,
                              v1::ListAlgorithmsResponse& response) {
  ASSIGN_OR_RETURN(const auto catalog, KnownAlgorithms(backend.catalog, store));
  std::set<std::string> names;
  for (const AlgorithmSpec& spec : catalog) {
    if (names.insert(spec.name).second) *response.add_algorithms() = ToProto(spec);
  }
  return absl::OkStatus();
}

absl::Status AnswerRun(StoreReader& store, const v1::GetRunRequest& request,
                       v1::GetRunResponse& response) {
  ASSIGN_OR_RETURN(const StoredRun run, store.ReadRun(request.run_id()));
  ASSIGN_OR_RETURN(const StoredResult result, store.ReadResult(run.id));
  *response.mutable_spec() = ToProto(run.spec);
  response.set_status(RunStatusName(run.status));
  if (run.status == RunStatus::kDone) *response.mutable_outcome() = ToProto(result.outcome);
  response.set_experiment(result.experiment);
  response.set_instance(result.instance);
  response.set_variant(result.variant);
  response.set_error(result.error);
  response.set_worker(result.worker);
  ASSIGN_OR_RETURN(const ShopNames names, store.ReadNames(run.cell));
  response.mutable_job_names()->Add(names.jobs.begin(), names.jobs.end());
  response.mutable_stage_names()->Add(names.stages.begin(), names.stages.end());
  if (!result.log.out.empty() || !result.log.err.empty()) {
    response.mutable_log()->set_out(result.log.out);
    response.mutable_log()->set_err(result.log.err);
  }
  return absl::OkStatus();
}

}  // namespace flowgrid

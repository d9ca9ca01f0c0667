#include "coordinator/store/writer.h"

#include <utility>

#include "common/base/status.h"
#include "common/base/version.h"
#include "coordinator/store/schema.h"

namespace flowgrid {
namespace {

constexpr size_t kPartBytes = size_t{1} << 20;

constexpr char kOpenSettings[] =
#include "coordinator/store/open.sql.inc"
    ;
constexpr char kCloseSettings[] =
#include "coordinator/store/close.sql.inc"
    ;

std::optional<double> AmountIf(BudgetKind kind, const Budget& budget) {
  return budget.kind == kind ? std::optional(budget.amount) : std::nullopt;
}

}  // namespace

absl::StatusOr<std::unique_ptr<StoreWriter>> StoreWriter::Open(const std::string& path,
                                                               bool count_losses) {
  ASSIGN_OR_RETURN(auto lock, FileLock::Acquire(path));
  ASSIGN_OR_RETURN(auto database, Database::Open(path, Database::Access::kWrite));
  RETURN_IF_ERROR(Migrate(*database));
  RETURN_IF_ERROR(database->RunScript(kOpenSettings));
  RETURN_IF_ERROR(database->Run("release_all_runs", {count_losses}));
  return std::unique_ptr<StoreWriter>(new StoreWriter(std::move(lock), std::move(database)));
}

// NOLINTNEXTLINE(bugprone-exception-escape): the visited argument always has a value.
StoreWriter::~StoreWriter() {
  // If either fails nothing is lost: the next start does the first, and reads the log.
  database().Run("release_all_runs", {0}).IgnoreError();
  database().RunScript(kCloseSettings).IgnoreError();
  CloseDatabase();
}

absl::StatusOr<Workload> StoreWriter::ApplyPlan(const Plan& plan, Spool& documents) {
  Workload added;
  RETURN_IF_ERROR(Transact([&] { return SavePlan(plan, documents, added); }));
  return added;
}

absl::Status StoreWriter::SavePlan(const Plan& plan, Spool& documents, Workload& added) {
  ASSIGN_OR_RETURN(const int64_t experiment,
                   database().Integer("put_experiment", {plan.experiment}));
  RETURN_IF_ERROR(database().Run("add_submission", {experiment, kVersion, plan.source}));
  std::vector<std::vector<int64_t>> cells;
  for (const PlannedInstance& instance : plan.instances) {
    RETURN_IF_ERROR(SaveInstance(instance.facts, documents));
    ASSIGN_OR_RETURN(cells.emplace_back(), SaveCells(experiment, instance));
  }
  std::vector<int64_t> queues;
  std::vector<int64_t> variants;
  for (const Variant& variant : plan.variants) {
    ASSIGN_OR_RETURN(
        queues.emplace_back(),
        database().Integer("put_queue", {experiment, variant.algorithm, variant.version}));
    const char* kind = kBudgetKindNames[static_cast<size_t>(variant.budget.kind)];
    ASSIGN_OR_RETURN(variants.emplace_back(),
                     database().Integer("put_variant", {variant.id, queues.back(), variant.params,
                                                        kind, variant.budget.expression,
                                                        variant.given_label, variant.label}));
  }
  return ForEachRun(plan, [&](const PlannedRun& run) {
    const Problem& problem = (*plan.instances[run.instance].problems)[run.problem];
    RETURN_IF_ERROR(database().Run(
        "add_run", {queues[run.variant], variants[run.variant], cells[run.instance][run.problem],
                    Word(problem.order), run.seed, AmountIf(BudgetKind::kCpuMs, run.budget),
                    AmountIf(BudgetKind::kIterations, run.budget)}));
    added.Add(run.budget, database().changes());
    return absl::OkStatus();
  });
}

absl::Status StoreWriter::SaveInstance(const InstanceFacts& facts, Spool& documents) {
  ASSIGN_OR_RETURN(const std::optional<InstanceFacts> stored, FindInstance(facts.digest));
  if (stored) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::string document, documents.Get(facts.digest));
  const InstanceTraits& traits = facts.traits;
  ASSIGN_OR_RETURN(const int64_t id,
                   database().Integer("add_instance", {facts.digest, traits.jobs, traits.stages,
                                                       traits.parallel_machines, traits.skips,
                                                       traits.release_dates, traits.due_dates}));
  for (int part = 0; part * kPartBytes < document.size(); ++part) {
    const Blob bytes{absl::string_view(document).substr(part * kPartBytes, kPartBytes)};
    RETURN_IF_ERROR(database().Run("add_instance_part", {id, part, bytes}));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<int64_t>> StoreWriter::SaveCells(int64_t experiment,
                                                            const PlannedInstance& instance) {
  ASSIGN_OR_RETURN(const int64_t member,
                   database().Integer("put_member", {experiment, instance.facts.digest,
                                                     instance.name, instance.tags}));
  std::vector<int64_t> cells;
  for (const Problem& problem : *instance.problems) {
    const auto found = instance.references.find(ComparisonKey(problem));
    const SqlValue reference =
        found != instance.references.end() ? SqlValue(found->second) : SqlValue();
    ASSIGN_OR_RETURN(
        cells.emplace_back(),
        database().Integer("put_cell", {member, Word(problem.shop), Word(problem.objective),
                                        problem.lambda, Word(problem.setups), reference}));
  }
  return cells;
}

absl::StatusOr<int64_t> StoreWriter::Control(int64_t experiment, Action action) {
  if (action == Action::kPause || action == Action::kResume) {
    RETURN_IF_ERROR(database().Run("pause_experiment", {experiment, action == Action::kPause}));
    return database().Integer("count_pending_runs", {experiment});
  }
  if (action != Action::kDelete) {
    RETURN_IF_ERROR(
        database().Run(action == Action::kCancel ? "cancel_runs" : "retry_runs", {experiment}));
    return database().changes();
  }
  int64_t runs = 0;
  RETURN_IF_ERROR(Transact([&] {
    RETURN_IF_ERROR(database().Run("delete_runs", {experiment}));
    runs = database().changes();
    for (const char* step : {"delete_progress", "delete_variants", "delete_queues", "delete_cells",
                             "delete_members", "delete_submissions", "delete_experiment"}) {
      RETURN_IF_ERROR(database().Run(step, {experiment}));
    }
    RETURN_IF_ERROR(database().Run("delete_unused_parts"));
    return database().Run("delete_unused_instances");
  }));
  return runs;
}

absl::StatusOr<int64_t> StoreWriter::RegisterWorker(const WorkerFacts& worker) {
  return database().Integer("put_worker",
                            {worker.name, worker.cpu_model, worker.slots, worker.flowgrid_version});
}

absl::Status StoreWriter::SaveSolver(const SolverId& solver, const std::string& definition) {
  return database().Run("add_solver", {solver.first, solver.second, Blob{definition}});
}

absl::Status StoreWriter::MarkRunning(int64_t run, int64_t worker) {
  return database().Run("lease_run", {run, worker});
}

absl::Status StoreWriter::MarkPending(int64_t run) { return database().Run("release_run", {run}); }

absl::Status StoreWriter::SetLosses(int64_t run, int losses) {
  return database().Run("set_losses", {run, losses});
}

absl::Status StoreWriter::SaveResult(int64_t run, int64_t worker, const RunOutcome& outcome,
                                     const Score& score) {
  std::optional<std::string> trace;
  if (!outcome.trace.empty()) trace = FormatTrace(outcome.trace);
  std::optional<std::string> operations;
  if (!outcome.schedule.operations.empty())
    operations = FormatOperations(outcome.schedule.operations);
  return database().Run(
      "finish_run",
      {run, worker, score.value, score.makespan, score.total_completion, score.tardy_jobs,
       FormatSequence(outcome.schedule.sequence), operations, outcome.lower_bound, outcome.optimal,
       outcome.cpu_ms, outcome.wall_ms, outcome.iterations, outcome.stop_step, trace});
}

absl::Status StoreWriter::SaveBound(int64_t cell, double lower_bound) {
  return database().Run("bound_cell", {cell, lower_bound});
}

absl::Status StoreWriter::SaveFault(int64_t run, std::optional<int64_t> worker, RunStatus status,
                                    const std::string& cause) {
  return database().Run("reject_run", {run, worker, RunStatusName(status), cause});
}

}  // namespace flowgrid

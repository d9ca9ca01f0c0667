#include "coordinator/store/plan_writer.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/base/version.h"
#include "coordinator/store/races.h"
#include "coordinator/store/sweeps.h"

namespace flowgrid {
namespace {

constexpr size_t kPartBytes = size_t{1} << 20;
// What is gathered before the writer is asked.
constexpr size_t kRunsPerBatch = 32'768;
constexpr size_t kRunsPerStep = 256;
constexpr size_t kDocumentBytesPerBatch = size_t{4} << 20;

std::optional<double> AmountIf(BudgetKind kind, const Budget& budget) {
  return budget.kind == kind ? std::optional(budget.amount) : std::nullopt;
}

class PlanWriter {
 public:
  PlanWriter(const Slicer& slicer, const Plan& plan) : slicer_(slicer), plan_(plan) {}

  absl::StatusOr<Workload> Write(Spool& documents) {
    RETURN_IF_ERROR(slicer_([this](StoreWriter& store) {
      RETURN_IF_ERROR(store.database().Run("hide_new_rows"));
      ASSIGN_OR_RETURN(experiment_, store.database().Integer("put_experiment", {plan_.experiment}));
      return absl::OkStatus();
    }));
    RETURN_IF_ERROR(WriteInstances(documents));
    RETURN_IF_ERROR(ForEachIndex(plan_.instances.size(), &PlanWriter::WriteCells));
    RETURN_IF_ERROR(ForEachIndex(plan_.variants.size(), &PlanWriter::WriteVariant));
    RETURN_IF_ERROR(ForEachRun(plan_, [this](const PlannedRun& run) {
      runs_.push_back(run);
      return runs_.size() < kRunsPerBatch ? absl::OkStatus() : WriteRuns();
    }));
    RETURN_IF_ERROR(WriteRuns());
    RETURN_IF_ERROR(slicer_([this](StoreWriter& store) { return Publish(store.database()); }));
    return added_;
  }

 private:
  struct Part {
    const InstanceFacts* facts;
    int number;
    std::string bytes;
  };
  using Update = std::function<absl::Status(Database&, int64_t id)>;

  absl::Status ForEachIndex(size_t count, absl::Status (PlanWriter::*write)(StoreWriter&, size_t)) {
    size_t index = 0;
    if (count == 0) return absl::OkStatus();
    return InSlices(slicer_, [&](StoreWriter& store) -> absl::StatusOr<bool> {
      RETURN_IF_ERROR((this->*write)(store, index));
      return ++index < count;
    });
  }

  absl::Status WriteInstances(Spool& documents) {
    RETURN_IF_ERROR(ForEachIndex(plan_.instances.size(), &PlanWriter::NoteIfMissing));
    size_t bytes = 0;
    for (const InstanceFacts* facts : missing_) {
      ASSIGN_OR_RETURN(const std::string document, documents.Get(facts->digest));
      for (int part = 0; part * kPartBytes < document.size(); ++part)
        parts_.push_back({facts, part, document.substr(part * kPartBytes, kPartBytes)});
      bytes += document.size();
      if (bytes < kDocumentBytesPerBatch && facts != missing_.back()) continue;
      RETURN_IF_ERROR(ForEachIndex(parts_.size(), &PlanWriter::WritePart));
      parts_.clear();
      bytes = 0;
    }
    return absl::OkStatus();
  }

  absl::Status NoteIfMissing(StoreWriter& store, size_t index) {
    const InstanceFacts& facts = plan_.instances[index].facts;
    ASSIGN_OR_RETURN(const std::optional<InstanceFacts> stored, store.FindInstance(facts.digest));
    if (!stored) missing_.push_back(&facts);
    return absl::OkStatus();
  }

  absl::Status WritePart(StoreWriter& store, size_t index) {
    const Part& part = parts_[index];
    if (part.number == 0) RETURN_IF_ERROR(store.AddInstance(*part.facts));
    return store.database().Run("add_instance_part",
                                {part.facts->digest, part.number, Blob{part.bytes}});
  }

  // Finds or adds a row, and returns its id. If it was there with other values, `update` gives it
  // the new ones when the submission is published.
  absl::StatusOr<int64_t> Put(StoreWriter& store, absl::string_view statement,
                              SqlArguments arguments, Update update) {
    int64_t id = 0;
    RETURN_IF_ERROR(store.database().ForEach(statement, arguments, [&](const SqlRow& row) {
      id = row.Integer(0);
      if (row.Int(1) == 0) updates_.emplace_back(id, std::move(update));
      return absl::OkStatus();
    }));
    return id;
  }

  absl::Status WriteCells(StoreWriter& store, size_t index) {
    const PlannedInstance& instance = plan_.instances[index];
    ASSIGN_OR_RETURN(
        const int64_t member,
        Put(store, "put_member",
            {experiment_, instance.replaces.empty() ? instance.facts.digest : instance.replaces,
             instance.name, instance.tags},
            [&instance](Database& database, int64_t id) {
              return database.Run("update_member", {id, instance.name, instance.tags});
            }));
    if (!instance.digest_without_due_dates.empty()) {
      RETURN_IF_ERROR(store.database().Run("put_digest_without_due_dates",
                                           {member, instance.digest_without_due_dates}));
    }
    if (!instance.replaces.empty()) {
      updates_.emplace_back(member, [&instance](Database& database, int64_t id) {
        return database.Run("set_member_instance", {id, instance.facts.digest});
      });
    }
    if (instance.names != ShopNames()) {
      updates_.emplace_back(member, [&names = instance.names](Database& database, int64_t id) {
        return database.Run("set_member_names", {id, absl::StrJoin(names.jobs, "\n"),
                                                 absl::StrJoin(names.stages, "\n")});
      });
    }
    std::vector<int64_t>& cells = cells_.emplace_back();
    for (const Problem& problem : *instance.problems) {
      const auto found = instance.references.find(ComparisonKey(problem));
      const SqlValue reference =
          found != instance.references.end() ? SqlValue(found->second) : SqlValue();
      ASSIGN_OR_RETURN(cells.emplace_back(),
                       Put(store, "put_cell",
                           {member, Word(problem.shop), Word(problem.objective), problem.lambda,
                            Word(problem.setups), reference},
                           [reference](Database& database, int64_t id) {
                             return database.Run("update_cell", {id, reference});
                           }));
    }
    return absl::OkStatus();
  }

  absl::Status WriteVariant(StoreWriter& store, size_t index) {
    const Variant& variant = plan_.variants[index];
    ASSIGN_OR_RETURN(
        queues_.emplace_back(),
        store.database().Integer("put_queue", {experiment_, variant.algorithm, variant.version}));
    const char* kind = kBudgetKindNames[static_cast<size_t>(variant.budget.kind)];
    ASSIGN_OR_RETURN(
        variants_.emplace_back(),
        Put(store, "put_variant",
            {variant.id, queues_.back(), variant.params, kind, variant.budget.expression,
             variant.given_label, variant.label},
            [&variant](Database& database, int64_t id) {
              return database.Run("update_variant", {id, variant.given_label, variant.label});
            }));
    return absl::OkStatus();
  }

  absl::Status WriteRuns() {
    RETURN_IF_ERROR(
        ForEachIndex((runs_.size() + kRunsPerStep - 1) / kRunsPerStep, &PlanWriter::WriteSomeRuns));
    runs_.clear();
    return absl::OkStatus();
  }

  absl::Status WriteSomeRuns(StoreWriter& store, size_t step) {
    for (size_t i = step * kRunsPerStep; i < std::min(runs_.size(), (step + 1) * kRunsPerStep);
         ++i) {
      const PlannedRun& run = runs_[i];
      const Problem& problem = (*plan_.instances[run.instance].problems)[run.problem];
      ASSIGN_OR_RETURN(const bool added, AddRun(store.database(),
                                                {queues_[run.variant], variants_[run.variant],
                                                 cells_[run.instance][run.problem], problem.order,
                                                 run.seed, run.budget},
                                                tally_));
      if (added) added_.Add(run.budget, 1);
    }
    return absl::OkStatus();
  }

  absl::Status Publish(Database& database) {
    for (const auto& [id, update] : updates_) RETURN_IF_ERROR(update(database, id));
    RETURN_IF_ERROR(database.Run("add_submission", {experiment_, kVersion, plan_.source}));
    if (plan_.race) RETURN_IF_ERROR(PutRace(database, experiment_, *plan_.race));
    RETURN_IF_ERROR(tally_.WriteTo(database));
    return database.Run("show_all_rows");
  }

  const Slicer& slicer_;
  const Plan& plan_;
  int64_t experiment_ = 0;
  std::vector<const InstanceFacts*> missing_;
  std::vector<Part> parts_;
  std::vector<PlannedRun> runs_;
  std::vector<std::vector<int64_t>> cells_;  // By instance and problem.
  std::vector<int64_t> queues_;              // By variant.
  std::vector<int64_t> variants_;
  std::vector<std::pair<int64_t, Update>> updates_;
  Tally tally_;
  Workload added_;
};

}  // namespace

absl::StatusOr<bool> AddRun(Database& database, const RunRow& run, Tally& tally) {
  const std::optional<double> budget_ms = AmountIf(BudgetKind::kCpuMs, run.budget);
  RETURN_IF_ERROR(
      database.Run("add_run", {run.queue, run.variant, run.cell, Word(run.order), run.seed,
                               budget_ms, AmountIf(BudgetKind::kIterations, run.budget)}));
  if (database.changes() == 0) return false;
  tally.Add(Tally::Runs::One(run.queue, budget_ms), RunStatus::kPending);
  return true;
}

absl::StatusOr<Workload> StorePlan(const Slicer& slicer, const Plan& plan, Spool& documents) {
  return PlanWriter(slicer, plan).Write(documents);
}

}  // namespace flowgrid

#include "coordinator/store/merge_runs.h"

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "common/base/status.h"
#include "common/formats/instance_reader.h"
#include "common/shop/checker.h"
#include "common/shop/digest.h"
#include "common/text/numbers.h"
#include "common/text/words.h"
#include "coordinator/store/columns.h"

namespace flowgrid {
namespace {

// The columns of list_runs_in_full.
enum RunColumn {
  kRunId,
  kRunVariant,
  kRunCell,
  kRunOrder,
  kRunSeed,
  kRunCpuBudget,
  kRunIterationBudget,
  kRunStatus,
  kRunWorker,
  kRunValue,
  kRunCpuMs = 17,
  kRunEnding = 24,
  kRunOut = 27,
  kRunErr
};

// Of two copies of a run, the one that says more is kept.
int WorthOf(RunStatus status) {
  if (status == RunStatus::kDone) return 2;
  return status == RunStatus::kFailed || status == RunStatus::kInvalid ? 1 : 0;
}

class RunMerger {
 public:
  RunMerger(StoreReader& source, const Counterparts& counterparts, StoreWriter& target,
            Merged& merged)
      : source_(source), counterparts_(counterparts), target_(target), merged_(merged) {}

  absl::Status Merge(int64_t experiment) {
    RETURN_IF_ERROR(source_.database().ForEach("list_runs_in_full", {experiment},
                                               [this](const SqlRow& row) { return Take(row); }));
    for (const auto& [digest, results] : copied_) RETURN_IF_ERROR(Recheck(digest, results));
    for (const int64_t variant : with_endings_) RETURN_IF_ERROR(target_.RecountEndings(variant));
    if (merged_.differing == 0) return absl::OkStatus();
    merged_.conflicts.push_back(absl::StrCat(
        Count(merged_.differing, "run"), merged_.differing > 1 ? " have" : " has",
        " a different result in each database, as is usual under a budget in CPU time: ",
        ListOf(examples_, "and"),
        merged_.differing > std::ssize(examples_) ? ", among others" : ""));
    return absl::OkStatus();
  }

 private:
  struct Copy {
    int64_t id = 0;
    RunStatus status = RunStatus::kPending;
    double value = 0;
  };
  using Results = std::vector<std::pair<int64_t, Problem>>;  // By the source's run.

  absl::Status Take(const SqlRow& row) {
    const auto variant = counterparts_.variants.find(row.Integer(kRunVariant));
    const auto cell = counterparts_.cells.find(row.Integer(kRunCell));
    if (variant == counterparts_.variants.end() || cell == counterparts_.cells.end())
      return absl::DataLossError(
          absl::StrCat("run ", row.Integer(kRunId), " lacks its variant or its instance"));
    ASSIGN_OR_RETURN(const RunStatus status, EnumAt<RunStatus>(row, kRunStatus, kRunStatusNames));
    Database& database = target_.database();
    Copy own;
    RETURN_IF_ERROR(database.ForEach(
        "find_run",
        {variant->second.id, cell->second.id, row.Value(kRunOrder), row.Value(kRunSeed)},
        [&own](const SqlRow& found) {
          own = {found.Integer(0), {}, found.Real(2)};
          ASSIGN_OR_RETURN(own.status, EnumAt<RunStatus>(found, 1, kRunStatusNames));
          return absl::OkStatus();
        }));
    if (own.id == 0) {
      RETURN_IF_ERROR(database.Run(
          "add_run",
          {variant->second.queue, variant->second.id, cell->second.id, row.Value(kRunOrder),
           row.Value(kRunSeed), row.Value(kRunCpuBudget), row.Value(kRunIterationBudget)}));
      ASSIGN_OR_RETURN(own.id, database.Integer("last_row"));
      target_.tally().Add(Tally::Runs::One(variant->second.queue, row.OptionalReal(kRunCpuBudget)),
                          RunStatus::kPending);
      ++merged_.added;
      return IsUnfinished(status) ? absl::OkStatus()
                                  : CopyOutcome(row, status, variant->second, cell->second, own);
    }
    if (WorthOf(status) > WorthOf(own.status)) {
      ++merged_.completed;
      return CopyOutcome(row, status, variant->second, cell->second, own);
    }
    const bool differs = status == RunStatus::kDone && own.value != row.Real(kRunValue);
    ++(differs ? merged_.differing : merged_.shared);
    if (constexpr size_t kMostExamples = 3; differs && examples_.size() < kMostExamples) {
      examples_.push_back(absl::StrCat("run ", own.id, " (", variant->second.label, " on ",
                                       cell->second.instance, ") keeps ", FormatNumber(own.value),
                                       " against ", FormatNumber(row.Real(kRunValue))));
    }
    return absl::OkStatus();
  }

  absl::Status CopyOutcome(const SqlRow& row, RunStatus status,
                           const Counterparts::OfVariant& variant, const Counterparts::OfCell& cell,
                           const Copy& own) {
    Database& database = target_.database();
    const auto worker = counterparts_.workers.find(row.Integer(kRunWorker));
    const auto at = [&row](int offset) { return row.Value(kRunValue + offset); };
    RETURN_IF_ERROR(
        database.Run("copy_result",
                     {own.id,
                      RunStatusName(status),
                      worker != counterparts_.workers.end() ? SqlValue(worker->second) : SqlValue(),
                      at(0),
                      at(1),
                      at(2),
                      at(3),
                      at(4),
                      at(5),
                      at(6),
                      at(7),
                      at(8),
                      at(9),
                      at(10),
                      at(11),
                      at(12),
                      at(13),
                      at(14),
                      at(15),
                      at(16),
                      at(17)}));
    RETURN_IF_ERROR(database.Run("delete_log", {own.id}));
    if (const std::string out = row.Text(kRunOut), err = row.Text(kRunErr);
        !out.empty() || !err.empty())
      RETURN_IF_ERROR(database.Run("put_log", {own.id, Blob{out}, Blob{err}}));
    target_.tally().Move(Tally::Runs::One(variant.queue, row.OptionalReal(kRunCpuBudget)),
                         own.status, status, row.Real(kRunCpuMs));
    if (status != RunStatus::kDone) return absl::OkStatus();
    target_.tally().NoteValue(cell.id, row.Real(kRunValue), cell.bound);
    if (!row.Bytes(kRunEnding).empty()) with_endings_.insert(variant.id);
    Problem problem = cell.problem;
    ASSIGN_OR_RETURN(problem.order, EnumAt<JobOrder>(row, kRunOrder, Words<JobOrder>()));
    copied_[cell.digest].emplace_back(row.Integer(kRunId), problem);
    return absl::OkStatus();
  }

  absl::Status Recheck(const std::string& digest, const Results& results) {
    ASSIGN_OR_RETURN(std::string document, target_.ReadPackedInstance(digest));
    ASSIGN_OR_RETURN(const Instance instance, ReadInstanceDocument(std::move(document), digest));
    if (DigestWithWeights(instance) != digest)
      return absl::DataLossError("the instance " + digest + " is damaged");
    for (const auto& [run, problem] : results) {
      ASSIGN_OR_RETURN(const StoredResult result, source_.ReadResult(run));
      RETURN_IF_ERROR(At(
          absl::StrCat("run ", run, " does not pass the checker"),
          CheckClaim(instance, problem, result.outcome.schedule, result.outcome.value).status()));
    }
    return absl::OkStatus();
  }

  StoreReader& source_;
  const Counterparts& counterparts_;
  StoreWriter& target_;
  Merged& merged_;
  std::map<std::string, Results> copied_;  // By digest.
  std::set<int64_t> with_endings_;
  std::vector<std::string> examples_;
};

}  // namespace

absl::Status MergeRuns(StoreReader& source, int64_t experiment, const Counterparts& counterparts,
                       StoreWriter& target, Merged& merged) {
  return RunMerger(source, counterparts, target, merged).Merge(experiment);
}

}  // namespace flowgrid

#include "coordinator/service/drop_answer.h"

#include <set>
#include <vector>

#include "common/base/status.h"
#include "common/rpc/run_counts.h"
#include "common/rpc/table_messages.h"
#include "common/text/words.h"
#include "coordinator/dispatch/engine.h"
#include "coordinator/races/race_planner.h"
#include "coordinator/service/analysis_answers.h"

namespace flowgrid {
namespace {

absl::StatusOr<Engine::DropOrder> PlanDrop(const Backend& backend, StoreReader& store,
                                           const v1::DropRequest& request,
                                           v1::DropResponse& response) {
  RETURN_IF_ERROR(RefuseIfRace(store, request.experiment(),
                               "whose decisions rest on all its runs; delete removes it whole"));
  const Conditions where = ConditionsOf(request.where());
  ASSIGN_OR_RETURN(const ExperimentResults results,
                   LoadResults(backend, store, request.experiment()));
  ASSIGN_OR_RETURN(const CellTest selected, Select(results, where, /*strict=*/true));
  struct Share {
    RunCounts dropped;
    std::set<int> instances;
    int64_t kept = 0;
  };
  std::vector<Share> shares(results.variants.size());
  RunCounts dropped;
  bool any_kept = false;
  for (const CellResults& cell : results.cells) {
    Share& share = shares[cell.variant];
    if (!selected(cell)) {
      share.kept += cell.runs.total();
      any_kept = true;
      continue;
    }
    share.dropped += cell.runs;
    share.instances.insert(cell.instance);
    dropped += cell.runs;
  }
  if (!any_kept)
    return BadInput("every run of ", Quoted(request.experiment()),
                    " meets the conditions; to remove it all, use delete");
  TitledTable table{
      "The runs with " + Describe(where), {"variant", "instances", "runs", "done", "kept"}, {}, {}};
  for (size_t variant = 0; variant < shares.size(); ++variant) {
    const auto& [runs, instances, kept] = shares[variant];
    if (runs.total() > 0)
      table.rows.push_back({results.variants[variant].label, std::ssize(instances), runs.total(),
                            runs[RunStatus::kDone], kept});
  }
  *response.mutable_runs() = ToProto(dropped);
  *response.mutable_variants() = ToProto(table);
  return Engine::DropOrder{
      RunFilter::Of(results, selected),
      absl::StrCat("Dropped the ", Count(dropped.total(), "run"), " with ", Describe(where), ".")};
}

}  // namespace

absl::Status AnswerDrop(const Backend& backend, StoreReader& store, const v1::DropRequest& request,
                        v1::DropResponse& response) {
  if (request.where().empty())
    return BadInput("a drop needs a condition; to remove all runs, use delete");
  const auto plan = [&] { return PlanDrop(backend, store, request, response); };
  if (!request.confirm()) return plan().status();
  RETURN_IF_ERROR(backend.CheckWritable());
  return backend.engine->Drop(request.experiment(), plan);
}

}  // namespace flowgrid

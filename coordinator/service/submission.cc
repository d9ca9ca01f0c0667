#include "coordinator/service/submission.h"

#include <algorithm>
#include <utility>

#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/instance_reader.h"
#include "common/shop/digest.h"
#include "common/text/words.h"
#include "coordinator/dispatch/engine.h"
#include "coordinator/grid/known_solvers.h"
#include "coordinator/grid/planner.h"
#include "coordinator/races/race_planner.h"

namespace flowgrid {
namespace {

void Fill(const Workload& workload, v1::Workload& message) {
  message.set_runs(workload.runs);
  message.set_untimed_runs(workload.untimed_runs);
  message.set_cpu_ms(std::max(0.0, workload.cpu_ms));
}

class Submission {
 public:
  Submission(const v1::Grid& grid, const std::vector<AlgorithmSpec>& catalog,
             const Planner& planner, bool dry_run)
      : grid_(grid),
        catalog_(catalog),
        planner_(planner),
        dry_run_(dry_run),
        facts_(grid.instances_size()) {}

  absl::Status ReceiveInstances(const SubmitReader& read) {
    int index = -1;
    std::string document;
    for (v1::SubmitRequest request;;) {
      ASSIGN_OR_RETURN(const bool more, read(request));
      const int next = request.chunk().index();
      if (index >= 0 && (!more || next != index)) {
        RETURN_IF_ERROR(TakeDocument(index, std::exchange(document, {})));
      }
      if (!more) return absl::OkStatus();
      if (!request.has_chunk() || next < 0 || next >= grid_.instances_size() ||
          !facts_[next].digest.empty()) {
        return BadInput(
            "after the grid, send the chunks of its instances, each instance in one go");
      }
      index = next;
      if (document.size() + request.chunk().data().size() > kMaxInstanceFileBytes) {
        return BadInput(grid_.instances(index).name(),
                        ": the instance is larger than the limit of ", kMaxInstanceFileBytes >> 20,
                        " MiB");
      }
      document += request.chunk().data();
    }
  }

  absl::Status Count(StoreReader& store) {
    ASSIGN_OR_RETURN(const Plan plan, MakePlan(store));
    ASSIGN_OR_RETURN(const Workload stored, store.CountStored(plan));
    const Workload total = TotalWorkload(plan);
    Answer(plan, {total.runs - stored.runs, total.untimed_runs - stored.untimed_runs,
                  total.cpu_ms - stored.cpu_ms});
    return absl::OkStatus();
  }

  absl::Status Store(Engine& engine, StoreReader& store) {
    Plan plan;
    const auto make_plan = [&]() -> absl::StatusOr<const Plan*> {
      ASSIGN_OR_RETURN(plan, MakePlan(store));
      return &plan;
    };
    ASSIGN_OR_RETURN(const Workload added, engine.Submit(grid_.name(), make_plan, spool_));
    Answer(plan, added);
    WarnOfOldWorkers(plan, engine.roster());
    ASSIGN_OR_RETURN(const std::vector<Progress> progress, store.ReadProgress(plan.experiment));
    if (const int64_t others = progress[0].runs.total() - response_.total().runs();
        others > 0 && !race_) {
      response_.add_warnings(absl::StrCat("the experiment ", Quoted(plan.experiment), " keeps ",
                                          flowgrid::Count(others, "run"),
                                          " of earlier grids beside those of this one"));
    }
    return absl::OkStatus();
  }

  const v1::SubmitResponse& response() const { return response_; }

 private:
  absl::Status TakeDocument(int index, std::string document) {
    const v1::GridInstance& listed = grid_.instances(index);
    ASSIGN_OR_RETURN(Instance instance, ReadInstanceDocument(std::move(document), listed.name()));
    std::string digest = DigestWithWeights(instance);
    const std::string& given = listed.digest();
    if (!given.empty() && given != digest && given != DigestWithoutWeights(digest)) {
      return BadInput(listed.name(), ": the content does not have the digest given for it");
    }
    if (!planner_.reads_weights()) {
      instance = std::move(instance).WithoutWeights();
      digest = DigestWithoutWeights(digest);
    }
    received_[digest] = facts_[index] = {digest, instance.traits()};
    if (!given.empty()) received_.emplace(given, facts_[index]);
    return dry_run_ ? absl::OkStatus() : spool_.Put(digest, PackInstanceDocument(instance));
  }

  absl::StatusOr<Plan> MakePlan(StoreReader& store) {
    for (int index = 0; index < grid_.instances_size(); ++index) {
      const v1::GridInstance& listed = grid_.instances(index);
      if (!facts_[index].digest.empty()) continue;
      ASSIGN_OR_RETURN(std::optional<InstanceFacts> known, store.FindInstance(listed.digest()));
      if (received_.contains(listed.digest())) known = received_.at(listed.digest());
      if (!known)
        return BadInput(listed.name(), ": the instance was neither sent nor stored before");
      facts_[index] = *known;
    }
    ASSIGN_OR_RETURN(StoredExperiment stored, store.ReadExperiment(grid_.name()));
    if (!grid_.has_tuning()) {
      RETURN_IF_ERROR(
          At(grid_.origin(), RefuseIfRace(store, grid_.name(), "so this grid needs another name")));
      return planner_.MakePlan(facts_, stored);
    }
    RETURN_IF_ERROR(CheckTestInstances(grid_, facts_));
    stored.variants.clear();
    ASSIGN_OR_RETURN(Plan plan, planner_.MakePlan(facts_, stored));
    ASSIGN_OR_RETURN(race_, PlanRace(grid_, catalog_, facts_, store, plan));
    return plan;
  }

  void WarnOfOldWorkers(const Plan& plan, const Roster& roster) {
    const auto needs_new = [](const PlannedInstance& instance) {
      return std::ranges::any_of(*instance.problems, [](const Problem& problem) {
        return problem.parts().job_cost == JobCost::kTardiness;
      });
    };
    if (roster.workers.empty() || roster.knows_tardiness ||
        std::ranges::none_of(plan.instances, needs_new))
      return;
    response_.add_warnings(
        "no connected worker knows the tardiness objectives, so these runs will wait for a worker "
        "of a newer release");
  }

  void Answer(const Plan& plan, const Workload& added) {
    Fill(race_ ? race_->total : TotalWorkload(plan), *response_.mutable_total());
    Fill(race_ ? race_->left : added, *response_.mutable_added());
    response_.set_instances(static_cast<int>(plan.instances.size()));
    response_.set_variants(static_cast<int>(plan.grid_variants.size()));
    for (const std::string& warning : plan.warnings) response_.add_warnings(Printable(warning));
  }

  const v1::Grid& grid_;
  const std::vector<AlgorithmSpec>& catalog_;
  const Planner& planner_;
  const bool dry_run_;
  std::vector<InstanceFacts> facts_;
  std::map<std::string, InstanceFacts> received_;  // By digest, as stored or as given.
  Spool spool_;
  std::optional<RaceWorkload> race_;
  v1::SubmitResponse response_;
};

}  // namespace

absl::StatusOr<v1::SubmitResponse> ReceiveSubmission(const Backend& backend,
                                                     const SubmitReader& read) {
  v1::SubmitRequest first;
  ASSIGN_OR_RETURN(const bool any, read(first));
  if (!any || !first.has_grid()) return BadInput("the first message must carry the grid");
  if (!first.dry_run()) RETURN_IF_ERROR(backend.CheckWritable());
  std::vector<AlgorithmSpec> catalog;
  RETURN_IF_ERROR(backend.readers->Read([&](StoreReader& store) {
    ASSIGN_OR_RETURN(catalog, KnownAlgorithms(backend.catalog, store));
    return absl::OkStatus();
  }));
  if (first.grid().has_tuning()) RETURN_IF_ERROR(PrepareTuning(*first.mutable_grid()));
  ASSIGN_OR_RETURN(const Planner planner, Planner::Create(first.grid(), catalog));
  Submission submission(first.grid(), catalog, planner, first.dry_run());
  RETURN_IF_ERROR(submission.ReceiveInstances(read));
  RETURN_IF_ERROR(backend.readers->Read([&](StoreReader& store) {
    return first.dry_run() ? submission.Count(store) : submission.Store(*backend.engine, store);
  }));
  return submission.response();
}

}  // namespace flowgrid

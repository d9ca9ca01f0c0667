#include "coordinator/grid/planner.h"

#include <algorithm>
#include <map>
#include <set>

#include "common/algorithm/expression.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/text/json.h"
#include "common/text/numbers.h"
#include "common/text/words.h"
#include "coordinator/grid/labels.h"
#include "coordinator/grid/problems.h"
#include "coordinator/grid/weights.h"

namespace flowgrid {
namespace {

absl::StatusOr<Seeds> CheckSeeds(const v1::Grid& grid) {
  if (grid.seed_count() < 0 || std::ranges::any_of(grid.seeds(), [](int64_t s) { return s < 0; })) {
    return BadInput("seeds cannot be negative");
  }
  if (grid.seeds().empty()) return Seeds(std::max<int64_t>(1, grid.seed_count()));
  if (grid.seed_count() > 0) return BadInput("give either seeds or seed_count, not both");
  return Seeds(std::vector<int64_t>(grid.seeds().begin(), grid.seeds().end()));
}

absl::Status CheckNames(const v1::GridInstance& instance) {
  RETURN_IF_ERROR(CheckName("the instance name", instance.name()));
  for (const auto& [tag, value] : instance.tags()) {
    RETURN_IF_ERROR(CheckName("the tag", tag));
    RETURN_IF_ERROR(CheckName(absl::StrCat("the value of the tag ", Quoted(tag)), value));
  }
  return absl::OkStatus();
}

absl::StatusOr<ShopNames> ShopNamesOf(const v1::GridInstance& listed,
                                      const InstanceTraits& traits) {
  ShopNames names{{listed.job_names().begin(), listed.job_names().end()},
                  {listed.stage_names().begin(), listed.stage_names().end()}};
  for (const auto& [list, count] :
       {std::pair(&names.jobs, traits.jobs), std::pair(&names.stages, traits.stages)}) {
    if (!list->empty() && std::ssize(*list) != count)
      return BadInput(Quoted(listed.name()), " needs a name for each job or stage, or for none");
    for (std::string& name : *list) name = Printable(name);
  }
  return names;
}

absl::Status MergeTags(const v1::GridInstance& listed, std::map<std::string, std::string>& tags) {
  for (const auto& [tag, value] : listed.tags()) {
    if (const std::string& kept = tags.emplace(tag, value).first->second; kept != value) {
      return BadInput(Quoted(listed.name()), " is listed twice, with the tag ", Quoted(tag), " as ",
                      Quoted(kept), " and as ", Quoted(value));
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Planner> Planner::Create(const v1::Grid& grid,
                                        const std::vector<AlgorithmSpec>& catalog) {
  Planner planner(grid, catalog);
  RETURN_IF_ERROR(At(grid.origin(), CheckName("the name of the experiment", grid.name())));
  if (grid.instances().empty() || grid.instances_size() > kMaxInstancesPerGrid) {
    return At(grid.origin(),
              BadInput("a grid needs from 1 to ", kMaxInstancesPerGrid, " instances"));
  }
  for (const v1::GridInstance& instance : grid.instances()) {
    RETURN_IF_ERROR(At(instance.origin(), CheckNames(instance)));
  }
  // A faulty budget is an error even if no algorithm of this grid would use it.
  for (const BudgetRule& rule : LevelsOf(grid.budget())) {
    if (rule.kind == BudgetKind::kNone) continue;
    RETURN_IF_ERROR(At(grid.budget().origin(), EvaluateExpression(rule.expression, 1, 1).status()));
  }
  ASSIGN_OR_RETURN(planner.entries_, CheckAlgorithms(grid, catalog, planner.warnings_));
  ASSIGN_OR_RETURN(planner.problems_, At(grid.problem().origin(), CrossProblems(grid.problem())));
  ASSIGN_OR_RETURN(planner.seeds_, At(grid.origin(), CheckSeeds(grid)));
  RETURN_IF_ERROR(planner.CheckRunCount());
  return planner;
}

// Counts what is listed, repeats included, so that it needs nothing but the grid.
absl::Status Planner::CheckRunCount() const {
  double runs = 0;
  for (const AlgorithmEntry& entry : entries_) {
    for (const Params& params : entry.params) {
      runs += static_cast<double>(entry.budgets.size()) *
              (entry.spec->IgnoresSeed(params) ? 1 : static_cast<double>(seeds_.size()));
    }
  }
  runs *= static_cast<double>(problems_.size()) * grid_.instances_size();
  if (runs <= kMaxRunsPerGrid) return absl::OkStatus();
  return At(grid_.origin(), BadInput("the grid has ", FormatNumber(runs),
                                     " runs, more than the limit of ", kMaxRunsPerGrid));
}

bool Planner::reads_weights() const {
  return std::ranges::any_of(problems_, [](const ProblemChoice& choice) {
    return choice.objective && PartsOf(*choice.objective).weighted;
  });
}

absl::StatusOr<Plan> Planner::MakePlan(std::vector<InstanceFacts> facts,
                                       const StoredExperiment& stored) const {
  if (!reads_weights()) AdoptStoredWeights(grid_, stored, facts);
  Plan plan{grid_.name(), grid_.source(), {}, stored.variants, {}, seeds_, warnings_};
  RETURN_IF_ERROR(PlanInstances(facts, stored, plan));
  const std::string& origin = grid_.problem().origin();
  RETURN_IF_ERROR(
      At(origin.empty() ? grid_.origin() : origin, PlanProblems(problems_, plan.instances)));
  RETURN_IF_ERROR(CheckPairings(plan));
  RETURN_IF_ERROR(PlanReferences(grid_, plan));

  std::set<Size> sizes;
  for (const InstanceFacts& known : facts) sizes.emplace(known.traits.jobs, known.traits.stages);
  for (const auto& [name, known] : stored.instances) {
    sizes.emplace(known.traits.jobs, known.traits.stages);
  }
  RETURN_IF_ERROR(PlanVariants(entries_, sizes, plan));
  RETURN_IF_ERROR(At(grid_.origin(), LabelVariants(catalog_, sizes, plan.variants)));
  return plan;
}

// An instance is its content. The latest grid decides its name and tags.
absl::Status Planner::PlanInstances(const std::vector<InstanceFacts>& facts,
                                    const StoredExperiment& stored, Plan& plan) const {
  std::map<std::string, size_t> by_digest;
  std::map<std::string, std::string> digest_by_name;
  std::vector<std::map<std::string, std::string>> tags;
  std::vector<std::string> repeats;
  for (int i = 0; i < grid_.instances_size(); ++i) {
    const v1::GridInstance& listed = grid_.instances(i);
    const std::string& digest = facts[i].digest;
    if (digest_by_name.emplace(listed.name(), digest).first->second != digest) {
      return At(listed.origin(),
                BadInput("two different instances are named ", Quoted(listed.name())));
    }
    const auto [found, added] = by_digest.emplace(digest, plan.instances.size());
    if (added) {
      plan.instances.push_back({listed.name(), {}, "", facts[i], nullptr, {}});
      ASSIGN_OR_RETURN(plan.instances.back().names,
                       At(listed.origin(), ShopNamesOf(listed, facts[i].traits)));
      tags.emplace_back();
    } else if (PlannedInstance& same = plan.instances[found->second]; same.name != listed.name()) {
      same.aliases.push_back(listed.name());
      repeats.push_back(absl::StrCat(listed.name(), " (as ", same.name, ")"));
    }
    RETURN_IF_ERROR(At(listed.origin(), MergeTags(listed, tags[found->second])));
  }
  for (size_t i = 0; i < tags.size(); ++i) plan.instances[i].tags = FlatJsonObject(tags[i]);
  if (!repeats.empty()) {
    plan.warnings.push_back("instances with the same content run once: " + ListOf(repeats, "and"));
  }
  for (const auto& [digest, replaced] : MembersThatGainWeights(grid_, stored, facts)) {
    const size_t index = by_digest[replaced] = by_digest.at(digest);
    plan.instances[index].replaces = replaced;
  }
  for (const v1::GridInstance& listed : grid_.instances()) {
    const auto earlier = stored.instances.find(listed.name());
    if (earlier != stored.instances.end() && !by_digest.contains(earlier->second.digest)) {
      return At(listed.origin(),
                BadInput("the experiment ", Quoted(grid_.name()),
                         " already has other data under the name ", Quoted(listed.name()),
                         "; rename the instance or the experiment"));
    }
  }
  return absl::OkStatus();
}

absl::Status Planner::CheckPairings(const Plan& plan) const {
  std::set<const std::vector<Problem>*> checked;
  for (const PlannedInstance& instance : plan.instances) {
    if (!checked.insert(instance.problems.get()).second) continue;
    for (const Problem& problem : *instance.problems) {
      for (const AlgorithmEntry& entry : entries_) {
        RETURN_IF_ERROR(At(entry.origin, CheckSolves(*entry.spec, problem, catalog_)));
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace flowgrid

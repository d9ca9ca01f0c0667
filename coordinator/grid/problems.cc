#include "coordinator/grid/problems.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "absl/strings/str_join.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/references/best_known.h"
#include "common/rpc/messages.h"
#include "common/shop/digest.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Replaces each choice that `applies` by one per level.
template <typename T>
absl::Status Cross(const std::vector<T>& levels, std::optional<T> ProblemChoice::*field,
                   std::vector<ProblemChoice>& choices,
                   const std::function<bool(const ProblemChoice&)>& applies = nullptr) {
  std::vector<ProblemChoice> crossed;
  for (const ProblemChoice& choice : choices) {
    if (levels.empty() || (applies && !applies(choice))) {
      crossed.push_back(choice);
      continue;
    }
    if (crossed.size() + levels.size() > kMaxProblemsPerGrid) {
      return BadInput("the levels make more than the limit of ", kMaxProblemsPerGrid, " problems");
    }
    for (const T level : levels) crossed.emplace_back(choice).*field = level;
  }
  choices = std::move(crossed);
  return absl::OkStatus();
}

template <typename Enum>
absl::Status CrossWords(const google::protobuf::RepeatedPtrField<std::string>& words,
                        std::optional<Enum> ProblemChoice::*field,
                        std::vector<ProblemChoice>& choices) {
  std::vector<Enum> levels;
  for (const std::string& word : words) {
    ASSIGN_OR_RETURN(levels.emplace_back(), ParseWord<Enum>(word));
  }
  return Cross(levels, field, choices);
}

bool IsHybrid(const ProblemChoice& choice, const InstanceTraits& traits) {
  return choice.shop.value_or(DefaultShop(traits)) == Shop::kHybrid;
}

absl::StatusOr<std::vector<Problem>> ResolveAll(const std::vector<ProblemChoice>& choices,
                                                const InstanceTraits& traits, bool any_hybrid) {
  std::set<Problem> problems;
  for (ProblemChoice choice : choices) {
    if (any_hybrid && !IsHybrid(choice, traits)) {
      choice.setups.reset();
      choice.order.reset();
    }
    ASSIGN_OR_RETURN(const Problem problem, ResolveProblem(choice, traits));
    problems.insert(problem);
  }
  return std::vector<Problem>(problems.begin(), problems.end());
}

bool Fits(const ProblemChoice& wanted, const Problem& problem) {
  return wanted.shop.value_or(problem.shop) == problem.shop &&
         wanted.objective.value_or(problem.objective) == problem.objective &&
         wanted.setups.value_or(problem.setups) == problem.setups &&
         (!wanted.lambda || wanted.lambda == problem.weight());
}

std::set<Problem> ComparisonKeys(const PlannedInstance& instance) {
  std::set<Problem> keys;
  for (const Problem& problem : *instance.problems) keys.insert(ComparisonKey(problem));
  return keys;
}

absl::Status AddReference(const v1::Reference& reference, PlannedInstance& instance) {
  ASSIGN_OR_RETURN(const ProblemChoice wanted, ChoiceFromProto(reference.problem()));
  if (!std::isfinite(reference.value()) || reference.value() < 0) {
    return BadInput("a reference value must be a number that is not negative");
  }
  std::set<Problem> keys = ComparisonKeys(instance);
  std::erase_if(keys, [&wanted](const Problem& key) { return !Fits(wanted, key); });
  if (keys.empty() || (reference.flow_time() && instance.facts.traits.release_dates))
    return absl::OkStatus();
  if (keys.size() > 1) {
    return BadInput("the value for ", Quoted(instance.name), " could belong to ", keys.size(),
                    " of the grid's problems; tell them apart with the columns shop, objective, "
                    "lambda or setups, or give each problem a grid of its own");
  }
  const double value = instance.references.emplace(*keys.begin(), reference.value()).first->second;
  if (value == reference.value()) return absl::OkStatus();
  return BadInput("the value ", FormatNumber(reference.value()), " for ", Quoted(instance.name),
                  " contradicts the earlier ", FormatNumber(value), Printable(reference.advice()));
}

void AddBestKnown(PlannedInstance& instance) {
  for (const Problem& key : ComparisonKeys(instance)) {
    if (const auto known =
            FindBestKnown(instance.facts.digest, instance.digest_without_due_dates, key))
      instance.references.emplace(key, known->value);
  }
}

constexpr char kNoBestKnown[] =
    "no value is built in for these instances and problems. There are makespans for the sets of "
    "Taillard, VRF and Ruiz, total completions for Taillard's, and total tardiness for Vallada's, "
    "all in the permutation shop, and no-wait makespans for Taillard's and Ruiz's. Name a file of "
    "values, or leave the reference out";

std::string WhyUnused(const v1::Reference& reference, const PlannedInstance& instance) {
  const std::string text = "no value is for a problem of the grid";
  if (reference.flow_time() && instance.facts.traits.release_dates)
    return text + "; with release dates, a flow time is not the total completion";
  std::vector<std::string> words = {reference.problem().shop(), reference.problem().objective()};
  std::erase(words, "");
  if (words.empty()) return text;
  return absl::StrCat(text, "; the one for ", Quoted(instance.name), " is for ",
                      absl::StrJoin(words, ", "));
}

// `why_none` is empty if no reference names an instance.
absl::Status CheckCoverage(const v1::Grid& grid, const std::string& why_none, Plan& plan) {
  std::vector<std::string> lacking;
  std::set<Problem> lacking_problems;
  bool any_value = false;
  for (const PlannedInstance& instance : plan.instances) {
    any_value |= !instance.references.empty();
    std::set<Problem> keys = ComparisonKeys(instance);
    std::erase_if(keys, [&](const Problem& key) { return instance.references.contains(key); });
    if (!keys.empty()) lacking.push_back(instance.name);
    if (!instance.references.empty()) lacking_problems.merge(keys);
  }
  std::string origin = grid.references_origin();
  if (origin.empty()) origin = grid.best_known() ? kBestKnownWord : "references";
  if (!any_value && !why_none.empty()) return BadInput(origin, ": ", why_none);
  if (!any_value) {
    return BadInput(origin, ": no row names an instance of the grid, which has ",
                    ListOf(lacking, "and"),
                    "; for a benchmark instance under any name, use reference: best-known");
  }
  if (lacking.empty()) return absl::OkStatus();
  std::vector<std::string> problems;
  for (const Problem& problem : lacking_problems) problems.push_back(Quoted(Describe(problem)));
  plan.warnings.push_back(absl::StrCat(
      origin, " lacks a reference value for ", lacking.size(), " of ", plan.instances.size(),
      " instances, where the experiment's best is used: ", ListOf(lacking, "and"),
      problems.empty() ? "" : "; some lack it only for " + ListOf(problems, "or", 4)));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<ProblemChoice>> CrossProblems(const v1::ProblemLevels& levels) {
  std::vector<ProblemChoice> choices(1);
  RETURN_IF_ERROR(CrossWords(levels.shops(), &ProblemChoice::shop, choices));
  RETURN_IF_ERROR(CrossWords(levels.objectives(), &ProblemChoice::objective, choices));
  RETURN_IF_ERROR(CrossWords(levels.setups(), &ProblemChoice::setups, choices));
  RETURN_IF_ERROR(CrossWords(levels.orders(), &ProblemChoice::order, choices));
  const std::vector<double> lambdas(levels.lambdas().begin(), levels.lambdas().end());
  for (const double lambda : lambdas) RETURN_IF_ERROR(CheckLambda(lambda));
  const auto weighted = [](const ProblemChoice& choice) {
    return choice.objective && PartsOf(*choice.objective).has_lambda();
  };
  if (!lambdas.empty() && std::ranges::none_of(choices, weighted)) {
    return BadInput("lambda applies only to the objective makespan-tardy");
  }
  RETURN_IF_ERROR(Cross(lambdas, &ProblemChoice::lambda, choices, weighted));
  return choices;
}

absl::Status PlanProblems(const std::vector<ProblemChoice>& choices,
                          std::vector<PlannedInstance>& instances) {
  const bool any_hybrid = std::ranges::any_of(instances, [&](const PlannedInstance& instance) {
    return std::ranges::any_of(choices, [&](const ProblemChoice& choice) {
      return IsHybrid(choice, instance.facts.traits);
    });
  });
  // Instances of one kind pose the same problems, and share the list.
  std::map<std::tuple<bool, bool, bool, bool>, std::shared_ptr<const std::vector<Problem>>> by_kind;
  for (PlannedInstance& instance : instances) {
    const InstanceTraits& traits = instance.facts.traits;
    auto& shared =
        by_kind[{traits.parallel_machines, traits.skips, traits.release_dates, traits.due_dates}];
    if (!shared) {
      ASSIGN_OR_RETURN(std::vector<Problem> problems, At("instance " + Quoted(instance.name),
                                                         ResolveAll(choices, traits, any_hybrid)));
      shared = std::make_shared<const std::vector<Problem>>(std::move(problems));
    }
    instance.problems = shared;
  }
  return absl::OkStatus();
}

absl::Status PlanReferences(const v1::Grid& grid, Plan& plan) {
  std::map<std::string, PlannedInstance*> by_name;
  for (PlannedInstance& instance : plan.instances) {
    by_name[instance.name] = &instance;
    for (const std::string& alias : instance.aliases) by_name[alias] = &instance;
  }
  for (const v1::GridInstance& listed : grid.instances()) {
    PlannedInstance& instance = *by_name.at(listed.name());
    if (instance.facts.traits.due_dates && !listed.digest_without_due_dates().empty())
      instance.digest_without_due_dates = DigestWithoutWeights(listed.digest_without_due_dates());
  }
  if (grid.references().empty() && grid.references_origin().empty() && !grid.best_known())
    return absl::OkStatus();
  std::string why_none = grid.best_known() ? kNoBestKnown : "";
  for (const v1::Reference& reference : grid.references()) {
    const auto found = by_name.find(reference.instance());
    if (found == by_name.end()) continue;
    RETURN_IF_ERROR(At(reference.origin(), AddReference(reference, *found->second)));
    if (why_none.empty()) why_none = WhyUnused(reference, *found->second);
  }
  if (grid.best_known()) std::ranges::for_each(plan.instances, AddBestKnown);
  return CheckCoverage(grid, why_none, plan);
}

}  // namespace flowgrid

#include "coordinator/analysis/selection.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/text/words.h"
#include "coordinator/analysis/key.h"
#include "coordinator/analysis/variant_facts.h"

namespace flowgrid {
namespace {

// Any expression that gives the same budgets stands for a level, with or without its kind in front.
LevelFilter::Speller BudgetSpeller(const ExperimentResults& results) {
  return [&results](const std::string& text) -> std::optional<int> {
    std::set<int> checked;
    std::set<int> fitting;
    for (const VariantInfo& variant : results.variants) {
      if (variant.budget_level.empty() || !checked.insert(variant.budget_rank).second) continue;
      const BudgetKind kind = variant.budget.kind;
      const BudgetRule rule{kind,
                            std::string(absl::StripPrefix(text, BudgetRule{kind}.Describe()))};
      if (BudgetAmounts(results, rule) == BudgetAmounts(results, variant.budget))
        fitting.insert(variant.budget_rank);
    }
    return fitting.size() == 1 ? std::optional(*fitting.begin()) : std::nullopt;
  };
}

// "No variant did better" is about those that are shown.
void FindBestAmongShown(ExperimentResults& results) {
  absl::flat_hash_map<int64_t, double> best;
  for (const CellResults& cell : results.cells) {
    if (cell.done() == 0) continue;
    double& least = best.emplace(cell.stored_cell, cell.least).first->second;
    least = std::min(least, cell.least);
  }
  for (CellResults& cell : results.cells) {
    if (cell.done() > 0) cell.best_found = best.at(cell.stored_cell);
  }
}

}  // namespace

absl::StatusOr<CellTest> Select(const ExperimentResults& results, const Conditions& conditions,
                                bool strict) {
  std::vector<Key> keys;
  std::vector<LevelFilter> filters;
  for (const Condition& condition : conditions) {
    ASSIGN_OR_RETURN(const Key key, Key::Find(results, condition.key));
    const size_t index = std::ranges::find(keys, key.name(), &Key::name) - keys.begin();
    if (index == keys.size()) {
      keys.push_back(key);
      filters.emplace_back(key.name(), key.levels(),
                           key.is_budget() ? BudgetSpeller(results) : nullptr);
    }
    RETURN_IF_ERROR(filters[index].Add(condition));
    if (strict && filters[index].has_alternatives()) {
      return BadInput("no run has two levels of ", key.name(), "; for either of them, write ",
                      key.name(), "=A,B");
    }
  }
  CellTest test = [keys = std::move(keys), filters = std::move(filters)](const CellResults& cell) {
    for (size_t i = 0; i < keys.size(); ++i) {
      if (!filters[i].Passes(keys[i].LevelOf(cell))) return false;
    }
    return true;
  };
  if (std::ranges::none_of(results.cells, std::ref(test)))
    return BadInput("no run meets all the conditions: ", Printable(Describe(conditions)));
  return test;
}

absl::Status Restrict(const Conditions& conditions, ExperimentResults& results) {
  if (conditions.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const CellTest keeps, Select(results, conditions));
  std::erase_if(results.cells, [&keeps](const CellResults& cell) { return !keeps(cell); });
  results.selection = "Only the runs with " + Describe(conditions) + ".";
  const auto lost_its_best = [](const CellResults& cell) {
    return !cell.referenced && cell.done() > 0 && cell.best_found != cell.best;
  };
  FindBestAmongShown(results);
  if (std::ranges::any_of(results.cells, lost_its_best))
    results.selection += " The best values found are those of the whole experiment.";
  return absl::OkStatus();
}

ExperimentResults Subset(const ExperimentResults& results, const CellTest& keeps) {
  ExperimentResults part{results.name, results.instances, results.variants, results.problems, {}};
  part.selection = results.selection;
  part.yardsticks = results.yardsticks;
  part.fixed_scales = results.Scales();
  part.cells.reserve(std::ranges::count_if(results.cells, std::ref(keeps)));
  std::ranges::copy_if(results.cells, std::back_inserter(part.cells), std::ref(keeps));
  return part;
}

}  // namespace flowgrid

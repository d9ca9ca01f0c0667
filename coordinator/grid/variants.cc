#include "coordinator/grid/variants.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/text/json.h"
#include "common/text/key_homes.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

absl::StatusOr<std::vector<Params>> CrossLevels(const v1::AlgorithmLevels& listed,
                                                const AlgorithmSpec& spec) {
  ParamLevels levels;
  for (const v1::ParameterLevels& param : listed.params()) {
    if (const std::string home = HomeInGrid(param.name());
        !home.empty() &&
        std::ranges::count(spec.params, SpelledOut(param.name()), &ParamSpec::name) == 0) {
      return At(param.origin(),
                BadInput(spec.name, " has no parameter ", Quoted(param.name()), home));
    }
    RETURN_IF_ERROR(At(param.origin(), levels.Add(spec.name, spec.params, param.name(),
                                                  {param.levels().begin(), param.levels().end()})));
  }
  return At(listed.origin(), levels.Cross(spec.params, kMaxVariantsPerGrid));
}

absl::StatusOr<const AlgorithmSpec*> FindListed(const std::vector<AlgorithmSpec>& catalog,
                                                const v1::AlgorithmLevels& listed) {
  const auto found = FindAlgorithm(catalog, listed.name(), listed.version());
  if (found.ok()) return found;
  return BadInput(found.status().message(),
                  " (an external solver needs --solver, for run or for a worker that has joined)");
}

// Evaluates budget rules. Rules that give equal budgets share one table, so that its address
// identifies them.
class BudgetTables {
 public:
  explicit BudgetTables(const std::set<Size>& sizes) : sizes_(sizes) {}

  absl::StatusOr<std::shared_ptr<const BudgetBySize>> Of(const BudgetRule& rule) {
    std::shared_ptr<const BudgetBySize>& known = by_rule_[{rule.kind, rule.expression}];
    if (known) return known;
    BudgetBySize table;
    for (const Size& size : sizes_) {
      ASSIGN_OR_RETURN(table[size], rule.For(size.first, size.second));
    }
    for (const auto& [unused, other] : by_rule_) {
      if (other && *other == table) return known = other;
    }
    return known = std::make_shared<const BudgetBySize>(std::move(table));
  }

 private:
  const std::set<Size>& sizes_;
  std::map<std::pair<BudgetKind, std::string>, std::shared_ptr<const BudgetBySize>> by_rule_;
};

// The variants that start their label with the same word.
absl::Status LabelSiblings(const std::string& stem, const std::vector<Variant*>& siblings,
                           const std::vector<AlgorithmSpec>& catalog) {
  const Variant& first = *siblings[0];
  std::vector<ParamTexts> params;
  // By version, since versions may differ in their parameters and defaults.
  std::map<int, size_t> first_of;
  std::map<int, std::set<std::string>> varying;
  bool budgets_vary = false;
  bool versions_vary = false;
  for (const Variant* variant : siblings) {
    if (variant->algorithm != first.algorithm) {
      return BadInput("the label ", Quoted(stem), " is used for both ", first.algorithm, " and ",
                      variant->algorithm);
    }
    ASSIGN_OR_RETURN(params.emplace_back(), ParseFlatJsonObject(variant->params));
    const ParamTexts& others =
        params[first_of.emplace(variant->version, params.size() - 1).first->second];
    for (const auto& [name, text] : params.back()) {
      if (!others.contains(name) || others.at(name) != text) varying[variant->version].insert(name);
    }
    budgets_vary |= variant->budget.Describe() != first.budget.Describe();
    versions_vary |= variant->version != first.version;
  }
  ParamTexts defaults;
  if (const auto spec = FindAlgorithm(catalog, first.algorithm); spec.ok()) {
    for (const ParamSpec& param : (*spec)->params) {
      defaults[param.name] = FormatParam(param.default_value);
    }
  }
  for (size_t i = 0; i < siblings.size(); ++i) {
    Variant& variant = *siblings[i];
    variant.label = stem;
    for (const auto& [name, text] : params[i]) {
      if (varying[variant.version].contains(name) ||
          (variant.given_label.empty() && defaults[name] != text)) {
        absl::StrAppend(&variant.label, " ", name, "=", text);
      }
    }
    if (budgets_vary) absl::StrAppend(&variant.label, " ", variant.budget.Describe());
    if (versions_vary) absl::StrAppend(&variant.label, " v", variant.version);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<AlgorithmEntry>> CheckAlgorithms(
    const v1::Grid& grid, const std::vector<AlgorithmSpec>& catalog,
    std::vector<std::string>& warnings) {
  if (grid.algorithms().empty()) return At(grid.origin(), BadInput("the grid has no algorithms"));
  std::vector<AlgorithmEntry> entries;
  size_t variants = 0;
  for (const v1::AlgorithmLevels& listed : grid.algorithms()) {
    AlgorithmEntry& entry = entries.emplace_back();
    entry.origin = listed.origin();
    entry.label = listed.label();
    if (!entry.label.empty())
      RETURN_IF_ERROR(At(entry.origin, CheckName("the label", entry.label)));
    ASSIGN_OR_RETURN(entry.spec, At(entry.origin, FindListed(catalog, listed)));
    ASSIGN_OR_RETURN(entry.params, CrossLevels(listed, *entry.spec));
    for (const v1::ParameterLevels& levels : listed.params()) {
      const auto param =
          std::ranges::find(entry.spec->params, SpelledOut(levels.name()), &ParamSpec::name);
      if (param->unused) {
        warnings.push_back(absl::StrCat("the command of ", entry.spec->name, " has no {",
                                        param->name, "}, so the levels of ", param->name,
                                        " have no effect"));
      }
    }
    variants += entry.params.size();
    if (variants > kMaxVariantsPerGrid) {
      return At(entry.origin,
                BadInput("the grid has more than the limit of ", kMaxVariantsPerGrid, " variants"));
    }

    const bool has_own = FromProto(listed.budget()).kind != BudgetKind::kNone;
    const v1::BudgetRule& budget = has_own ? listed.budget() : grid.budget();
    entry.budget = FromProto(budget);
    entry.budget_origin = budget.origin();
    if (entry.spec->constructive() && has_own) {
      warnings.push_back(
          absl::StrCat(entry.spec->name, " always runs to its end, so its budget has no effect"));
    }
    if (!entry.spec->counts_iterations && entry.budget.kind == BudgetKind::kIterations) {
      warnings.push_back(absl::StrCat(entry.spec->name, " does not count iterations, so it gets ",
                                      entry.spec->default_budget.Describe()));
    }
    if (!entry.spec->Takes(entry.budget.kind)) entry.budget = entry.spec->default_budget;
    if (entry.budget.kind == BudgetKind::kCpuMs && grid.time_scale() != 0 &&
        grid.time_scale() != 1) {
      entry.budget.expression =
          absl::StrCat("(", entry.budget.expression, ")*", FormatNumber(grid.time_scale()));
    }
  }
  return entries;
}

absl::Status PlanVariants(const std::vector<AlgorithmEntry>& entries, const std::set<Size>& sizes,
                          Plan& plan) {
  BudgetTables tables(sizes);
  std::map<std::tuple<std::string, int, std::string, const BudgetBySize*>, size_t> known;
  for (size_t index = 0; index < plan.variants.size(); ++index) {
    const Variant& stored = plan.variants[index];
    if (const auto budgets = tables.Of(stored.budget); budgets.ok()) {
      known.insert({{stored.algorithm, stored.version, stored.params, budgets->get()}, index});
    }
  }
  std::set<size_t> in_grid;
  for (const AlgorithmEntry& entry : entries) {
    const AlgorithmSpec& spec = *entry.spec;
    ASSIGN_OR_RETURN(const auto budgets, At(entry.budget_origin, tables.Of(entry.budget)));
    int64_t repeats = 0;
    for (const Params& combination : entry.params) {
      const std::string params = ParamsJson(combination);
      const auto [found, added] =
          known.insert({{spec.name, spec.version, params, budgets.get()}, plan.variants.size()});
      if (added)
        plan.variants.push_back({0, spec.name, spec.version, params, entry.budget, "", ""});
      if (in_grid.insert(found->second).second) {
        plan.variants[found->second].given_label = entry.label;
        plan.grid_variants.push_back({found->second, spec.IgnoresSeed(combination), budgets});
      } else {
        ++repeats;
      }
    }
    if (repeats > 0) {
      plan.warnings.push_back(absl::StrCat(
          entry.origin, entry.origin.empty() ? "" : ": ", "an earlier entry already has ",
          Count(repeats, "variant"), " of ", spec.name, " listed here; each runs once"));
    }
  }
  return absl::OkStatus();
}

absl::Status LabelVariants(const std::vector<AlgorithmSpec>& catalog,
                           std::vector<Variant>& variants) {
  std::map<std::string, std::vector<Variant*>> by_stem;
  for (Variant& variant : variants) {
    by_stem[variant.given_label.empty() ? variant.algorithm : variant.given_label].push_back(
        &variant);
  }
  for (const auto& [stem, siblings] : by_stem) {
    RETURN_IF_ERROR(LabelSiblings(stem, siblings, catalog));
  }
  std::set<std::string> labels;
  for (const Variant& variant : variants) {
    if (!labels.insert(variant.label).second) {
      return BadInput("two different variants would be labelled ", Quoted(variant.label),
                      "; give one of them another label");
    }
  }
  return absl::OkStatus();
}

}  // namespace flowgrid

#include "coordinator/analysis/experiment_results.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/algorithm/params.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/words.h"
#include "coordinator/analysis/lost_output.h"

namespace flowgrid {
namespace {

std::vector<KeyValues> KeysOf(const ExperimentResults& results, Key::Owner owner) {
  std::vector<KeyValues> all;
  if (owner == Key::Owner::kInstance) {
    for (const InstanceInfo& instance : results.instances) {
      all.emplace_back(instance.tags)
          .insert({{"jobs", absl::StrCat(instance.jobs)},
                   {"stages", absl::StrCat(instance.stages)},
                   {"size", absl::StrCat(instance.jobs, "x", instance.stages)},
                   {"instance", instance.name}});
    }
  } else if (owner == Key::Owner::kProblem) {
    for (const Problem& problem : results.problems) {
      all.push_back({{"shop", Word(problem.shop)},
                     {"objective", Word(problem.objective)},
                     {"setups", Word(problem.setups)},
                     {"order", Word(problem.order)}});
      if (problem.weight()) all.back()["lambda"] = FormatNumber(problem.lambda);
    }
  } else {
    for (const VariantInfo& variant : results.variants) {
      KeyValues& keys =
          all.emplace_back(KeyValues{{"algorithm", variant.algorithm}, {"variant", variant.label}});
      for (const auto& [name, value] : variant.params)
        keys.insert({{name, value}, {"params." + name, value}});
    }
  }
  return all;
}

}  // namespace

void CellResults::Add(double value, double run_cpu_ms, double lower_bound, int64_t run) {
  const bool first = ++runs[RunStatus::kDone] == 1;
  if (first || value < least) least_run = run;
  least = first ? value : std::min(least, value);
  most = std::max(most, value);
  const double step = value - mean;
  mean += step / static_cast<double>(done());
  squares += step * (value - mean);
  successes += Reaches(value, best) ? 1 : 0;
  cpu_ms += run_cpu_ms;
  if (lower_bound <= 0) return;
  gap += 100 * (value - lower_bound) / lower_bound;
  ++bounded;
}

std::vector<bool> ExperimentResults::AbsoluteProblems() const {
  std::vector<bool> absolute(problems.size());
  for (const CellResults& cell : cells) {
    if (problems[cell.problem].lambda == 0 || (cell.done() > 0 && cell.best == 0))
      absolute[cell.problem] = true;
  }
  return absolute;
}

std::vector<std::string> ExperimentResults::WarningsOf(
    const std::vector<const CellResults*>& shown) const {
  std::vector<bool> is_shown(variants.size());
  for (const CellResults* cell : shown) is_shown[cell->variant] = true;
  std::vector<std::string> warnings;
  for (size_t i = 0; i < variants.size(); ++i) {
    if (is_shown[i])
      warnings.insert(warnings.end(), variants[i].warnings.begin(), variants[i].warnings.end());
  }
  return Abridged(std::move(warnings));
}

absl::StatusOr<Key> Key::Find(const ExperimentResults& results, const std::string& name) {
  std::set<std::string> known;
  for (const Owner owner : {Owner::kInstance, Owner::kProblem, Owner::kVariant}) {
    const std::vector<KeyValues> owners = KeysOf(results, owner);
    for (const KeyValues& keys : owners) {
      for (const auto& [key, value] : keys) {
        if (!key.starts_with("params.") || key == name) known.insert(key);
      }
    }
    for (const std::string& spelling : {name, SpelledOut(name)}) {
      if (known.contains(spelling)) return Key(spelling, owner, owners);
    }
  }
  return BadInput("nothing in ", Quoted(results.name), " is called ", Quoted(name),
                  Suggest(name, {known.begin(), known.end()}));
}

Key::Key(std::string name, Owner owner, const std::vector<KeyValues>& owners)
    : name_(std::move(name)), owner_(owner) {
  std::map<std::string, int> index;
  for (const KeyValues& keys : owners) {
    if (keys.contains(name_) && index.emplace(keys.at(name_), 0).second)
      levels_.push_back(keys.at(name_));
  }
  // Algorithms keep the order of their grid.
  if (name_ != "algorithm" && name_ != "variant")
    std::ranges::stable_sort(levels_, NaturallyBefore);
  for (int level = 0; level < std::ssize(levels_); ++level) index[levels_[level]] = level;
  for (const KeyValues& keys : owners)
    level_by_owner_.push_back(keys.contains(name_) ? index.at(keys.at(name_)) : -1);
}

}  // namespace flowgrid

#include "coordinator/analysis/experiment_results.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "coordinator/analysis/lost_output.h"

namespace flowgrid {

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

std::vector<Scale> ExperimentResults::Scales() const {
  if (!fixed_scales.empty()) return fixed_scales;
  std::vector<Scale> scales(problems.size(), Scale::kPercent);
  std::vector<int> first_variant(problems.size(), -1);
  std::vector<bool> has_rivals(problems.size());
  for (const CellResults& cell : cells) {
    if (problems[cell.problem].lambda == 0 || (cell.done() > 0 && cell.best == 0))
      scales[cell.problem] = Scale::kAbsolute;
    if (first_variant[cell.problem] < 0) first_variant[cell.problem] = cell.variant;
    if (first_variant[cell.problem] != cell.variant) has_rivals[cell.problem] = true;
  }
  for (size_t i = 0; i < scales.size(); ++i) {
    if (scales[i] == Scale::kAbsolute && has_rivals[i] &&
        problems[i].parts().job_cost == JobCost::kTardiness)
      scales[i] = Scale::kIndex;
  }
  return scales;
}

std::vector<bool> ExperimentResults::AbsoluteProblems() const {
  std::vector<bool> absolute;
  for (const Scale scale : Scales()) absolute.push_back(scale != Scale::kPercent);
  return absolute;
}

std::vector<const CellResults*> ExperimentResults::AllCells() const {
  std::vector<const CellResults*> all;
  for (const CellResults& cell : cells) all.push_back(&cell);
  return all;
}

Yardsticks ExperimentResults::YardsticksOf(const std::vector<const CellResults*>& shown) const {
  if (yardsticks.empty()) return {};
  absl::flat_hash_set<int64_t> stored_cells;
  for (const CellResults* cell : shown) stored_cells.insert(cell->stored_cell);
  Yardsticks found;
  for (const auto& [stored_cell, yardstick] : yardsticks) {
    if (stored_cells.contains(stored_cell)) found.push_back(&yardstick);
  }
  return found;
}

std::vector<std::string> ExperimentResults::WarningsOf(
    const std::vector<const CellResults*>& shown) const {
  std::vector<bool> is_shown(variants.size());
  for (const CellResults* cell : shown) is_shown[cell->variant] = true;
  std::vector<std::string> warnings;
  std::set<std::string> seen;
  for (size_t i = 0; i < variants.size(); ++i) {
    for (const std::string& warning : variants[i].warnings) {
      if (is_shown[i] && seen.insert(warning).second) warnings.push_back(warning);
    }
  }
  std::vector<std::string> all = DoubtsAboutReferences(YardsticksOf(shown));
  const auto is_raced = [this](const CellResults* cell) {
    const KeyValues& tags = instances[cell->instance].tags;
    return !tags.contains(kTuningTag) || tags.at(kTuningTag) != kTestInstanceTag;
  };
  if (is_race && std::ranges::any_of(shown, is_raced)) {
    all.insert(all.begin(),
               "This is a tuning: its configurations saw different instances and seeds, and the "
               "better ones got more runs. So their means cannot be compared here. flowgrid report "
               "gives the result, and --where tune=test the runs on any test instances.");
  }
  for (std::string& warning : Abridged(std::move(warnings))) all.push_back(std::move(warning));
  return all;
}

int CountZeroInstances(const std::vector<const CellResults*>& cells) {
  absl::flat_hash_set<int> instances;
  for (const CellResults* cell : cells) {
    if (cell->done() > 0 && cell->best == 0) instances.insert(cell->instance);
  }
  return static_cast<int>(instances.size());
}

}  // namespace flowgrid

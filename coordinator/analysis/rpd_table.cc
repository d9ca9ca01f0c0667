#include "coordinator/analysis/rpd_table.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "common/base/status.h"
#include "coordinator/analysis/difference.h"
#include "coordinator/analysis/key.h"

namespace flowgrid {
namespace {

using Cells = std::vector<const CellResults*>;

int CountInstances(const Cells& cells, bool (*counts)(const CellResults&)) {
  absl::flat_hash_set<int> instances;
  for (const CellResults* cell : cells) {
    if (counts(*cell)) instances.insert(cell->instance);
  }
  return static_cast<int>(instances.size());
}

// A column may have several cells on one instance, as in the row of all budgets. They count once.
std::optional<double> StandardError(const Cells& cells, bool absolute) {
  std::map<int, std::pair<double, double>> totals;
  for (const CellResults* cell : cells) {
    auto& [sum, count] = totals[cell->instance];
    sum += cell->Deviation(cell->mean, absolute);
    ++count;
  }
  std::vector<double> means;
  for (const auto& [instance, total] : totals) means.push_back(total.first / total.second);
  return Summarise(means, kRoundingOfDeviations).se;
}

// The bound of a tardiness is often 0. A mean of the other gaps would leave out most of the story.
bool HidesGaps(const Cells& cells, const Problem& problem) {
  return problem.parts().job_cost == JobCost::kTardiness &&
         std::ranges::any_of(cells, [](const CellResults* cell) {
           return cell->bounded < static_cast<double>(cell->done());
         });
}

std::optional<RpdFigures> FiguresOf(Cells cells, const Problem& problem, bool absolute) {
  std::erase_if(cells, [](const CellResults* cell) { return cell->done() == 0; });
  if (cells.empty()) return std::nullopt;
  RpdFigures figures;
  figures.best = std::numeric_limits<double>::max();
  figures.worst = std::numeric_limits<double>::lowest();
  double runs = 0;
  double run_sum = 0;
  double gap = 0;
  double bounded = 0;
  for (const CellResults* cell : cells) {
    const auto done = static_cast<double>(cell->done());
    figures.mean += cell->Deviation(cell->mean, absolute);
    figures.best = std::min(figures.best, cell->Deviation(cell->least, absolute));
    figures.worst = std::max(figures.worst, cell->Deviation(cell->most, absolute));
    figures.success_rate += 100 * cell->successes / done;
    figures.cpu_ms += cell->cpu_ms / done;
    figures.value += cell->mean;
    figures.rdi += cell->Index(cell->mean);
    figures.best_value += cell->least;
    gap += cell->bounded > 0 ? cell->gap / cell->bounded : 0;
    bounded += cell->bounded > 0 ? 1 : 0;
    runs += done;
    run_sum += done * cell->Deviation(cell->mean, absolute);
  }
  for (double* mean : {&figures.mean, &figures.success_rate, &figures.cpu_ms, &figures.value,
                       &figures.best_value, &figures.rdi})
    *mean /= static_cast<double>(cells.size());
  if (std::abs(figures.mean) < kRoundingOfDeviations) figures.mean = 0;
  if (bounded > 0 && !HidesGaps(cells, problem)) figures.gap = gap / bounded;
  figures.bests = CountInstances(
      cells, [](const CellResults& cell) { return Reaches(cell.least, cell.best_found); });
  figures.records = CountInstances(cells, [](const CellResults& cell) {
    return cell.referenced && !Reaches(cell.best, cell.least);
  });
  double squares = 0;

  for (const CellResults* cell : cells) {
    const double scale = absolute ? 1 : 100 / cell->best;
    const double offset = cell->Deviation(cell->mean, absolute) - run_sum / runs;
    squares += cell->squares * scale * scale + static_cast<double>(cell->done()) * offset * offset;
  }
  if (runs > 1) figures.sd = std::sqrt(squares / (runs - 1));
  figures.se = StandardError(cells, absolute);
  return figures;
}

std::optional<double> MeanReference(const Cells& cells) {
  absl::flat_hash_set<int> instances;
  double sum = 0;
  for (const CellResults* cell : cells) {
    if (!cell->referenced) return std::nullopt;
    if (instances.insert(cell->instance).second) sum += cell->best;
  }
  return sum / static_cast<double>(instances.size());
}

// CPU times as multiples of the mean over the variants, on each instance and problem.
class RelativeTimes {
 public:
  explicit RelativeTimes(const ExperimentResults& results) {
    for (const CellResults& cell : results.cells) {
      if (cell.done() == 0) continue;
      auto& [sum, count] = totals_[{cell.instance, cell.problem}];
      sum += cell.cpu_ms / static_cast<double>(cell.done());
      ++count;
    }
  }

  std::optional<double> MeanOf(const Cells& cells) const {
    double ratios = 0;
    double instances = 0;
    for (const CellResults* cell : cells) {
      if (cell->done() == 0) continue;
      const auto [sum, count] = totals_.at({cell->instance, cell->problem});
      if (sum == 0) continue;
      ratios += cell->cpu_ms / static_cast<double>(cell->done()) / (sum / count);
      ++instances;
    }
    return instances > 0 ? std::optional(ratios / instances) : std::nullopt;
  }

 private:
  absl::flat_hash_map<std::pair<int, int>, std::pair<double, double>> totals_;
};

class TableBuilder {
 public:
  TableBuilder(const ExperimentResults& results, std::vector<Key> keys)
      : results_(results), keys_(std::move(keys)), scales_(results.Scales()), times_(results) {}

  std::vector<RpdSection> Build() {
    const bool by_lambda = std::ranges::any_of(keys_, [](const Key& key) {
      return key.owner() == Key::Owner::kProblem && key.name() == "lambda";
    });
    std::map<Problem, Cells> by_section;
    for (const CellResults& cell : results_.cells) {
      Problem problem = results_.problems[cell.problem];
      if (by_lambda) problem.lambda = 1;
      by_section[problem].push_back(&cell);
    }
    std::vector<RpdSection> sections;
    for (const auto& [problem, cells] : by_section) {
      RpdSection& section = sections.emplace_back(BuildSection(cells));
      section.problem = problem;
      if (by_lambda && problem.weight()) continue;
      section.overall = BuildGroup(cells, nullptr);
      CountAbsentRows(section.groups, *section.overall);
    }
    return sections;
  }

 private:
  // Where parameters or budgets make the rows, a column that is in only some of them has a mean
  // over other settings than the rest. The instances of the other rows count as missing.
  void CountAbsentRows(const std::vector<RpdGroup>& groups, RpdGroup& overall) const {
    const auto is_setting = [](const Key& key) {
      return key.owner() == Key::Owner::kVariant && key.name() != "algorithm" &&
             key.name() != "variant";
    };
    if (std::ranges::none_of(keys_, is_setting)) return;
    for (size_t column = 0; column < overall.cells.size(); ++column) {
      int absent = 0;
      bool present = false;
      for (const RpdGroup& group : groups) {
        bool has_levels = true;
        for (size_t i = 0; i < keys_.size(); ++i)
          has_levels &= !is_setting(keys_[i]) || !group.keys[i].empty();
        const bool has_runs = group.cells[column].runs.total() > 0;
        present |= has_levels && has_runs;
        absent += has_levels && !has_runs ? group.instances : 0;
      }
      int& missing = overall.cells[column].missing_instances;
      if (present) missing = std::max(missing, absent);
    }
  }

  RpdSection BuildSection(const Cells& cells) {
    RpdSection section;
    section.instances = CountInstances(cells, [](const CellResults&) { return true; });
    section.referenced_instances =
        CountInstances(cells, [](const CellResults& cell) { return cell.referenced; });
    section.zero_instances = CountZeroInstances(cells);
    section.prefers_rdi = scales_[cells[0]->problem] == Scale::kIndex;
    section.records = RecordNotices(results_.YardsticksOf(cells));
    column_of_.assign(results_.variants.size(), -1);
    for (const CellResults* cell : cells) column_of_[cell->variant] = 0;
    std::map<std::string, int> columns;
    for (int variant = 0; variant < std::ssize(column_of_); ++variant) {
      if (column_of_[variant] < 0) continue;
      const auto [column, added] =
          columns.emplace(LabelWithout(results_, variant, keys_), columns.size());
      if (added) section.variants.push_back(column->first);
      column_of_[variant] = column->second;
    }
    columns_ = columns.size();

    std::map<std::vector<int>, Cells> by_group;
    std::vector<int> levels(keys_.size());
    for (const CellResults* cell : cells) {
      for (size_t i = 0; i < keys_.size(); ++i) levels[i] = keys_[i].LevelOf(*cell);
      by_group[levels].push_back(cell);
    }
    for (const auto& [group_levels, members] : by_group)
      section.groups.push_back(BuildGroup(members, &group_levels));
    return section;
  }

  // The columns that have a variant with the group's parameters.
  std::vector<bool> ColumnsExpected(const std::vector<int>* levels) const {
    std::vector<bool> expected(columns_);
    for (int variant = 0; variant < std::ssize(column_of_); ++variant) {
      bool fits = column_of_[variant] >= 0;
      for (size_t i = 0; levels != nullptr && i < keys_.size(); ++i) {
        fits = fits && (keys_[i].owner() != Key::Owner::kVariant ||
                        keys_[i].LevelOfOwner(variant) == (*levels)[i]);
      }
      if (fits) expected[column_of_[variant]] = true;
    }
    return expected;
  }

  RpdGroup BuildGroup(const Cells& cells, const std::vector<int>* levels) const {
    RpdGroup group{{},
                   results_.problems[cells[0]->problem].weight(),
                   scales_[cells[0]->problem] != Scale::kPercent,
                   CountInstances(cells, [](const CellResults&) { return true; }),
                   {},
                   MeanReference(cells)};
    for (size_t i = 0; levels != nullptr && i < keys_.size(); ++i) {
      group.keys.push_back((*levels)[i] < 0 ? "" : keys_[i].levels()[(*levels)[i]]);
    }
    std::vector<Cells> by_column(columns_);
    for (const CellResults* cell : cells) by_column[column_of_[cell->variant]].push_back(cell);
    const std::vector<bool> expected = ColumnsExpected(levels);
    for (size_t column = 0; column < columns_; ++column) {
      RpdCell& cell = group.cells.emplace_back();
      cell.figures =
          FiguresOf(by_column[column], results_.problems[cells[0]->problem], group.absolute);
      if (cell.figures) cell.figures->arpt = times_.MeanOf(by_column[column]);
      cell.instances = CountInstances(by_column[column],
                                      [](const CellResults& each) { return each.done() > 0; });
      cell.missing_instances = expected[column] ? group.instances - cell.instances : 0;
      for (const CellResults* each : by_column[column]) cell.runs += each->runs;
    }
    return group;
  }

  const ExperimentResults& results_;
  const std::vector<Key> keys_;
  const std::vector<Scale> scales_;
  const RelativeTimes times_;
  std::vector<int> column_of_;  // By variant, in the current section.
  size_t columns_ = 0;
};

}  // namespace

absl::StatusOr<std::vector<RpdSection>> BuildRpdTable(const ExperimentResults& results,
                                                      const std::vector<std::string>& by) {
  ASSIGN_OR_RETURN(std::vector<Key> keys, FindKeys(results, by));
  return TableBuilder(results, std::move(keys)).Build();
}

}  // namespace flowgrid

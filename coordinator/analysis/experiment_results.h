// An experiment's results, summed over the seeds: what every table, test and figure starts from.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "common/algorithm/budget.h"
#include "common/algorithm/run_status.h"
#include "common/shop/problem.h"
#include "coordinator/analysis/yardstick.h"

namespace flowgrid {

// In a tuning, this tag says whether an instance is one of the race or of the test.
inline constexpr char kTuningTag[] = "tune";
inline constexpr char kTestInstanceTag[] = "test";

using KeyValues = std::map<std::string, std::string>;

struct InstanceInfo {
  std::string name;
  int jobs = 0;
  int stages = 0;
  KeyValues tags;
};

struct VariantInfo {
  int64_t id = 0;
  std::string label;
  std::string algorithm;
  KeyValues params;
  std::vector<std::string> warnings = {};  // Why its results may mislead.
  int version = 1;
  BudgetRule budget = {};
  bool has_own_label = false;  // Its grid gave it one.
  // DescribeVariants fills in the rest.
  std::set<std::string> idle = {};  // The parameters that cannot change its results.
  std::string budget_level = {};    // Empty without a budget.
  int budget_rank = 0;              // Of that level, from the least.
  int twin = 0;                     // The first variant that differs from it only in idle levels.
};

// Whether a value is as good as another, but for rounding.
inline bool Reaches(double value, double target) { return value <= target * (1 + 1e-13); }

// Deviations that differ by less than this, in percent or absolutely, differ only by rounding.
inline constexpr double kRoundingOfDeviations = 1e-11;

// The runs of one variant on one instance and problem. Figures are of the done ones.
struct CellResults {
  void Add(double value, double run_cpu_ms, double lower_bound, int64_t run);

  int64_t done() const { return runs[RunStatus::kDone]; }
  // From the best value: in percent of it, or absolute.
  double Deviation(double value, bool absolute) const {
    if (Reaches(value, best) && Reaches(best, value)) return 0;
    return absolute ? value - best : 100 * (value - best) / best;
  }
  // The relative deviation index of Vallada, Ruiz and Minella (2008): where a value lies between
  // the best, at 0, and the worst, at 100. A run that beats the reference value is the best.
  double Index(double value) const {
    const double low = std::min(best, best_of_all);
    return Reaches(value, low) ? 0 : 100 * (value - low) / (worst_of_all - low);
  }

  int instance = 0;  // Indices into the lists of ExperimentResults.
  int variant = 0;
  int problem = 0;
  bool referenced = false;
  double best = 0;         // The reference value, or else `best_found`.
  double best_found = 0;   // By any variant.
  double best_of_all = 0;  // These two are of the whole experiment, whatever is selected.
  double worst_of_all = 0;
  RunCounts runs;
  int64_t stored_cell = 0;  // The store's id for its instance and problem.
  int64_t first_run = 0;    // Its place in the order of dealing.
  int64_t least_run = 0;
  double mean = 0;
  double squares = 0;  // Of the differences from the mean.
  double least = 0;
  double most = 0;
  double successes = 0;  // Runs that reach `best`.
  double cpu_ms = 0;     // Summed.
  double gap = 0;        // To the lower bound, in percent, summed over `bounded` runs.
  double bounded = 0;
};

// How the deviations of a problem are measured. Percentages are undefined where a best value is 0,
// and say little about counts of tardy jobs.
enum class Scale {
  kPercent,
  kAbsolute,
  kIndex,  // Absolute too, but the variants are compared by their relative deviation index.
};

struct ExperimentResults {
  // These two are by problem.
  std::vector<Scale> Scales() const;
  std::vector<bool> AbsoluteProblems() const;
  std::vector<const CellResults*> AllCells() const;
  Yardsticks YardsticksOf(const std::vector<const CellResults*>& shown) const;
  // About the reference values and the variants of these cells. A long list is cut short.
  std::vector<std::string> WarningsOf(const std::vector<const CellResults*>& shown) const;

  std::string name;
  std::vector<InstanceInfo> instances;
  std::vector<VariantInfo> variants;
  std::vector<Problem> problems;  // Sorted.
  std::vector<CellResults> cells;
  std::string selection = {};  // If the cells are only some of the experiment's: which, in words.
  std::map<int64_t, Yardstick> yardsticks = {};  // By stored cell.
  std::vector<Scale> fixed_scales = {};          // If it must be measured like a larger whole.
  bool is_race = false;                          // It is a tuning.
};

// The instances of these cells on which RPD is undefined.
int CountZeroInstances(const std::vector<const CellResults*>& cells);

}  // namespace flowgrid

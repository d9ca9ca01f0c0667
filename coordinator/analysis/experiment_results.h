// An experiment's results, summed over the seeds: what every table, test and figure starts from.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/algorithm/run_status.h"
#include "common/shop/problem.h"

namespace flowgrid {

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
};

// The runs of one variant on one instance and problem. Figures are of the done ones.
struct CellResults {
  void Add(double value, double run_cpu_ms, double lower_bound, int64_t run);

  int64_t done() const { return runs[RunStatus::kDone]; }
  // From the best value: in percent of it, or absolute.
  double Deviation(double value, bool absolute) const {
    return absolute ? value - best : 100 * (value - best) / best;
  }

  int instance = 0;  // Indices into the lists of ExperimentResults.
  int variant = 0;
  int problem = 0;
  bool referenced = false;
  double best = 0;        // The reference value, or else `best_found`.
  double best_found = 0;  // By any variant.
  RunCounts runs;
  int64_t first_run = 0;  // Its place in the order of dealing.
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

// Whether a value is as good as another, but for rounding.
inline bool Reaches(double value, double target) { return value <= target * (1 + 1e-13); }

struct ExperimentResults {
  // Percentages are undefined where a best value is 0, and say little about counts of tardy jobs.
  std::vector<bool> AbsoluteProblems() const;
  // The warnings of the variants that have these cells. A long list is cut short.
  std::vector<std::string> WarningsOf(const std::vector<const CellResults*>& shown) const;

  std::string name;
  std::vector<InstanceInfo> instances;
  std::vector<VariantInfo> variants;
  std::vector<Problem> problems;  // Sorted.
  std::vector<CellResults> cells;
};

// Something to group, filter or test by, with its levels in natural order.
class Key {
 public:
  enum class Owner { kInstance, kProblem, kVariant };

  // A tag; jobs, stages, size or instance; shop, objective, lambda, setups or order; algorithm or
  // variant; or a parameter, in that order. "params.NAME" is always a parameter.
  static absl::StatusOr<Key> Find(const ExperimentResults& results, const std::string& name);

  const std::string& name() const { return name_; }
  Owner owner() const { return owner_; }
  const std::vector<std::string>& levels() const { return levels_; }
  // -1 where it does not apply, as with a parameter of another algorithm.
  int LevelOf(const CellResults& cell) const {
    return level_by_owner_[owner_ == Owner::kInstance
                               ? cell.instance
                               : (owner_ == Owner::kProblem ? cell.problem : cell.variant)];
  }
  int LevelOfOwner(int index) const { return level_by_owner_[index]; }

 private:
  Key(std::string name, Owner owner, const std::vector<KeyValues>& owners);

  std::string name_;
  Owner owner_;
  std::vector<std::string> levels_;
  std::vector<int> level_by_owner_;
};

}  // namespace flowgrid

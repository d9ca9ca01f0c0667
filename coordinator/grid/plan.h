// A checked grid, matched against what its experiment already holds.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "common/algorithm/budget.h"
#include "common/shop/instance.h"
#include "common/shop/problem.h"
#include "coordinator/grid/stored_race.h"

namespace flowgrid {

// Stands in for the seed of a deterministic algorithm.
inline constexpr int64_t kNoSeed = -1;

struct InstanceFacts {
  std::string digest;
  InstanceTraits traits;
};

// An algorithm with one level of each parameter and one budget rule: a column of a table.
struct Variant {
  int64_t id = 0;  // 0 until it is stored.
  std::string algorithm;
  int version = 1;
  std::string params;  // See ParamsJson.
  BudgetRule budget;
  std::string given_label;
  std::string label;
};

// What the store has of an experiment. Empty for a new one.
struct StoredExperiment {
  std::map<std::string, InstanceFacts> instances;  // By name.
  std::vector<Variant> variants;
  std::set<std::string> with_weighted_runs;  // The digests of such instances.
};

struct PlannedInstance {
  std::string name;
  std::vector<std::string> aliases;  // Other names under which the grid lists the same content.
  std::string tags;                  // A JSON object.
  InstanceFacts facts;
  std::shared_ptr<const std::vector<Problem>> problems;
  std::map<Problem, double> references;       // By ComparisonKey.
  std::string digest_without_due_dates = {};  // If the grid gives it.
  ShopNames names = {};
  // If it brings the weights for a member of the experiment that has none: the digest of that one.
  std::string replaces = {};
};

using Size = std::pair<int, int>;  // Jobs and stages.
using BudgetBySize = std::map<Size, Budget>;

struct PlannedVariant {
  size_t index = 0;  // In Plan::variants.
  bool deterministic = false;
  std::shared_ptr<const BudgetBySize> budgets;
};

// A list of seeds, or 1 to a count, which may be too large to list.
class Seeds {
 public:
  explicit Seeds(int64_t count = 1) : count_(count) {}
  explicit Seeds(std::vector<int64_t> listed);

  int64_t size() const { return count_; }
  int64_t operator[](int64_t index) const { return listed_.empty() ? index + 1 : listed_[index]; }
  bool Contains(int64_t seed) const;

 private:
  std::vector<int64_t> listed_;  // Sorted and distinct.
  int64_t count_;
};

struct Plan {
  std::string experiment;
  std::string source;
  std::vector<PlannedInstance> instances;
  // All of the experiment's, since a new one can change the labels of the others.
  std::vector<Variant> variants;
  std::vector<PlannedVariant> grid_variants;
  Seeds seeds;
  std::vector<std::string> warnings;
  std::optional<StoredRace> race = {};  // It adds its budgets to those that are stored.
};

struct Workload {
  void Add(const Budget& budget, int64_t count);

  int64_t runs = 0;
  int64_t untimed_runs = 0;
  double cpu_ms = 0;
};

struct PlannedRun {
  size_t instance;  // In Plan::instances.
  size_t problem;   // Among that instance's.
  size_t variant;   // In Plan::variants.
  int64_t seed;
  Budget budget;
};

// Problems that differ only in the job order have the same feasible schedules, so they share
// their best value. This is the problem that stands for them all.
inline Problem ComparisonKey(Problem problem) {
  problem.order = JobOrder::kPermutation;
  return problem;
}

const Budget& BudgetOf(const PlannedVariant& variant, const PlannedInstance& instance);

Workload TotalWorkload(const Plan& plan);

// Visits every run in the order of dealing, a randomised complete block design: a round per seed,
// the instances shuffled in each round, and the runs on an instance shuffled together. So no
// algorithm is tied to an hour or a machine, and partial results are comparable. The single run
// of a deterministic algorithm falls in a random round. The same plan gives the same order.
absl::Status ForEachRun(const Plan& plan,
                        const std::function<absl::Status(const PlannedRun&)>& visit);

}  // namespace flowgrid

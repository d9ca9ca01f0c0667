// What an algorithm is given, and what it returns.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "common/algorithm/run.h"
#include "common/algorithm/spec.h"
#include "common/base/random.h"
#include "common/shop/instance.h"
#include "common/shop/problem.h"
#include "common/shop/schedule.h"
#include "worker/solvers/evaluation/evaluator.h"
#include "worker/solvers/stopper.h"

namespace flowgrid {

class Team;

struct SolverContext {
  bool Flag(const std::string& name) const { return std::get<bool>(params.at(name)); }
  int Integer(const std::string& name) const {
    return static_cast<int>(std::get<int64_t>(params.at(name)));
  }
  double Real(const std::string& name) const { return std::get<double>(params.at(name)); }
  double RealOr(const std::string& name, double if_auto) const {
    return std::holds_alternative<double>(params.at(name)) ? Real(name) : if_auto;
  }
  const std::string& Choice(const std::string& name) const {
    return std::get<std::string>(params.at(name));
  }
  std::vector<double> Set(const std::string& name) const { return MembersOf(Choice(name)); }

  const Instance& instance;
  const Problem& problem;
  const Params& params;  // Checked, with defaults filled in.
  Evaluator& evaluator;
  Random& random;                       // The only source of chance.
  Stopper& stopper;                     // The only view of time.
  SimdLevel simd = DefaultSimdLevel();  // For vector code other than the evaluator's.
  // With `solve --threads`, each thread runs the algorithm with a context of its own.
  Team* team = nullptr;  // Null for a thread that works alone.
};

struct Solution {
  Schedule schedule;
  double value = 0;  // As the solver computed it. The checker has the last word.
  std::optional<double> lower_bound = {};
  bool optimal = false;
};

inline Sequence AllJobs(const Instance& instance) {
  Sequence jobs(instance.jobs());
  std::iota(jobs.begin(), jobs.end(), 0);
  return jobs;
}

// The solution of an algorithm that searches job orders.
inline Solution SolutionOf(SolverContext& context, const Sequence& sequence) {
  return {{sequence}, context.evaluator.Value(sequence)};
}

inline std::vector<Shop> AllShops() { return {Shop::kPermutation, Shop::kNoWait, Shop::kHybrid}; }

inline std::vector<Objective> AllObjectives() {
  std::vector<Objective> objectives;
  for (const ObjectiveEntry& entry : ObjectiveTable()) objectives.push_back(entry.objective);
  return objectives;
}

struct Execution {
  RunOutcome outcome;
  bool cancelled = false;    // The schedule is whole, but it is not the run's result.
  std::string invalid = {};  // Why what another program gave is not a feasible schedule.
};

// A run for another program to execute.
struct Delegation {
  const Instance& instance;
  const Problem& problem;
  const Params& params;
  int64_t seed;
  Budget budget;
  const std::atomic<bool>* cancel;  // May be null.
  double limit_cpu_ms;              // Without a budget in CPU time, the run fails after so much.
  SolverLog* log = nullptr;         // If given, it is filled however the run ends.
};

// `solve` must return a schedule of all jobs, however early it is stopped. An exception makes the
// run a failed one.
struct Algorithm {
  AlgorithmSpec spec;
  std::function<Solution(SolverContext&)> solve;
  // In place of `solve`. It keeps the time itself. kUnavailable is the machine's fault, and not
  // the run's.
  std::function<absl::StatusOr<Execution>(const Delegation&)> delegate = {};
};

}  // namespace flowgrid

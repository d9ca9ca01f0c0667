// Seeded random shops, and slow but obvious ways to judge their schedules.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/algorithm/run.h"
#include "common/base/random.h"
#include "common/shop/instance.h"
#include "common/shop/problem.h"
#include "worker/solvers/evaluation/evaluator.h"

namespace flowgrid {

struct ShopShape {
  int jobs = 6;
  int stages = 3;
  double max_time = 99;
  double max_setup = 49;
  double unit = 1;       // All times are multiples of it.
  bool initial = false;  // Initial setups and availability.
  bool release = false;
  bool hybrid = false;  // Parallel machines and skips.
  bool speeds = false;
  int max_machines = 3;
  bool weights = false;  // From 0 to 4 units.
};

// It always has due dates.
Instance RandomShop(const ShopShape& shape, Random& random);
Sequence RandomSequence(int jobs, Random& random);

// The permutation and the no-wait shop, each with every objective.
std::vector<Problem> LineProblems();

// Each kind of setups and of order, with the objectives taking turns, and then the tardiness.
std::vector<Problem> HybridProblems();

// The objective of a partial sequence, from the checker's timetable.
double LiteralValue(const Instance& instance, const Problem& problem, const Sequence& sequence);
Sequence WithInserted(Sequence sequence, int position, const Sequence& jobs);
// Over all job orders; in a hybrid shop, over all assignments and all orders on each machine.
double BruteForceOptimum(const Instance& instance, const Problem& problem);

// Feasible, and worth what it claims. Returns the checker's value.
double CheckedValue(const Instance& instance, const Problem& problem, const RunOutcome& outcome);

// Tries every candidate in full with LiteralValue.
std::unique_ptr<Evaluator> MakeLiteralEvaluator(const Instance& instance, const Problem& problem);

// A run of the current version of a built-in algorithm. Unless told, sa gets its short epoch, since
// an iteration of its default takes long.
RunSpec RunOf(const Instance& instance, const Problem& problem, const std::string& algorithm,
              const ParamTexts& params = {}, Budget budget = {BudgetKind::kIterations, 5});
RunOutcome Solve(const Instance& instance, const RunSpec& run);

}  // namespace flowgrid

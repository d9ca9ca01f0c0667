#include <benchmark/benchmark.h>

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/generators/families.h"
#include "tests/support/shops.h"
#include "worker/solvers/catalog.h"

namespace flowgrid {
namespace {

// How far the CPU time of a 100 ms run lands from its budget, for each timed algorithm. The counter
// is the worst case over sizes, shops, objectives and seeds.
void MissBudget(benchmark::State& state, const AlgorithmSpec& spec) {
  constexpr double kBudgetMs = 100;
  double worst = 0;
  for (int64_t seed = 1; state.KeepRunning(); ++seed) {
    for (const auto& [jobs, stages] : {std::pair(20, 5), {100, 20}, {500, 20}}) {
      const Instance line =
          Generate({*FindFamily("ruiz"), jobs, stages, {{"max_setup", int64_t{124}}}})->instance;
      const Params shape = {
          {"machines", std::string("2")}, {"max_setup", int64_t{49}}, {"skip", 0.1}};
      const Instance hybrid =
          Generate({*FindFamily("naderi"), std::min(jobs, 120), std::min(stages, 8), shape})
              ->instance;
      std::vector<Problem> problems = LineProblems();
      problems.push_back(HybridProblems()[0]);
      for (const Problem& problem : problems) {
        if (!spec.Solves(problem) || problem.objective == Objective::kMakespanTardy) continue;
        const Instance& instance = problem.shop == Shop::kHybrid ? hybrid : line;
        RunSpec run = RunOf(instance, problem, spec.name, {}, {BudgetKind::kCpuMs, kBudgetMs});
        run.seed = seed;
        const RunOutcome outcome = Solve(instance, run);
        if (outcome.stop_step > 0)
          worst = std::max(worst, std::abs(outcome.cpu_ms / kBudgetMs - 1));
      }
    }
  }
  state.counters["worst_miss_percent"] = 100 * worst;
}

bool RegisterDeadlineBenchmarks() {
  for (const Algorithm& algorithm : BuiltInCatalog()) {
    if (algorithm.spec.constructive()) continue;
    benchmark::RegisterBenchmark(absl::StrCat("Deadline/", algorithm.spec.name).c_str(), MissBudget,
                                 algorithm.spec)
        ->Iterations(1);
  }
  return true;
}

const bool kDeadlineRegistered = RegisterDeadlineBenchmarks();

}  // namespace
}  // namespace flowgrid

#include <benchmark/benchmark.h>

#include "absl/strings/str_cat.h"
#include "common/generators/families.h"
#include "tests/support/literal_heuristics.h"
#include "tests/support/shops.h"
#include "worker/solvers/catalog.h"

namespace flowgrid {
namespace {

Instance Drawn(int jobs) {
  return Generate({*FindFamily("ruiz"), jobs, 20, {{"max_setup", int64_t{99}}}})->instance;
}

// A whole run at 100x20, tables included, beside the literal reading of the pseudocode.
void CompareWithLiteral(benchmark::State& state, const std::string& name) {
  const Instance instance = Drawn(100);
  const Problem problem{Shop::kNoWait};
  while (state.KeepRunning()) {
    const RunOutcome fast = Solve(instance, RunOf(instance, problem, name));
    const double start = ThreadCpuMs();
    const Sequence literal =
        name == "gaph" ? LiteralGaph(instance, 0) : LiteralTrips(instance, problem);
    state.counters["literal_ms"] = ThreadCpuMs() - start;
    state.counters["fast_ms"] = fast.cpu_ms;
    state.counters["vs_literal"] = state.counters["literal_ms"] / fast.cpu_ms;
    if (literal != fast.schedule.sequence) state.SkipWithError("the two disagree");
  }
}

void BuildLargest(benchmark::State& state, const std::string& name, Shop shop) {
  const Instance instance = Drawn(500);
  const RunSpec run = RunOf(instance, {shop}, name);
  while (state.KeepRunning()) Solve(instance, run);
}

bool RegisterConstructiveBenchmarks() {
  for (const std::string name : {"gaph", "trips"}) {
    benchmark::RegisterBenchmark(("Literal/" + name).c_str(), CompareWithLiteral, name)
        ->Iterations(1);
  }
  for (const Algorithm& algorithm : BuiltInCatalog()) {
    for (const Shop shop : algorithm.spec.shops) {
      if (!algorithm.spec.constructive() || shop == Shop::kHybrid) continue;
      const std::string name =
          absl::StrCat("Construct500x20/", algorithm.spec.name, "/", Word(shop));
      benchmark::RegisterBenchmark(name.c_str(), BuildLargest, algorithm.spec.name, shop)
          ->Unit(benchmark::kMillisecond);
    }
  }
  return true;
}

const bool kConstructiveRegistered = RegisterConstructiveBenchmarks();

}  // namespace
}  // namespace flowgrid

// SPT cyclic and the g/2, g/2 Johnson rule (Kurz and Askin 2003). Reconstructions.
//
// Both order the jobs by modified times: processing plus the least setup into the job. O(n^2 g).
#include <vector>

#include "worker/solvers/evaluation/hybrid_decoder.h"
#include "worker/solvers/rules/rules.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

Solution SolveSptCyclic(SolverContext& context) {
  const Instance& instance = context.instance;
  const OperatingTimes times = ModifiedTimes(instance);
  const Sequence order = OrderBy(instance.jobs(), [&times](int job) { return times[job][0]; });
  std::vector<int> machines(instance.jobs());
  int dealt = 0;
  for (const int job : order) {
    if (!instance.skips(0, job)) machines[job] = dealt++ % instance.machines(0);
  }
  const auto decoder = MakeHybridDecoder(instance, context.problem);
  const double value = decoder->Decode(order, kInfinity, machines);
  return {{order, decoder->Operations()}, value};
}

Solution SolveJohnson(SolverContext& context) {
  const int half = context.instance.stages() / 2;
  return SolutionOf(context, JohnsonOrder(
                                 ModifiedTimes(context.instance),
                                 [half](int stage) { return stage < half ? 1 : 0; },
                                 [half](int stage) { return stage < half ? 0 : 1; }));
}

AlgorithmSpec KurzAskinSpec(std::string name, std::string summary, const std::string& notes) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .source = "Kurz and Askin (2003), cited by Naderi et al.",
          .complexity = "O(n^2 m)",
          .notes =
              "A reconstruction. A job's time is its processing time at the mean speed, plus the "
              "least setup into it. " +
              notes,
          .shops = {Shop::kHybrid},
          .objectives = AllObjectives(),
          .deterministic = true};
}

}  // namespace

Algorithm SptCyclic() {
  return {KurzAskinSpec("spt-cyclic",
                        "Assigns the jobs, shortest first, to the first stage's machines in turn.",
                        "Later stages follow the shop's rules."),
          SolveSptCyclic};
}

Algorithm Johnson() {
  return {KurzAskinSpec(
              "johnson", "Johnson's order for the first half of the stages against the second.",
              "An odd middle stage belongs to the second half. Each job goes to the machine "
              "that finishes it first."),
          SolveJohnson};
}

}  // namespace flowgrid

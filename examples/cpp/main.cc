// flowgrid with one more algorithm. See docs/cpp.md.
#include <utility>

#include "client/cli/command_line.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/solver.h"

namespace {

using flowgrid::Candidate;

// Swaps a few random pairs of jobs, descends by insertion, and keeps the result unless it is worse.
flowgrid::Solution SolveKick(flowgrid::SolverContext& context) {
  const int jobs = context.instance.jobs();
  Candidate best = flowgrid::BuildNeh(context);
  while (context.stopper.NextIteration()) {
    flowgrid::Sequence kicked = best.sequence;
    for (int swap = 0; swap < context.Integer("swaps"); ++swap) {
      const int first = context.random.Below(jobs);
      std::swap(kicked[first], kicked[context.random.Below(jobs)]);
    }
    Candidate trial = flowgrid::Evaluated(context, std::move(kicked));
    flowgrid::ImproveByInsertion(context, trial);
    if (trial.value <= best.value) best = std::move(trial);
  }
  return flowgrid::SolutionOf(context, best.sequence);
}

}  // namespace

int main(int argc, char** argv) {
  const flowgrid::Algorithm kick = {
      {.name = "kick",
       .version = 1,
       .summary = "Iterated local search with random swaps.",
       .shops = flowgrid::AllShops(),
       .objectives = flowgrid::AllObjectives(),
       .params = {flowgrid::ParamSpec::Integer("swaps", 2, 1, 100, "The pairs swapped in a kick.")},
       .default_budget = {flowgrid::BudgetKind::kCpuMs, "n*m*15"}},
      SolveKick};
  return flowgrid::RunCommandLine(argc, argv, {kick});
}

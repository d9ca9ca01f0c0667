// Iterated greedy, IG_RS and IG_RS_LS (Ruiz and Stützle 2008). A reconstruction.
//
// Each iteration removes d random jobs, reinserts them greedily, optionally descends by insertion,
// and accepts the result as simulated annealing does at a constant temperature. For the makespan
// an iteration costs O(d n m), and a pass of the descent O(n^2 m).
#include <algorithm>

#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

Time MeanProcessingTime(const Instance& instance) {
  Time total = 0;
  for (int stage = 0; stage < instance.stages(); ++stage) {
    for (int job = 0; job < instance.jobs(); ++job) total += instance.processing_time(stage, job);
  }
  return total / (instance.jobs() * instance.stages());
}

Solution SolveIg(SolverContext& context) {
  const int d = std::min(context.Integer("d"), context.instance.jobs());
  const double temperature =
      context.Real("temperature") * MeanProcessingTime(context.instance) / 10;
  const bool local_search = context.Flag("local_search");

  Candidate current = BuildNeh(context);
  if (local_search) ImproveByInsertion(context, current);
  Candidate best = current;
  Candidate trial;
  while (context.stopper.NextIteration()) {
    trial = current;
    InsertGreedily(context, RemoveRandomJobs(context.random, d, trial.sequence), trial);
    if (local_search) ImproveByInsertion(context, trial);

    const double loss = trial.value - current.value;
    if (loss <= 0 || (temperature > 0 && context.random.ChanceOfExpMinus(loss / temperature))) {
      current = trial;
    }
    if (current.value < best.value) best = current;
  }
  return SolutionOf(context, best.sequence);
}

}  // namespace

Algorithm Ig() {
  return {
      {.name = "ig",
       .summary = "Iterated greedy: removes a few random jobs, reinserts them, and then runs a "
                  "local search.",
       .source = "Ruiz and Stützle (2008)",
       .complexity = "d best insertions per iteration, and n per pass of the local search",
       .notes = "A reconstruction from the usual description. It starts from NEH. The local "
                "search takes the jobs in random order, moves each to its best position if "
                "that is a strict gain, and repeats until a pass gains nothing.",
       .shops = AllShops(),
       .objectives = AllObjectives(),
       .params = {ParamSpec::Integer("d", 4, 1, 5000, "Jobs removed in each iteration."),
                  ParamSpec::Real("temperature", 0.5, 0, 1000,
                                  "The temperature for accepting a worse order, in tenths of the "
                                  "mean processing time."),
                  ParamSpec::Flag("local_search", true,
                                  "Whether to run the local search after each rebuild (IG_LS).")},
       .default_budget = {BudgetKind::kCpuMs, "n*m*15"}},
      SolveIg};
}

}  // namespace flowgrid

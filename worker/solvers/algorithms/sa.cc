// Simulated annealing (Jungwattanakit et al., section 5.1). Each trial is one evaluation.
#include "worker/solvers/moves/neighbours.h"
#include "worker/solvers/rules/starts.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

// The recommended temperatures fall within a few epochs, so a short epoch leaves only a descent.
ParamSpec EpochParam() {
  ParamSpec param = ParamSpec::RealOrAuto(
      "epoch", 1, 1e9, "Trials at each temperature. auto is n^2, which freezes the search early.");
  param.default_value = 25000.0;
  return param;
}

Solution SolveSa(SolverContext& context) {
  const double lambda = context.problem.lambda;
  const int jobs = context.instance.jobs();
  const Neighbourhood kind = ChosenNeighbourhood(context, lambda == 0);
  const bool geometric = context.Choice("cooling") == "geometric";
  const double alpha = context.Real("alpha");
  const double beta = context.RealOr("beta", lambda < 0.5 ? 1 : 0.1);
  const double epoch = context.RealOr("epoch", jobs * jobs);
  double temperature = context.RealOr("temperature", lambda < 0.5 ? 2 : 10);

  Candidate current = Starts(context)[0];
  Candidate best = current;
  while (context.stopper.NextIteration()) {
    for (int trial = 0; trial < epoch && !context.stopper.ShouldStop(); ++trial) {
      // A loss is accepted with probability exp(-loss / T), which is the chance that it is below
      // T times an exponential draw. Drawing first gives the evaluator a cutoff.
      const double cutoff =
          context.evaluator.NoWorseThan(current.value + temperature * context.random.Exponential());
      const Move move = RandomMove(kind, jobs, context.random);
      move.Apply(current.sequence);
      if (const double value = context.evaluator.ValueBelow(current.sequence, cutoff);
          value < cutoff) {
        current.value = value;
        if (value < best.value) best = current;
      } else {
        move.Undo(current.sequence);
      }
    }
    temperature = geometric ? alpha * temperature : temperature / (1 + beta * temperature);
  }
  return SolutionOf(context, best.sequence);
}

}  // namespace

Algorithm Sa() {
  return {
      {.name = "sa",
       .summary = "Simulated annealing, with geometric or Lundy-Mees cooling.",
       .source = "Jungwattanakit et al.",
       .complexity = "One evaluation per trial",
       .notes = "The paper gives no epoch length, and recommends no alpha. The default epoch suits "
                "budgets like the paper's. With a much smaller one and λ near 0, shorten it, or "
                "the search ends before it has cooled. An iteration is an epoch. Outside "
                "makespan-tardy, λ counts as 1. The budget approximates the "
                "paper's 1, 10 and 30 seconds.",
       .shops = AllShops(),
       .objectives = AllObjectives(),
       .params = {ParamSpec::RealOrAuto(
                      "temperature", 0, 1e12,
                      "The temperature at the start. auto is 2 for λ < 0.5, and 10 otherwise."),
                  NeighbourhoodParam("for λ = 0"),
                  ParamSpec::Choice("cooling", {"lundy-mees", "geometric"},
                                    "T becomes T / (1 + beta T), or alpha T."),
                  ParamSpec::Real("alpha", 0.95, 0, 1, "For geometric cooling."),
                  ParamSpec::RealOrAuto(
                      "beta", 0, 1000,
                      "For Lundy-Mees cooling. auto is 1 for λ < 0.5, and 0.1 otherwise."),
                  EpochParam(), StartParam(false)},
       .default_budget = {BudgetKind::kCpuMs, "n*g*30"},
       .conditions = {{"alpha", "cooling", {"geometric"}}, {"beta", "cooling", {"lundy-mees"}}}},
      SolveSa};
}

}  // namespace flowgrid

// The strongest search that flowgrid has for each problem: a genetic algorithm on tours for the
// no-wait makespan, and otherwise beam search followed by simulated annealing. The searches are in
// this folder, and the beams in ../../beam/.
//
// It is practical up to the largest shops; docs/performance.md has its results.
#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/algorithms/best/two_ended_order.h"
#include "worker/solvers/beam/iterated_beams.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

Solution SolveBest(SolverContext& context) {
  if (IsTourProblem(context.instance, context.problem)) return SearchTours(context);
  if (context.problem.shop != Shop::kHybrid) return SearchLine(context);
  const bool plain =
      context.problem.parts().job_cost == JobCost::kNone && IsPlainShop(context.instance);
  return plain ? SearchPlainHybrid(context) : SearchHybrid(context);
}

}  // namespace

Algorithm Best() {
  return {
      {.name = "best",
       .version = 3,
       .summary = "The strongest search that flowgrid has for the problem.",
       .source = "flowgrid",
       .complexity = "An iteration is a few nodes of a beam, a trial of the annealing, a sweep, or "
                     "a generation of tours",
       .notes = "It starts with beam search, ends with simulated annealing, and stops early at a "
                "lower bound. "
                "In a hybrid shop it may reorder jobs between stages in any way, which the "
                "algorithms that "
                "decode a job order may not. For the no-wait makespan it evolves tours instead, "
                "and the parameters play no part. "
                "The page on algorithms has the steps for each problem.",
       .shops = AllShops(),
       .objectives = AllObjectives(),
       .params =
           {ParamSpec::RealOrAuto(
                "beam_share", 0, 1,
                "The share of the budget for beams. auto grows with the jobs, from about 0.2 "
                "to 0.9. In a no-wait shop it falls to 0 where late jobs decide the value. "
                "If you give a number, the beam search always gets that share, even where it does "
                "poorly."),
            BeamTrialParam(),
            ParamSpec::Real("regrow_share", 0.45, 0, 1,
                            "For the makespan of a permutation shop, the share of the beams' "
                            "time in which parts of the best order are built again."),
            BeamMemoryParam(),
            ParamSpec::RealOrAuto(
                "hot", 0, 100,
                "The first temperature, as a share of the best value per job. auto falls "
                "with the jobs, from about 0.1 to about 0.04."),
            ParamSpec::RealOrAuto(
                "cold", 0, 100, "The last temperature. auto falls from about 0.025 to about 0.01."),
            ParamSpec::Integer("removed", 7, 1, 5000, "The most jobs taken out in a trial."),
            ParamSpec::Real("hold", 0.5, 0, 1,
                            "A trial takes out strings of consecutive jobs. This is the "
                            "probability that two neighbours in a string are reinserted together."),
            ParamSpec::Integer(
                "draws", 64, 1, 1000,
                "In a hybrid shop, a trial draws up to this many random shifts, and makes the one "
                "with the shortest setups. It draws fewer if the instance's setups are short."),
            ParamSpec::RealOrAuto(
                "order_share", 0, 1,
                "In a hybrid shop, the share of the annealing that moves "
                "jobs in the order. auto is largest with few jobs and short setups."),
            ParamSpec::Real("queue_heat", 0.5, 0, 100,
                            "In a hybrid shop, a factor on both temperatures while jobs are "
                            "moved on the machines.")},
       .default_budget = {BudgetKind::kCpuMs, "n*m*15"},
       .conditions = {{"regrow_share", "shop", {"permutation"}},
                      {"regrow_share",
                       "objective",
                       {"total-completion", "total-tardiness", "weighted-tardiness"},
                       /*negated=*/true},
                      {"draws", "shop", {"hybrid"}},
                      {"order_share", "shop", {"hybrid"}},
                      {"queue_heat", "shop", {"hybrid"}}}},
      SolveBest};
}

}  // namespace flowgrid

// The strongest search that flowgrid has for each problem: a genetic algorithm on tours for the
// no-wait makespan, and otherwise simulated annealing from NEH. The searches are in best/.
//
// A trial takes a few best insertions in a line, and a decoding in a hybrid shop. At n*m*15 ms it
// is practical up to about 500 jobs; docs/performance.md has its results.
#include "worker/solvers/algorithms/best/searches.h"
#include "worker/solvers/algorithms/best/two_ended_order.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

Solution SolveBest(SolverContext& context) {
  if (IsTourProblem(context.instance, context.problem)) return SearchTours(context);
  if (context.problem.shop != Shop::kHybrid) return SearchLine(context);
  const bool plain =
      context.problem.objective == Objective::kMakespan && IsPlainShop(context.instance);
  return plain ? SearchPlainHybrid(context) : SearchHybrid(context);
}

}  // namespace

Algorithm Best() {
  return {
      {.name = "best",
       .version = 2,
       .summary = "The strongest search that flowgrid has for the problem.",
       .source = "flowgrid",
       .complexity = "An iteration is a generation of tours, a trial of the annealing, or a sweep",
       .notes =
           "For the no-wait makespan it evolves tours by edge assembly crossover, with candidate "
           "arcs from the assignment problem; the parameters play no part there. Otherwise it "
           "anneals from NEH, cooling over the budget. In a line, a trial takes strings of jobs "
           "out and reinserts them. In a hybrid shop it first shifts strings and interchanges jobs "
           "in the order, and then moves jobs on the machines, so its schedules need not follow "
           "the shop's order. For the makespan of a hybrid shop with nothing but whole processing "
           "times, it builds half of the order forwards and half backwards, and then sweeps the "
           "machines' queues to and fro; its temperatures are then shares of the mean processing "
           "time, and a quarter of that for orders. It stops at a lower bound.",
       .shops = AllShops(),
       .objectives = AllObjectives(),
       .params = {ParamSpec::Real("hot", 0.12, 0, 100,
                                  "The first temperature, as a share of NEH's value per job."),
                  ParamSpec::Real("cold", 0.025, 0, 100, "The last."),
                  ParamSpec::Integer("removed", 7, 1, 5000, "The most jobs taken out in a trial."),
                  ParamSpec::Real("hold", 0.5, 0, 1,
                                  "The chance that two neighbours in a string stay together."),
                  ParamSpec::Integer("draws", 64, 1, 1000,
                                     "In a hybrid shop, a trial makes the shift with the shortest "
                                     "setups among up to so many."),
                  ParamSpec::RealOrAuto(
                      "order_share", 0, 1,
                      "In a hybrid shop, the share of the budget for job orders. "
                      "auto is 0.3 before sweeps, and otherwise 0.85 without setups. With them it "
                      "is 0.2 for the total completion, and 0.6 else."),
                  ParamSpec::Real("queue_heat", 0.5, 0, 100,
                                  "Multiplies both temperatures after that.")},
       .default_budget = {BudgetKind::kCpuMs, "n*m*15"}},
      SolveBest};
}

}  // namespace flowgrid

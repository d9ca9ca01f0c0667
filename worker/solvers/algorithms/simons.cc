// SETUP and TOTAL (Simons 1992), as Ríos-Mercado and Bard (1999) describe them in section 4: the
// shop becomes a travelling salesman problem, which Vogel's method solves roughly. O(n^2 m).
#include <string>
#include <utility>

#include "worker/solvers/solver.h"
#include "worker/solvers/tours/setup_costs.h"
#include "worker/solvers/tours/vogel.h"

namespace flowgrid {
namespace {

Solution SolveSetup(SolverContext& context) {
  return SolutionOf(context, VogelTour(SetupCosts(context.instance), context.stopper));
}

Solution SolveTotal(SolverContext& context) {
  const Instance& instance = context.instance;
  CostMatrix costs = SetupCosts(instance);
  for (int next = 0; next < instance.jobs(); ++next) {
    Time work = 0;
    for (int stage = 0; stage < instance.stages(); ++stage)
      work += instance.processing_time(stage, next);
    for (int city = 0; city < costs.cities(); ++city) costs(city, next) += work;
  }
  return SolutionOf(context, VogelTour(costs, context.stopper));
}

AlgorithmSpec SimonsSpec(std::string name, std::string summary, const std::string& notes) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .source = "Simons (1992), as in Ríos-Mercado and Bard (1999)",
          .complexity = "O(n^2 m)",
          .notes = notes +
                   "Arcs out of the dummy job are the initial setups plus machine availability, "
                   "and arcs into it cost nothing. Release dates count in the schedule, but not in "
                   "the tour. Ties go to rows before columns, and to lower-numbered jobs.",
          .shops = {Shop::kPermutation, Shop::kNoWait},
          .objectives = {Objective::kMakespan},
          .deterministic = true};
}

}  // namespace

Algorithm Setup() {
  return {SimonsSpec("setup",
                     "Vogel's method on the setups between jobs, summed over the machines.", ""),
          SolveSetup};
}

Algorithm Total() {
  return {SimonsSpec("total", "Vogel's method on the sums of setups and processing times.",
                     "An arc counts the processing times of the job that it enters. "),
          SolveTotal};
}

}  // namespace flowgrid

// An ant colony system with local search, after Mirabi (2011). A reconstruction; the catalog entry
// lists the choices.
//
// Pheromone lies on the arcs between consecutive jobs. An ant takes O(n^2), without its descent.
#include <algorithm>
#include <utility>
#include <vector>

#include "common/shop/no_wait_delays.h"
#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/solver.h"
#include "worker/solvers/tours/setup_costs.h"

namespace flowgrid {
namespace {

// How attractive an arc is in itself: 1 for the cheapest out of its city, and falling with the
// power `beta` as its cost exceeds that by tenths of the mean excess.
CostMatrix Visibility(const SolverContext& context) {
  const Instance& instance = context.instance;
  CostMatrix arcs =
      context.problem.shop == Shop::kNoWait ? NoWaitDelayMatrix(instance) : SetupCosts(instance);
  const int beta = context.Integer("beta");
  for (int from = 0; from < arcs.cities(); ++from) {
    double least = kInfinity;
    double sum = 0;
    for (int to = 0; to < instance.jobs(); ++to) {
      if (to == from) continue;
      least = std::min(least, arcs(from, to));
      sum += arcs(from, to);
    }
    const double unit = (sum / (instance.jobs() - (from == arcs.dummy() ? 0 : 1)) - least) / 10;
    for (int to = 0; to < instance.jobs(); ++to) {
      const double nearness = unit > 0 && to != from ? unit / (unit + (arcs(from, to) - least)) : 1;
      arcs(from, to) = 1;
      for (int power = 0; power < beta; ++power) arcs(from, to) *= nearness;
    }
  }
  return arcs;
}

class Colony {
 public:
  explicit Colony(SolverContext& context)
      : context_(context),
        greed_(context.Real("q0")),
        evaporation_(context.Real("rho")),
        visibility_(Visibility(context)),
        extra_(visibility_.cities()) {}

  // An ant takes the strongest arc with probability q0, and otherwise one in proportion to
  // strength.
  Sequence SendAnt() {
    Sequence open = AllJobs(context_.instance);
    Sequence tour;
    for (int at = extra_.dummy(); !open.empty();) {
      strengths_.resize(open.size());
      for (size_t i = 0; i < open.size(); ++i)
        strengths_[i] = (1 + extra_(at, open[i])) * visibility_(at, open[i]);
      const size_t chosen = context_.random.Chance(greed_)
                                ? std::ranges::max_element(strengths_) - strengths_.begin()
                                : context_.random.Weighted(strengths_);
      extra_(at, open[chosen]) *= 1 - evaporation_;  // So that the next ant differs.
      at = open[chosen];
      tour.push_back(at);
      open.erase(open.begin() + static_cast<int>(chosen));
    }
    return tour;
  }

  // Moves the pheromone on the arcs of `sequence` a share of the way to n above its first level.
  void Reinforce(const Sequence& sequence, double share) {
    int from = extra_.dummy();
    for (const int to : sequence) {
      extra_(from, to) += share * (static_cast<double>(sequence.size()) - extra_(from, to));
      from = to;
    }
  }

 private:
  SolverContext& context_;
  const double greed_;
  const double evaporation_;
  const CostMatrix visibility_;
  CostMatrix extra_;  // The pheromone above the level of 1 that every arc has.
  std::vector<double> strengths_;
};

Solution SolveAco(SolverContext& context) {
  const bool local_search = context.Flag("local_search");
  Candidate best = BuildNeh(context);
  if (local_search) ImproveByInsertion(context, best);
  if (context.stopper.stopped()) return SolutionOf(context, best.sequence);
  Colony colony(context);
  colony.Reinforce(best.sequence, 1);
  while (context.stopper.NextIteration()) {
    Candidate leader{{}, kInfinity};
    for (int ant = context.Integer("ants"); ant > 0 && !context.stopper.ShouldStop(); --ant) {
      Candidate tour = Evaluated(context, colony.SendAnt());
      if (tour.value < leader.value) leader = std::move(tour);
    }
    if (local_search) ImproveByInsertion(context, leader);
    if (leader.value <= best.value) best = std::move(leader);
    colony.Reinforce(best.sequence, context.Real("rho"));
  }
  return SolutionOf(context, best.sequence);
}

}  // namespace

Algorithm Aco() {
  return {
      {.name = "aco",
       .summary = "An ant colony system on the arcs between jobs, with local search.",
       .source = "After Mirabi (2011)",
       .complexity = "O(n^2) per ant, and n best insertions per pass of the local search",
       .notes = "A reconstruction as a standard ant colony system; its rules and defaults are not "
                "checked against the source. The first trail follows NEH. Ants prefer short summed "
                "setups, or short delays in a no-wait shop. The best ant of an iteration gets the "
                "local search of ig, and the best order so far is reinforced.",
       .shops = {Shop::kPermutation, Shop::kNoWait},
       .objectives = AllObjectives(),
       .params = {ParamSpec::Integer("ants", 5, 1, 10000, "Ants per iteration."),
                  ParamSpec::Real("q0", 0.95, 0, 1, "The probability of taking the strongest arc."),
                  ParamSpec::Real("rho", 0.1, 0, 1,
                                  "The rate of evaporation and of reinforcement."),
                  ParamSpec::Integer("beta", 1, 0, 10, "The power of an arc's nearness."),
                  ParamSpec::Flag("local_search", true,
                                  "Whether to run the local search on the best ant's order.")},
       .default_budget = {BudgetKind::kCpuMs, "n*m*15"}},
      SolveAco};
}

}  // namespace flowgrid

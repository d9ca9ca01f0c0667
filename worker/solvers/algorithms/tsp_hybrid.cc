// HYBRID (Ríos-Mercado and Bard 1999, Figure 2 and section 4.2).
//
// For each residual function R and each weight theta, Vogel's method finds a tour on the costs
// theta R + (1 - theta) S. Strings are then reinserted in the best tour, or in each.
// The tours take O(n^2 m + |R| |Theta| n^2).
#include <utility>

#include "worker/solvers/moves/string_reinsertion.h"
#include "worker/solvers/solver.h"
#include "worker/solvers/tours/setup_costs.h"
#include "worker/solvers/tours/vogel.h"

namespace flowgrid {
namespace {

// Table 1: the weights of blocking and of idling in R1 to R5.
constexpr std::pair<double, double> kResidualWeights[] = {{1, 1}, {1, 0}, {0, 1}, {2, 1}, {1, 2}};

CostMatrix Blend(CostMatrix setups, const Residuals& residuals, int function, double theta) {
  const auto [blocking, idling] = kResidualWeights[function - 1];
  for (int j = 0; j < setups.cities(); ++j) {
    for (int k = 0; k < setups.cities(); ++k) {
      const double residual = blocking * residuals.blocking(j, k) + idling * residuals.idling(j, k);
      setups(j, k) = theta * residual + (1 - theta) * setups(j, k);
    }
  }
  return setups;
}

Solution SolveTspHybrid(SolverContext& context) {
  const CostMatrix setups = SetupCosts(context.instance);
  const Residuals residuals = ResidualCosts(context.instance);
  const std::vector<double> functions = context.Set("residuals");
  const bool improve_each = context.Choice("improve") == "each";

  Candidate best{{}, kInfinity};
  for (const double function : functions) {
    for (const double theta : context.Set("theta")) {
      // At 0 every function gives the tour of SETUP.
      if (context.stopper.stopped() || (theta == 0 && function != functions[0])) continue;
      const CostMatrix costs = Blend(setups, residuals, static_cast<int>(function), theta);
      Candidate tour = Evaluated(context, VogelTour(costs, context.stopper));
      if (improve_each) ImproveByStrings(context, tour);
      if (tour.value < best.value) best = std::move(tour);
    }
  }
  if (!improve_each) ImproveByStrings(context, best);
  return SolutionOf(context, best.sequence);
}

}  // namespace

Algorithm TspHybrid() {
  return {
      {.name = "tsp-hybrid",
       .summary = "Builds tours by Vogel's method, from the setups and from how well two jobs fit "
                  "together. Then it moves strings of jobs.",
       .source = "Ríos-Mercado and Bard (1999)",
       .complexity = "O(n^2 m + |R| |Θ| n^2), and n best insertions per pass of the local search",
       .notes = "R1 sums absolute residuals, as its description says. The local search takes the "
                "strings from front to back, and moves each to its best position if that gains. "
                "The 2-job exchange, which the paper tried and dropped, is left out. Release dates "
                "do not enter the tours. The paper's comparison with grasp uses smaller sets, S3 "
                "and improve=each.",
       .shops = {Shop::kPermutation, Shop::kNoWait},
       .objectives = AllObjectives(),
       .params = {ParamSpec::Set("theta", "0,0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,1", 0, 1,
                                 "The set Θ of weights of the residuals."),
                  ParamSpec::Set("residuals", "1,2,3,4,5", 1, 5, "Which of R1 to R5 to use.",
                                 /*whole=*/true),
                  StringSearchParam("S4"),
                  ParamSpec::Choice("improve", {"best", "each"},
                                    "The tours that get the local search.")},
       .deterministic = true,
       .conditions = {{"improve", "local_search", {"none"}, /*negated=*/true},
                      {"residuals", "theta", {"0"}, /*negated=*/true}}},
      SolveTspHybrid};
}

}  // namespace flowgrid

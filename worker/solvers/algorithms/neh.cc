// NEH (Nawaz, Enscore and Ham 1983), with setups counted in every partial schedule. In a hybrid
// shop it is the NEHH of Ruiz and Maroto (2006).
//
// Jobs are taken by decreasing total time, and each goes to its best position. That is n best
// insertions: milliseconds at 500 jobs for the makespan of a line.
#include "worker/solvers/neh.h"

#include "worker/solvers/rules/rules.h"
#include "worker/solvers/rules/tardy_improvement.h"

namespace flowgrid {
namespace {

Solution SolveNeh(SolverContext& context) {
  Candidate built = BuildNeh(context, context.Choice("representative"));
  ImproveTardyJobs(context, context.Choice("improve"), built);
  return SolutionOf(context, built.sequence);
}

}  // namespace

Algorithm Neh() {
  std::vector<std::string> representatives = RepresentativeNames();
  representatives.insert(representatives.begin(), {"auto", "none", "best"});
  const Rule& rule = RuleNamed("neh");
  return {
      {.name = rule.name,
       .summary = rule.summary,
       .source = rule.source,
       .complexity = "n best insertions per representative: O(n^2 m) for the makespan of a line",
       .notes = "In a hybrid shop it is NEHH. For the tardiness it takes the jobs by their due "
                "date divided by their weight, like the NEHedd of Kim (1993). Ties go to the "
                "lower-numbered job and to the earlier position.",
       .shops = AllShops(),
       .objectives = AllObjectives(),
       .params = {ParamSpec::Choice(
                      "representative", representatives,
                      "Which machine speed and which setup time (the min, mean or max of each) are "
                      "used to sort the jobs. best tries all nine pairs, and none ignores setups. "
                      "auto means best in a hybrid shop with speeds, and none otherwise."),
                  ImprovementParam()},
       .deterministic = true},
      SolveNeh};
}

}  // namespace flowgrid

// The constructive rules of Jungwattanakit et al. other than NEH, as algorithms: their Algorithm 2
// (rules/rules.h), and then Algorithm 3 if asked for. O(n^2 g) for the representatives, and a
// decoding for each order.
#include <string>
#include <vector>

#include "worker/solvers/rules/rules.h"
#include "worker/solvers/rules/tardy_improvement.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

Solution SolveByRule(SolverContext& context, const Rule& rule) {
  Candidate built = ApplyRule(
      context, rule, RepresentativeTimes(context.instance, context.Choice("representative")));
  ImproveTardyJobs(context, context.Choice("improve"), built);
  return SolutionOf(context, built.sequence);
}

}  // namespace

std::vector<Algorithm> PriorityRules() {
  std::vector<std::string> representatives = RepresentativeNames();
  representatives.insert(representatives.begin(), "best");
  std::vector<Algorithm> algorithms;
  for (const Rule& rule : Rules()) {
    const std::string name = rule.name;
    if (name == "neh") continue;
    const bool uses_due_dates = name == "edd" || name == "mst" || name == "sp" || name == "hse";
    algorithms.push_back(
        {{.name = name,
          .summary = rule.summary,
          .source = rule.source,
          .complexity = name == "cds" ? "O(n^2 m), and m − 1 evaluations per representative"
                                      : "O(n^2 m), and one evaluation per representative",
          .notes = std::string(
                       rule.dispatching
                           ? ""
                           : "The formula is the usual one; the paper gives it only in words. ") +
                   "A job's representative setup is taken from the setups between jobs. The "
                   "initial setups, which depend on the machine, are left out. Ties go to the "
                   "lower-numbered job." +
                   (uses_due_dates ? " Without due dates, all count as 0." : ""),
          .shops = AllShops(),
          .objectives = AllObjectives(),
          .params = {ParamSpec::Choice(
                         "representative", representatives,
                         "Which machine speed and which setup time (the min, mean or max of each) "
                         "make up a job's operating time. best tries all nine pairs."),
                     ImprovementParam()},
          .deterministic = true},
         [&rule](SolverContext& context) { return SolveByRule(context, rule); }});
  }
  return algorithms;
}

}  // namespace flowgrid

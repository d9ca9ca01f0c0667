#include "worker/solvers/neh.h"

#include <algorithm>

#include "worker/solvers/rules/rules.h"

namespace flowgrid {

Sequence LongestFirst(const Instance& instance) {
  const OperatingTimes times = RepresentativeTimes(instance, "none")[0];
  return OrderBy(instance.jobs(), [&times](int job) { return -TotalOf(times[job]); });
}

Candidate BuildNeh(SolverContext& context, const std::string& representative) {
  const bool unrelated =
      context.problem.shop == Shop::kHybrid &&
      std::ranges::any_of(context.instance.data().stages,
                          [](const StageData& stage) { return !stage.speed.empty(); });
  const std::string chosen =
      representative != "auto" ? representative : (unrelated ? "best" : "none");
  return ApplyRule(context, RuleNamed("neh"), RepresentativeTimes(context.instance, chosen));
}

}  // namespace flowgrid

#include "worker/solvers/rules/due_date_start.h"

#include <algorithm>

#include "worker/solvers/rules/rules.h"

namespace flowgrid {

Candidate DueDateStart(SolverContext& context) {
  const Instance& instance = context.instance;
  const ObjectiveTerms terms(instance, context.problem);
  const OperatingTimes times = RepresentativeTimes(instance, "none")[0];
  const auto sorted = [&](const std::function<double(int)>& key) {
    return Evaluated(context, OrderBy(instance.jobs(), [&](int job) {
                       return terms.Weight(job) > 0 ? key(job) : kInfinity;
                     }));
  };
  return std::ranges::min({sorted([&](int job) { return instance.due(job); }),
                           sorted([&](int job) { return TotalOf(times[job]) / terms.Weight(job); }),
                           sorted([&](int job) { return instance.due(job) / terms.Weight(job); })},
                          {}, &Candidate::value);
}

}  // namespace flowgrid

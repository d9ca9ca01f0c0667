#include "worker/solvers/algorithms/best/annealing.h"

#include "common/bounds/lower_bound.h"

namespace flowgrid {

Annealing::Annealing(SolverContext& context, const Candidate& start)
    : context_(context), value_(start.value), order_(start) {
  const double jobs = context.instance.jobs();
  const bool hybrid = context.problem.shop == Shop::kHybrid;
  until_bound_ = context.instance.stages() * jobs * jobs * (hybrid ? 100 : 3 * jobs);
}

void Annealing::StartPhase(double share, double unit) {
  const Budget& budget = context_.stopper.budget();
  cooling_ = Cooling({budget.kind, share * budget.amount}, unit * context_.Real("hot"),
                     unit * context_.Real("cold"));
}

bool Annealing::Spend(double nanoseconds) {
  if (until_bound_ > 0) {
    until_bound_ -= nanoseconds;
    if (until_bound_ <= 0) bound_ = LowerBound(context_.instance, context_.problem);
  }
  return cooling_.Spend(nanoseconds);
}

void Annealing::Offer(const Candidate& candidate) {
  if (candidate.value >= value_) return;
  order_ = candidate;
  value_ = candidate.value;
  plan_.clear();
}

Solution Annealing::Finish() {
  const auto planned = [this](int stage, const MachineTimer&) { return plan_[stage]; };
  Solution solution = plan_.empty() ? SolutionOf(context_, order_.sequence)
                                    : TimeMachinePlan(context_.instance, context_.problem, planned);
  assert(std::abs(solution.value - value_) <= 1e-9 * value_ + 1e-9);
  solution.optimal = solution.value <= bound_;
  return solution;
}

}  // namespace flowgrid

#include "worker/solvers/algorithms/best/annealing.h"

#include <algorithm>

#include "common/bounds/lower_bound.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/portable_math.h"
#include "worker/solvers/rules/due_date_start.h"

namespace flowgrid {
namespace {

// The temperature falls in about so many steps.
constexpr double kCoolingSteps = 256;
// Stands for a last temperature of 0, as a share of the first.
constexpr double kLeastRatio = 1e-6;

// A job that ends at most so many mean steps before its due date is nearly late.
constexpr double kNearlyLateSteps = 1;

// An iteration takes O(n m). The bound takes O(n^2 m), but O(n^3 m) for a line's makespan with
// setups, and O(n^3) for the tardiness.
int64_t IterationsBeforeTheBound(const Instance& instance, const Problem& problem) {
  constexpr int64_t kMargin = 10;
  const int64_t jobs = instance.jobs();
  const bool assigns = problem.shop != Shop::kHybrid && problem.parts().makespan &&
                       (instance.max_setup() > 0 || problem.shop == Shop::kNoWait);
  const bool assigns_places = problem.parts().job_cost == JobCost::kTardiness;
  return jobs * (assigns || assigns_places ? std::max(jobs, kMargin) : kMargin);
}

}  // namespace

Candidate SortedStart(SolverContext& context) {
  const JobCost job_cost = context.problem.parts().job_cost;
  if (job_cost == JobCost::kTardiness) return DueDateStart(context);
  Sequence jobs = LongestFirst(context.instance);
  if (job_cost == JobCost::kCompletion) std::ranges::reverse(jobs);
  return Evaluated(context, std::move(jobs));
}

Annealing::Annealing(SolverContext& context)
    : context_(context),
      bound_iteration_(IterationsBeforeTheBound(context.instance, context.problem)) {}

double Annealing::Unit() const {
  const Instance& instance = context_.instance;
  const ObjectiveTerms terms(instance, context_.problem);
  if (terms.job_cost() != JobCost::kTardiness) return value_ / instance.jobs();
  const Sequence& jobs = order_.sequence;
  const std::vector<Time> ends = MakeTimingEvaluator(instance, context_.problem)->Completions(jobs);
  const auto [first, last] = std::ranges::minmax(ends);
  const Time step = (last - first) / instance.jobs();
  double late = 0;
  for (size_t k = 0; k < jobs.size(); ++k)
    late += terms.Slope(jobs[k], ends[k] + kNearlyLateSteps * step);
  // With few late jobs, a trial that loses as much as they do is still seldom of use.
  return std::min(late * step / 2, value_);
}

void Annealing::StartPhase(double until, Temperatures temperatures) {
  from_ = context_.stopper.Progress();
  until_ = until;
  temperature_ = hot_ = temperatures.hot;
  log_ratio_ = hot_ > 0
                   ? PortableLog(std::clamp(temperatures.cold / hot_, kLeastRatio, 1 / kLeastRatio))
                   : 0;
  cooled_ = 0;
}

bool Annealing::NextIteration() {
  const double progress = context_.stopper.Progress();
  if (progress >= until_ && until_ < 1) return false;
  const double cooled = progress < until_ ? (progress - from_) / (until_ - from_) : 1;
  if (cooled >= cooled_ + 1 / kCoolingSteps) {
    cooled_ = cooled;
    temperature_ = hot_ * PortableExp(cooled * log_ratio_);
  }
  return !HasMetTheBound() && context_.stopper.NextIteration();
}

bool Annealing::HasMetTheBound() {
  if (context_.stopper.iterations() >= bound_iteration_ && !context_.stopper.stopped()) {
    bound_iteration_ = INT64_MAX;
    bound_ = LowerBound(context_.instance, context_.problem);
  }
  return value_ <= bound_;
}

void Annealing::Offer(const Candidate& candidate) {
  if (candidate.value < order_.value) order_ = candidate;
  if (candidate.value >= value_) return;
  value_ = candidate.value;
  plan_.clear();
}

void Annealing::Offer(double value, const MachinePlan& plan) {
  if (value >= context_.evaluator.BetterThan(value_)) return;
  plan_ = plan;
  context_.stopper.NoteValue(value_ = value);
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

#include "worker/solvers/evaluation/evaluator.h"

#include <algorithm>

#include "worker/solvers/evaluation/flow_time_evaluator.h"
#include "worker/solvers/evaluation/hybrid_evaluator.h"
#include "worker/solvers/evaluation/lane_evaluator.h"
#include "worker/solvers/evaluation/position_evaluator.h"
#include "worker/solvers/evaluation/prefix_evaluator.h"
#include "worker/solvers/evaluation/tour_evaluator.h"

namespace flowgrid {

int Evaluator::BestAppend(JobSpan sequence, JobSpan jobs) {
  InsertionLimits limits{.first_position = static_cast<int>(sequence.size())};
  int best = 0;
  for (int index = 0; index < std::ssize(jobs); ++index) {
    if (const Insertion end = BestInsertion(sequence, jobs[index], limits); end.found()) {
      best = index;
      limits.cutoff = end.value;
    }
  }
  return best;
}

void Evaluator::FindBlockSwaps(JobSpan sequence, double /*value*/, int first, int middle,
                               double cutoff, std::vector<int>* ends) {
  ends->clear();
  candidate_.assign(sequence.begin(), sequence.end());
  for (int end = middle + 1; end <= std::ssize(sequence); ++end) {
    // The first block moves back past one more job.
    const auto passed = candidate_.begin() + end - 1;
    std::rotate(passed - (middle - first), passed, passed + 1);
    if (ValueBelow(candidate_, cutoff) < cutoff) ends->push_back(end);
  }
}

std::unique_ptr<Evaluator> MakeEvaluator(const Instance& instance, const Problem& problem,
                                         SimdLevel level) {
  if (IsTourProblem(instance, problem)) return MakeTourEvaluator(instance);
  if (problem.shop != Shop::kHybrid && !instance.traits().release_dates) {
    const JobCost job_cost = problem.parts().job_cost;
    if (job_cost == JobCost::kNone) return MakeLaneEvaluator(instance, level);
    if (job_cost == JobCost::kCompletion && problem.shop == Shop::kNoWait) {
      return MakeFlowTimeEvaluator(instance);
    }
  }
  if (FitsPositionLanes(instance, problem)) return MakePositionEvaluator(instance, problem, level);
  return MakeTimingEvaluator(instance, problem);
}

std::unique_ptr<TimingEvaluator> MakeTimingEvaluator(const Instance& instance,
                                                     const Problem& problem) {
  return problem.shop == Shop::kHybrid ? MakeHybridEvaluator(instance, problem)
                                       : MakePrefixEvaluator(instance, problem);
}

}  // namespace flowgrid

// Values of job orders and of moves on them. Algorithms are written once against this interface;
// the speed tricks of each shop live behind it.
#pragma once

#include <algorithm>
#include <cassert>
#include <climits>
#include <cmath>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "common/base/infinity.h"
#include "common/shop/instance.h"
#include "common/shop/problem.h"
#include "common/shop/schedule.h"
#include "worker/solvers/evaluation/simd_level.h"

namespace flowgrid {

using JobSpan = std::span<const int>;

struct Insertion {
  bool found() const { return position >= 0; }

  int position = -1;  // How many jobs stay in front.
  double value = kInfinity;
};

struct InsertionLimits {
  int Last(JobSpan sequence) const {
    return std::min(last_position, static_cast<int>(sequence.size()));
  }

  int first_position = 0;
  int last_position = INT_MAX;
  double cutoff = kInfinity;  // Only values below it are of interest.
};

// Sequences may be partial, and hold distinct jobs. An evaluator remembers the last one it saw and
// recomputes only what differs, so it belongs to one thread. The instance must outlive it.
class Evaluator {
 public:
  explicit Evaluator(const Instance& instance) : rounding_(instance.integral() ? 0 : 1e-12) {}
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  virtual ~Evaluator() = default;

  // The objective over the jobs of `sequence`; 0 if there are none.
  virtual double Value(JobSpan sequence) = 0;

  // The same if it is below `cutoff`, and otherwise anything that is not.
  virtual double ValueBelow(JobSpan sequence, double /*cutoff*/) { return Value(sequence); }

  // The first of the best positions for the consecutive jobs `string`, which is not empty.
  // The limits leave at least one position.
  virtual Insertion BestInsertion(JobSpan sequence, JobSpan string, InsertionLimits limits) = 0;

  Insertion BestInsertion(JobSpan sequence, int job, InsertionLimits limits = {}) {
    return BestInsertion(sequence, JobSpan(&job, 1), limits);
  }

  // The first of the best among `jobs` to put at the end, as an index into them.
  virtual int BestAppend(JobSpan sequence, JobSpan jobs);

  // Lists each `end` for which exchanging the blocks [first, middle) and [middle, end) gives a
  // value below `cutoff`. `value` is that of `sequence`.
  virtual void FindBlockSwaps(JobSpan sequence, double value, int first, int middle, double cutoff,
                              std::vector<int>* ends);

  // Cutoffs that admit values better than `value`, or no worse. With fractional times, a
  // difference that rounding could explain counts as a tie.
  double BetterThan(double value) const { return value * (1 - rounding_); }
  double NoWorseThan(double value) const {
    return std::nextafter(value * (1 + rounding_), kInfinity);
  }

  // Debug builds confirm that an accelerated move had the value it promised.
  void AssertValue([[maybe_unused]] JobSpan sequence, [[maybe_unused]] double promised) {
    assert(std::abs(Value(sequence) - promised) <= 1e-9 * promised + 1e-9);
  }

 private:
  double rounding_;
  Sequence candidate_;
};

// An evaluator that also knows when each job ends.
class TimingEvaluator : public Evaluator {
 public:
  using Evaluator::Evaluator;
  // In the order of the sequence.
  virtual std::vector<Time> Completions(JobSpan sequence) = 0;
};

std::unique_ptr<TimingEvaluator> MakeTimingEvaluator(const Instance& instance,
                                                     const Problem& problem);

// The solvers' reading of an objective. The checker has its own.
class ObjectiveTerms {
 public:
  ObjectiveTerms(const Instance& instance, const Problem& problem)
      : instance_(instance),
        parts_(problem.parts()),
        makespan_share_(problem.makespan_share()),
        job_cost_share_(problem.job_cost_share()) {}

  JobCost job_cost() const { return parts_.job_cost; }
  double Weight(int job) const { return parts_.weighted ? instance_.weight(job) : 1; }

  // What a job that completes at `end` adds to the sum.
  double Term(int job, Time end) const {
    if (!parts_.needs_due_dates()) return end;
    if (!IsLate(job, end)) return 0;
    return job_cost() == JobCost::kTardy ? 1 : Weight(job) * (end - instance_.due(job));
  }
  // How fast that grows with its end.
  double Slope(int job, Time end) const {
    if (!parts_.needs_due_dates()) return 1;
    return job_cost() == JobCost::kTardiness && IsLate(job, end) ? Weight(job) : 0;
  }

  double Of(Time makespan, double sum) const {
    return makespan_share_ * makespan + job_cost_share_ * sum;
  }

 protected:
  const Instance& instance() const { return instance_; }

 private:
  bool IsLate(int job, Time end) const { return end > instance_.due(job) + kTardinessTolerance; }

  const Instance& instance_;
  ObjectiveParts parts_;
  double makespan_share_;
  double job_cost_share_;
};

// The objective over `jobs`, given a function from a job to its completion.
template <typename CompletionOf>
double ObjectiveOf(const Instance& instance, const Problem& problem, JobSpan jobs,
                   const CompletionOf& completion) {
  const ObjectiveTerms terms(instance, problem);
  Time makespan = 0;
  double sum = 0;
  for (const int job : jobs) {
    const Time end = completion(job);
    makespan = std::max(makespan, end);
    sum += terms.Term(job, end);
  }
  return terms.Of(makespan, sum);
}

// Whether the objective is the length of a tour over the no-wait delays.
inline bool IsTourProblem(const Instance& instance, const Problem& problem) {
  return problem.shop == Shop::kNoWait && problem.parts().job_cost == JobCost::kNone &&
         !instance.traits().release_dates;
}

// The fastest evaluator for the problem. All SIMD levels give the same answers.
std::unique_ptr<Evaluator> MakeEvaluator(const Instance& instance, const Problem& problem,
                                         SimdLevel level = DefaultSimdLevel());

}  // namespace flowgrid

// The objective of a line as a makespan and a sum over the jobs, and what a candidate that is timed
// only in part can still reach.
#pragma once

#include <algorithm>

#include "common/shop/instance.h"
#include "common/shop/problem.h"
#include "common/shop/schedule.h"

namespace flowgrid {

class LineObjective {
 public:
  LineObjective(const Instance& instance, const Problem& problem)
      : instance_(instance), problem_(problem) {}

  // What a job adds to the sum: its completion, or 1 if it is tardy.
  double Term(int job, Time end) const {
    if (problem_.objective != Objective::kMakespanTardy) return end;
    return end > instance_.due(job) + kTardinessTolerance ? 1 : 0;
  }

  double Of(Time makespan, double sum) const {
    if (problem_.objective == Objective::kMakespan) return makespan;
    if (problem_.objective == Objective::kTotalCompletion) return sum;
    return problem_.lambda * makespan + (1 - problem_.lambda) * sum;
  }

  // A candidate so far.
  struct Begun {
    Time end;
    double sum;
    Time
        delay;  // The least by which a machine is later than in the sequence that it was made from.
  };
  // The jobs still to come, as they were timed in that sequence.
  struct Rest {
    int jobs;
    Time end;
    double sum;
  };

  // If every machine is at least d later than it was, so is every job that follows.
  double Bound(Begun begun, Rest rest) const {
    // A job that waits for its release date absorbs any delay.
    const Time delay = instance_.traits().release_dates ? std::min(begun.delay, 0.0) : begun.delay;
    if (problem_.objective != Objective::kMakespanTardy) {
      rest.sum += delay * rest.jobs;
    } else if (delay < 0) {
      rest.sum = 0;
    }
    return Of(std::max(rest.end + delay, begun.end), begun.sum + rest.sum);
  }

 private:
  const Instance& instance_;
  const Problem problem_;
};

}  // namespace flowgrid

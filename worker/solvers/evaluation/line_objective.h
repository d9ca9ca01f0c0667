// What a candidate of a line that is timed only in part can still reach.
#pragma once

#include <algorithm>

#include "worker/solvers/evaluation/evaluator.h"

namespace flowgrid {

class LineObjective : public ObjectiveTerms {
 public:
  using ObjectiveTerms::ObjectiveTerms;

  // A candidate so far.
  struct Begun {
    Time end;
    double sum;
    // The least by which a machine is later than in the sequence that it was made from.
    Time delay;
  };
  // The jobs still to come, as they were timed in that sequence.
  struct Rest {
    double slope;  // The sum of their slopes.
    Time end;
    double sum;
  };

  // If every machine is at least d later than it was, so is every job that follows.
  double Bound(Begun begun, Rest rest) const {
    // A job that waits for its release date absorbs any delay.
    const Time delay = instance().traits().release_dates ? std::min(begun.delay, 0.0) : begun.delay;
    if (job_cost() != JobCost::kTardy) {
      // A convex cost lies above its tangent.
      rest.sum = std::max(0.0, rest.sum + delay * rest.slope);
    } else if (delay < 0) {
      rest.sum = 0;
    }
    return Of(std::max(rest.end + delay, begun.end), begun.sum + rest.sum);
  }
};

}  // namespace flowgrid

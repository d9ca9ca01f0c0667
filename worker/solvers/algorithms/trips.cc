// TRIPS (Brown, McGarvey and Ventura 2004), as Araújo and Nagano (2010) adapt it in section 2.3.
//
// Of all ordered triples (w, x, y) of unscheduled jobs, find the one that is best to append, and
// append w alone. Its cost is a weighted sum of three no-wait delays, so the best y for each x can
// be found beforehand. That makes a step O(n^2) and the whole O(n^2 m + n^3).
#include <array>
#include <utility>
#include <vector>

#include "common/shop/no_wait_delays.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

using Triple = std::array<int, 3>;

struct Successor {
  int job = -1;
  Time delay = kInfinity;
};

// The two nearest, since the nearest may be w itself.
std::pair<Successor, Successor> NearestTwo(const CostMatrix& delay, int x, const Sequence& jobs) {
  Successor first;
  Successor second;
  for (const int y : jobs) {
    if (y == x || delay(x, y) >= second.delay) continue;
    second = {y, delay(x, y)};
    if (second.delay < first.delay) std::swap(first, second);
  }
  return {first, second};
}

// A delay counts once for the makespan, and once per job that it holds up for the total completion.
Triple BestTriple(const CostMatrix& delay, bool total, int last, const Sequence& jobs) {
  std::vector<std::pair<Successor, Successor>> nearest(delay.cities());
  for (const int x : jobs) nearest[x] = NearestTwo(delay, x, jobs);
  Triple best{};
  double least = kInfinity;
  for (const int w : jobs) {
    const double first_cost = (total ? 3 : 1) * delay(last, w);
    for (const int x : jobs) {
      const Successor& y = nearest[x].first.job != w ? nearest[x].first : nearest[x].second;
      const double cost = first_cost + (total ? 2 : 1) * delay(w, x) + y.delay;
      if (cost < least && x != w) {
        least = cost;
        best = {w, x, y.job};
      }
    }
  }
  return best;
}

Solution SolveTrips(SolverContext& context) {
  const CostMatrix delay = NoWaitDelayMatrix(context.instance);
  const bool total = !context.problem.parts().makespan;
  Sequence unscheduled = AllJobs(context.instance);
  if (unscheduled.size() == 2 &&
      context.evaluator.Value(Sequence{1, 0}) < context.evaluator.Value(unscheduled)) {
    unscheduled = {1, 0};
  }
  Sequence sequence;
  while (!context.stopper.ShouldStop() && unscheduled.size() >= 3) {
    const auto [w, x, y] =
        BestTriple(delay, total, sequence.empty() ? delay.dummy() : sequence.back(), unscheduled);
    sequence.push_back(w);
    std::erase(unscheduled, w);
    if (unscheduled.size() == 2) unscheduled = {x, y};
  }
  sequence.insert(sequence.end(), unscheduled.begin(), unscheduled.end());
  return SolutionOf(context, sequence);
}

}  // namespace

Algorithm Trips() {
  return {
      {.name = "trips",
       .summary =
           "Repeatedly finds the best three jobs to come next, and appends the first of them.",
       .source = "Brown, McGarvey and Ventura (2004), as in Araújo and Nagano (2010)",
       .complexity = "O(n^2 m + n^3)",
       .notes = "Ties go to the triple with the lower job numbers. Two jobs are put in their "
                "better order. Release dates count in the schedule, but not in choosing a triple.",
       .shops = {Shop::kNoWait},
       .objectives = {Objective::kMakespan, Objective::kTotalCompletion},
       .deterministic = true},
      SolveTrips};
}

}  // namespace flowgrid

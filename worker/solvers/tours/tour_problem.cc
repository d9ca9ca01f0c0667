#include "worker/solvers/tours/tour_problem.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/bounds/assignment.h"
#include "common/shop/no_wait_delays.h"

namespace flowgrid {

TourProblem::TourProblem(const Instance& instance, const std::function<bool(double steps)>& goes_on)
    : costs_(NoWaitDelayMatrix(instance)),
      offset_(ReduceByAssignment(costs_, goes_on)),
      integral_(instance.integral()),
      tolerance_(integral_ ? 0.5 : 1e-11 * instance.horizon() + 1e-300),
      width_(std::min(10, instance.jobs())) {
  std::vector<int> others(cities());
  const auto width = static_cast<std::ptrdiff_t>(width_);
  for (int city = 0; city < cities(); ++city) {
    std::iota(others.begin(), others.end(), 0);
    std::ranges::partial_sort(others, others.begin() + width, {},
                              [&](int other) { return std::pair(cost(city, other), other); });
    candidates_.insert(candidates_.end(), others.begin(), others.begin() + width);
  }
}

Tour TourProblem::TourOf(Successors next) const {
  double length = 0;
  for (int city = 0; city < cities(); ++city) length += cost(city, next[city]);
  return {std::move(next), length};
}

Sequence TourProblem::JobsOf(const Tour& tour) const {
  Sequence jobs;
  for (int job = tour.next[costs_.dummy()]; job != costs_.dummy(); job = tour.next[job])
    jobs.push_back(job);
  return jobs;
}

std::vector<std::vector<int>> CyclesOf(const Successors& next) {
  std::vector<std::vector<int>> cycles;
  std::vector<bool> seen(next.size());
  for (int start = 0; start < std::ssize(next); ++start) {
    if (!seen[start]) cycles.emplace_back();
    for (int city = start; !seen[city]; city = next[city]) {
      seen[city] = true;
      cycles.back().push_back(city);
    }
  }
  return cycles;
}

}  // namespace flowgrid

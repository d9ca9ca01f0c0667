// No-wait makespan as an asymmetric travelling salesman problem, prepared for searching.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "common/shop/cost_matrix.h"
#include "common/shop/instance.h"
#include "common/shop/schedule.h"

namespace flowgrid {

// The successor of each city.
using Successors = std::vector<int>;

struct Tour {
  Successors next;
  double length = 0;
};

// The cities are the jobs and a dummy. Costs are reduced by the assignment problem's prices, since
// a raw delay says more about its two jobs than about how well they fit together.
class TourProblem {
 public:
  // Release dates are left out. The prices are exact unless `goes_on` ends ReduceByAssignment
  // early.
  TourProblem(const Instance& instance, const std::function<bool(double steps)>& goes_on);

  int cities() const { return costs_.cities(); }
  double cost(int from, int to) const { return costs_(from, to); }
  // A makespan is this plus the length of its tour.
  double offset() const { return offset_; }
  // Lengths that differ by less are equal.
  double tolerance() const { return tolerance_; }
  bool integral() const { return integral_; }

  // The cheapest successors, cheapest first.
  std::span<const int> Candidates(int city) const {
    return std::span(candidates_).subspan(city * width_, width_);
  }

  Tour TourOf(Successors next) const;
  Sequence JobsOf(const Tour& tour) const;

 private:
  CostMatrix costs_;
  double offset_;
  bool integral_;
  double tolerance_;
  size_t width_;
  std::vector<int> candidates_;
};

// The cycles of a permutation.
std::vector<std::vector<int>> CyclesOf(const Successors& next);

}  // namespace flowgrid

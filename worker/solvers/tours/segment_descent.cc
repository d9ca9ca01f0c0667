#include "worker/solvers/tours/segment_descent.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace flowgrid {
namespace {

class Descent {
 public:
  Descent(const TourProblem& problem, Random& random)
      : problem_(problem), size_(problem.cities()), order_(size_), position_(size_) {
    std::iota(order_.begin(), order_.end(), 0);
    random.Shuffle(order_);
    due_ = order_;
    Index(0, size_);
    for (int placed = 1; placed < size_; ++placed) {
      for (const int city : problem.Candidates(order_[placed - 1])) {
        if (position_[city] < placed || random.Chance(0.3)) continue;
        std::swap(order_[placed], order_[position_[city]]);
        position_[order_[position_[city]]] = position_[city];
        position_[city] = placed;
        break;
      }
    }
  }

  Tour Run(Stopper& stopper) {
    for (size_t i = 0; i < due_.size() && !stopper.ShouldStop(); ++i) Improve(due_[i]);
    Successors next(size_);
    for (int city = 0; city < size_; ++city) next[city] = Next(city);
    return problem_.TourOf(std::move(next));
  }

 private:
  int Next(int city) const { return order_[position_[city] + 1 < size_ ? position_[city] + 1 : 0]; }
  int Previous(int city) const {
    return order_[(position_[city] > 0 ? position_[city] : size_) - 1];
  }
  // From 1 to size_.
  int StepsFrom(int start, int city) const {
    const int steps = position_[city] - position_[start];
    return steps > 0 ? steps : steps + size_;
  }

  void Index(int first, int end) {
    for (int i = first; i < end; ++i) position_[order_[i]] = i;
  }

  // a [a2 .. b] [b2 .. c] c2 becomes a [b2 .. c] [a2 .. b] c2.
  void Improve(int a) {
    const int a2 = Next(a);
    for (const int b2 : problem_.Candidates(a)) {
      const double first_gain = problem_.cost(a, a2) - problem_.cost(a, b2);
      if (first_gain <= 0) return;
      const int b = Previous(b2);
      for (const int c2 : problem_.Candidates(b)) {
        const double second_gain = first_gain + problem_.cost(b, b2) - problem_.cost(b, c2);
        if (second_gain <= 0) break;
        if (StepsFrom(a, c2) <= StepsFrom(a, b2)) continue;
        const int c = Previous(c2);
        if (second_gain + problem_.cost(c, c2) - problem_.cost(c, a2) < problem_.tolerance())
          continue;
        // On a cycle, exchanging any two of the three segments gives the same tour.
        std::array cuts = {position_[a2], position_[b2], position_[c2]};
        std::ranges::sort(cuts);
        std::rotate(order_.begin() + cuts[0], order_.begin() + cuts[1], order_.begin() + cuts[2]);
        Index(cuts[0], cuts[2]);
        for (const int city : {a, b, c}) due_.push_back(city);
        return;
      }
    }
  }

  const TourProblem& problem_;
  const int size_;
  std::vector<int> order_;
  std::vector<int> position_;
  std::vector<int> due_;  // The cities whose outgoing arc is to be looked at.
};

}  // namespace

Tour DescendFromRandomTour(const TourProblem& problem, Random& random, Stopper& stopper) {
  return Descent(problem, random).Run(stopper);
}

}  // namespace flowgrid

#include "common/bounds/assignment.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>
#include "common/base/infinity.h"

namespace flowgrid {
namespace {

constexpr int kNone = -1;

// Keeps a price for each column. Each row pays its least cost net of the price, so the prices and
// those payments always add up to a lower bound. It is the optimum once every row has a column.
class Assigner {
 public:
  explicit Assigner(const CostMatrix& costs, bool with_diagonal = false)
      : costs_(costs),
        with_diagonal_(with_diagonal),
        size_(costs.cities()),
        price_(size_, kInfinity),
        row_of_(size_, kNone),
        column_of_(size_, kNone) {
    for (int row = 0; row < size_; ++row) {
      for (int column = 0; column < size_; ++column) {
        if (Allows(row, column)) price_[column] = std::min(price_[column], costs(row, column));
      }
    }
  }

  // Gives `row` a column along the cheapest chain of exchanges. Returns the cells looked at.
  double Augment(int row) {
    std::vector<double> distance(size_, kInfinity);
    std::vector<int> reached_from(size_);
    std::vector<int> columns(size_);  // The settled ones move to the back.
    std::iota(columns.begin(), columns.end(), 0);
    int open = size_;
    int end = kNone;
    for (double offset = 0; row != kNone;) {
      int nearest = 0;
      for (int i = 0; i < open; ++i) {
        const int column = columns[i];
        if (const double through = offset + Net(row, column); through < distance[column]) {
          distance[column] = through;
          reached_from[column] = row;
        }
        // Among equals, a free column ends the search.
        const double least = distance[columns[nearest]];
        if (distance[column] < least || (distance[column] == least && row_of_[column] == kNone))
          nearest = i;
      }
      end = columns[nearest];
      std::swap(columns[nearest], columns[--open]);
      row = row_of_[end];
      if (row != kNone) offset = distance[end] - Net(row, end);
    }
    for (int i = open; i < size_; ++i) price_[columns[i]] += distance[columns[i]] - distance[end];
    for (int column = end; column != kNone;) {
      row_of_[column] = reached_from[column];
      column = std::exchange(column_of_[reached_from[column]], column);
    }
    return static_cast<double>(size_ - open) * size_;
  }

  void Solve(const std::function<bool(double steps)>& goes_on) {
    double steps = 0;
    for (int row = 0; row < size_ && goes_on(steps); ++row) steps += Augment(row);
  }

  double Payment(int row) const {
    double least = kInfinity;
    for (int column = 0; column < size_; ++column) least = std::min(least, Net(row, column));
    return least;
  }

  double Bound() const {
    double bound = 0;
    for (int row = 0; row < size_; ++row) bound += Payment(row) + price_[row];
    return bound;
  }

  double Net(int row, int column) const {
    return Allows(row, column) ? costs_(row, column) - price_[column] : kInfinity;
  }

 private:
  bool Allows(int row, int column) const { return row != column || with_diagonal_; }

  const CostMatrix& costs_;
  const bool with_diagonal_;
  const int size_;
  std::vector<double> price_;
  std::vector<int> row_of_;
  std::vector<int> column_of_;
};

double BoundWithin(Assigner assigner, double max_steps) {
  assigner.Solve([max_steps](double steps) { return steps < max_steps; });
  return assigner.Bound();
}

}  // namespace

double AssignmentBound(const CostMatrix& costs, double max_steps) {
  return BoundWithin(Assigner(costs), max_steps);
}

double MatchingBound(const CostMatrix& costs, double max_steps) {
  return BoundWithin(Assigner(costs, /*with_diagonal=*/true), max_steps);
}

double ReduceByAssignment(CostMatrix& costs, const std::function<bool(double steps)>& goes_on) {
  Assigner assigner(costs);
  assigner.Solve(goes_on);
  const double bound = assigner.Bound();
  for (int row = 0; row < costs.cities(); ++row) {
    const double payment = assigner.Payment(row);
    for (int column = 0; column < costs.cities(); ++column)
      costs(row, column) = assigner.Net(row, column) - payment;
  }
  return bound;
}

}  // namespace flowgrid

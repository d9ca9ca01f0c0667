#pragma once

#include <cmath>

#include "common/algorithm/budget.h"

namespace flowgrid {

// A temperature that falls geometrically over the budget.
//
// The clock may not steer a search, or it could not be replayed. So a budget in CPU time is paced
// by an estimate of the nanoseconds spent. A short first descent leaves a good schedule on a
// machine much slower than the estimate, and on a faster one further descents use the rest.
class Cooling {
 public:
  Cooling(const Budget& budget, double hot, double cold)
      : timed_(budget.kind == BudgetKind::kCpuMs),
        total_(timed_ ? 1e6 * budget.amount : budget.amount),
        hot_(hot),
        temperature_(hot),
        factor_(hot > 0 ? cold / hot : 1) {
    // Unlike pow, sqrt gives the same bits everywhere.
    for (int steps = 1; steps < kSteps; steps *= 2) factor_ = std::sqrt(factor_);
  }

  double temperature() const { return temperature_; }
  // The main descent is over.
  bool has_cooled() const { return descent_ > 1; }

  // Counts an iteration. True if that ended a descent; the next should start from the best.
  bool Spend(double nanoseconds) {
    const double per_step = total_ * (descent_ == 1 ? 0.8 : 0.05) / kSteps;
    unspent_ += timed_ ? nanoseconds : 1;
    while (unspent_ >= per_step) {
      unspent_ -= per_step;
      temperature_ *= factor_;
      if (++step_ < kSteps) continue;
      // Only the first two start hot enough to forget their schedule.
      step_ = ++descent_ == 1 ? 0 : kSteps / 2;
      temperature_ = descent_ == 1 ? hot_ : std::sqrt(hot_ * temperature_);
      unspent_ = 0;
      return true;
    }
    return false;
  }

 private:
  static constexpr int kSteps = 256;

  bool timed_;
  double total_;
  double hot_;
  double temperature_;
  double factor_;
  double unspent_ = 0;
  int step_ = 0;
  int descent_ = 0;
};

}  // namespace flowgrid

// Shifts a string of jobs in the order of a hybrid shop. Decoding an order is slow, and adding up
// setups is not, so it draws several shifts and makes the one with the shortest setups.
#pragma once

#include <vector>

#include "common/shop/cost_matrix.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

class GuidedShift {
 public:
  GuidedShift(const Instance& instance, Random& random);

  void Apply(Sequence& sequence, int draws);

 private:
  Random& random_;
  // Summed over the stages, of which the bottlenecks weigh most. Empty without setups.
  CostMatrix setups_;
};

}  // namespace flowgrid

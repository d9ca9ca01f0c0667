// Chooses a beam's width, layer by layer, so that a pass ends at a given point of the budget.
//
// It knows nothing of the machine. It divides the budget that is left by what the latest nodes
// took.
#pragma once

#include <cstdint>
#include <functional>

namespace flowgrid {

// How many nodes to keep, given the jobs that are left to place.
using WidthRule = std::function<int(int left)>;

class WidthPacer {
 public:
  // A reading of Stopper::Progress, and of NodeMeter::work.
  struct Reading {
    double progress = 0;
    int64_t work = 0;
  };

  // `earlier` is a reading from before some narrower passes. A layer's part of the budget is in
  // proportion to the jobs left, to the power `taper`.
  WidthPacer(Reading earlier, Reading now, double until, double taper);

  int Width(Reading now, int left);

 private:
  const double until_;
  const double taper_;
  // The cost is measured from the older of these two.
  Reading older_;
  Reading newer_;
  Reading mark_;  // When the progress last changed.
  double cost_;   // Of a node, as a share of the budget.
};

}  // namespace flowgrid

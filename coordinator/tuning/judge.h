// The model of a finished race, with a second opinion on how sure it can be.
//
// The model takes the noise to be normal and the same everywhere, which makes it too sure after a
// short race. So it is also fitted without each tenth of the blocks in turn (a jackknife), and the
// wider of the two margins counts.
#pragma once

#include <vector>

#include "coordinator/tuning/evidence.h"

namespace flowgrid {

// The loss of one place less that of another.
struct Lag {
  double mean = 0;
  double margin = 0;  // Infinite if there is a single block.
};

class Judge {
 public:
  // Crashes are left out: they say nothing of how good the neighbours are.
  explicit Judge(const Evidence& evidence);

  std::vector<Lag> LagsBehind(const Place& leader, std::vector<Place> places) const;
  // In the points of Evidence::ExcessesIn.
  double Points(double loss) const { return losses_.Excess(loss); }

 private:
  Evidence::Losses losses_;
  Surrogate whole_;
  std::vector<Surrogate> parts_;
};

// The steps in which the prior is adapted for a verdict.
inline constexpr int kVerdictSteps = 16;

}  // namespace flowgrid

// How dear it is to get into each job and out of it, in the setups among the jobs that are left.
//
// A search that counts raw setups leaves the dear jobs to the end, where they cost most. So it is
// credited these prices. They are the potentials of a softened assignment problem, found by the
// scaling of Sinkhorn (1964). A round takes O(n^2).
#pragma once

#include <vector>

#include "common/shop/schedule.h"
#include "worker/solvers/beam/scaled_line.h"

namespace flowgrid {

class SetupPrices {
 public:
  explicit SetupPrices(int jobs) : leaving_(jobs), entering_(jobs) {}

  // Reads the setups after one more job. Returns false once it has all. Until then, prices stay 0.
  bool Prepare(ScaledLine& forwards);

  // Prices `jobs` as if there were no others. With `afresh`, earlier updates leave no trace.
  void Update(const Sequence& jobs, bool afresh);

  // In the line's units of mean setup per machine. Each has a mean of 0 over the jobs.
  float entering(int job, bool backwards) const { return (backwards ? leaving_ : entering_)[job]; }
  float leaving(int job, bool backwards) const { return entering(job, !backwards); }

 private:
  void Scale(const Sequence& jobs);

  size_t stride_ = 0;
  size_t rows_ = 0;
  double temperature_ = 0;
  std::vector<float> affinity_;  // By job and next job: e^((row_low - setup) / temperature).
  std::vector<float> row_lows_;
  std::vector<float> row_factors_;
  std::vector<float> column_factors_;
  std::vector<float> leaving_;
  std::vector<float> entering_;
};

}  // namespace flowgrid

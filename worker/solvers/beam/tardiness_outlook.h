// What the jobs that a partial order has not placed will cost in tardiness.
//
// It is a Lagrangian relaxation on one machine. The pressure at a moment is the weight of the jobs
// that end late after it: what a unit of time costs then. A job's burden is the least, over the
// moments still to come, of its own tardiness plus its size times the pressure. So a job that is
// nearly due has a high burden, and a long one that is late in any case is best left to the end.
// The pressures come from the best order so far. A pass takes O(n) for each of its layers.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "common/shop/instance.h"
#include "common/shop/problem.h"
#include "worker/solvers/beam/guide.h"

namespace flowgrid {

class TardinessOutlook {
 public:
  // All times are the beam's: those of the instance, less `origin`, times `scale`. Weights are
  // scaled to a mean of 1.
  TardinessOutlook(const Instance& instance, const Problem& problem, Time origin, double scale);

  double Cost(int job, double end) const { return weights_[job] * std::max(0.0, end - due_[job]); }

  // Takes the ends of the jobs in a good order.
  void Expect(std::vector<float> ends);
  // `sizes` say by job how long it keeps later ones waiting. Only their differences count.
  void StartPass(const Guide& guide, const std::vector<float>& sizes);

  // Sets the outlook for a layer with `left` jobs to place. Its best node has the jobs `placed`,
  // and ended the last of them at `now`.
  void Set(double now, int left, const uint64_t* placed);
  // The same where jobs do not end in their order: the moment is the expected one.
  void SetByCount(int left, const uint64_t* placed);

  // It is above 0.
  double pressure() const { return pressure_; }
  // What placing the job now costs, less its burden.
  float regret(int job) const { return regrets_[job]; }
  // How much more burden a node with these jobs is rid of than the best node.
  double Relief(const uint64_t* placed) const {
    double relief = 0;
    for (size_t word = 0; word < best_placed_.size(); ++word) {
      for (uint64_t bits = placed[word] ^ best_placed_[word]; bits != 0; bits &= bits - 1)
        relief += reliefs_[64 * word + std::countr_zero(bits)];
    }
    return relief;
  }

 private:
  // Tardiness with its corner rounded off.
  float Blurred(int job, float end) const;
  float PressureAt(float moment) const;

  const int jobs_;
  std::vector<double> due_;
  std::vector<float> weights_;
  std::vector<float> extra_work_;  // By job: its work, less the mean of all.

  std::vector<float> ends_;     // By job.
  std::vector<int> by_end_;     // The jobs.
  std::vector<float> moments_;  // Their ends.
  float step_ = 1;

  float blur_ = 1;
  float look_ahead_ = 0;
  float least_pressure_ = 0;
  std::vector<float> felt_due_;  // By job: the due date, as an end of a job of the usual length.
  std::vector<float> sizes_;
  std::vector<float> pressures_;      // At each of `moments_`.
  std::vector<float> slots_;          // Some of `moments_`.
  std::vector<float> later_burdens_;  // By slot and job: the least from that slot on.

  double pressure_ = 1;
  std::vector<uint64_t> best_placed_;
  std::vector<float> regrets_;
  std::vector<float> reliefs_;  // By job: its burden, negative if the best node has placed it.
};

}  // namespace flowgrid

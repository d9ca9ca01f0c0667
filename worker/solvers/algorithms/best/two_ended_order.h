// A hybrid schedule that is built from both ends: half of the jobs forwards from the start, and
// half backwards from the end, each first in, first out. The halves meet machine by machine.
//
// The makespan is decided mostly by how the shop fills and empties. A single job order ties the two
// together, since a change near its start scrambles its end. Here they are independent.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "worker/solvers/evaluation/machine_plan.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

// Whether the shop is the same with time reversed, and any machine of a stage as good as another:
// whole processing times, and nothing else.
bool IsPlainShop(const Instance& instance);

// For the makespan of a plain shop.
class TwoEndedOrder {
 public:
  struct Score {
    Time makespan = 0;
    // Near the makespan, but it also falls when a stage that is nearly critical gains.
    double energy = 0;
  };

  TwoEndedOrder(const Instance& instance, const Sequence& sequence, Random& random);

  const Score& score() const { return score_; }
  MachinePlan plan() const;

  // Scores a random shift or interchange, which is dropped unless Keep follows.
  Score Try();
  void Keep();

 private:
  // A time with a job in its low bits, so that sorting the times sorts the jobs.
  using Key = int64_t;

  struct Half {
    Sequence jobs;  // From its own end inwards.
    // A row for the start and one for each stage in this half's order. That of a stage has a zero
    // for each machine, and then the ends of the jobs in rising order. So the last entries are
    // the ends of the machines, and the k-th job to arrive follows the k-th entry on its machine.
    std::vector<std::vector<Key>> rows;
  };

  int StageAt(int side, int step) const { return side == 0 ? step : instance_.stages() - 1 - step; }
  const Half& Tried(int side) const { return (changed_[side] ? trial_ : kept_)[side]; }
  void Change();
  void Decode(int side, Half& half);
  Score Join();

  const Instance& instance_;
  Random& random_;
  const double softness_;
  std::vector<std::vector<Key>> durations_;  // By stage, and by job counted from 1.
  std::array<Half, 2> kept_;
  std::array<Half, 2> trial_;
  std::array<bool, 2> changed_{};
  std::vector<double> lengths_;  // By stage.
  Score score_;
  Score trial_score_;
};

double MeanStandardTime(const Instance& instance);

}  // namespace flowgrid

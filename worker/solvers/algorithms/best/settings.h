// How `best` spends its budget where a parameter is `auto`. The numbers come from the calibrations
// in docs/performance.md.
#pragma once

#include "worker/solvers/solver.h"

namespace flowgrid {

struct Temperatures {
  double hot = 0;
  double cold = 0;

  friend Temperatures operator*(double unit, Temperatures shares) {
    return {unit * shares.hot, unit * shares.cold};
  }
};

struct BestSettings {
  double beam_share;
  Temperatures temperatures;
  double order_share;  // In a hybrid shop: of the time after the beams.
  double reach;        // In a line: how far a job may move in a trial.
};

// From 0, if the setups are short beside the processing times, to 1 if they are long.
double WeightOfSetups(const Instance& instance);
// From 0, if late jobs do not count, to 1 if they decide the value. `start` is the value of some
// fair schedule, which only makespan-tardy needs.
double WeightOfLateJobs(const SolverContext& context, double start);
BestSettings SettingsFor(const SolverContext& context, double late_jobs);
// For a line in which the annealing has no good start from beams.
BestSettings AnnealingSettings(const SolverContext& context);
// Whether to build the NEH schedule as well, which takes O(n^3) in most problems.
bool WantsNeh(const SolverContext& context, const BestSettings& settings);
// For the makespan of a hybrid shop for which IsPlainShop holds.
BestSettings PlainShopSettings(const SolverContext& context);

}  // namespace flowgrid

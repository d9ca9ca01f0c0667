#include "worker/solvers/beam/time_sample.h"

#include <vector>

#include "common/base/infinity.h"

namespace flowgrid {

// The setups between neighbours in the given order stand for all.
Time OutlyingSetup(const Instance& instance) {
  constexpr double kTimesTheUsual = 12;
  Time usual = 0;
  std::vector<Time> setups(instance.jobs());
  for (int stage = 0; stage < instance.stages(); ++stage) {
    Moments processing;
    for (int job = 0; job < instance.jobs(); ++job) {
      if (!instance.skips(stage, job)) processing.Add(instance.standard_time(stage, job));
      setups[job] = instance.setup_time(stage, (job + 1) % instance.jobs(), job);
    }
    const auto median = setups.begin() + instance.jobs() / 2;
    std::ranges::nth_element(setups, median);
    usual = std::max(usual, processing.mean() + *median);
  }
  return usual > 0 ? kTimesTheUsual * usual : kInfinity;
}

}  // namespace flowgrid

#include "common/bounds/least_times.h"

#include <algorithm>
#include "common/base/infinity.h"

namespace flowgrid {
namespace {

// kInfinity for a job that no other can precede.
std::vector<Time> LeastSetups(const Instance& instance, int stage) {
  const size_t jobs = instance.jobs();
  return instance.data().stages[stage].setup.Visit([&](auto setups) {
    std::vector<Time> least(jobs, setups.empty() ? 0 : kInfinity);
    for (int previous = 0; !setups.empty() && previous < instance.jobs(); ++previous) {
      if (instance.skips(stage, previous)) continue;
      const Time own = least[previous];
      for (size_t job = 0; job < jobs; ++job)
        least[job] = std::min<Time>(least[job], setups[previous * jobs + job]);
      least[previous] = own;
    }
    return least;
  });
}

}  // namespace

LeastTimes::LeastTimes(const Instance& instance, SetupMode setups)
    : cells_(instance.stages(), std::vector<Cell>(instance.jobs())) {
  for (int stage = 0; stage < instance.stages(); ++stage) {
    const std::vector<Time> least_setups = LeastSetups(instance, stage);
    for (int job = 0; job < instance.jobs(); ++job) {
      if (instance.skips(stage, job)) continue;
      Time processing = kInfinity;
      Time setup = least_setups[job];
      for (int machine = 0; machine < instance.machines(stage); ++machine) {
        processing = std::min(processing, instance.processing_time(stage, job, machine));
        setup = std::min(setup, instance.initial_setup_time(stage, job, machine));
      }
      cells_[stage][job] = {processing, least_setups[job] == kInfinity ? 0 : least_setups[job],
                            processing + (setups == SetupMode::kAttached ? setup : 0)};
    }
  }
}

}  // namespace flowgrid

#include "common/bounds/hybrid_bound.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/base/infinity.h"
#include "common/bounds/least_times.h"

namespace flowgrid {
namespace {

// The earliest start of a job that is the first on its machine.
Time FirstStart(const Instance& instance, SetupMode setups, int stage, int job, Time arrival) {
  Time earliest = kInfinity;
  for (int machine = 0; machine < instance.machines(stage); ++machine) {
    const Time attached =
        setups == SetupMode::kAttached ? instance.initial_setup_time(stage, job, machine) : 0;
    earliest =
        std::min(earliest, std::max(instance.first_ready(stage, job, machine), arrival + attached));
  }
  return earliest;
}

}  // namespace

double HybridMakespanBound(const Instance& instance, SetupMode setups) {
  const LeastTimes least(instance, setups);
  std::vector<Time> arrival(instance.jobs());
  std::vector<Time> tail(instance.jobs());
  double bound = 0;
  for (int job = 0; job < instance.jobs(); ++job) {
    arrival[job] = instance.release(job);
    for (int stage = 0; stage < instance.stages(); ++stage) tail[job] += least.Visit(stage, job);
    bound = std::max(bound, arrival[job] + tail[job]);
  }
  for (int stage = 0; stage < instance.stages(); ++stage) {
    std::vector<Time> heads;
    std::vector<Time> tails;
    double sum = 0;
    for (int job = 0; job < instance.jobs(); ++job) {
      if (instance.skips(stage, job)) continue;
      // Every job is charged a setup after another, which a first job gets back.
      const Time setup = least.SetupAfterAnother(stage, job);
      sum += least.Processing(stage, job) + setup;
      heads.push_back(FirstStart(instance, setups, stage, job, arrival[job]) - setup);
      arrival[job] += least.Visit(stage, job);
      tails.push_back(tail[job] -= least.Visit(stage, job));
    }
    std::ranges::sort(heads);
    std::ranges::sort(tails);
    double span = heads.empty() ? 0 : kInfinity;
    for (int used = 1; used <= std::min<int64_t>(instance.machines(stage), std::ssize(heads));
         ++used) {
      sum += heads[used - 1] + tails[used - 1];
      span = std::min(span, sum / used);
    }
    bound = std::max(bound, instance.integral() ? std::ceil(span) : span);
  }
  return bound;
}

}  // namespace flowgrid

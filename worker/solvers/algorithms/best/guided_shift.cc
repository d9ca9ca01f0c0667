#include "worker/solvers/algorithms/best/guided_shift.h"

#include <algorithm>
#include <array>

namespace flowgrid {
namespace {

// The work of a machine, with the setups of the jobs in their given order.
std::vector<double> LoadsOf(const Instance& instance) {
  std::vector<double> loads(instance.stages());
  for (int stage = 0; stage < instance.stages(); ++stage) {
    for (int job = 0; job < instance.jobs(); ++job) {
      if (instance.skips(stage, job)) continue;
      loads[stage] += instance.processing_time(stage, job, job % instance.machines(stage)) +
                      instance.setup_time(stage, std::max(0, job - 1), job);
    }
    loads[stage] /= instance.machines(stage);
  }
  return loads;
}

}  // namespace

GuidedShift::GuidedShift(const Instance& instance, Random& random)
    : random_(random), setups_(instance.max_setup() > 0 ? instance.jobs() : 0) {
  const std::vector<double> loads = LoadsOf(instance);
  const double most = std::max(std::ranges::max(loads), 1e-9);
  for (int stage = 0; stage < instance.stages(); ++stage) {
    double weight = loads[stage] / most;
    for (int squarings = 0; squarings < 3; ++squarings) weight *= weight;
    weight /= instance.machines(stage);
    if (weight < 1e-3 || instance.data().stages[stage].setup.empty()) continue;
    for (int previous = 0; previous < instance.jobs(); ++previous) {
      for (int next = 0; next < instance.jobs(); ++next)
        setups_(previous, next) += weight * instance.setup_time(stage, previous, next);
    }
  }
}

void GuidedShift::Apply(Sequence& sequence, int draws) {
  const int jobs = static_cast<int>(sequence.size());
  if (jobs < 2) return;
  const auto arc = [&](int from, int to) {
    return from < 0 || to >= setups_.cities() ? 0 : setups_(sequence[from], sequence[to]);
  };
  double least = kInfinity;
  std::array<int, 3> best{};
  for (int draw = 0; draw < draws; ++draw) {
    const int length =
        random_.Between(1, random_.Between(1, random_.Between(1, std::min(jobs - 1, 16))));
    const int start = random_.Between(0, jobs - length);
    const int place = random_.Below(jobs - length);
    // The blocks [first, middle) and [middle, end) change places.
    const auto [first, middle, end] = place < start
                                          ? std::array{place, start, start + length}
                                          : std::array{start, start + length, place + length + 1};
    const double change = arc(first - 1, middle) + arc(end - 1, first) + arc(middle - 1, end) -
                          arc(first - 1, first) - arc(middle - 1, middle) - arc(end - 1, end);
    if (change >= least) continue;
    least = change;
    best = {first, middle, end};
  }
  std::rotate(sequence.begin() + best[0], sequence.begin() + best[1], sequence.begin() + best[2]);
}

}  // namespace flowgrid

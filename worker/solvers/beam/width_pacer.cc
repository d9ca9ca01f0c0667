#include "worker/solvers/beam/width_pacer.h"

#include <algorithm>
#include <utility>

#include "worker/solvers/stopper.h"

namespace flowgrid {
namespace {

constexpr double kMark = 1.0 / Stopper::kMarks;
// Over less, the steps in which progress is told would blur a measurement.
constexpr double kShortestMeasurement = 3 * kMark;

double WorkBetween(WidthPacer::Reading from, WidthPacer::Reading to) {
  return static_cast<double>(std::max<int64_t>(1, to.work - from.work));
}

}  // namespace

WidthPacer::WidthPacer(Reading earlier, Reading now, double until, double taper)
    : until_(until),
      taper_(taper),
      older_(now),
      newer_(now),
      mark_(now),
      cost_((now.progress + kMark - earlier.progress) / WorkBetween(earlier, now)) {}

int WidthPacer::Width(Reading now, int left) {
  if (now.progress > mark_.progress) {
    mark_ = now;
    if (now.progress - newer_.progress >= kShortestMeasurement) older_ = std::exchange(newer_, now);
    if (now.progress - older_.progress >= kShortestMeasurement)
      cost_ = (now.progress - older_.progress) / WorkBetween(older_, now);
  }
  // No mark has come since, so the nodes cannot have cost much more than one.
  const double unmarked = WorkBetween(mark_, now);
  cost_ = std::min(cost_, 2 * kMark / unmarked);
  const double budget_left = until_ - now.progress - std::min(kMark, cost_ * unmarked);
  const double share = (taper_ + 1) / (left + taper_);
  return static_cast<int>(std::clamp(budget_left * share / cost_, 1.0, 1e9));
}

}  // namespace flowgrid

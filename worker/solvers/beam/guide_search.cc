#include "worker/solvers/beam/guide_search.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace flowgrid {
namespace {

// A round has so many passes of one width, and the next round is wider.
constexpr int kTrials = 12;
constexpr double kFirstWidth = 4;
constexpr double kGrowth = 1.7;
// As a share of how far the best guides of two instances differ.
constexpr double kStepLength = 0.5;
// A pass that is stopped is nearly worthless, so the last one aims to end a little early.
constexpr double kMargin = 1.0 / Stopper::kMarks;

}  // namespace

void GuideSearch::Run(double until, int nodes_per_iteration, const Pass& pass) {
  const WidthPacer::Reading start = Read();
  pass(guide_, [](int) { return 1; });
  meter_.CountIterations(nodes_per_iteration);
  const double end = std::min(until, 1 - kMargin);
  const double trials_until =
      start.progress + context_.Real("trial_share") * (end - start.progress);
  for (double width = kFirstWidth; GoesOn(trials_until);
       width = std::min<double>(width * kGrowth, max_width_))
    RunRound(pass, std::min(static_cast<int>(width), max_width_), trials_until);
  // Early jobs count most towards a sum of job costs, so their layers are the widest.
  const double taper = context_.problem.parts().makespan ? 0 : 1;
  // Only a limit on the width, or on the number of orders, leaves time for a second such pass.
  for (Guide guide = guide_; GoesOn(until - kMargin); guide = DrawGuide()) {
    WidthPacer pacer(start, Read(), end, taper);
    pass(guide, [&](int left) { return std::min(max_width_, pacer.Width(Read(), left)); });
  }
  const WidthPacer::Reading now = Read();
  nodes_per_budget_ =
      static_cast<double>(now.work - start.work) / std::max(kMargin, now.progress - start.progress);
}

int GuideSearch::WidthFor(double share, int passes) const {
  return static_cast<int>(std::clamp<double>(
      share * nodes_per_budget_ / passes / context_.instance.jobs(), 1, max_width_));
}

Guide GuideSearch::DrawGuide() {
  return Stepped(DrawGuideStep(prior_, context_.random), kStepLength);
}

Guide GuideSearch::Stepped(const Guide& step, double length) const {
  Guide guide = guide_;
  for (int knob = 0; knob < kKnobs; ++knob) guide[knob] += length * step[knob];
  return guide;
}

void GuideSearch::RunRound(const Pass& pass, int width, double until) {
  std::vector<std::pair<double, Guide>> tried;
  Guide step;
  for (int trial = 0; trial < kTrials && GoesOn(until); ++trial) {
    if (trial % 2 == 0) step = DrawGuideStep(prior_, context_.random);
    const Guide guide = Stepped(step, trial % 2 == 0 ? kStepLength : -kStepLength);
    tried.emplace_back(pass(guide, [width](int) { return width; }), guide);
  }
  if (std::ssize(tried) < kTrials / 2) return;
  std::ranges::stable_sort(tried, {}, &std::pair<double, Guide>::first);
  tried.resize(tried.size() / 3);
  for (int knob = 0; knob < kKnobs; ++knob) {
    double sum = 0;
    for (const auto& [value, guide] : tried) sum += guide[knob];
    guide_[knob] = sum / static_cast<double>(tried.size());
  }
}

}  // namespace flowgrid

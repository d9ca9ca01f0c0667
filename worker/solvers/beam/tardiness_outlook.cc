#include "worker/solvers/beam/tardiness_outlook.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "worker/solvers/beam/layer.h"
#include "worker/solvers/evaluation/evaluator.h"
#include "worker/solvers/portable_math.h"

namespace flowgrid {
namespace {

// A job's burden is the least over about so many moments.
constexpr int kSlots = 64;
// No job is taken to be shorter than this share of a step.
constexpr float kLeastSize = 0.1F;
// No moment is so far off that a float's square of it overflows.
constexpr double kFarthest = 1e12;

void SubtractMean(std::vector<float>& values) {
  const auto mean = static_cast<float>(std::accumulate(values.begin(), values.end(), 0.0) /
                                       static_cast<double>(values.size()));
  for (float& value : values) value -= mean;
}

}  // namespace

TardinessOutlook::TardinessOutlook(const Instance& instance, const Problem& problem, Time origin,
                                   double scale)
    : jobs_(instance.jobs()),
      extra_work_(jobs_),
      by_end_(jobs_),
      moments_(jobs_),
      felt_due_(jobs_),
      pressures_(jobs_),
      best_placed_((jobs_ + 63) / 64),
      regrets_(jobs_),
      reliefs_(jobs_) {
  const ObjectiveTerms terms(instance, problem);
  double weights = 0;
  for (int job = 0; job < jobs_; ++job) weights += terms.Weight(job);
  for (int job = 0; job < jobs_; ++job) {
    due_.push_back(std::clamp((instance.due(job) - origin) * scale, -kFarthest, kFarthest));
    weights_.push_back(weights > 0 ? static_cast<float>(terms.Weight(job) / weights * jobs_) : 0);
    Time work = 0;
    for (int stage = 0; stage < instance.stages(); ++stage)
      work += instance.skips(stage, job) ? 0 : instance.processing_time(stage, job);
    extra_work_[job] = static_cast<float>(std::min(work * scale, kFarthest));
  }
  SubtractMean(extra_work_);
}

void TardinessOutlook::Expect(std::vector<float> ends) {
  ends_ = std::move(ends);
  std::iota(by_end_.begin(), by_end_.end(), 0);
  std::ranges::sort(by_end_, {}, [this](int job) { return std::pair(ends_[job], job); });
  std::ranges::transform(by_end_, moments_.begin(), [this](int job) { return ends_[job]; });
  const float span = moments_.back() - moments_.front();
  step_ = span > 0 ? span / static_cast<float>(jobs_ - 1) : 1;
}

float TardinessOutlook::Blurred(int job, float end) const {
  const float late = end - felt_due_[job];
  const float within = std::clamp(late, -blur_, blur_) + blur_;
  return weights_[job] * (within * within / (4 * blur_) + std::max(late - blur_, 0.0F));
}

float TardinessOutlook::PressureAt(float moment) const {
  const size_t next = std::ranges::upper_bound(moments_, moment) - moments_.begin();
  if (next == 0) return pressures_.front();
  if (next == moments_.size()) return pressures_.back();
  const float share = (moment - moments_[next - 1]) / (moments_[next] - moments_[next - 1]);
  return pressures_[next - 1] + share * (pressures_[next] - pressures_[next - 1]);
}

void TardinessOutlook::StartPass(const Guide& guide, const std::vector<float>& sizes) {
  blur_ = step_ * static_cast<float>(PortableExp(guide[kBlur]));
  look_ahead_ = step_ * static_cast<float>(PortableExp(guide[kWait]));
  least_pressure_ = static_cast<float>(PortableExp(guide[kLeastPressure]));
  sizes_ = sizes;
  SubtractMean(sizes_);
  for (int job = 0; job < jobs_; ++job) {
    sizes_[job] =
        std::max(kLeastSize * step_, step_ + static_cast<float>(guide[kSizeEffect]) * sizes_[job]);
    felt_due_[job] = static_cast<float>(due_[job] - guide[kOwnLength] * extra_work_[job]);
  }
  double pressure = 0;
  for (int place = jobs_ - 1; place >= 0; --place) {
    pressures_[place] = static_cast<float>(pressure);
    const int job = by_end_[place];
    const double blurs = (ends_[job] - due_[job]) / blur_ + guide[kLateBias];
    pressure += weights_[job] * std::clamp((blurs + 1) / 2, 0.0, 1.0);
  }

  const size_t jobs = jobs_;
  const size_t slots = std::min(kSlots, jobs_);
  slots_.resize(slots);
  later_burdens_.assign((slots + 1) * jobs, HUGE_VALF);
  for (size_t slot = slots; slot-- > 0;) {
    const size_t place = (slot + 1) * jobs / slots - 1;
    const float moment = slots_[slot] = moments_[place];
    const float its_pressure = pressures_[place];
    float* burdens = &later_burdens_[slot * jobs];
    for (int job = 0; job < jobs_; ++job)
      burdens[job] =
          std::min(burdens[jobs + job], Blurred(job, moment) + sizes_[job] * its_pressure);
  }
}

void TardinessOutlook::Set(double now, int left, const uint64_t* placed) {
  const float next = std::max(static_cast<float>(now) + step_, moments_.front());
  const float soon = next + look_ahead_;
  const float next_pressure = PressureAt(next);
  const float soon_pressure = PressureAt(soon);
  pressure_ = next_pressure + 1e-3 + least_pressure_ * static_cast<float>(left);
  const size_t slot = std::ranges::upper_bound(slots_, soon) - slots_.begin();
  const float* later = &later_burdens_[slot * jobs_];
  for (int job = 0; job < jobs_; ++job) {
    const float burden = std::min(later[job], Blurred(job, soon) + sizes_[job] * soon_pressure) -
                         sizes_[job] * next_pressure;
    reliefs_[job] = burden;
    regrets_[job] = weights_[job] * std::max(0.0F, next - felt_due_[job]) - burden;
  }
  std::copy_n(placed, best_placed_.size(), best_placed_.begin());
  for (int job = 0; job < jobs_; ++job) reliefs_[job] *= HasJob(placed, job) ? -1.0F : 1.0F;
}

void TardinessOutlook::SetByCount(int left, const uint64_t* placed) {
  Set(moments_[jobs_ - left] - step_, left, placed);
}

}  // namespace flowgrid

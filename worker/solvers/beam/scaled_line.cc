#include "worker/solvers/beam/scaled_line.h"

#include <cmath>

#include "common/shop/no_wait_delays.h"
#include "worker/solvers/beam/time_sample.h"

namespace flowgrid {
namespace {

Time WorkOf(const Instance& instance, int job) {
  Time work = 0;
  for (int stage = 0; stage < instance.stages(); ++stage)
    work += instance.processing_time(stage, job);
  return work;
}

}  // namespace

ScaledLine::ScaledLine(const Instance& instance, Shop shop, bool backwards)
    : instance_(instance),
      backwards_(backwards),
      delays_(shop == Shop::kNoWait ? NoWaitDelays<Time>(instance) : std::vector<Time>()),
      jobs_(instance.jobs()),
      machines_(shop == Shop::kNoWait ? 1 : instance.stages()),
      has_setups_(shop == Shop::kNoWait || instance.max_setup() > 0),
      origin_(FirstRelease(instance)),
      processing_(static_cast<size_t>(jobs_) * machines_),
      setups_(jobs_ + 1),
      zeros_(machines_),
      available_(machines_) {
  ChooseScale();
  for (int i = 0; delays_.empty() && i < machines_; ++i) {
    if (!backwards) available_[i] = Moment(instance.available(i));
    for (int job = 0; job < jobs_; ++job)
      processing_[static_cast<size_t>(job) * machines_ + i] =
          Word(instance.processing_time(StageOf(i), job));
  }
  if (!delays_.empty() && !backwards) available_[0] = Moment(NoWaitStart());
  for (int job = 0; !backwards && instance.traits().release_dates && job < jobs_; ++job)
    release_.push_back(
        Moment(instance.release(job) + (delays_.empty() ? 0 : WorkOf(instance, job))));
  Measure();
}

double ScaledLine::spread() const {
  return std::max(
      1.0, std::sqrt(processing_spread_ * processing_spread_ + setup_spread_ * setup_spread_));
}

// A job with its setup takes half of a lane, and any schedule a quarter of an int32_t. The rest is
// room for the guide's terms.
void ScaledLine::ChooseScale() {
  const Time outlying = OutlyingSetup(instance_);
  Time longest = 0;
  Time latest = 0;
  for (int stage = 0; stage < instance_.stages(); ++stage)
    latest = std::max(latest, instance_.available(stage));
  for (int job = 0; job < jobs_; ++job) {
    latest = std::max(latest, instance_.release(job));
    Time setup = instance_.max_setup();
    for (int stage = 0; stage < instance_.stages(); ++stage)
      setup = std::max(setup, instance_.initial_setup_time(stage, job));
    longest = std::max(longest, std::min(setup, outlying) + WorkOf(instance_, job));
  }
  scale_ = std::min(0x1p15 / std::max(longest, 1e-100),
                    0x1p29 / std::max(latest - origin_ + jobs_ * longest, 1e-100));
  if (scale_ > 1) scale_ = std::floor(scale_);
  most_setup_ = Word(delays_.empty() ? std::min(outlying, longest) : longest);
  has_outliers_ = instance_.max_setup() > outlying;
}

// What every first job of a no-wait shop takes. It counts as availability, which need not fit a
// lane.
Time ScaledLine::NoWaitStart() const {
  return *std::min_element(delays_.end() - 1 - jobs_, delays_.end() - 1);
}

void ScaledLine::ConvertSetups(int last, std::vector<uint16_t>& row) const {
  const size_t jobs = jobs_;
  row.resize(jobs * machines_);
  if (last == kNoLastJob && backwards_) return;
  if (!delays_.empty()) {
    const size_t from = last == kNoLastJob ? jobs : last;
    const Time* delays = &delays_[from * (jobs + 1)];
    const Time spare = last == kNoLastJob ? NoWaitStart() : 0;
    for (size_t job = 0; job < jobs; ++job)
      row[job] = SetupWord(backwards_ ? delays_[job * (jobs + 1) + from] : delays[job] - spare);
    return;
  }
  for (int i = 0; i < machines_; ++i) {
    const int stage = StageOf(i);
    if (last == kNoLastJob) {
      for (int job = 0; job < jobs_; ++job)
        row[static_cast<size_t>(job) * machines_ + i] =
            SetupWord(instance_.initial_setup_time(stage, job));
      continue;
    }
    instance_.data().stages[stage].setup.Visit([&](auto setups) {
      for (size_t job = 0; !setups.empty() && job < jobs; ++job)
        row[job * machines_ + i] =
            SetupWord(setups[backwards_ ? job * jobs + last : last * jobs + job]);
    });
  }
}

// A few rows of the setups stand for all.
void ScaledLine::Measure() {
  constexpr int kRows = 16;
  Moments processing;
  for (const uint16_t time : processing_) processing.Add(time);
  mean_processing_ = processing.mean();
  processing_spread_ = std::sqrt(processing.variance());
  std::vector<Moments> setups(machines_);
  uint16_t longest_setup = 0;
  for (int last = 0; has_setups_ && last < jobs_; last += 1 + jobs_ / kRows) {
    const uint16_t* row = SetupsAfter(last);
    for (int job = 0; job < jobs_; ++job, row += machines_) {
      for (int i = 0; job != last && i < machines_; ++i) {
        if (!has_outliers_ || row[i] < most_setup_) setups[i].Add(row[i]);
        longest_setup = std::max(longest_setup, row[i]);
      }
    }
  }
  double variance = 0;
  for (const Moments& machine : setups) {
    mean_setups_.push_back(machine.mean());
    variance += machine.variance() / machines_;
  }
  setup_spread_ = std::sqrt(variance);
  longest_step_ = std::ranges::max(processing_) + longest_setup;
}

}  // namespace flowgrid

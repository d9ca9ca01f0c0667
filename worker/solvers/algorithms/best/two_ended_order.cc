#include "worker/solvers/algorithms/best/two_ended_order.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "common/base/limits.h"

namespace flowgrid {
namespace {

constexpr int kJobBits = 13;
constexpr int64_t kJobMask = (1 << kJobBits) - 1;
static_assert(kMaxJobs <= kJobMask);

// Gives each arrival the machine that is free first. `free` starts as zeros and stays sorted.
template <typename Machines>
void TimeStage(std::span<const int64_t> arrivals, const int64_t* durations, Machines free,
               int64_t* row) {
  for (const int64_t arrival : arrivals) {
    *row++ = free[0];
    int64_t end = (std::max(arrival, free[0]) & ~kJobMask) + durations[arrival & kJobMask];
    for (size_t i = 1; i < free.size(); ++i) {
      const int64_t later = free[i];
      free[i - 1] = end < later ? end : later;
      end = end < later ? later : end;
    }
    free.back() = end;
  }
  std::ranges::copy(free, row);
}

// Few machines stay in registers.
template <size_t kMachines = 1>
void TimeStageOn(size_t machines, std::span<const int64_t> arrivals, const int64_t* durations,
                 int64_t* row) {
  if constexpr (kMachines > 6) {
    TimeStage(arrivals, durations, std::vector<int64_t>(machines), row);
  } else if (machines == kMachines) {
    TimeStage(arrivals, durations, std::array<int64_t, kMachines>{}, row);
  } else {
    TimeStageOn<kMachines + 1>(machines, arrivals, durations, row);
  }
}

}  // namespace

bool IsPlainShop(const Instance& instance) {
  const auto plain = [](const StageData& stage) {
    return stage.speed.empty() && stage.initial_setup.empty() && stage.available.empty();
  };
  return instance.integral() && instance.horizon() < 0x1p48 && instance.max_setup() == 0 &&
         !instance.traits().skips && !instance.traits().release_dates &&
         std::ranges::all_of(instance.data().stages, plain);
}

double MeanStandardTime(const Instance& instance) {
  double sum = 0;
  for (const StageData& stage : instance.data().stages)
    sum = std::accumulate(stage.processing.begin(), stage.processing.end(), sum);
  return sum / instance.jobs() / instance.stages();
}

TwoEndedOrder::TwoEndedOrder(const Instance& instance, const Sequence& sequence, Random& random)
    : instance_(instance),
      random_(random),
      softness_(0.3 * MeanStandardTime(instance)),
      durations_(instance.stages(), {0}),
      lengths_(instance.stages()) {
  for (int stage = 0; stage < instance.stages(); ++stage) {
    for (int job = 0; job < instance.jobs(); ++job) {
      const auto time = static_cast<Key>(instance.standard_time(stage, job));
      durations_[stage].push_back((time << kJobBits) + job + 1);
    }
  }
  const int middle = instance.jobs() / 2;
  kept_[0].jobs.assign(sequence.begin(), sequence.begin() + middle);
  kept_[1].jobs.assign(sequence.rbegin(), sequence.rend() - middle);
  for (const int side : {0, 1}) Decode(side, kept_[side]);
  score_ = Join();
}

TwoEndedOrder::Score TwoEndedOrder::Try() {
  changed_ = {};
  if (instance_.jobs() > 1) Change();
  for (const int side : {0, 1}) {
    if (changed_[side]) Decode(side, trial_[side]);
  }
  return trial_score_ = Join();
}

void TwoEndedOrder::Keep() {
  for (const int side : {0, 1}) {
    if (std::exchange(changed_[side], false)) std::swap(kept_[side], trial_[side]);
  }
  score_ = trial_score_;
}

// One of the two places tends to be near an end, and the other is often near the first.
void TwoEndedOrder::Change() {
  const auto size = [this](int side) { return static_cast<int>(kept_[side].jobs.size()); };
  struct Place {
    int side;
    int position;
  };
  const auto draw = [&] {
    const int side = random_.Below(2);
    return Place{side, random_.Below(size(side))};
  };
  Place from = draw();
  Place to = draw();
  if (random_.Chance(0.5)) from.position = random_.Below(from.position + 1);
  if (random_.Chance(0.35)) {
    const int reach = random_.Between(1, instance_.machines(0) + 1);
    to = {from.side, std::clamp(from.position + (random_.Chance(0.5) ? reach : -reach), 0,
                                size(from.side) - 1)};
  }
  if (random_.Chance(0.5)) std::swap(from, to);
  for (const int side : {from.side, to.side}) {
    if (!std::exchange(changed_[side], true)) trial_[side].jobs = kept_[side].jobs;
  }
  Sequence& source = trial_[from.side].jobs;
  Sequence& target = trial_[to.side].jobs;
  const bool can_spare = from.side == to.side || 5 * (size(from.side) - 1) >= 2 * instance_.jobs();
  if (!can_spare || random_.Chance(0.5))
    return std::swap(source[from.position], target[to.position]);
  const int job = source[from.position];
  source.erase(source.begin() + from.position);
  target.insert(target.begin() + to.position, job);
}

void TwoEndedOrder::Decode(int side, Half& half) {
  const size_t jobs = half.jobs.size();
  half.rows.resize(instance_.stages() + 1);
  half.rows[0].resize(jobs);
  std::ranges::transform(half.jobs, half.rows[0].begin(), [](int job) { return job + 1; });
  for (int step = 0; step < instance_.stages(); ++step) {
    const int stage = StageAt(side, step);
    half.rows[step + 1].resize(jobs + instance_.machines(stage));
    TimeStageOn(instance_.machines(stage), std::span(half.rows[step]).last(jobs),
                durations_[stage].data(), half.rows[step + 1].data());
  }
}

// The machine that one half frees first is the one that the other needs longest. A stage's length
// is mostly the mean over its machines, since evening them out is easy afterwards.
TwoEndedOrder::Score TwoEndedOrder::Join() {
  Score score;
  for (int stage = 0; stage < instance_.stages(); ++stage) {
    const int machines = instance_.machines(stage);
    const auto heads = std::span(Tried(0).rows[stage + 1]).last(machines);
    const auto tails = std::span(Tried(1).rows[instance_.stages() - stage]).last(machines);
    Key sum = 0;
    Key longest = 0;
    for (int i = 0; i < machines; ++i) {
      const Key length = (heads[i] >> kJobBits) + (tails[machines - 1 - i] >> kJobBits);
      sum += length;
      longest = std::max(longest, length);
    }
    score.makespan = std::max(score.makespan, static_cast<Time>(longest));
    lengths_[stage] = 0.2 * static_cast<Time>(longest) + 0.8 * static_cast<Time>(sum) / machines;
  }
  const double floor = std::ranges::max(lengths_) - softness_;
  double squares = 0;
  for (const double length : lengths_) {
    const double excess = std::max(0.0, length - floor);
    squares += excess * excess;
  }
  score.energy = floor + std::sqrt(squares);
  return score;
}

MachinePlan TwoEndedOrder::plan() const {
  MachinePlan plan(instance_.stages());
  std::vector<Key> before(instance_.jobs() + 1);
  for (const int side : {0, 1}) {
    const Half& half = kept_[side];
    const size_t jobs = half.jobs.size();
    for (int step = 0; step < instance_.stages(); ++step) {
      const std::vector<Key>& row = half.rows[step + 1];
      const auto arrivals = std::span(half.rows[step]).last(jobs);
      for (size_t k = 0; k < jobs; ++k) before[arrivals[k] & kJobMask] = row[k] & kJobMask;
      std::vector<Sequence>& queues = plan[StageAt(side, step)];
      queues.resize(row.size() - jobs);
      for (size_t machine = 0; machine < queues.size(); ++machine) {
        const Key last = side == 0 ? row[jobs + machine] : row[row.size() - 1 - machine];
        for (Key job = last & kJobMask; job != 0; job = before[job])
          queues[machine].push_back(static_cast<int>(job) - 1);
        if (side == 0) std::ranges::reverse(queues[machine]);
      }
    }
  }
  return plan;
}

}  // namespace flowgrid

#include "worker/solvers/evaluation/position_evaluator.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

#include "worker/solvers/evaluation/lane_buffer.h"
#include "worker/solvers/evaluation/line_objective.h"
#include "worker/solvers/evaluation/position_kernel.h"
#include "worker/solvers/evaluation/setup_rows.h"

namespace flowgrid {
namespace {

// After so many jobs, a batch is checked for a lane that can still win.
constexpr int kJobsBetweenChecks = 12;

PositionKernels PositionKernelsFor([[maybe_unused]] SimdLevel level) {
#ifdef __x86_64__
  if (level == SimdLevel::kAvx512) return Avx512PositionKernels();
  if (level == SimdLevel::kAvx2) return Avx2PositionKernels();
#endif
  return BaselinePositionKernels();
}

template <typename Setup>
class PositionEvaluator final : public Evaluator {
 public:
  PositionEvaluator(const Instance& instance, const Problem& problem, SimdLevel level)
      : Evaluator(instance),
        objective_(instance, problem),
        kernels_(PositionKernelsFor(level)),
        jobs_(instance.jobs()),
        machines_(instance.stages()),
        has_setups_(instance.max_setup() > 0),
        setups_((has_setups_ ? jobs_ * jobs_ + 1 : 1) * machines_),
        setups_before_(has_setups_ ? jobs_ * machines_ : 0),
        ends_((jobs_ + 1) * machines_),
        sums_(jobs_ + 1),
        slopes_(jobs_ + 1),
        setups_in_string_(setups_before_.size()),
        lanes_(buffer_.Reset<int32_t>(machines_ * kMaxPositionLanes)) {
    if (has_setups_) FillSetupRows(instance, machines_, setups_.data());
    for (int job = 0; job < instance.jobs(); ++job) {
      Time work = 0;
      Time start = instance.release(job);
      for (int stage = 0; stage < instance.stages(); ++stage) {
        processing_.push_back(static_cast<int32_t>(instance.processing_time(stage, job)));
        first_ready_.push_back(static_cast<int32_t>(instance.first_ready(stage, job)));
        work += instance.processing_time(stage, job);
        start = std::max(start, instance.first_ready(stage, job));
      }
      most_added_.push_back(start + work + 2 * instance.max_setup());
      release_.push_back(static_cast<int32_t>(instance.release(job)));
      if (objective_.job_cost() == JobCost::kTardiness)
        weights_.push_back(static_cast<uint32_t>(objective_.Weight(job)));
      if (problem.parts().needs_due_dates())
        due_.push_back(static_cast<int32_t>(
            std::min<Time>(instance.due(job) + kTardinessTolerance, INT32_MAX)));
    }
    light_ = std::accumulate(weights_.begin(), weights_.end(), int64_t{0}) <= UINT16_MAX;
  }

  double Value(JobSpan sequence) override {
    Adopt(sequence);
    return objective_.Of(Makespan(), sums_[sequence.size()]);
  }

  Insertion BestInsertion(JobSpan sequence, JobSpan string, InsertionLimits limits) override {
    Adopt(sequence);
    Time latest = Makespan();
    for (const int job : string) latest += most_added_[job];
    return latest <= UINT16_MAX ? InsertWith(kernels_.narrow, string, limits)
                                : InsertWith(kernels_.wide, string, limits);
  }

 private:
  static constexpr int kFirst = -1;

  int32_t* Ends(size_t jobs) { return &ends_[jobs * machines_]; }
  int32_t Makespan() { return Ends(sequence_.size())[machines_ - 1]; }
  const Setup* NoSetups() const { return &setups_[setups_.size() - machines_]; }
  const Setup* Setups(size_t previous, size_t job) const {
    return &setups_[has_setups_ ? (previous * jobs_ + job) * machines_ : 0];
  }

  // Returns the job's completion.
  int32_t Append(const int32_t* before, int previous, int job, int32_t* after) const {
    const size_t machines = machines_;
    const int32_t* processing = &processing_[job * machines];
    int32_t end = release_[job];
    if (previous == kFirst) {
      const int32_t* ready = &first_ready_[job * machines];
      for (size_t i = 0; i < machines; ++i)
        after[i] = end = std::max(end, ready[i]) + processing[i];
    } else {
      const Setup* setups = Setups(previous, job);
      for (size_t i = 0; i < machines; ++i)
        after[i] = end = std::max(end, before[i] + setups[i]) + processing[i];
    }
    return end;
  }

  void Adopt(JobSpan sequence) {
    const size_t shared = std::ranges::mismatch(sequence, sequence_).in1 - sequence.begin();
    sequence_.assign(sequence.begin(), sequence.end());
    for (size_t k = shared; k < sequence.size(); ++k) {
      const int job = sequence[k];
      const Time end = Append(Ends(k), k > 0 ? sequence[k - 1] : kFirst, job, Ends(k + 1));
      sums_[k + 1] = sums_[k] + objective_.Term(job, end);
      slopes_[k + 1] = slopes_[k] + objective_.Slope(job, end);
    }
    CopySetups(sequence, shared, setups_before_);
  }

  // Makes the machines of `lane` ready for `job` at `position`.
  template <typename Lane>
  void MakeReady(int job, size_t position, Lane* lane, size_t lanes) {
    const size_t machines = machines_;
    const int32_t* ends = position > 0 ? Ends(position) : &first_ready_[job * machines];
    const Setup* setups = position > 0 ? Setups(sequence_[position - 1], job) : NoSetups();
    for (size_t i = 0; i < machines; ++i)
      lane[i * lanes] = static_cast<Lane>(ends[i] + setups[i] - PositionBatch<Lane>::kBias);
  }

  // The kernel gives the job at `position` its setups in the sequence. This adds the difference to
  // those after `last`. A lane may wrap around, until the kernel has added its part.
  template <typename Lane>
  void ExchangeSetups(int last, size_t position, Lane* lane, size_t lanes) {
    const size_t machines = machines_;
    const Setup* setups = Setups(last, sequence_[position]);
    const int32_t* usual = &setups_before_[position * machines];
    for (size_t i = 0; i < machines; ++i)
      lane[i * lanes] = static_cast<Lane>(lane[i * lanes] + (setups[i] - usual[i]));
  }

  // The setups before the first job are left as they are, which is 0.
  void CopySetups(JobSpan jobs, size_t from, std::vector<int32_t>& setups) const {
    for (size_t k = std::max<size_t>(from, 1); has_setups_ && k < jobs.size(); ++k)
      std::copy_n(Setups(jobs[k - 1], jobs[k]), machines_, &setups[k * machines_]);
  }

  TimedSequence Timed(const int* jobs, const std::vector<int32_t>& setups,
                      const int32_t* ends) const {
    return {static_cast<int>(machines_),
            jobs,
            processing_.data(),
            has_setups_ ? setups.data() : nullptr,
            ends,
            release_.data(),
            due_.empty() ? nullptr : due_.data(),
            weights_.empty() ? nullptr : weights_.data(),
            light_};
  }

  template <typename Lane>
  Insertion InsertWith(const PositionKernel<Lane>& kernel, JobSpan string, InsertionLimits limits) {
    constexpr int32_t kBias = PositionBatch<Lane>::kBias;
    const int size = static_cast<int>(sequence_.size());
    const int last = limits.Last(sequence_);
    const size_t lanes = kernel.lanes;
    CopySetups(string, 0, setups_in_string_);
    const TimedSequence timed = Timed(sequence_.data(), setups_before_, ends_.data());
    PositionBatch<Lane> batch;
    batch.ends = reinterpret_cast<Lane*>(lanes_);
    const auto end_of = [&](int lane) {
      return batch.ends[(machines_ - 1) * lanes + lane] + kBias;
    };
    double sums[kMaxPositionLanes];
    Insertion best;
    for (int from = limits.first_position; from <= last; from += kernel.lanes) {
      const int count = std::min(kernel.lanes, last + 1 - from);
      for (int lane = 0; lane < count; ++lane)
        MakeReady(string.front(), from + lane, batch.ends + lane, lanes);
      std::fill_n(batch.first, lanes, 0);
      kernel.run(Timed(string.data(), setups_in_string_, nullptr), 0,
                 static_cast<int>(string.size()), batch);
      for (int lane = 0; lane < count; ++lane) {
        sums[lane] = sums_[from + lane] + static_cast<double>(batch.sums[lane]);
        if (has_setups_ && from + lane < size)
          ExchangeSetups(string.back(), from + lane, batch.ends + lane, lanes);
      }
      std::iota(batch.first, batch.first + lanes, static_cast<Lane>(from));

      int hopeless = 0;  // So many of the first lanes cannot win.
      for (int placed = from; placed < size && hopeless < count;) {
        const int until = std::min(size, std::max(placed + kJobsBetweenChecks, from + count));
        kernel.run(timed, std::exchange(placed, until), until, batch);
        for (int lane = 0; lane < count; ++lane)
          sums[lane] += static_cast<double>(batch.sums[lane]);
        while (placed < size && hopeless < count &&
               objective_.Bound({static_cast<Time>(end_of(hopeless)), sums[hopeless],
                                 static_cast<Time>(batch.delays[hopeless])},
                                {slopes_[size] - slopes_[placed], static_cast<Time>(Makespan()),
                                 sums_[size] - sums_[placed]}) >= limits.cutoff)
          ++hopeless;
      }
      for (int lane = hopeless; lane < count; ++lane) {
        const double value = objective_.Of(end_of(lane), sums[lane]);
        if (value >= limits.cutoff) continue;
        best = {from + lane, value};
        limits.cutoff = value;
      }
    }
    return best;
  }

  const LineObjective objective_;
  const PositionKernels kernels_;
  const size_t jobs_;
  const size_t machines_;
  const bool has_setups_;
  std::vector<Setup> setups_;  // They end with a row of zeros.
  std::vector<int32_t> processing_;
  std::vector<int32_t> first_ready_;
  std::vector<int32_t> release_;
  std::vector<int32_t> due_;
  std::vector<uint32_t> weights_;
  bool light_ = true;
  std::vector<Time> most_added_;  // By job: how much its insertion can add to a makespan.

  Sequence sequence_;
  std::vector<int32_t> setups_before_;  // These four follow `sequence_`.
  std::vector<int32_t> ends_;
  std::vector<double> sums_;
  std::vector<double> slopes_;
  std::vector<int32_t> setups_in_string_;
  LaneBuffer buffer_;
  void* const lanes_;
};

}  // namespace

bool FitsPositionLanes(const Instance& instance, const Problem& problem) {
  const ObjectiveTerms terms(instance, problem);
  double weights = 0;
  for (int job = 0; job < instance.jobs(); ++job) weights += terms.Weight(job);
  return problem.shop == Shop::kPermutation && HasWholeCosts(instance, problem) &&
         instance.horizon() < INT32_MAX && weights < INT32_MAX &&
         weights * instance.horizon() < 0x1p53;
}

std::unique_ptr<Evaluator> MakePositionEvaluator(const Instance& instance, const Problem& problem,
                                                 SimdLevel level) {
  if (instance.max_setup() <= UINT8_MAX)
    return std::make_unique<PositionEvaluator<uint8_t>>(instance, problem, level);
  return std::make_unique<PositionEvaluator<int32_t>>(instance, problem, level);
}

}  // namespace flowgrid

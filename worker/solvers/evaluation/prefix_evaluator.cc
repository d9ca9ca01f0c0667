#include "worker/solvers/evaluation/prefix_evaluator.h"

#include <algorithm>
#include <cstdint>

#include "common/shop/no_wait_delays.h"
#include "worker/solvers/evaluation/line_objective.h"
#include "worker/solvers/evaluation/setup_rows.h"

namespace flowgrid {
namespace {

constexpr int kNoJob = -1;

// A line's state is width() times, of which the last is the completion of the latest job. Append
// computes the state after one more job; `before` and `after` may be the same.
template <typename Setup>
class PermutationLine {
 public:
  explicit PermutationLine(const Instance& instance)
      : instance_(instance),
        stages_(instance.stages()),
        jobs_with_setups_(instance.max_setup() > 0 ? instance.jobs() : 0),
        setups_(std::max<size_t>(1, jobs_with_setups_ * jobs_with_setups_) * stages_) {
    if (jobs_with_setups_ > 0) FillSetupRows(instance, stages_, setups_.data());
    for (int job = 0; job < instance.jobs(); ++job) {
      for (int stage = 0; stage < instance.stages(); ++stage) {
        processing_.push_back(instance.processing_time(stage, job));
      }
    }
  }

  size_t width() const { return stages_; }

  void Append(const Time* before, int previous, int job, Time* after) const {
    const Time* processing = &processing_[job * stages_];
    Time end = instance_.release(job);
    if (previous == kNoJob) {
      for (int i = 0; i < instance_.stages(); ++i) {
        after[i] = end = std::max(end, instance_.first_ready(i, job)) + processing[i];
      }
      return;
    }
    const size_t row = jobs_with_setups_ > 0 ? previous * jobs_with_setups_ + job : 0;
    const Setup* setups = &setups_[row * stages_];
    for (size_t i = 0; i < stages_; ++i) {
      after[i] = end = std::max(end, before[i] + setups[i]) + processing[i];
    }
  }

 private:
  const Instance& instance_;
  const size_t stages_;
  const size_t jobs_with_setups_;
  std::vector<Setup> setups_;
  std::vector<Time> processing_;
};

class NoWaitLine {
 public:
  explicit NoWaitLine(const Instance& instance)
      : jobs_(instance.jobs()), delays_(NoWaitDelays<Time>(instance)), earliest_end_(jobs_) {
    for (int job = 0; job < instance.jobs(); ++job) {
      earliest_end_[job] = instance.release(job);
      for (int stage = 0; stage < instance.stages(); ++stage) {
        earliest_end_[job] += instance.processing_time(stage, job);
      }
    }
  }

  static constexpr size_t width() { return 1; }

  void Append(const Time* before, int previous, int job, Time* after) const {
    const size_t city = previous == kNoJob ? jobs_ : previous;
    *after = std::max(*before + delays_[city * (jobs_ + 1) + job], earliest_end_[job]);
  }

 private:
  const size_t jobs_;
  const std::vector<Time> delays_;
  std::vector<Time> earliest_end_;
};

template <typename Line>
class PrefixEvaluator final : public TimingEvaluator {
 public:
  PrefixEvaluator(const Instance& instance, const Problem& problem)
      : TimingEvaluator(instance),
        objective_(instance, problem),
        line_(instance),
        states_((instance.jobs() + 1) * line_.width()),
        sums_(instance.jobs() + 1),
        slopes_(sums_),
        trial_(line_.width()) {}

  double Value(JobSpan sequence) override {
    Adopt(sequence);
    return objective_.Of(End(State(sequence.size())), sums_[sequence.size()]);
  }

  Insertion BestInsertion(JobSpan sequence, JobSpan string, InsertionLimits limits) override {
    Adopt(sequence);
    Insertion best;
    double cutoff = limits.cutoff;
    for (int position = limits.first_position; position <= limits.Last(sequence); ++position) {
      if (const double value = ValueWith(string, position, cutoff); value < cutoff) {
        best = {position, value};
        cutoff = value;
      }
    }
    return best;
  }

  std::vector<Time> Completions(JobSpan sequence) override {
    Adopt(sequence);
    std::vector<Time> ends(sequence.size());
    for (size_t k = 0; k < ends.size(); ++k) ends[k] = End(State(k + 1));
    return ends;
  }

 private:
  Time* State(size_t jobs) { return &states_[jobs * line_.width()]; }
  Time End(const Time* state) const { return state[line_.width() - 1]; }

  void Adopt(JobSpan sequence) {
    const size_t shared = std::ranges::mismatch(sequence, sequence_).in1 - sequence.begin();
    sequence_.assign(sequence.begin(), sequence.end());
    for (size_t k = shared; k < sequence.size(); ++k) {
      line_.Append(State(k), k > 0 ? sequence[k - 1] : kNoJob, sequence[k], State(k + 1));
      sums_[k + 1] = sums_[k] + objective_.Term(sequence[k], End(State(k + 1)));
      slopes_[k + 1] = slopes_[k] + objective_.Slope(sequence[k], End(State(k + 1)));
    }
  }

  // The value with `string` inserted, or infinity once it cannot be below `cutoff`.
  double ValueWith(JobSpan string, size_t position, double cutoff) {
    const Time* before = State(position);
    int previous = position > 0 ? sequence_[position - 1] : kNoJob;
    double sum = sums_[position];
    const auto append = [&](int job) {
      line_.Append(before, previous, job, trial_.data());
      before = trial_.data();
      previous = job;
      sum += objective_.Term(job, End(before));
    };
    for (const int job : string) append(job);
    for (size_t k = position; k < sequence_.size(); ++k) {
      append(sequence_[k]);
      if (Bound(k + 1, sum) >= cutoff && k + 1 < sequence_.size()) return kInfinity;
    }
    return objective_.Of(End(before), sum);
  }

  // A lower bound for the trial, which has placed the first `placed` jobs of the sequence.
  double Bound(size_t placed, double sum) {
    const Time* original = State(placed);
    Time delay = kInfinity;
    for (size_t i = 0; i < line_.width(); ++i) delay = std::min(delay, trial_[i] - original[i]);
    const size_t size = sequence_.size();
    return objective_.Bound(
        {End(trial_.data()), sum, delay},
        {slopes_[size] - slopes_[placed], End(State(size)), sums_[size] - sums_[placed]});
  }

  const LineObjective objective_;
  const Line line_;
  Sequence sequence_;
  std::vector<Time> states_;  // After each prefix of `sequence_`.
  std::vector<double> sums_;
  std::vector<double> slopes_;
  std::vector<Time> trial_;
};

}  // namespace

std::unique_ptr<TimingEvaluator> MakePrefixEvaluator(const Instance& instance,
                                                     const Problem& problem) {
  if (problem.shop == Shop::kNoWait) {
    return std::make_unique<PrefixEvaluator<NoWaitLine>>(instance, problem);
  }
  if (instance.integral() && instance.max_setup() <= UINT8_MAX) {
    return std::make_unique<PrefixEvaluator<PermutationLine<uint8_t>>>(instance, problem);
  }
  return std::make_unique<PrefixEvaluator<PermutationLine<Time>>>(instance, problem);
}

}  // namespace flowgrid

#include "worker/solvers/stopper.h"

#include <algorithm>
#include <ctime>
#include <stdexcept>
#include <utility>

namespace flowgrid {

double ThreadCpuMs() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) * 1e3 + static_cast<double>(time.tv_nsec) * 1e-6;
}

Stopper::Stopper(Budget budget, const std::atomic<bool>* cancel, std::optional<int64_t> replay_step,
                 std::string replay_pace)
    : budget_(budget), cancel_(cancel), pace_(replay_step ? std::move(replay_pace) : "") {
  if (budget.kind == BudgetKind::kIterations) max_iterations_ = static_cast<int64_t>(budget.amount);
  if (budget.kind == BudgetKind::kCpuMs && !replay_step) max_cpu_ms_ = budget.amount;
  if (replay_step.value_or(0) > 0) replay_step_ = *replay_step;
}

bool Stopper::Look() {
  // Quick steps share a look at the clock. The cap bounds the overshoot when slow ones follow.
  constexpr int64_t kMaxStride = 16;
  constexpr std::chrono::microseconds kQuick(20);
  const WallClock::time_point now = WallClock::now();
  stride_ = now - last_look_ < kQuick ? std::min(2 * stride_, kMaxStride) : 1;
  last_look_ = now;
  next_look_ = std::min(steps_ + stride_, replay_step_);

  cancelled_ = cancel_ != nullptr && cancel_->load(std::memory_order_relaxed);
  stopped_ = cancelled_ || steps_ >= replay_step_ ||
             (max_cpu_ms_ && HasUsed(*max_cpu_ms_, now, earliest_end_));
  return stopped_;
}

// The CPU clock costs a system call and the wall clock does not. A thread cannot use CPU time
// faster than the wall clock runs, so the CPU clock is not read again before `earliest`.
bool Stopper::HasUsed(double ms, WallClock::time_point now, WallClock::time_point& earliest) const {
  if (now < earliest) return false;
  // A wait of any length must fit the wall clock's type.
  constexpr double kLongestWaitMs = 1e9;
  const std::chrono::duration<double, std::milli> left(std::min(ms - cpu_ms(), kLongestWaitMs));
  earliest = now + std::chrono::duration_cast<WallClock::duration>(left);
  return left.count() <= 0;
}

double Stopper::Progress() {
  if (budget_.kind == BudgetKind::kNone) return 0;
  if (budget_.kind == BudgetKind::kIterations)
    return max_iterations_ > 0
               ? static_cast<double>(iterations_) / static_cast<double>(max_iterations_)
               : 1;
  ++calls_;
  if (max_cpu_ms_) {
    MarkByTheClock();
  } else {
    MarkAsStored();
  }
  return static_cast<double>(marks_) / kMarks;
}

void Stopper::MarkByTheClock() {
  if (pace_.empty()) pace_.push_back(kMarks - 1);
  const WallClock::time_point now = WallClock::now();
  while (marks_ < kMarks && HasUsed(budget_.amount * (marks_ + 1) / kMarks, now, earliest_mark_)) {
    ++marks_;
    int64_t gap = calls_ - std::exchange(mark_call_, calls_);
    for (; gap >= 128; gap >>= 7) pace_.push_back(static_cast<char>((gap & 127) | 128));
    pace_.push_back(static_cast<char>(gap));
  }
}

void Stopper::MarkAsStored() {
  const auto next_mark = [this] {
    uint64_t gap = 0;
    for (int shift = 0; pace_read_ < pace_.size() && shift < 56; shift += 7) {
      const auto byte = static_cast<uint8_t>(pace_[pace_read_++]);
      gap |= uint64_t{byte & 127U} << shift;
      if (byte < 128) return mark_call_ + static_cast<int64_t>(gap);
    }
    return INT64_MAX;
  };
  if (calls_ == 1) {
    if (!pace_.starts_with(static_cast<char>(kMarks - 1))) {
      throw std::invalid_argument(
          "it paces itself by the clock, so a replay needs the pace of the run as well as its stop "
          "step");
    }
    pace_read_ = 1;
    mark_call_ = next_mark();
  }
  for (; marks_ < kMarks && calls_ >= mark_call_; ++marks_) mark_call_ = next_mark();
}

}  // namespace flowgrid

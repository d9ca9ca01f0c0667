#include "client/output/pace.h"

#include <algorithm>

namespace flowgrid {

Work WorkOf(const v1::ExperimentStatus& experiment) {
  constexpr double kOverheadMs = 0.1;
  const v1::RunCounts& runs = experiment.runs();
  const int64_t ended = runs.done() + runs.failed() + runs.invalid() + runs.cancelled();
  const int64_t open = runs.pending() + runs.running() + experiment.runs_to_come();
  return {ended, open, experiment.spent_cpu_ms() + kOverheadMs * static_cast<double>(ended),
          experiment.remaining_cpu_ms() + kOverheadMs * static_cast<double>(open)};
}

// The rate is that of the later half of the wait, since workers come and go. Work shows only when
// a run ends, so the rate is taken up to the latest end, and the time since then counts as
// progress.
std::optional<absl::Duration> Pace::TimeLeft(absl::Time now, double spent, double remaining) {
  if (!start_) start_ = now;
  const absl::Duration elapsed = now - *start_;
  if (samples_.empty() || spent != latest_.second) {
    const bool goes_on = !samples_.empty() && spent > latest_.second;
    const absl::Duration gap = goes_on ? now - latest_.first : absl::ZeroDuration();
    // The rate before a stall says nothing of the rate after it.
    if (!goes_on || (longest_gap_ > absl::ZeroDuration() && IsStall(gap))) samples_.clear();
    longest_gap_ = std::max(longest_gap_, gap);
    latest_ = {now, spent};
    if (samples_.empty() || now - samples_.back().first > elapsed / 100)
      samples_.push_back(latest_);
    while (samples_.size() > 2 && now - samples_[1].first > elapsed / 2) samples_.pop_front();
  }
  const auto [then, spent_then] = samples_.front();
  const absl::Duration quiet = now - latest_.first;
  if (spent <= spent_then || IsStall(quiet)) return std::nullopt;
  const absl::Duration left = (latest_.first - then) * (remaining / (spent - spent_then)) - quiet;
  return left >= absl::ZeroDuration() ? std::optional(left) : std::nullopt;
}

bool Pace::IsStall(absl::Duration quiet) const {
  return quiet > std::max(absl::Seconds(5), 2 * longest_gap_);
}

}  // namespace flowgrid

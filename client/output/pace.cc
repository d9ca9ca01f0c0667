#include "client/output/pace.h"

namespace flowgrid {

Work WorkOf(const v1::ExperimentStatus& experiment) {
  constexpr double kOverheadMs = 0.1;
  const v1::RunCounts& runs = experiment.runs();
  const int64_t ended = runs.done() + runs.failed() + runs.invalid() + runs.cancelled();
  const int64_t open = runs.pending() + runs.running() + experiment.runs_to_come();
  return {ended, open, experiment.spent_cpu_ms() + kOverheadMs * static_cast<double>(ended),
          experiment.remaining_cpu_ms() + kOverheadMs * static_cast<double>(open)};
}

// The rate is that of the later half of the wait, since workers come and go.
std::optional<absl::Duration> Pace::TimeLeft(absl::Time now, double spent, double remaining) {
  if (!start_) start_ = now;
  const absl::Duration elapsed = now - *start_;
  if (!samples_.empty() && spent < samples_.back().second) samples_.clear();
  if (samples_.empty() ||
      (spent > samples_.back().second && now - samples_.back().first > elapsed / 100))
    samples_.emplace_back(now, spent);
  while (samples_.size() > 2 && now - samples_[1].first > elapsed / 2) samples_.pop_front();
  const auto [then, spent_then] = samples_.front();
  if (spent <= spent_then) return std::nullopt;
  return (now - then) * (remaining / (spent - spent_then));
}

}  // namespace flowgrid

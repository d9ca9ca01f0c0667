#include "client/dashboard/outlook.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "client/output/progress_bar.h"
#include "common/rpc/run_counts.h"

namespace flowgrid {
namespace {

// Between two short runs, or two rounds of a race, nothing is running for a moment.
constexpr absl::Duration kLongestGap = absl::Seconds(5);
// An experiment has stalled if no run has ended for both of these.
constexpr absl::Duration kLeastStall = absl::Seconds(10);
constexpr double kRunsInAStall = 3;

}  // namespace

Outlook Forecaster::Update(absl::Time now, const v1::ExperimentStatus& experiment,
                           std::optional<int> workers) {
  const Work work = WorkOf(experiment);
  if (ended_runs_ != work.ended_runs) {
    has_moved_ = ended_runs_.has_value();
    ended_runs_ = work.ended_runs;
    quiet_since_ = now;
  }
  // The pace before a halt says nothing about the pace after it.
  const auto halted = [this](std::string state) {
    pace_ = {};
    seen_idle_ = true;
    return Outlook{std::move(state)};
  };
  const absl::Duration quiet = now - quiet_since_;
  if (work.open_runs == 0) {
    const std::string not_done = FromProto(experiment.runs()).DescribeNotDone();
    return halted(not_done.empty() ? "Finished" : "Ended, but some runs have no result");
  }
  if (experiment.paused()) return halted("Paused");
  if (workers == 0) return halted("Waiting for a worker");
  if (experiment.runs().running() == 0 && (!has_moved_ || quiet > kLongestGap))
    return halted("Waiting: none of its runs is being executed");

  const absl::Duration mean_run =
      absl::Milliseconds(work.remaining_ms / static_cast<double>(work.open_runs));
  // Runs that began before the first look would seem quicker than they are.
  const std::optional<absl::Duration> left =
      has_moved_ || seen_idle_ ? pace_.TimeLeft(now, work.spent_ms, work.remaining_ms)
                               : std::nullopt;
  if (quiet > std::max(kLeastStall, kRunsInAStall * mean_run))
    return {absl::StrCat("No run has ended for ", BriefDuration(quiet))};
  // A database keeps its runs as running even if its coordinator was killed.
  if (!workers && !has_moved_) return {"Unfinished"};
  return {"Running", experiment.missing_solvers().empty() ? left : std::nullopt};
}

}  // namespace flowgrid

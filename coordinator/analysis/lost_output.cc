#include "coordinator/analysis/lost_output.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Many runs that all print the same few schedules print their starts, and not their improvements.
constexpr int64_t kMostStarts = 3;
constexpr int64_t kRunsToTellStarts = 6;
// Lateness is worth a warning when it is both a good part of the budget and above the clock's
// grain.
constexpr double kLateShare = 0.25;
constexpr double kLateMs = 20;

}  // namespace

EndingTotals TotalsOf(const RunOutcome& outcome, double budget_ms) {
  const auto count = [&outcome](RunEnding ending) -> int64_t {
    return outcome.ending == ending && !outcome.optimal ? 1 : 0;
  };
  const bool answered = outcome.ending == RunEnding::kAnswered;
  return {1,
          count(RunEnding::kStopped),
          outcome.iterations,
          outcome.iterations,
          count(RunEnding::kCut),
          count(RunEnding::kUnread),
          budget_ms,
          answered ? std::max(0.0, outcome.cpu_ms - budget_ms) : 0};
}

std::vector<std::string> WarningsAbout(const std::string& variant, const EndingTotals& totals) {
  std::vector<std::string> warnings;
  const std::string better = variant + " may be better than it looks: ";
  if (totals.cut > 0) {
    warnings.push_back(absl::StrCat(better, "in ", Count(totals.cut, "run"),
                                    " its last output was lost in a buffer, or a line was cut off. "
                                    "Flush the output after each line."));
  }
  const bool printed_starts = totals.fewest_schedules == totals.most_schedules &&
                              totals.most_schedules <= kMostStarts &&
                              totals.stopped >= kRunsToTellStarts;
  if (totals.stopped > 0 && (totals.most_schedules == 1 || printed_starts)) {
    warnings.push_back(absl::StrCat(
        better, Count(totals.stopped, "run"), totals.stopped == 1 ? " was" : " were",
        " killed at the budget, having printed only ",
        totals.most_schedules == 1 ? "a single schedule" : Count(totals.most_schedules, "schedule"),
        ". Either it found nothing better, or that output was lost. It should print and flush each "
        "improvement, or print its best on SIGTERM."));
  }
  if (totals.unread > 0) {
    warnings.push_back(
        absl::StrCat(better, "in ", Count(totals.unread, "run"),
                     " its last answer was lost, since it was infeasible or not a line "
                     "like \"sequence 3 1 2\". The log of the run shows it."));
  }
  if (totals.late_ms > kLateShare * totals.budget_ms &&
      totals.late_ms > kLateMs * static_cast<double>(totals.runs)) {
    warnings.push_back(absl::StrFormat(
        "%s had more time than its rivals: its answers came %.0f%% after the end of the budget on "
        "average. Count its start-up against its own clock, or give a longer budget.",
        variant, 100 * totals.late_ms / totals.budget_ms));
  }
  return warnings;
}

std::vector<std::string> Abridged(std::vector<std::string> warnings) {
  constexpr size_t kMost = 20;
  if (warnings.size() <= kMost) return warnings;
  const size_t others = warnings.size() - (kMost - 1);
  warnings.resize(kMost - 1);
  warnings.push_back(absl::StrCat(
      "There are ", others, " more such warnings. See the column ending of the view results."));
  return warnings;
}

}  // namespace flowgrid

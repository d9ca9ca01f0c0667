// Tells from how the runs of an external solver ended whether their results may mislead.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/algorithm/run.h"

namespace flowgrid {

// Totals over the runs of a variant that have a RunEnding.
struct EndingTotals {
  int64_t runs = 0;
  int64_t stopped = 0;
  int64_t fewest_schedules = 0;  // That a stopped run printed.
  int64_t most_schedules = 0;
  int64_t cut = 0;
  int64_t unread = 0;
  double budget_ms = 0;
  double late_ms = 0;  // From the end of the budget to an answer that counted.
};

// Of a single run. One that is optimal has lost nothing.
EndingTotals TotalsOf(const RunOutcome& outcome, double budget_ms);

// Whole sentences.
std::vector<std::string> WarningsAbout(const std::string& variant, const EndingTotals& totals);

// A list that is too long to read is cut short, and ends by saying so.
std::vector<std::string> Abridged(std::vector<std::string> warnings);

}  // namespace flowgrid

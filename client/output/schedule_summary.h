// What `solve` and `evaluate` say of a schedule as a whole.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "client/cli/shared_flags.h"
#include "common/algorithm/run.h"
#include "common/references/best_known.h"
#include "common/shop/checker.h"

namespace flowgrid {

// The arguments must outlive it.
class ScheduleSummary {
 public:
  using Line = std::pair<std::string, std::string>;  // A name and its text.

  // `outcome` is that of the run that found the schedule, or null.
  ScheduleSummary(const PosedProblem& posed, const Sequence& sequence,
                  const CheckedSchedule& checked, const RunOutcome* outcome);

  std::vector<Line> Lines() const;
  // One object, with the operations.
  std::string Json() const;
  // What JSON has no words for.
  std::vector<std::string> Notes() const;

 private:
  // How far the value can be above the optimum. It needs a lower bound.
  std::string Gap(double bound) const;
  std::string AgainstBestKnown(const BestKnown& known) const;
  std::string JsonOfJobs() const;

  const Instance& instance_;
  const ShopNames& names_;
  const Problem& problem_;
  const Sequence& sequence_;
  const CheckedSchedule& checked_;
  const RunOutcome* const outcome_;
  const std::optional<BestKnown> known_;
  // The value of the schedule that the shop's rules make of the sequence, if that is another one.
  const std::optional<double> decoded_value_;
};

}  // namespace flowgrid

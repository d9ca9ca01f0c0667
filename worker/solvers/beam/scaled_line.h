// A permutation or no-wait shop as the beam search sees it: from one of its ends, in whole numbers
// that fit 16-bit lanes.
//
// Whole times of a usual size are multiplied, and stay exact. Others are rounded, which only the
// guidance suffers from: the evaluator gives every finished order its value. A no-wait shop is one
// machine, whose setups are the delays between completions.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/shop/instance.h"
#include "common/shop/problem.h"

namespace flowgrid {

inline constexpr int kNoLastJob = -1;

class ScaledLine {
 public:
  // Backwards, the machines are in reverse order and the setups are transposed. Release dates,
  // availability and initial setups then play no part. The instance must outlive the line.
  ScaledLine(const Instance& instance, Shop shop, bool backwards);

  int jobs() const { return jobs_; }
  int machines() const { return machines_; }
  bool backwards() const { return backwards_; }
  bool has_setups() const { return has_setups_; }
  // A moment of the instance is this one, times the scale.
  Time origin() const { return origin_; }
  double scale() const { return scale_; }
  // By job; empty without release dates.
  const std::vector<int32_t>& release() const { return release_; }
  const std::vector<int32_t>& available() const { return available_; }

  // By machine.
  const uint16_t* Processing(int job) const {
    return &processing_[static_cast<size_t>(job) * machines_];
  }
  // By next job and machine; null if there are none. They are converted when first asked for.
  const uint16_t* SetupsAfter(int last) {
    if (last != kNoLastJob && !has_setups_) return nullptr;
    std::vector<uint16_t>& row = setups_[last + 1];
    if (row.empty()) ConvertSetups(last, row);
    return row.data();
  }

  // Times `job` after `last`, given when the machines are free and their loads. The arrays before
  // and after may be the same.
  void Append(int last, int job, const int32_t* free, const int32_t* loads, int32_t* new_free,
              int32_t* new_loads) {
    const uint16_t* processing = Processing(job);
    const uint16_t* setups = SetupsAfter(last);
    setups = setups != nullptr ? setups + static_cast<size_t>(job) * machines_ : zeros_.data();
    int32_t end = release_.empty() ? 0 : release_[job];
    for (int i = 0, machines = machines_; i < machines; ++i) {
      const int32_t start = std::max(end, free[i] + setups[i]);
      new_loads[i] = loads[i] + (start - free[i]);
      new_free[i] = end = start + processing[i];
    }
  }

  double mean_processing() const { return mean_processing_; }
  // Of one machine.
  double mean_setup(int machine) const { return mean_setups_[machine]; }
  // Standard deviations: of the setups, and of all times. The second is at least 1.
  double setup_spread() const { return setup_spread_; }
  double spread() const;
  // The longest processing time plus the longest setup.
  double longest_step() const { return longest_step_; }

 private:
  int StageOf(int machine) const { return backwards_ ? machines_ - 1 - machine : machine; }
  uint16_t Word(Time time) const {
    return static_cast<uint16_t>(std::min(time * scale_ + 0.5, 65535.0));
  }
  uint16_t SetupWord(Time time) const { return std::min(Word(time), most_setup_); }
  int32_t Moment(Time time) const {
    return static_cast<int32_t>(std::max(0.0, time - origin_) * scale_);
  }
  void ChooseScale();
  Time NoWaitStart() const;
  void ConvertSetups(int last, std::vector<uint16_t>& row) const;
  void Measure();

  const Instance& instance_;
  const bool backwards_;
  const std::vector<Time> delays_;  // Empty in a permutation shop.
  const int jobs_;
  const int machines_;
  const bool has_setups_;
  const Time origin_;
  double scale_ = 1;
  uint16_t most_setup_ = 0;  // Outliers are cut to it.
  bool has_outliers_ = false;
  std::vector<uint16_t> processing_;
  std::vector<std::vector<uint16_t>> setups_;
  std::vector<uint16_t> zeros_;
  std::vector<int32_t> release_;
  std::vector<int32_t> available_;
  double mean_processing_ = 0;
  std::vector<double> mean_setups_;
  double processing_spread_ = 0;
  double setup_spread_ = 0;
  double longest_step_ = 0;
};

}  // namespace flowgrid

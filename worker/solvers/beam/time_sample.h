// What the beams need to know of a shop's usual times.
#pragma once

#include <algorithm>

#include "common/shop/instance.h"

namespace flowgrid {

class Moments {
 public:
  void Add(double value) {
    ++count_;
    sum_ += value;
    squares_ += value * value;
  }
  double mean() const { return count_ > 0 ? sum_ / count_ : 0; }
  double variance() const {
    return count_ > 0 ? std::max(0.0, squares_ / count_ - mean() * mean()) : 0;
  }

 private:
  double count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

// A setup this long is far beyond the usual ones. It mostly stands for a changeover that is
// forbidden, and would make all other times look alike.
Time OutlyingSetup(const Instance& instance);

// The beams count time from here.
inline Time FirstRelease(const Instance& instance) {
  return instance.traits().release_dates ? std::ranges::min(instance.data().release) : 0;
}

}  // namespace flowgrid

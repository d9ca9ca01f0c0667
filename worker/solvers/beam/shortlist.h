// The best few of the many children of a layer.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/base/limits.h"
#include "worker/solvers/beam/child_kernel.h"

namespace flowgrid {

// A child's score, parent and job in one number. No two are equal, so which are best does not
// depend on the standard library.
class ChildKey {
 public:
  static constexpr int kMaxParents = 1 << 23;

  ChildKey() = default;
  ChildKey(int32_t score, int parent, int job)
      : bits_(static_cast<uint64_t>(score + kMaxChildScore) << 36 |
              static_cast<uint64_t>(parent) << 13 | job) {}

  int32_t score() const { return static_cast<int32_t>(bits_ >> 36) - kMaxChildScore; }
  int parent() const { return static_cast<int>(bits_ >> 13 & (kMaxParents - 1)); }
  int job() const { return static_cast<int>(bits_ & 0x1fff); }

  friend auto operator<=>(ChildKey, ChildKey) = default;

 private:
  static_assert(kMaxJobs <= 0x1fff);

  uint64_t bits_ = 0;
};

class Shortlist {
 public:
  // Two lists of up to twice the width.
  static constexpr size_t kBytesPerNode = 4 * sizeof(ChildKey);

  void Start(int width);

  // No later child with a higher score can be among the best.
  int32_t threshold() const { return threshold_; }
  // Children come in the order of their parents and jobs.
  void Add(ChildKey child) {
    children_.push_back(child);
    if (children_.size() == 2 * width_) Cut();
  }

  // The best, in order of their scores but for small differences.
  std::span<const ChildKey> Finish();

 private:
  void Cut();

  size_t width_ = 1;
  int32_t threshold_ = kMaxChildScore;
  std::vector<ChildKey> children_;
  std::vector<ChildKey> scratch_;
  std::vector<int> starts_;
};

}  // namespace flowgrid

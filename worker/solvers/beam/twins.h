// Tells the nodes of a layer that have the same set of jobs and the same last job.
#pragma once

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/base/random.h"

namespace flowgrid {

class Twins {
 public:
  // Up to four slots, and a node's place in the list of links during a pruning.
  static constexpr size_t kBytesPerNode = 5 * sizeof(uint32_t);

  explicit Twins(size_t jobs) : jobs_(jobs) {
    Random hashes(0);
    for (size_t job = 0; job < 2 * jobs; ++job) job_hashes_.push_back(hashes.Next());
  }

  // The hash of the empty set is 0.
  uint64_t HashWith(uint64_t set, int job) const { return set ^ job_hashes_[job]; }

  void StartLayer(size_t nodes) { seen_.assign(std::bit_ceil(2 * nodes), 0); }

  // Whether no twin came earlier in this layer. Two keys with the same slot and the same high half
  // pass for equal, which only costs a node.
  bool IsFirst(uint64_t set, int last) {
    const uint64_t key = set ^ job_hashes_[jobs_ + last];
    const auto mark = static_cast<uint32_t>(key >> 32 | 1);
    size_t slot = key & (seen_.size() - 1);
    while (seen_[slot] != 0 && seen_[slot] != mark) slot = (slot + 1) & (seen_.size() - 1);
    return std::exchange(seen_[slot], mark) == 0;
  }

 private:
  size_t jobs_;
  std::vector<uint64_t> job_hashes_;
  std::vector<uint32_t> seen_;
};

}  // namespace flowgrid

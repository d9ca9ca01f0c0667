#include "worker/solvers/beam/shortlist.h"

#include <algorithm>
#include <numeric>

namespace flowgrid {

void Shortlist::Start(int width) {
  width_ = width;
  threshold_ = kMaxChildScore;
  children_.clear();
}

// The children keep their order.
void Shortlist::Cut() {
  scratch_ = children_;
  const auto last = scratch_.begin() + static_cast<std::ptrdiff_t>(width_ - 1);
  std::nth_element(scratch_.begin(), last, scratch_.end());
  size_t kept = 0;
  for (const ChildKey child : children_) {
    children_[kept] = child;
    kept += child <= *last ? 1 : 0;
  }
  children_.resize(kept);
  threshold_ = last->score() - 1;
}

// A counting sort, with about a bucket for each child.
std::span<const ChildKey> Shortlist::Finish() {
  if (children_.size() > width_) Cut();
  const auto [best, worst] = std::ranges::minmax(children_);
  const int32_t range = worst.score() - best.score();
  const auto most_buckets = static_cast<int32_t>(std::clamp<size_t>(children_.size(), 64, 4096));
  int shift = 0;
  while ((range >> shift) >= most_buckets) ++shift;
  const auto bucket = [shift, low = best.score()](ChildKey child) {
    return (child.score() - low) >> shift;
  };
  starts_.assign((range >> shift) + 2, 0);
  for (const ChildKey child : children_) ++starts_[bucket(child) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  scratch_.resize(children_.size());
  for (const ChildKey child : children_) scratch_[starts_[bucket(child)]++] = child;
  return scratch_;
}

}  // namespace flowgrid

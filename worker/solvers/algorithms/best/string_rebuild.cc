#include "worker/solvers/algorithms/best/string_rebuild.h"

#include <algorithm>

namespace flowgrid {

bool StringRebuild::Apply(Candidate& candidate, double cutoff) {
  Random& random = context_.random;
  Sequence& sequence = candidate.sequence;
  const int jobs = static_cast<int>(sequence.size());
  removed_.clear();
  removed_.reserve(jobs);  // The pieces point into it.
  pieces_.clear();
  for (int left = random.Between(1, std::min(jobs, most_removed_)); left > 0;) {
    const int length = random.Between(1, left);
    const auto string =
        sequence.begin() + random.Between(0, static_cast<int>(sequence.size()) - length);
    for (int i = 0; i < length; ++i) {
      removed_.push_back(string[i]);
      if (i > 0 && random.Chance(hold_)) {
        pieces_.back() = {pieces_.back().data(), pieces_.back().size() + 1};
      } else {
        pieces_.emplace_back(&removed_.back(), 1);
      }
    }
    sequence.erase(string, string + length);
    left -= length;
  }
  random.Shuffle(pieces_);
  insertions_ = 0;
  for (const JobSpan piece : pieces_) {
    if (context_.stopper.ShouldStop()) return false;
    ++insertions_;
    const Insertion best = context_.evaluator.BestInsertion(sequence, piece, {.cutoff = cutoff});
    if (!best.found()) return false;
    sequence.insert(sequence.begin() + best.position, piece.begin(), piece.end());
    candidate.value = best.value;
  }
  context_.evaluator.AssertValue(sequence, candidate.value);
  return true;
}

}  // namespace flowgrid

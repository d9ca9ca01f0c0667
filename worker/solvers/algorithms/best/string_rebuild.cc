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
    const int home = random.Between(0, static_cast<int>(sequence.size()) - length);
    const auto string = sequence.begin() + home;
    for (int i = 0; i < length; ++i) {
      removed_.push_back(string[i]);
      if (i > 0 && random.Chance(hold_)) {
        JobSpan& piece = pieces_.back().jobs;
        piece = {piece.data(), piece.size() + 1};
      } else {
        pieces_.push_back({{&removed_.back(), 1}, home});
      }
    }
    sequence.erase(string, string + length);
    left -= length;
  }
  random.Shuffle(pieces_);
  for (const auto [piece, home] : pieces_) {
    if (context_.stopper.ShouldStop()) return false;
    const int first = std::clamp(home - reach_, 0, static_cast<int>(sequence.size()));
    const Insertion best =
        context_.evaluator.BestInsertion(sequence, piece, {first, home + reach_, cutoff});
    if (!best.found()) return false;
    sequence.insert(sequence.begin() + best.position, piece.begin(), piece.end());
    candidate.value = best.value;
  }
  context_.evaluator.AssertValue(sequence, candidate.value);
  return true;
}

}  // namespace flowgrid

// Chooses the entrants of a round by Thompson sampling: it draws plausible losses from the model,
// and takes the configuration that is best in each draw. So a configuration runs about as often as
// it is likely to be the best, and one that has lost is not run again.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "coordinator/tuning/evidence.h"

namespace flowgrid {

class Scout {
 public:
  struct Wish {
    size_t entrants = 0;   // At most.
    size_t newcomers = 0;  // Among them, at most.
    std::function<bool(const Params&)> may_run;
  };

  // Both must outlive it.
  Scout(const Space& space, const Evidence& evidence)
      : space_(space), evidence_(evidence), surrogate_(space.dimensions().size()) {}

  // None if no configuration that could still be the best may run.
  std::vector<Params> Choose(const Wish& wish, Random& random);
  // The next choice rests on all the evidence, however little of it is new.
  void Refresh() { belief_.reset(); }

 private:
  void Learn(bool with_newcomers, Random& random);
  std::vector<Params> Newcomers(const std::vector<size_t>& ranking, Random& random) const;
  // The candidate with the least mean among those that are open.
  std::optional<size_t> Leader(const std::vector<bool>& open) const;

  const Space& space_;
  const Evidence& evidence_;
  Surrogate surrogate_;
  int64_t fitted_at_ = 0;  // The results that there were then.
  int64_t adapted_at_ = 0;
  std::vector<Params> candidates_;
  std::optional<Belief> belief_;  // Of the candidates.
};

}  // namespace flowgrid

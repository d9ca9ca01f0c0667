// The results of a race so far, and the losses that the model is given.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "coordinator/tuning/space.h"
#include "coordinator/tuning/surrogate.h"

namespace flowgrid {

// The objective value of a run; none if it failed, or if its schedule was invalid.
using TrialValue = std::optional<double>;

class Evidence {
 public:
  using BlockValues = std::map<size_t, TrialValue>;  // By configuration.

  struct Losses {
    // The excess that a loss, counted from the best, stands for.
    double Excess(double loss) const;

    std::vector<BlockLosses> blocks;
    double scale = 1;
  };

  // The space must outlive it. The defaults are configuration 0.
  explicit Evidence(const Space& space);

  // Returns its number.
  size_t Enter(const Params& configuration);
  bool Has(const Params& configuration) const { return numbers_.contains(configuration); }
  void Add(size_t configuration, int64_t block, TrialValue value);

  const std::vector<Params>& configurations() const { return configurations_; }
  const std::vector<Place>& places() const { return places_; }
  const std::map<int64_t, BlockValues>& blocks() const { return blocks_; }
  int64_t results() const { return results_; }
  // By configuration: the runs that are done.
  const std::vector<int>& runs() const { return runs_; }
  // By configuration: the runs that failed. A block on which several all failed is not counted,
  // since the instance is then to blame.
  std::vector<int> Crashes() const;

  // Whether some value is 0, so that RPD is undefined in its block.
  bool has_zeros() const { return has_zeros_; }
  // How far each done run is above the best of its block, in percent of that. With zeros it is in
  // percent of the block's mean, in all blocks.
  BlockLosses ExcessesIn(const BlockValues& block) const;

  // Small excesses count in full, and large ones ever less, so that hopeless configurations do not
  // drown the differences between good ones. A crash is worse than all else in its block,
  // unless crashes are left out.
  Losses ToLosses(bool with_crashes = true) const;

 private:
  const Space& space_;
  std::vector<Params> configurations_;
  std::vector<Place> places_;
  std::map<Params, size_t> numbers_;
  std::vector<int> runs_;
  std::map<int64_t, BlockValues> blocks_;
  int64_t results_ = 0;
  bool has_zeros_ = false;
};

// Whether several configurations ran on the block, and all failed.
bool IsVoid(const Evidence::BlockValues& block);

}  // namespace flowgrid

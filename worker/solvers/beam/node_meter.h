// Counts the work of a beam search, and tells the stopper of it.
#pragma once

#include <cstdint>

#include "worker/solvers/stopper.h"

namespace flowgrid {

class NodeMeter {
 public:
  explicit NodeMeter(Stopper& stopper) : stopper_(stopper) {}

  // From now on, so many nodes are an iteration of the stopper. Until then they are only steps.
  void CountIterations(int nodes) { nodes_per_iteration_ = until_iteration_ = nodes; }

  // Asks the stopper for one more node.
  bool MayExpand() {
    if (nodes_per_iteration_ > 0 && --until_iteration_ == 0) {
      until_iteration_ = nodes_per_iteration_;
      ended_ = !stopper_.NextIteration();
    } else {
      ended_ = stopper_.ShouldStop();
    }
    return !ended_;
  }

  // No further pass is wanted.
  void End() { ended_ = true; }
  bool ended() const { return ended_ || stopper_.stopped(); }

  // The children that were kept, over all passes.
  int64_t work() const { return work_; }
  void AddWork(int64_t children) { work_ += children; }

 private:
  Stopper& stopper_;
  int64_t work_ = 0;
  bool ended_ = false;
  int nodes_per_iteration_ = 0;
  int until_iteration_ = 0;
};

}  // namespace flowgrid

#include "worker/solvers/beam/child_kernel_body.h"

namespace flowgrid {

int BaselineChildKernel(const ChildRule& rule, const ParentNode& parent, int32_t threshold,
                        ScoredChild* children) {
  return ScoreChildren<16>(rule, parent, threshold, children);
}

}  // namespace flowgrid

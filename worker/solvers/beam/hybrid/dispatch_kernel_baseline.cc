#include "worker/solvers/beam/hybrid/dispatch_kernel_body.h"

namespace flowgrid {

int BaselineDispatchKernel(const DispatchRule& rule, const DispatchParent& parent,
                           int32_t threshold, ScoredChild* children) {
  return DispatchChildren<16>(rule, parent, threshold, children);
}

}  // namespace flowgrid

#include "worker/solvers/evaluation/position_kernel_body.h"

namespace flowgrid {

PositionKernels BaselinePositionKernels() { return PositionKernelsOf<16>(); }

}  // namespace flowgrid

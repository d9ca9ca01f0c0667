#include "worker/solvers/evaluation/position_kernel_body.h"

namespace flowgrid {

PositionKernels Avx2PositionKernels() { return PositionKernelsOf<32>(); }

}  // namespace flowgrid

#include "worker/solvers/evaluation/position_kernel_body.h"

namespace flowgrid {

PositionKernels Avx512PositionKernels() { return PositionKernelsOf<64>(); }

}  // namespace flowgrid

// Any objective in a permutation shop with whole times, with or without release dates. For the
// tardiness, the due dates and the weights must be whole too.
//
// It works as the prefix evaluator does, but times the candidates of an insertion side by side in
// vector lanes (position_kernel.h). A best insertion costs at most O(n^2 m) / lanes.
#pragma once

#include <memory>

#include "worker/solvers/evaluation/evaluator.h"

namespace flowgrid {

bool FitsPositionLanes(const Instance& instance, const Problem& problem);

std::unique_ptr<Evaluator> MakePositionEvaluator(const Instance& instance, const Problem& problem,
                                                 SimdLevel level);

}  // namespace flowgrid

// A genetic algorithm with edge assembly crossover for directed tours.
#pragma once

#include <functional>

#include "common/base/random.h"
#include "worker/solvers/stopper.h"
#include "worker/solvers/tours/tour_problem.h"

namespace flowgrid {

// Evolves `size` tours until they stop improving, and returns the best. An iteration is a
// generation. `on_progress` sees the best tour of each.
Tour EvolveTours(const TourProblem& problem, int size, Random& random, Stopper& stopper,
                 const std::function<void(const Tour&)>& on_progress);

}  // namespace flowgrid

#pragma once

#include <functional>

#include "common/shop/cost_matrix.h"

namespace flowgrid {

// The least cost of giving each city a successor other than itself, no two the same. That bounds
// every tour from below. Shortest augmenting paths (Jonker and Volgenant 1987) take O(n^3) at
// worst. After `max_steps` cells have been looked at, the weaker bound reached so far is returned.
double AssignmentBound(const CostMatrix& costs, double max_steps);

// The same for any rows and columns, so that a row may take the column of its own number.
double MatchingBound(const CostMatrix& costs, double max_steps);

// As AssignmentBound, and takes the dual prices off the costs. None is then negative, every tour is
// shorter by the bound, and the arcs of good tours cost little. Before each row, `goes_on` is told
// the cells that have been looked at.
double ReduceByAssignment(CostMatrix& costs, const std::function<bool(double steps)>& goes_on);

}  // namespace flowgrid

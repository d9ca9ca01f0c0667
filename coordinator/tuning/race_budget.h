#pragma once

#include <cmath>
#include <cstdint>

namespace flowgrid {

// Counted from the start of the race.
struct RaceBudget {
  int64_t runs = 0;
  double cpu_ms = HUGE_VAL;  // Of the runs' budgets together.
  int64_t parallel = 0;      // The most runs under way at once; 0 leaves it to the race.
};

}  // namespace flowgrid

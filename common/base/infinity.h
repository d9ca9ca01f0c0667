#pragma once

#include <limits>

namespace flowgrid {

// Later than any time, and dearer than any cost.
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace flowgrid

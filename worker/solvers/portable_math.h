// The exponential and the logarithm from basic arithmetic alone. The last bit of std::exp and
// std::log differs between platforms, and would keep a run from being replayed.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace flowgrid {

// To about ten digits. `x` is cut to [-700, 700].
inline double PortableExp(double x) {
  x = std::clamp(x, -700.0, 700.0);
  const int twos = static_cast<int>(x / std::numbers::ln2 + (x < 0 ? -0.5 : 0.5));
  const double rest = x - twos * std::numbers::ln2;
  double sum = 1;
  for (int term = 9; term > 0; --term) sum = 1 + sum * (rest / term);
  return std::ldexp(sum, twos);
}

// To about ten digits, for a positive and finite `x`.
inline double PortableLog(double x) {
  int twos = 0;
  const double fraction = std::frexp(x, &twos) * std::numbers::sqrt2;
  const double ratio = (fraction - 1) / (fraction + 1);
  double sum = 0;
  for (int term = 13; term > 0; term -= 2) sum = 1.0 / term + sum * (ratio * ratio);
  return 2 * ratio * sum + (twos - 0.5) * std::numbers::ln2;
}

}  // namespace flowgrid

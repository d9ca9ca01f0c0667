// The configurations that a tuning may try. A configuration has a level for every parameter of the
// algorithm. Those that do not count in it are at their default, so equal ones compare equal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/algorithm/spec.h"
#include "common/base/random.h"

namespace flowgrid {

// A tuned parameter: a list of levels, or else a range.
struct Dimension {
  bool is_range() const { return levels.empty(); }

  std::string name;
  std::vector<ParamValue> levels = {};  // Numbers come first, in rising order.
  double min = 0;
  double max = 0;
  bool logarithmic = false;
  bool whole = false;
};

// A level as the model sees it. Numbers lie from 0 to 1 and are of kind 0. Each word is of a kind
// of its own, and so is a parameter that does not count.
struct Coordinate {
  double x = 0.5;
  int kind = 0;

  friend bool operator==(const Coordinate&, const Coordinate&) = default;
};
using Place = std::vector<Coordinate>;  // By dimension.

class Space {
 public:
  // `defaults` has the levels of the parameters that are not tuned too. It need not lie within the
  // dimensions. `spec` holds all conditions.
  Space(AlgorithmSpec spec, std::vector<Dimension> dimensions, Params defaults,
        std::vector<Problem> problems);

  const AlgorithmSpec& spec() const { return spec_; }
  const std::vector<Dimension>& dimensions() const { return dimensions_; }
  const Params& defaults() const { return defaults_; }

  bool Counts(const Params& configuration, const std::string& param) const;
  Place PlaceOf(const Params& configuration) const;

  // So many, spread evenly along each dimension. Some may be equal.
  std::vector<Params> Spread(int count, Random& random) const;
  // Moves some parameters, each by about `radius` of its range.
  Params Near(const Params& configuration, double radius, Random& random) const;
  // With one parameter at a share of its range or of its list.
  Params With(Params configuration, size_t dimension, double share) const;
  // Nothing if there are more than `most`.
  std::optional<std::vector<Params>> All(size_t most) const;

  // "sa cooling=geometric alpha=0.93": the tuned parameters that count.
  std::string Label(const Params& configuration) const;
  // "{name: sa, params: {alpha: 0.93}}": an entry of a grid's `algorithms`.
  std::string GridEntry(const Params& configuration) const;
  // Those that are tuned or not at the algorithm's default, and count.
  Params Stated(const Params& configuration) const;

 private:
  ParamValue LevelAt(const Dimension& dimension, double share) const;
  Params Settled(Params configuration) const;

  AlgorithmSpec spec_;
  std::vector<Dimension> dimensions_;
  Params defaults_;
  std::vector<Problem> problems_;
};

std::optional<double> NumberIn(const ParamValue& value);

// A standard normal value, near enough.
double DrawNormal(Random& random);

}  // namespace flowgrid

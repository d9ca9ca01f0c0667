// A model of how good each configuration is, tried or not: a Gaussian process (Rasmussen and
// Williams 2006) with an unknown level for each block.
//
// So only differences within a block count, and configurations that met different instances can be
// compared through those that they share, and through their neighbours. The prior is a sum of an
// effect of each parameter, an effect of all together, and one of the configuration's own. Their
// sizes and smoothness are those that fit the results best. A fit takes O(M^3) for M
// configurations.
#pragma once

#include <cstddef>
#include <vector>

#include "common/base/random.h"
#include "coordinator/tuning/space.h"

namespace flowgrid {

struct Loss {
  size_t configuration;
  double loss;
};
// The runs on one instance and problem with one seed.
using BlockLosses = std::vector<Loss>;

// The losses of some places, as a joint normal distribution. Only their differences mean anything.
class Belief {
 public:
  Belief(std::vector<double> means, std::vector<double> covariance);

  size_t size() const { return means_.size(); }
  double mean(size_t place) const { return means_[place]; }
  // The standard deviation of the difference between two.
  double Doubt(size_t a, size_t b) const;
  // By how many of those `place` is worse than `other`.
  double Lag(size_t place, size_t other) const;
  std::vector<double> Draw(Random& random) const;

 private:
  std::vector<double> means_;
  std::vector<double> covariance_;
  std::vector<double> root_;  // Its Cholesky factor.
};

class Surrogate {
 public:
  explicit Surrogate(size_t dimensions);

  // `places` has one for each configuration. The prior is first adapted by so many steps, from
  // where the last fit left it.
  void Fit(const std::vector<Place>& places, const std::vector<BlockLosses>& blocks, int steps);

  std::vector<double> Means(const std::vector<Place>& places) const;
  Belief Predict(const std::vector<Place>& places) const;

 private:
  class Prior;

  std::vector<double> settings_;  // Logarithms: see Prior.
  std::vector<Place> seen_;
  std::vector<double> root_;     // The Cholesky factor of their covariance, noise included.
  std::vector<double> weights_;  // Of each in a mean.
};

}  // namespace flowgrid

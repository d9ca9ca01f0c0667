#include "coordinator/tuning/surrogate.h"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <utility>

namespace flowgrid {
namespace {

using Eigen::ArrayXXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The variance of the noise, as a share of that of the blocks' levels.
constexpr double kBlockPrecision = 0.01;
// The squared distance between levels of two kinds, where a whole range is 1.
constexpr double kBetweenKinds = 0.5;

// What a setting is expected to be, and how far its logarithm may stray. Variances are in squared
// units of the losses, which are scaled to about 1.
struct Expectation {
  double usual;
  double spread;
};
constexpr Expectation kNoise = {0.05, 2};
constexpr Expectation kOwnEffect = {0.003, 1.2};
constexpr Expectation kJointEffect = {0.1, 1.5};
constexpr Expectation kMainEffect = {0.05, 1.5};
constexpr Expectation kSquaredLength = {0.3, 1.5};
constexpr double kFarthestSpreads = 4;

// The settings are these three, then a main effect for each dimension, then a length for each.
enum Setting : size_t { kNoiseAt, kOwnAt, kJointAt, kFirstMainAt };

Expectation ExpectationAt(size_t setting, size_t dimensions) {
  if (setting >= kFirstMainAt)
    return setting < kFirstMainAt + dimensions ? kMainEffect : kSquaredLength;
  return setting == kNoiseAt ? kNoise : (setting == kOwnAt ? kOwnEffect : kJointEffect);
}

std::vector<double> Flattened(const MatrixXd& matrix) {
  return {matrix.data(), matrix.data() + matrix.size()};
}

Eigen::Map<const MatrixXd> AsMatrix(const std::vector<double>& cells, size_t rows, size_t columns) {
  return {cells.data(), static_cast<Index>(rows), static_cast<Index>(columns)};
}

MatrixXd Inverse(const Eigen::LLT<MatrixXd>& root) {
  return root.solve(MatrixXd::Identity(root.rows(), root.rows()));
}

// The results as one estimate for each configuration, free of the blocks' levels.
struct Estimates {
  Estimates(const std::vector<BlockLosses>& blocks, const std::vector<Index>& rows, Index size) {
    MatrixXd precision = MatrixXd::Zero(size, size);
    VectorXd sums = VectorXd::Zero(size);
    for (const BlockLosses& block : blocks) {
      const double share = 1 / (static_cast<double>(block.size()) + kBlockPrecision);
      double level = 0;
      for (const Loss& each : block) level += share * each.loss;
      for (const auto& [configuration, loss] : block) {
        const Index row = rows[configuration];
        sums[row] += loss - level;
        residue += loss * (loss - level);
        precision(row, row) += 1;
        for (const Loss& other : block) precision(row, rows[other.configuration]) -= share;
      }
      freedom += static_cast<double>(block.size());
    }
    noise = Inverse(precision.llt());
    values = noise * sums;
    residue = std::max(0.0, residue - sums.dot(values));
    freedom -= static_cast<double>(size);
  }

  VectorXd values;
  MatrixXd noise;      // Their covariance, per variance of a run.
  double residue = 0;  // The sum of squares that they leave.
  double freedom = 0;
};

}  // namespace

class Surrogate::Prior {
 public:
  explicit Prior(const std::vector<double>& settings)
      : settings_(settings), dimensions_((settings.size() - kFirstMainAt) / 2) {}

  double Value(size_t setting) const { return std::exp(settings_[setting]); }

  MatrixXd Covariance(const std::vector<Place>& a, const std::vector<Place>& b) const {
    ArrayXXd sum = ArrayXXd::Zero(std::ssize(a), std::ssize(b));
    ArrayXXd joint = sum + 1;
    for (size_t dimension = 0; dimension < dimensions_; ++dimension) {
      const ArrayXXd likeness = Likeness(a, b, dimension);
      sum += Value(kFirstMainAt + dimension) * likeness;
      joint *= likeness;
    }
    return sum + Value(kJointAt) * joint + Value(kOwnAt) * (joint == 1).cast<double>();
  }

  // Of the negative logarithm of the posterior, times two.
  std::vector<double> Gradient(const std::vector<Place>& places, const Estimates& data) const {
    const double noise = Value(kNoiseAt);
    const MatrixXd inverse = Inverse((Covariance(places, places) + noise * data.noise).llt());
    const VectorXd weights = inverse * data.values;
    const ArrayXXd misfit = MatrixXd(inverse - weights * weights.transpose()).array();
    std::vector<ArrayXXd> likenesses;
    ArrayXXd joint = Value(kJointAt) * misfit;
    for (size_t dimension = 0; dimension < dimensions_; ++dimension)
      joint *= likenesses.emplace_back(Likeness(places, places, dimension));
    std::vector<double> gradient(settings_.size());
    gradient[kNoiseAt] =
        noise * (misfit * data.noise.array()).sum() + data.freedom - data.residue / noise;
    gradient[kOwnAt] = Value(kOwnAt) * misfit.matrix().trace();
    gradient[kJointAt] = joint.sum();
    for (size_t dimension = 0; dimension < dimensions_; ++dimension) {
      const ArrayXXd main = Value(kFirstMainAt + dimension) * misfit * likenesses[dimension];
      gradient[kFirstMainAt + dimension] = main.sum();
      gradient[kFirstMainAt + dimensions_ + dimension] =
          ((main + joint) * (1 - likenesses[dimension])).sum();
    }
    for (size_t setting = 0; setting < gradient.size(); ++setting) {
      const auto [usual, spread] = ExpectationAt(setting, dimensions_);
      gradient[setting] += 2 * (settings_[setting] - std::log(usual)) / (spread * spread);
    }
    return gradient;
  }

 private:
  // From 1 for equal levels towards 0 for distant ones: the rational quadratic kernel.
  ArrayXXd Likeness(const std::vector<Place>& a, const std::vector<Place>& b,
                    size_t dimension) const {
    const double length = Value(kFirstMainAt + dimensions_ + dimension);
    Eigen::ArrayXd xs(std::ssize(a));
    Eigen::ArrayXd kinds(std::ssize(a));
    for (Index row = 0; row < xs.size(); ++row) {
      xs[row] = a[row][dimension].x;
      kinds[row] = a[row][dimension].kind;
    }
    ArrayXXd likeness(xs.size(), std::ssize(b));
    for (Index column = 0; column < likeness.cols(); ++column) {
      const auto [x, kind] = b[column][dimension];
      likeness.col(column) =
          length / (length + (xs - x).square() + (kinds - kind).abs().min(kBetweenKinds));
    }
    return likeness;
  }

  const std::vector<double>& settings_;
  size_t dimensions_;
};

Belief::Belief(std::vector<double> means, std::vector<double> covariance)
    : means_(std::move(means)), covariance_(std::move(covariance)) {
  // Rounding can leave the covariance a little short of positive.
  MatrixXd padded = AsMatrix(covariance_, size(), size());
  padded.diagonal().array() += 1e-9 * (1 + padded.diagonal().maxCoeff());
  root_ = Flattened(padded.llt().matrixL());
}

double Belief::Doubt(size_t a, size_t b) const {
  const auto at = [this](size_t row, size_t column) { return covariance_[row * size() + column]; };
  return std::sqrt(std::max(1e-18, at(a, a) + at(b, b) - 2 * at(a, b)));
}

double Belief::Lag(size_t place, size_t other) const {
  return (means_[place] - means_[other]) / Doubt(place, other);
}

std::vector<double> Belief::Draw(Random& random) const {
  std::vector<double> drawn = means_;
  for (size_t column = 0; column < size(); ++column) {
    const double normal = DrawNormal(random);
    const double* root = &root_[column * size()];
    for (size_t row = column; row < size(); ++row) drawn[row] += normal * root[row];
  }
  return drawn;
}

Surrogate::Surrogate(size_t dimensions) : settings_(kFirstMainAt + 2 * dimensions) {
  for (size_t setting = 0; setting < settings_.size(); ++setting)
    settings_[setting] = std::log(ExpectationAt(setting, dimensions).usual);
}

void Surrogate::Fit(const std::vector<Place>& places, const std::vector<BlockLosses>& blocks,
                    int steps) {
  constexpr Index kUnseen = -1;
  std::vector<Index> rows(places.size(), kUnseen);
  seen_.clear();
  for (const BlockLosses& block : blocks) {
    for (const Loss& each : block) {
      if (rows[each.configuration] != kUnseen) continue;
      rows[each.configuration] = std::ssize(seen_);
      seen_.push_back(places[each.configuration]);
    }
  }
  const Estimates data(blocks, rows, std::ssize(seen_));
  const Prior prior(settings_);
  // Resilient propagation (Riedmiller and Braun 1993): a step grows while its direction holds.
  std::vector<double> moves(settings_.size());
  for (int step = 0; step < steps && !seen_.empty(); ++step) {
    constexpr double kFirstMove = 0.3;
    const std::vector<double> gradient = prior.Gradient(seen_, data);
    for (size_t setting = 0; setting < settings_.size(); ++setting) {
      double& move = moves[setting];
      const double length =
          step == 0 ? kFirstMove : std::abs(move) * (move * gradient[setting] < 0 ? 1.2 : 0.5);
      move = gradient[setting] > 0 ? -length : length;
      const auto [usual, spread] = ExpectationAt(setting, places[0].size());
      settings_[setting] =
          std::clamp(settings_[setting] + move, std::log(usual) - kFarthestSpreads * spread,
                     std::log(usual) + kFarthestSpreads * spread);
    }
  }
  const Eigen::LLT<MatrixXd> root(prior.Covariance(seen_, seen_) +
                                  prior.Value(kNoiseAt) * data.noise);
  root_ = Flattened(root.matrixL());
  weights_ = Flattened(root.solve(data.values));
}

std::vector<double> Surrogate::Means(const std::vector<Place>& places) const {
  return Flattened(Prior(settings_).Covariance(places, seen_) *
                   AsMatrix(weights_, seen_.size(), 1));
}

Belief Surrogate::Predict(const std::vector<Place>& places) const {
  const Prior prior(settings_);
  MatrixXd links = prior.Covariance(seen_, places);
  std::vector<double> means = Flattened(links.transpose() * AsMatrix(weights_, seen_.size(), 1));
  AsMatrix(root_, seen_.size(), seen_.size()).triangularView<Eigen::Lower>().solveInPlace(links);
  return {std::move(means),
          Flattened(prior.Covariance(places, places) - links.transpose() * links)};
}

}  // namespace flowgrid

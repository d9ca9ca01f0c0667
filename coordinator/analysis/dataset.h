// Observations in long format, as the statistical tests take them.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace flowgrid {

inline bool AreTied(double a, double b, double rounding) {
  return std::abs(a - b) <= rounding + 2e-14 * std::max(std::abs(a), std::abs(b));
}

// Every level occurs.
struct Factor {
  int size() const { return static_cast<int>(levels.size()); }

  std::string name;
  std::vector<std::string> levels;
  std::vector<int> codes;  // The level of each observation.
};

// A factor from codes into `levels`, of which those that do not occur are dropped.
Factor MakeFactor(std::string name, const std::vector<std::string>& levels, std::vector<int> codes);

// The combinations that occur, as one factor.
Factor Crossed(const std::vector<Factor>& factors);

struct Contest;

struct Dataset {
  // Whether two values are the same but for rounding.
  bool Ties(double a, double b) const { return AreTied(a, b, rounding); }
  // A mean or a difference that is smaller than this is 0 but for rounding.
  double Resolution() const;

  std::string response;
  std::vector<double> values;  // In the order in which they were made. Lower is better.
  std::vector<Factor> factors;
  std::optional<Factor> block;
  std::string problem = {};             // What the observations of an experiment solve.
  std::vector<std::string> notes = {};  // What was left out or averaged.
  std::vector<std::string> group = {};  // Its level of each key that splits the data.
  double rounding = 0;                  // Of each value, beyond that of its own last digits.
  // For the paired comparisons, where more is known than the observations show. See ContestOf.
  std::shared_ptr<const Contest> contest = nullptr;
  // The observations that lack a value: their level of each factor, and then of the block.
  std::vector<std::vector<std::string>> lost = {};
};

// Which observations to take. The names are columns of a file, or keys of an experiment.
struct DatasetRequest {
  // For an experiment, by default, what varies if it calibrates one algorithm, or else the variant.
  std::vector<std::string> factors = {};
  std::string block = {};            // For an experiment, by default the instance; "none" is none.
  std::string response = {};         // For an experiment: rpd, rdi, value, cpu_ms or gap.
  std::vector<std::string> by = {};  // Each combination of their levels has a dataset.
  bool pool = false;  // Otherwise only the problems that the factors tell apart share a dataset.
};

}  // namespace flowgrid

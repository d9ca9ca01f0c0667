// What the results of one instance and problem are held against, and what that comparison shows.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/references/best_known.h"
#include "common/shop/problem.h"

namespace flowgrid {

// Only an instance and problem with a result has one.
struct Yardstick {
  std::string instance;
  int jobs = 0;
  Problem problem;
  double best_found = 0;
  double lower_bound = 0;
  std::optional<double> reference = {};
  std::optional<BestKnown> known = {};
};

using Yardsticks = std::vector<const Yardstick*>;

// Whole sentences, at most a few for each problem, on the reference values that are impossible or
// implausible.
std::vector<std::string> DoubtsAboutReferences(const Yardsticks& yardsticks);

// A line for each result that is below a built-in best-known value, with new records first. A long
// list is cut short.
std::vector<std::string> RecordNotices(const Yardsticks& yardsticks);

}  // namespace flowgrid

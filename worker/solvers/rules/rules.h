// The twelve constructive rules of Jungwattanakit et al., section 4.1, and their Algorithm 2.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/rules/operating_times.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

struct Rule {
  const char* name;
  bool dispatching;  // The paper's Group I; the others are Group II.
  const char* summary;
  const char* source;
  // The orders to choose from. For NEH, the order in which to insert.
  std::vector<Sequence> (*orders)(const SolverContext& context, const OperatingTimes& times);
};

const std::vector<Rule>& Rules();
const Rule& RuleNamed(std::string_view name);

// The best schedule of the rule over the given representatives; the first among equals.
Candidate ApplyRule(SolverContext& context, const Rule& rule,
                    const std::vector<OperatingTimes>& representatives);

// The jobs by increasing key, and by number among equals.
Sequence OrderBy(int jobs, const std::function<double(int)>& key);

// Johnson's (1954) order for two machines: the jobs that are shorter on the first by increasing
// time there, then the others by decreasing time on the second. Each of the two times is a sum
// over the stages, with the given weight for each.
Sequence JohnsonOrder(const OperatingTimes& times, const std::function<double(int)>& first_weight,
                      const std::function<double(int)>& second_weight);

}  // namespace flowgrid

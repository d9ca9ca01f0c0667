// What the results of a race come to. It depends on them alone, and not on how they were chosen.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "coordinator/analysis/difference.h"
#include "coordinator/tuning/evidence.h"

namespace flowgrid {

// What moving one parameter away from the winner's level costs, by the model. In points of RPD.
struct Influence {
  size_t dimension = 0;
  ParamValue worst_level;
  double cost = 0;
  double low = 0;  // A 95% interval.
  double high = 0;
};

struct RaceVerdict {
  // None if every configuration has crashed, or none has run.
  std::optional<size_t> winner;
  // Those that neither the model nor a paired test puts behind it, the most promising first.
  std::vector<size_t> ties = {};
  // By configuration: its estimated RPD less the winner's.
  std::vector<double> estimates = {};
  // Of the parameters that count for the winner, the dearest first.
  std::vector<Influence> influences = {};
};

// `winner` is given if it was declared before.
RaceVerdict JudgeRace(const Space& space, const Evidence& evidence,
                      std::optional<size_t> winner = {});

// The RPD of `a` less that of `b`, on the blocks where both are done.
Difference CompareInRace(const Evidence& evidence, size_t a, size_t b);

}  // namespace flowgrid

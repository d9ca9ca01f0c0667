// What the results of a race come to. It depends on them alone, and not on how they were chosen.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "coordinator/analysis/difference.h"
#include "coordinator/tuning/course.h"
#include "coordinator/tuning/evidence.h"

namespace flowgrid {

// What moving one parameter away from the winner's level costs, by the model.
struct Influence {
  size_t dimension = 0;
  ParamValue worst_level;
  double cost = 0;
  double low = 0;  // The range that the results allow.
  double high = 0;
};

struct RaceVerdict {
  // None if every configuration has crashed, or none has run.
  std::optional<size_t> winner;
  // Those that neither the model nor a paired test puts behind it. The most promising come first,
  // and those that hardly met the winner come last.
  std::vector<size_t> ties = {};
  // By configuration: its estimated RPD less the winner's.
  std::vector<double> estimates = {};
  // Of the parameters that count for the winner and have another level that does not crash, the
  // dearest first.
  std::vector<Influence> influences = {};
};

std::optional<size_t> FindWinner(const Evidence& evidence);

// `winner` is given if it was declared before.
RaceVerdict JudgeRace(const Space& space, const Course& course, const Evidence& evidence,
                      std::optional<size_t> winner = {});

// The excess of `a` less that of `b`, on the blocks where both are done. The seeds and problems of
// an instance are not independent, so each instance is one pair, unless the course has no other.
Difference CompareInRace(const Course& course, const Evidence& evidence, size_t a, size_t b);

}  // namespace flowgrid

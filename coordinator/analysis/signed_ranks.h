// Ranks, Wilcoxon's signed-rank test of one pair, and Holm's correction.
#pragma once

#include <vector>

namespace flowgrid {

struct MeanRanks {
  std::vector<double> ranks;  // Equal values share the mean of theirs.
  double ties = 0;            // The sum of t^3 - t over the groups of t equal values.
};

MeanRanks Rank(const std::vector<double>& values);

struct SignedRanks {
  double positive = 0;  // The sums of the ranks.
  double negative = 0;
  // Two-sided, as SciPy computes it: exact for up to 50 differences without ties or zeros, and for
  // up to 13 with. Otherwise it is the normal approximation with a tie correction.
  double p = 1;
  // The same, but also exact if no more than 13 differences are left without the zeros. There the
  // approximation would call four wins among any number of ties significant.
  double strict_p = 1;
};

// Zero differences are dropped.
SignedRanks TestSignedRanks(std::vector<double> differences);

// The least two-sided p-value that so many pairs can give.
double LeastP(int pairs);
// How many pairs it takes to reach a p-value below `alpha`.
int PairsNeeded(double alpha);

std::vector<double> CorrectedByHolm(const std::vector<double>& p);

}  // namespace flowgrid

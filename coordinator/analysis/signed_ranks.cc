#include "coordinator/analysis/signed_ranks.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "coordinator/analysis/distributions.h"

namespace flowgrid {
namespace {

// The chance that random signs give a positive rank sum of at most `statistic`.
double ExactLowerTail(const std::vector<double>& ranks, double statistic) {
  std::vector<double> chance(std::lround(2 * statistic) + 1);  // By twice the sum.
  chance[0] = 1;
  for (const double rank : ranks) {
    const int64_t step = std::lround(2 * rank);
    for (int64_t sum = std::ssize(chance) - 1; sum >= 0; --sum)
      chance[sum] = (chance[sum] + (sum >= step ? chance[sum - step] : 0)) / 2;
  }
  return std::accumulate(chance.begin(), chance.end(), 0.0);
}

}  // namespace

MeanRanks Rank(const std::vector<double>& values) {
  std::vector<size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&values](size_t index) { return values[index]; });
  MeanRanks ranking{std::vector<double>(values.size())};
  for (size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && values[order[end]] == values[order[first]]) ++end;
    for (size_t i = first; i < end; ++i)
      ranking.ranks[order[i]] = static_cast<double>(first + end + 1) / 2;
    ranking.ties += std::pow(end - first, 3) - static_cast<double>(end - first);
  }
  return ranking;
}

SignedRanks TestSignedRanks(std::vector<double> differences) {
  constexpr size_t kExactIfPlain = 50;
  constexpr size_t kExactWithTies = 13;
  const size_t pairs = differences.size();
  std::erase(differences, 0.0);
  SignedRanks test;
  if (differences.empty()) return test;
  std::vector<double> sizes(differences.size());
  std::ranges::transform(differences, sizes.begin(),
                         [](double difference) { return std::abs(difference); });
  const MeanRanks ranking = Rank(sizes);
  for (size_t i = 0; i < sizes.size(); ++i)
    (differences[i] > 0 ? test.positive : test.negative) += ranking.ranks[i];
  const auto n = static_cast<double>(sizes.size());
  const double statistic = std::min(test.positive, test.negative);
  const auto p_if = [&](bool exact) {
    const double deviation = std::sqrt((n * (n + 1) * (2 * n + 1) - ranking.ties / 2) / 24);
    return std::min(1.0, 2 * (exact ? ExactLowerTail(ranking.ranks, statistic)
                                    : NormalTail((n * (n + 1) / 4 - statistic) / deviation)));
  };
  const bool plain = ranking.ties == 0 && sizes.size() == pairs;
  test.p = p_if(pairs <= (plain ? kExactIfPlain : kExactWithTies));
  test.strict_p = sizes.size() <= kExactWithTies ? p_if(true) : test.p;
  return test;
}

double LeastP(int pairs) { return std::min(1.0, std::ldexp(2.0, -pairs)); }

int PairsNeeded(double alpha) {
  int pairs = 1;
  while (LeastP(pairs) >= alpha) ++pairs;
  return pairs;
}

std::vector<double> CorrectedByHolm(const std::vector<double>& p) {
  std::vector<size_t> order(p.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&p](size_t index) { return p[index]; });
  std::vector<double> corrected(p.size());
  double highest = 0;
  for (size_t i = 0; i < order.size(); ++i) {
    highest = std::max(highest, static_cast<double>(order.size() - i) * p[order[i]]);
    corrected[order[i]] = std::min(1.0, highest);
  }
  return corrected;
}

}  // namespace flowgrid

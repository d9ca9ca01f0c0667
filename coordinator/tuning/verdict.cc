#include "coordinator/tuning/verdict.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "coordinator/tuning/judge.h"

namespace flowgrid {
namespace {

constexpr double kRaceAlpha = 0.05;
constexpr double kRaceRounding = 1e-9;
// The winner must have run on so many blocks, or on half as many as any other has.
constexpr int kBlocksToWin = 6;
// With fewer pairs, a lack of difference says little.
constexpr int kPairsToTie = 4;
constexpr int kLevelsProfiled = 9;

// The excess of `a` less that of `b`, by block.
std::map<int64_t, double> LeadsByBlock(const Evidence& evidence, size_t a, size_t b) {
  std::map<int64_t, double> leads;
  for (const auto& [number, block] : evidence.blocks()) {
    if (!block.contains(a) || !block.contains(b) || !block.at(a) || !block.at(b)) continue;
    for (const Loss& each : evidence.ExcessesIn(block)) {
      if (each.configuration == a) leads[number] += each.loss;
      if (each.configuration == b) leads[number] -= each.loss;
    }
  }
  return leads;
}

std::vector<size_t> FindTies(const Course& course, const Evidence& evidence,
                             const std::vector<Lag>& lags, size_t winner) {
  const std::vector<int> crashes = evidence.Crashes();
  std::map<size_t, Difference> behind;
  for (size_t each = 0; each < crashes.size(); ++each) {
    if (each != winner && crashes[each] == 0 && evidence.runs()[each] > 0 &&
        lags[each].mean <= lags[each].margin)
      behind[each] = CompareInRace(course, evidence, each, winner);
  }
  std::vector<size_t> ties;
  for (const auto& [each, difference] : behind) {
    if (difference.mean <= 0 || difference.mean_p * static_cast<double>(behind.size()) > kRaceAlpha)
      ties.push_back(each);
  }
  std::ranges::stable_sort(ties, {}, [&](size_t each) {
    return std::pair(behind[each].pairs() < kPairsToTie, lags[each].mean);
  });
  return ties;
}

// Whether all configurations that came nearest to the level have crashed.
bool LevelCrashes(const Evidence& evidence, size_t dimension, const Coordinate& level) {
  const std::vector<int> crashes = evidence.Crashes();
  std::pair<double, bool> nearest(HUGE_VAL, false);
  for (size_t each = 0; each < crashes.size(); ++each) {
    const Coordinate& its = evidence.places()[each][dimension];
    if (its.kind == level.kind && crashes[each] + evidence.runs()[each] > 0)
      nearest = std::min(nearest, {std::abs(its.x - level.x), crashes[each] > 0});
  }
  return nearest.second;
}

std::optional<Influence> InfluenceOf(const Space& space, const Evidence& evidence,
                                     const Judge& judge, const Params& winner, size_t dimension) {
  const Dimension& moved = space.dimensions()[dimension];
  const int levels = moved.is_range() ? kLevelsProfiled : static_cast<int>(moved.levels.size());
  std::vector<Params> profile;
  std::vector<Place> places;
  for (int level = 0; level < levels; ++level) {
    const double share = moved.is_range() ? level / (levels - 1.0) : (level + 0.5) / levels;
    Params other = space.With(winner, dimension, share);
    Place place = space.PlaceOf(other);
    if (other == winner || LevelCrashes(evidence, dimension, place[dimension])) continue;
    profile.push_back(std::move(other));
    places.push_back(std::move(place));
  }
  if (profile.empty()) return std::nullopt;
  const std::vector<Lag> lags = judge.LagsBehind(space.PlaceOf(winner), places);
  const auto worst = std::ranges::max_element(lags, {}, &Lag::mean);
  return Influence{dimension, profile[worst - lags.begin()].at(moved.name),
                   judge.Points(worst->mean), judge.Points(worst->mean - worst->margin),
                   judge.Points(worst->mean + worst->margin)};
}

}  // namespace

Difference CompareInRace(const Course& course, const Evidence& evidence, size_t a, size_t b) {
  const bool by_block = course.HasOneInstance();
  std::map<size_t, std::vector<double>> pairs;
  for (const auto& [block, lead] : LeadsByBlock(evidence, a, b))
    pairs[by_block ? block : course.InstanceOf(block)].push_back(lead);
  std::vector<double> leads;
  for (const auto& [pair, each] : pairs) leads.push_back(Summarise(each, kRaceRounding).mean);
  return PairedDifference(leads, std::vector<double>(leads.size()), kRaceRounding, kRaceAlpha);
}

std::optional<size_t> FindWinner(const Evidence& evidence) {
  Surrogate surrogate(evidence.places()[0].size());
  surrogate.Fit(evidence.places(), evidence.ToLosses().blocks, kVerdictSteps);
  const std::vector<double> means = surrogate.Means(evidence.places());
  const std::vector<int> crashes = evidence.Crashes();
  int most = 0;
  for (size_t each = 0; each < crashes.size(); ++each)
    most = std::max(most, crashes[each] == 0 ? evidence.runs()[each] : 0);
  const int needed = std::clamp(most / 2, 1, kBlocksToWin);
  std::optional<size_t> winner;
  for (size_t each = 0; each < crashes.size(); ++each) {
    if (crashes[each] > 0 || evidence.runs()[each] < needed) continue;
    if (!winner || means[each] < means[*winner]) winner = each;
  }
  // The model's leaning is no reason to leave defaults that it has never seen beaten.
  if (winner && crashes[0] == 0) {
    const std::map<int64_t, double> leads = LeadsByBlock(evidence, *winner, 0);
    if (std::ssize(leads) >= needed &&
        std::ranges::all_of(leads, [](const auto& lead) { return lead.second == 0; }))
      return 0;
  }
  return winner;
}

RaceVerdict JudgeRace(const Space& space, const Course& course, const Evidence& evidence,
                      std::optional<size_t> winner) {
  if (!winner) winner = FindWinner(evidence);
  if (!winner) return {};
  const Judge judge(evidence);
  const std::vector<Lag> lags = judge.LagsBehind(evidence.places()[*winner], evidence.places());
  RaceVerdict verdict{winner, FindTies(course, evidence, lags, *winner)};
  for (const Lag& lag : lags) verdict.estimates.push_back(judge.Points(lag.mean));
  const Params& best = evidence.configurations()[*winner];
  for (size_t dimension = 0; dimension < space.dimensions().size(); ++dimension) {
    if (!space.Counts(best, space.dimensions()[dimension].name)) continue;
    if (const auto influence = InfluenceOf(space, evidence, judge, best, dimension))
      verdict.influences.push_back(*influence);
  }
  std::ranges::stable_sort(verdict.influences, std::greater(), &Influence::cost);
  return verdict;
}

}  // namespace flowgrid

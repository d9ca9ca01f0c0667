#include "coordinator/tuning/verdict.h"

#include <algorithm>
#include <cmath>

namespace flowgrid {
namespace {

constexpr int kVerdictSteps = 16;
constexpr double kNormal95 = 1.96;
// The winner must have run on so many blocks, or on half as many as any other has.
constexpr int kBlocksToWin = 6;
// With fewer blocks in common, a lack of difference says little.
constexpr int kBlocksToTie = 4;
constexpr int kLevelsProfiled = 9;

std::optional<size_t> FindWinner(const Evidence& evidence, const Belief& belief) {
  const std::vector<int> crashes = evidence.Crashes();
  int most = 0;
  for (size_t each = 0; each < crashes.size(); ++each)
    most = std::max(most, crashes[each] == 0 ? evidence.runs()[each] : 0);
  const int needed = std::clamp(most / 2, 1, kBlocksToWin);
  std::optional<size_t> winner;
  for (size_t each = 0; each < crashes.size(); ++each) {
    if (crashes[each] > 0 || evidence.runs()[each] < needed) continue;
    if (!winner || belief.mean(each) < belief.mean(*winner)) winner = each;
  }
  // The model's leaning is no reason to leave defaults that it has never seen beaten.
  if (winner && crashes[0] == 0 && evidence.runs()[0] >= needed) {
    const Difference lead = CompareInRace(evidence, *winner, 0);
    if (lead.pairs() >= needed && lead.ties == lead.pairs()) return 0;
  }
  return winner;
}

std::vector<size_t> FindTies(const Evidence& evidence, const Belief& belief, size_t winner) {
  const std::vector<int> crashes = evidence.Crashes();
  std::vector<size_t> ties;
  for (size_t each = 0; each < crashes.size(); ++each) {
    if (each == winner || crashes[each] > 0 || belief.Lag(each, winner) > kNormal95) continue;
    const Difference behind = CompareInRace(evidence, each, winner);
    if (behind.pairs() >= std::clamp(evidence.runs()[winner], 1, kBlocksToTie) &&
        behind.mean <= behind.margin.value_or(HUGE_VAL))
      ties.push_back(each);
  }
  std::ranges::stable_sort(ties, {}, [&belief](size_t each) { return belief.mean(each); });
  return ties;
}

Influence InfluenceOf(const Space& space, const Surrogate& surrogate,
                      const Evidence::Losses& losses, const Params& winner, size_t dimension) {
  const Dimension& moved = space.dimensions()[dimension];
  const int levels = moved.is_range() ? kLevelsProfiled : static_cast<int>(moved.levels.size());
  std::vector<Params> profile = {winner};
  for (int level = 0; level < levels; ++level) {
    const double share = moved.is_range() ? level / (levels - 1.0) : (level + 0.5) / levels;
    Params other = space.With(winner, dimension, share);
    if (std::ranges::count(profile, other) == 0) profile.push_back(std::move(other));
  }
  std::vector<Place> places(profile.size());
  std::ranges::transform(profile, places.begin(),
                         [&space](const Params& each) { return space.PlaceOf(each); });
  const Belief belief = surrogate.Predict(places);
  size_t worst = profile.size() - 1;
  for (size_t each = 1; each < profile.size(); ++each)
    worst = belief.mean(each) > belief.mean(worst) ? each : worst;
  const double loss = belief.mean(worst) - belief.mean(0);
  const double margin = kNormal95 * belief.Doubt(worst, 0);
  return {dimension, profile[worst].at(moved.name), losses.Excess(loss),
          losses.Excess(loss - margin), losses.Excess(loss + margin)};
}

}  // namespace

Difference CompareInRace(const Evidence& evidence, size_t a, size_t b) {
  std::vector<double> first;
  std::vector<double> second;
  for (const auto& [number, block] : evidence.blocks()) {
    if (!block.contains(a) || !block.contains(b) || !block.at(a) || !block.at(b)) continue;
    for (const Loss& each : ExcessesIn(block)) {
      if (each.configuration == a) first.push_back(each.loss);
      if (each.configuration == b) second.push_back(each.loss);
    }
  }
  return PairedDifference(first, second, /*rounding=*/1e-9, /*alpha=*/0.05);
}

RaceVerdict JudgeRace(const Space& space, const Evidence& evidence, std::optional<size_t> winner) {
  const Evidence::Losses losses = evidence.ToLosses();
  Surrogate surrogate(space.dimensions().size());
  surrogate.Fit(evidence.places(), losses.blocks, kVerdictSteps);
  const Belief belief = surrogate.Predict(evidence.places());
  if (!winner) winner = FindWinner(evidence, belief);
  if (!winner) return {};
  RaceVerdict verdict{winner, FindTies(evidence, belief, *winner)};
  for (size_t each = 0; each < belief.size(); ++each)
    verdict.estimates.push_back(losses.Excess(belief.mean(each) - belief.mean(*winner)));
  const Params& best = evidence.configurations()[*winner];
  for (size_t dimension = 0; dimension < space.dimensions().size(); ++dimension) {
    if (space.Counts(best, space.dimensions()[dimension].name))
      verdict.influences.push_back(InfluenceOf(space, surrogate, losses, best, dimension));
  }
  std::ranges::stable_sort(verdict.influences, std::greater(), &Influence::cost);
  return verdict;
}

}  // namespace flowgrid

#include "coordinator/tuning/scout.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace flowgrid {
namespace {

// The model is fitted again, and its prior adapted, when the results have grown by these factors.
constexpr double kGrowthToFit = 1.03;
constexpr double kGrowthToAdapt = 1.25;
constexpr int kFirstSteps = 12;
constexpr int kLaterSteps = 4;

// The candidates are the best of those that have run, the best of many near the elite, and some
// from anywhere.
constexpr size_t kVeterans = 90;
constexpr int kElite = 8;
constexpr int kNearDraws = 160;
constexpr size_t kNearKept = 50;
constexpr int kFarDraws = 60;
constexpr size_t kFarKept = 25;
constexpr double kLeastRadius = 0.03;
constexpr double kLargestRadius = 0.4;

constexpr size_t kDrawsPerEntrant = 4;
// A configuration has lost once it is so many standard deviations behind the leader.
constexpr double kLostLag = 3.5;

std::vector<size_t> RisingOrder(const std::vector<double>& values) {
  std::vector<size_t> order(values.size());
  for (size_t i = 0; i < order.size(); ++i) order[i] = i;
  std::ranges::stable_sort(order, {}, [&values](size_t i) { return values[i]; });
  return order;
}

}  // namespace

std::vector<Params> Scout::Newcomers(const std::vector<size_t>& ranking, Random& random) const {
  std::vector<Params> near;
  for (int draw = 0; draw < kNearDraws && !ranking.empty(); ++draw) {
    const size_t parent = ranking[random.Below(std::min<int>(kElite, ranking.size()))];
    const double radius = kLeastRadius * std::pow(kLargestRadius / kLeastRadius, random.Unit());
    near.push_back(space_.Near(evidence_.configurations()[parent], radius, random));
  }
  std::set<Params> seen;
  std::vector<Params> newcomers;
  const auto keep = [&](std::vector<Params> drawn, size_t count) {
    std::erase_if(drawn, [&](const Params& each) {
      return evidence_.Has(each) || !seen.insert(each).second;
    });
    std::vector<Place> places(drawn.size());
    std::ranges::transform(drawn, places.begin(),
                           [this](const Params& each) { return space_.PlaceOf(each); });
    std::vector<size_t> order = RisingOrder(surrogate_.Means(places));
    order.resize(std::min(count, order.size()));
    for (const size_t index : order) newcomers.push_back(std::move(drawn[index]));
  };
  keep(std::move(near), kNearKept);
  keep(space_.Spread(kFarDraws, random), kFarKept);
  return newcomers;
}

void Scout::Learn(bool with_newcomers, Random& random) {
  const auto results = static_cast<double>(evidence_.results());
  int steps = 0;
  if (results >= kGrowthToAdapt * static_cast<double>(adapted_at_)) {
    steps = adapted_at_ == 0 ? kFirstSteps : kLaterSteps;
    adapted_at_ = evidence_.results();
  }
  fitted_at_ = evidence_.results();
  surrogate_.Fit(evidence_.places(), evidence_.ToLosses().blocks, steps);

  std::vector<size_t> ranking = RisingOrder(surrogate_.Means(evidence_.places()));
  const std::vector<int> crashes = evidence_.Crashes();
  std::erase_if(ranking, [&crashes](size_t each) { return crashes[each] > 0; });
  ranking.resize(std::min(kVeterans, ranking.size()));
  candidates_ = with_newcomers ? Newcomers(ranking, random) : std::vector<Params>();
  for (const size_t each : ranking) candidates_.push_back(evidence_.configurations()[each]);
  std::vector<Place> places(candidates_.size());
  std::ranges::transform(candidates_, places.begin(),
                         [this](const Params& each) { return space_.PlaceOf(each); });
  belief_.reset();
  if (!places.empty()) belief_ = surrogate_.Predict(places);
}

std::optional<size_t> Scout::Leader(const std::vector<bool>& open) const {
  std::optional<size_t> leader;
  for (size_t i = 0; belief_ && i < open.size(); ++i) {
    if (open[i] && (!leader || belief_->mean(i) < belief_->mean(*leader))) leader = i;
  }
  return leader;
}

std::vector<Params> Scout::Choose(const Wish& wish, Random& random) {
  if (!belief_ ||
      static_cast<double>(evidence_.results()) >= kGrowthToFit * static_cast<double>(fitted_at_))
    Learn(wish.newcomers > 0, random);
  std::vector<bool> known(candidates_.size());
  for (size_t i = 0; i < known.size(); ++i) known[i] = evidence_.Has(candidates_[i]);
  const std::optional<size_t> leader = Leader(known);
  if (!belief_) return {};
  std::vector<size_t> open;
  size_t contenders = 0;
  for (size_t i = 0; i < candidates_.size(); ++i) {
    if ((leader && belief_->Lag(i, *leader) > kLostLag) || (!known[i] && wish.newcomers == 0))
      continue;
    ++contenders;
    if (wish.may_run(candidates_[i])) open.push_back(i);
  }
  if (contenders < 2) return {};

  std::vector<size_t> chosen;
  size_t newcomers = 0;
  for (size_t draw = 0; draw < kDrawsPerEntrant * wish.entrants || chosen.size() < 2; ++draw) {
    // A round needs two entrants, even if one is best in every draw.
    const bool needs_a_rival = draw >= kDrawsPerEntrant * wish.entrants;
    std::erase_if(open, [&](size_t i) {
      const bool is_chosen = std::ranges::count(chosen, i) > 0;
      return is_chosen ? needs_a_rival : !known[i] && newcomers == wish.newcomers;
    });
    if (open.empty() || chosen.size() == wish.entrants) break;
    const std::vector<double> losses = belief_->Draw(random);
    const size_t best = std::ranges::min(open, {}, [&losses](size_t i) { return losses[i]; });
    if (std::ranges::count(chosen, best) > 0) continue;
    chosen.push_back(best);
    newcomers += known[best] ? 0 : 1;
  }
  std::vector<Params> entrants(chosen.size());
  std::ranges::transform(chosen, entrants.begin(), [this](size_t i) { return candidates_[i]; });
  return entrants;
}

}  // namespace flowgrid

#include "worker/solvers/beam/layer_rule.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "worker/solvers/beam/layer.h"
#include "worker/solvers/portable_math.h"

namespace flowgrid {
namespace {

constexpr double kLane = 65535;
// The setups of a good order, as a share of the mean setup.
constexpr double kGoodSetups = 0.6;
// The most that `to_come` may add to a load.
constexpr double kMostToCome = 0x1p29;

uint16_t ToLane(double value) { return static_cast<uint16_t>(std::clamp(value + 0.5, 0.0, kLane)); }

}  // namespace

LayerRule::LayerRule(const ScaledLine& line, Objective objective, const Guide& guide,
                     const SetupPrices& prices, const Sequence& open, bool first_end,
                     TardinessOutlook* outlook)
    : line_(line),
      sums_costs_(!PartsOf(objective).makespan),
      outlook_(outlook),
      guide_(guide),
      prices_(prices),
      first_end_(first_end),
      sizes_(line.jobs()),
      shares_(line.machines()),
      weights_(line.machines()),
      to_come_(line.machines()),
      charges_(line.jobs()) {
  const int machines = line.machines();
  std::vector<float> lengths(line.jobs());
  for (const int job : open) {
    const double work = std::accumulate(line.Processing(job), line.Processing(job) + machines, 0);
    sizes_[job] = static_cast<float>(work / machines - line.mean_processing());
    lengths[job] = sizes_[job] + prices.entering(job, false) + prices.leaving(job, false);
    if (sums_costs_ && outlook == nullptr) shortest_first_.push_back({lengths[job], job});
  }
  std::ranges::sort(shortest_first_);
  if (outlook != nullptr) outlook->StartPass(guide, lengths);

  // With this gain, the squares of all machines together fit a lane.
  const double room = kLane / std::sqrt(machines);
  const double wide = line.mean_processing() + line.spread() * PortableExp(guide[kWideGap]);
  rule_.machines = machines;
  rule_.wide_gap = static_cast<uint16_t>(std::clamp(wide, 1.0, std::min(room, kLane / 2)));
  rule_.gap_gain = static_cast<uint16_t>(room / rule_.wide_gap);
  rule_.weights = weights_.data();
  rule_.to_come = to_come_.data();
}

void LayerRule::WeighMachines(int left, const int32_t* loads) {
  const int machines = line_.machines();
  const double ramp = first_end_ || sums_costs_
                          ? std::max(0.0, line_.mean_processing() + guide_[kRamp] * line_.spread())
                          : 0;
  const double softness = line_.spread() * std::sqrt(left) *
                          PortableExp(guide_[kSoftness] + (first_end_ ? guide_[kEndSoftness] : 0));
  const double slope = guide_[kSlope] + guide_[kSlopeDrift] * (0.5 - 1.0 * left / line_.jobs());
  for (int i = 0; i < machines; ++i) {
    const double to_come =
        (machines - 1 - i) * ramp + (left - 1) * kGoodSetups * line_.mean_setup(i);
    to_come_[i] = static_cast<int32_t>(std::min(to_come, kMostToCome));
    const double place = machines > 1 ? 2.0 * i / (machines - 1) - 1 : 0;
    shares_[i] = (loads[i] + to_come_[i]) / softness + (slope + guide_[kCurve] * place) * place;
  }
  const double top = std::ranges::max(shares_);
  double sum = 0;
  for (double& share : shares_) sum += share = PortableExp(share - top);
  for (double& share : shares_) share /= sum;
}

void LayerRule::ChargeJobs(const JobLanes& lanes, int left, const uint64_t* placed) {
  const auto per_price = static_cast<float>(guide_[kPrices]);
  const auto per_size = static_cast<float>(guide_[kSize]);
  for (const int job : lanes.jobs()) {
    charges_[job] = -per_price * (prices_.entering(job, false) + prices_.leaving(job, false)) -
                    per_size * sizes_[job];
  }
  const auto per_overtaking = static_cast<float>(guide_[kShortFirst] / left);
  float shorter = 0;
  float their_length = 0;
  for (const auto& [length, job] : shortest_first_) {
    charges_[job] += per_overtaking * (shorter * length - their_length);
    if (HasJob(placed, job)) continue;
    shorter += 1;
    their_length += length;
  }
}

void LayerRule::Set(const JobLanes& lanes, int left, const int32_t* free, const int32_t* loads,
                    const NodeSums& sums, const uint64_t* placed, const uint64_t* closed) {
  WeighMachines(left, loads);
  ChargeJobs(lanes, left, placed);
  if (outlook_ != nullptr) outlook_->Set(free[rule_.machines - 1], left, placed);

  // The terms, in units of time.
  const double later = left - 1;
  const double trust = later / (later + PortableExp(guide_[kFade]));
  const double log_left = PortableLog(left / 10.0);
  const double bound =
      sums_costs_ ? 0 : PortableExp(std::min(0.0, guide_[kBound] - guide_[kBoundDecay] * log_left));
  const double waste =
      sums_costs_ ? PortableExp(guide_[kWaste] + guide_[kWasteGrowth] * log_left) * later / left
                  : 1 - bound;
  const double end = sums_costs_ ? (1 + std::max(0.0, guide_[kLastEnd]) * trust) / left : 0;
  const double gaps = trust * PortableExp(guide_[kGaps] + (first_end_ ? guide_[kEndGaps] : 0)) *
                      (kLane + 1) /
                      (1.0 * rule_.gap_gain * rule_.gap_gain * rule_.wide_gap * rule_.machines);

  // Scores are magnified as far as the factors stay below 1, and fair children fit a lane. The
  // first job of an end, and one that waits for its release, can waste any time on every machine.
  const bool opening =
      left == line_.jobs() || free[rule_.machines - 1] == 0 || !line_.release().empty();
  const double fair_waste = opening ? kLane : 4 * line_.longest_step();
  const double gain = 1 / std::max({waste * std::ranges::max(shares_), bound, end, gaps,
                                    (waste + bound) * fair_waste / kLane, 1.0 / 64});
  int64_t weighted = 0;
  int32_t largest = 0;
  for (int i = 0; i < rule_.machines; ++i) {
    weights_[i] = ToLane(kLane * gain * waste * shares_[i]);
    weighted += int64_t{weights_[i]} * loads[i];
    largest = std::max(largest, loads[i] + to_come_[i]);
  }
  rule_.bound_factor = ToLane(kLane * gain * bound);
  rule_.end_factor = ToLane(kLane * gain * end);
  rule_.gap_factor = ToLane(kLane * gain * gaps);
  best_costs_ = sums.costs;
  per_cost_ = sums_costs_ ? gain / (outlook_ != nullptr ? outlook_->pressure() : left) : 0;
  per_last_end_ = gain * end;
  per_charge_ = gain * trust;
  // The best node scores 0, which keeps all scores small.
  zero_ = 0;
  zero_ = -OwnScore(sums, free[rule_.machines - 1], placed) -
          ((weighted + int64_t{rule_.bound_factor} * largest) >> 16);

  SetHandicaps(lanes, closed);
}

void LayerRule::SetHandicaps(const JobLanes& lanes, const uint64_t* closed) {
  const auto per_leaving = static_cast<float>(guide_[kLeaving]);
  // Charges count for nothing with the last job, and then neither does its regret.
  const auto per_regret = static_cast<float>(per_charge_ > 0 ? per_cost_ / per_charge_ : 0);
  lane_costs_.clear();
  for (const int job : lanes.jobs()) {
    float cost = charges_[job] + per_leaving * prices_.leaving(job, line_.backwards());
    if (outlook_ != nullptr) cost += per_regret * outlook_->regret(job);
    lane_costs_.push_back(HasJob(closed, job) ? HUGE_VALF : cost);
  }
  const float least = std::ranges::min(lane_costs_);
  handicaps_.assign(lanes.size(), UINT16_MAX);
  for (size_t lane = 0; lane < lane_costs_.size(); ++lane)
    handicaps_[lane] = lane_costs_[lane] == HUGE_VALF
                           ? UINT16_MAX
                           : ToLane(per_charge_ * (lane_costs_[lane] - least));
  rule_.lanes = static_cast<int>(lanes.jobs().size());
  rule_.processing = lanes.processing();
  rule_.handicaps = handicaps_.data();
}

}  // namespace flowgrid

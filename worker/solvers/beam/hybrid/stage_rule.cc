#include "worker/solvers/beam/hybrid/stage_rule.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "worker/solvers/beam/layer.h"
#include "worker/solvers/portable_math.h"

namespace flowgrid {
namespace {

// Scores are whole numbers, and so many of them make a unit of time.
constexpr double kScoresPerUnit = 4096;
// The setups of a good plan, as a share of the mean setup.
constexpr double kGoodPlanSetups = 0.4;

}  // namespace

StageRule::StageRule(const FloatShop& shop, const Problem& problem, const Guide& guide,
                     TardinessOutlook* outlook)
    : shop_(shop),
      problem_(problem),
      sums_costs_(!problem.parts().makespan),
      outlook_(outlook),
      guide_(guide),
      stages_(shop.DispatchStages()),
      rule_(shop.Rule()),
      loads_(shop.stages()),
      shares_(shop.stages()),
      sizes_(shop.jobs()),
      prices_(shop.jobs()),
      shortest_first_(shop.jobs()),
      charges_(shop.jobs()),
      handicaps_(shop.stride()) {
  if (problem.parts().job_cost == JobCost::kTardy) {
    // A late job outweighs everything else long before lambda reaches 0.
    constexpr double kMostUnits = 10;
    const double units = (1 - problem.lambda) / std::max(1e-300, problem.lambda * shop.unit());
    rule_.tardy_weight = static_cast<float>(kScoresPerUnit * std::min(units, kMostUnits));
  }
  rule_.stages = stages_.data();
  rule_.handicaps = handicaps_.data();
  const float* available = shop.available().data();
  for (int s = 0; s < shop.stages(); ++s) {
    const DispatchStage& stage = stages_[s];
    double load = std::accumulate(available, available + stage.machines, 0.0);
    for (int job = 0; job < shop.jobs(); ++job) load += std::max(0.0F, stage.work[job]);
    loads_[s] = load / stage.machines;
    available += stage.machines;
  }
  WeighStages(shop.jobs(), std::vector<float>(shop.stages()).data());
  const double top = std::ranges::max(shares_);
  for (int s = 0; s < shop.stages(); ++s) {
    DispatchStage& stage = stages_[s];
    stage.thrift = static_cast<float>(PortableExp(guide[kThrift]) * std::sqrt(shares_[s] / top));
    stage.patience = static_cast<float>(guide[kPatience] * std::sqrt(shares_[s] / top));
    stage.wide_gap =
        static_cast<float>(shop.mean_work(s) + shop.mean_setup(s) + PortableExp(guide[kWideGap]));
    const auto share = static_cast<float>(shares_[s] / stage.machines);
    for (int job = 0; job < shop.jobs(); ++job) {
      sizes_[job] += share * std::max(0.0F, stage.work[job]);
      prices_[job] += share * shop.price(s, job);
    }
  }
  std::iota(shortest_first_.begin(), shortest_first_.end(), 0);
  std::ranges::sort(shortest_first_, {},
                    [this](int job) { return std::pair(sizes_[job] + prices_[job], job); });
}

std::vector<float> StageRule::Lengths() const {
  std::vector<float> lengths(sizes_.size());
  std::ranges::transform(sizes_, prices_, lengths.begin(), std::plus());
  return lengths;
}

void StageRule::WeighStages(int left, const float* waste) {
  const int stages = shop_.stages();
  const double softness = std::sqrt(left) * PortableExp(guide_[kSoftness]);
  const double slope = guide_[kSlope] + guide_[kSlopeDrift] * (0.5 - 1.0 * left / shop_.jobs());
  double later_stages = 0;
  for (int s = stages - 1; s >= 0; --s) {
    const double setups = (left - 1) * kGoodPlanSetups * shop_.mean_setup(s);
    const double load = loads_[s] + (waste[s] + setups) * stages_[s].per_machine + later_stages;
    const double place = stages > 1 ? 2.0 * s / (stages - 1) - 1 : 0;
    shares_[s] = load / softness + (slope + guide_[kCurve] * place) * place;
    later_stages += std::max(0.0, shop_.mean_work(s) + guide_[kRamp]);
  }
  const double top = std::ranges::max(shares_);
  double sum = 0;
  for (double& share : shares_) sum += share = PortableExp(share - top);
  for (double& share : shares_) share /= sum;
}

void StageRule::ChargeJobs(int left, const uint64_t* placed) {
  const auto per_overtaking = static_cast<float>(guide_[kShortFirst] / left);
  float shorter = 0;
  float their_length = 0;
  for (const int job : shortest_first_) {
    const float length = sizes_[job] + prices_[job];
    charges_[job] =
        per_overtaking * (shorter * length - their_length) -
        static_cast<float>(2 * guide_[kPrices] * prices_[job] + guide_[kSize] * sizes_[job]);
    if (HasJob(placed, job)) continue;
    shorter += 1;
    their_length += length;
  }
}

void StageRule::CreditUrgency(int left, float now) {
  const auto most = static_cast<float>(guide_[kUrgency] * rule_.tardy_weight / kScoresPerUnit);
  const auto reach = static_cast<float>(PortableExp(guide_[kUrgencyReach]) * std::sqrt(left));
  for (int job = 0; job < shop_.jobs(); ++job)
    charges_[job] -= most / (1 + std::abs(rule_.due[job] - now - sizes_[job]) / reach);
}

void StageRule::Set(int left, const float* waste, const DispatchSums& sums,
                    const uint64_t* placed) {
  WeighStages(left, waste);
  ChargeJobs(left, placed);
  if (rule_.tardy_weight > 0) CreditUrgency(left, sums.latest);
  if (outlook_ != nullptr) outlook_->SetByCount(left, placed);

  const double later = left - 1;
  const double trust = later / (later + PortableExp(guide_[kFade]));
  const double per_waste =
      PortableExp(guide_[kWaste] + guide_[kWasteGrowth] * PortableLog(left / 10.0)) * later / left;
  const double gaps = trust * PortableExp(guide_[kGaps]);
  for (int s = 0; s < shop_.stages(); ++s) {
    DispatchStage& stage = stages_[s];
    stage.weight = static_cast<float>(kScoresPerUnit * per_waste * shares_[s] / stage.machines);
    stage.gap_weight =
        s > 0 ? static_cast<float>(kScoresPerUnit * gaps * shares_[s] / stage.wide_gap) : 0;
  }
  per_cost_ =
      sums_costs_ ? kScoresPerUnit / (outlook_ != nullptr ? outlook_->pressure() : left) : 0;
  per_charge_ = kScoresPerUnit * trust;
  rule_.end_weight =
      static_cast<float>(kScoresPerUnit * (1 + std::max(0.0, guide_[kLastEnd]) * trust) / left);
  for (int job = 0; job < shop_.jobs(); ++job) {
    const double regret = outlook_ != nullptr ? outlook_->regret(job) : 0;
    handicaps_[job] = static_cast<float>(per_charge_ * charges_[job] + per_cost_ * regret);
  }
  // The children of the best node score about 0, which keeps all scores small.
  zero_ = Sum(waste, sums) + rule_.end_weight * sums.latest;
}

double StageRule::Sum(const float* waste, const DispatchSums& sums) const {
  double sum =
      per_cost_ * sums.costs + per_charge_ * sums.charges + double{rule_.tardy_weight} * sums.tardy;
  for (int s = 0; s < shop_.stages(); ++s) sum += double{stages_[s].weight} * waste[s];
  return sum;
}

float StageRule::OwnScore(const float* waste, const DispatchSums& sums,
                          const uint64_t* placed) const {
  const double relief = outlook_ != nullptr ? outlook_->Relief(placed) : 0;
  return static_cast<float>(Sum(waste, sums) - zero_ - per_cost_ * relief);
}

double StageRule::Value(const DispatchSums& sums) const {
  if (sums_costs_) return sums.costs * shop_.unit();
  return problem_.lambda * sums.latest * shop_.unit() + (1 - problem_.lambda) * sums.tardy;
}

}  // namespace flowgrid

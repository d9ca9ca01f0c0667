#include "worker/solvers/beam/guide.h"

#include <algorithm>
#include <initializer_list>
#include <numeric>
#include <utility>

#include "worker/solvers/beam/hybrid/float_shop.h"
#include "worker/solvers/beam/scaled_line.h"
#include "worker/solvers/portable_math.h"

namespace flowgrid {
namespace {

// Other knobs are 0, and stay so.
constexpr GuidePrior PriorOf(std::initializer_list<std::pair<Knob, KnobPrior>> entries) {
  GuidePrior priors{};
  for (const auto& [knob, prior] : entries) priors[knob] = prior;
  return priors;
}

// The weights were fitted on generated shops, by tests/benchmarks/best/fit_guides.cc.
constexpr GuidePrior kForMakespan = PriorOf({
    {kSoftness, {{-0.35, 0.49, 0, 2.03}, 0.5}},
    {kEndSoftness, {{0.64, 0.2, 0, 0.23}, 0.5}},
    {kSlope, {{-0.78, -0.39, 0, 0.66}, 0.4}},
    {kSlopeDrift, {{0.7, 0.61, 0, 0.55}, 0.5}},
    {kCurve, {{-0.28, -0.22, 0, -0.12}, 0.4}},
    {kBound, {{-1.08, -0.27, 0, -1.09}, 0.5}},
    {kBoundDecay, {{0.2, 0.2, 0, 0.83}, 0.2}},
    {kGaps, {{-1.29, 1.07, 0, 0.98}, 0.5}},
    {kEndGaps, {{0.65, -0.03, 0, -0.52}, 0.4}},
    {kWideGap, {{1.41, -0.03, 0, 0.67}, 0.35}},
    {kRamp, {{-0.5, 1.32, 0, 1.69}, 0.6}},
    {kEndLength, {{1.79, -0.09, 0, -0.1}, 0.35}},
    {kFrontFirst, {{0, 0, 0, 0}, 1}},
    {kPrices, {{0.93, -0.05, 0, 0.2}, 0.15}},
    {kLeaving, {{0.67, 0.04, 0, 0.28}, 0.25}},
    {kSize, {{0.05, 0.04, 0, 0.01}, 0.04}},
    {kFade, {{1.59, 0.29, 0, 0.73}, 0.5}},
});
constexpr GuidePrior kForCompletion = PriorOf({
    {kSoftness, {{1.14, 0.09, 0, 0.76}, 0.5}},
    {kSlope, {{-0.54, -0.15, 0, 0.59}, 0.3}},
    {kSlopeDrift, {{0.55, 0.72, 0, 0.31}, 0.4}},
    {kCurve, {{0.16, 0.07, 0, -0.18}, 0.3}},
    {kGaps, {{-0.57, 0.97, 0, 0.29}, 0.4}},
    {kWideGap, {{0.91, 0.21, 0, 0.06}, 0.35}},
    {kPrices, {{0.88, -0.23, 0, 0.1}, 0.2}},
    {kLeaving, {{1.4, -0.17, 0, 0.05}, 0.25}},
    {kSize, {{-0.11, 0.05, 0, -0.06}, 0.06}},
    {kFade, {{2.56, 0.09, 0, -0.51}, 0.5}},
    {kWaste, {{0.07, -0.05, 0, -0.15}, 0.2}},
    {kWasteGrowth, {{0.23, 0.04, 0, -0.2}, 0.08}},
    {kLastEnd, {{2.08, 0, 0, -0.02}, 0.7}},
    {kShortFirst, {{0.54, 0.15, 0, 0.22}, 0.15}},
});
constexpr GuidePrior kForOneMachine = PriorOf({
    {kPrices, {{0.62, 0, 0, 0}, 0.15}},
    {kLeaving, {{1.7, 0, 0, 0}, 0.2}},
    {kFade, {{1.53, 0, 0, 0}, 0.5}},
    {kWaste, {{0.27, 0, 0, 0}, 0.1}},
    {kWasteGrowth, {{0.12, 0, 0, 0}, 0.04}},
    {kShortFirst, {{0.44, 0, 0, 0}, 0.15}},
});

constexpr GuidePrior kForHybridMakespan = PriorOf({
    {kSoftness, {{0.06, 0.76, -0.17, 0.30}, 0.5}},
    {kSlope, {{0.06, -0.37, -0.08, -0.42}, 0.4}},
    {kSlopeDrift, {{-2.74, -0.34, -1.32, 2.29}, 0.5}},
    {kCurve, {{-0.08, -0.10, -0.14, 0.26}, 0.4}},
    {kGaps, {{1.28, 0.35, 0.63, -1.62}, 0.5}},
    {kWideGap, {{0.39, 0.43, -0.54, -0.26}, 0.35}},
    {kRamp, {{-0.81, -0.10, -0.29, 0.83}, 0.6}},
    {kPrices, {{0.49, 0.02, 0.03, -0.08}, 0.2}},
    {kSize, {{0.23, 0.02, 0.08, -0.25}, 0.05}},
    {kFade, {{-0.93, -0.52, -0.93, 0.23}, 0.5}},
    {kLastEnd, {{-1.72, 0.65, -1.56, -0.70}, 0.7}},
    {kShortFirst, {{-0.29, -0.14, -0.44, 0.14}, 0.1}},
    {kThrift, {{1.97, 0.06, -0.48, -1.51}, 0.5}},
    {kPatience, {{-0.34, 0.11, -0.27, -0.47}, 0.3}},
});
constexpr GuidePrior kForHybridCompletion = PriorOf({
    {kSoftness, {{0.61, -0.10, -0.71, 0.11}, 0.5}},
    {kSlope, {{-0.24, -0.23, -0.11, -0.05}, 0.3}},
    {kSlopeDrift, {{0.47, 0.37, 0.69, -0.33}, 0.4}},
    {kCurve, {{-0.02, 0.10, 0.14, 0.29}, 0.3}},
    {kGaps, {{-1.11, 0.34, 0.45, 0.84}, 0.5}},
    {kWideGap, {{-1.67, 0.22, -0.36, 1.08}, 0.35}},
    {kPrices, {{0.55, 0.07, -0.16, -0.26}, 0.2}},
    {kSize, {{-0.12, -0.04, 0.01, -0.05}, 0.06}},
    {kFade, {{1.36, 0.02, 0.15, 1.45}, 0.5}},
    {kWaste, {{0.44, 0.13, 0.04, -0.50}, 0.2}},
    {kWasteGrowth, {{-0.03, -0.01, -0.02, 0.07}, 0.08}},
    {kLastEnd, {{-0.11, -0.36, -1.00, 2.12}, 0.7}},
    {kShortFirst, {{0.45, -0.11, -0.05, 0.14}, 0.15}},
    {kThrift, {{2.07, -0.06, -0.56, -1.67}, 0.5}},
    {kPatience, {{-0.51, 0.34, -0.22, -0.31}, 0.3}},
});
constexpr GuidePrior kForLateness = PriorOf({
    {kSoftness, {{-0.13, 0.39, -0.77, -0.07}, 0.5}},
    {kSlope, {{-0.16, -0.27, -0.05, -0.01}, 0.4}},
    {kSlopeDrift, {{-0.35, -0.09, -0.42, 0.54}, 0.5}},
    {kCurve, {{0.11, -0.27, -0.10, 0.10}, 0.4}},
    {kGaps, {{1.71, -0.16, 0.77, -1.35}, 0.5}},
    {kWideGap, {{-0.15, 0.26, -0.55, 0.60}, 0.35}},
    {kRamp, {{0.27, 0.30, -0.07, 0.48}, 0.6}},
    {kPrices, {{0.37, 0.06, -0.04, 0.28}, 0.2}},
    {kSize, {{0.17, 0, 0, -0.15}, 0.05}},
    {kFade, {{0.23, -1.05, -1.82, -0.08}, 0.5}},
    {kWaste, {{1.82, -0.08, 0.47, -1.10}, 0.6}},
    {kLastEnd, {{-2.97, 0.40, 0.08, -1.20}, 0.7}},
    {kShortFirst, {{0.75, -0.05, -0.10, -0.54}, 0.3}},
    {kThrift, {{1.95, 0.35, -0.58, -1.47}, 0.5}},
    {kPatience, {{-0.49, 0.07, -0.25, -0.38}, 0.3}},
    {kUrgency, {{1.80, -0.08, -0.60, 0.09}, 0.25}},
    {kUrgencyReach, {{0.77, 0.40, -1.85, 0.38}, 0.7}},
});

constexpr GuidePrior kForTardiness = PriorOf({
    {kSoftness, {{0.95, 0.32, 0, 0.48}, 0.5}},
    {kSlope, {{-0.37, -0.04, 0, 0.43}, 0.3}},
    {kSlopeDrift, {{1.61, 1.40, 0, 0.37}, 0.4}},
    {kCurve, {{0.06, -0.11, 0, -0.35}, 0.3}},
    {kGaps, {{-0.42, 0.91, 0, -0.39}, 0.4}},
    {kWideGap, {{1.17, 0.07, 0, 0.10}, 0.35}},
    {kPrices, {{0.62, -0.23, 0, 0.36}, 0.2}},
    {kLeaving, {{1.10, -0.12, 0, 0.28}, 0.25}},
    {kSize, {{0.08, 0.10, 0, 0.03}, 0.06}},
    {kFade, {{2.28, -0.22, 0, -0.60}, 0.5}},
    {kWaste, {{0.02, 0, 0, 0.28}, 0.2}},
    {kWasteGrowth, {{0.14, -0.04, 0, -0.33}, 0.08}},
    {kLastEnd, {{0.55, 0.73, 0, 0.04}, 0.7}},
    {kBlur, {{1.32, 0.02, 0, 0.25}, 0.4}},
    {kLateBias, {{-0.45, -0.09, 0, 0.35}, 0.3}},
    {kWait, {{1.64, 0.04, 0, -0.34}, 0.4}},
    {kSizeEffect, {{0.49, -0.06, 0, 0.16}, 0.15}},
    {kOwnLength, {{0.13, 0.03, 0, -0.08}, 0.15}},
    {kLeastPressure, {{-5.04, 0.14, 0, 2.10}, 0.6}},
});
constexpr GuidePrior kForOneMachineTardiness = PriorOf({
    {kPrices, {{0.73, 0, 0, 0}, 0.15}},
    {kLeaving, {{1.31, 0, 0, 0}, 0.2}},
    {kFade, {{1.05, 0, 0, 0}, 0.5}},
    {kWaste, {{0.11, 0, 0, 0}, 0.1}},
    {kWasteGrowth, {{0.04, 0, 0, 0}, 0.04}},
    {kBlur, {{-0.24, 0, 0, 0}, 0.4}},
    {kLateBias, {{1.04, 0, 0, 0}, 0.3}},
    {kWait, {{2.08, 0, 0, 0}, 0.4}},
    {kSizeEffect, {{0.26, 0, 0, 0}, 0.15}},
    {kOwnLength, {{0.76, 0, 0, 0}, 0.15}},
    {kLeastPressure, {{-3.86, 0, 0, 0}, 0.6}},
});
constexpr GuidePrior kForHybridTardiness = PriorOf({
    {kSoftness, {{0.04, 0.27, -0.60, 0.30}, 0.5}},
    {kSlope, {{-0.41, -0.31, -0.07, 0.13}, 0.3}},
    {kSlopeDrift, {{0.08, 0.46, 0.67, 0.25}, 0.4}},
    {kCurve, {{0.14, 0.13, 0.25, -0.14}, 0.3}},
    {kGaps, {{-0.47, 0.07, 0.33, 0.35}, 0.5}},
    {kWideGap, {{-0.91, -0.07, -0.74, 1.11}, 0.35}},
    {kPrices, {{0.41, 0.10, 0.06, 0.02}, 0.2}},
    {kSize, {{-0.08, 0.02, -0.05, -0.07}, 0.06}},
    {kFade, {{2.25, -0.62, 0.58, 0.41}, 0.5}},
    {kWaste, {{0.67, -0.02, 0.13, -0.79}, 0.2}},
    {kWasteGrowth, {{-0.12, 0.01, -0.08, 0.30}, 0.08}},
    {kLastEnd, {{-1.07, -0.55, -1.64, 0.91}, 0.7}},
    {kThrift, {{2.15, -0.30, -0.57, -1.48}, 0.5}},
    {kPatience, {{-0.57, 0.47, -0.22, -0.49}, 0.3}},
    {kBlur, {{0.99, -0.26, -0.17, 0.83}, 0.4}},
    {kLateBias, {{-0.58, -0.25, -0.45, 0.36}, 0.3}},
    {kWait, {{1.97, -0.08, -0.10, -0.07}, 0.4}},
    {kSizeEffect, {{0.31, 0, -0.05, -0.05}, 0.15}},
    {kOwnLength, {{0.35, -0.06, -0.09, 0.07}, 0.15}},
    {kLeastPressure, {{-6.34, -0.40, -0.12, 1.87}, 0.6}},
});

}  // namespace

// Beyond these sizes the priors were not fitted.
ShopFeatures FeaturesOf(const ScaledLine& line) {
  return {1, PortableLog(std::clamp(line.machines(), 4, 60) / 15.0), 0,
          line.setup_spread() / line.spread()};
}

ShopFeatures FeaturesOf(const FloatShop& shop) {
  return {1, PortableLog(std::clamp(shop.stages(), 2, 20) / 5.0),
          PortableLog(std::min(1.0 * shop.machines() / shop.stages(), 6.0) / 2.5),
          shop.setup_share()};
}

const GuidePrior& PriorFor(const ScaledLine& line, Objective objective) {
  const ObjectiveParts& parts = PartsOf(objective);
  if (parts.makespan) return kForMakespan;
  if (parts.job_cost == JobCost::kTardiness)
    return line.machines() > 1 ? kForTardiness : kForOneMachineTardiness;
  return line.machines() > 1 ? kForCompletion : kForOneMachine;
}

const GuidePrior& PriorFor(const FloatShop& /*shop*/, Objective objective) {
  switch (PartsOf(objective).job_cost) {
    case JobCost::kCompletion:
      return kForHybridCompletion;
    case JobCost::kTardy:
      return kForLateness;
    case JobCost::kTardiness:
      return kForHybridTardiness;
    case JobCost::kNone:
      break;
  }
  return kForHybridMakespan;
}

Guide FirstGuide(const GuidePrior& prior, const ShopFeatures& features) {
  Guide guide;
  std::ranges::transform(prior, guide.begin(), [&features](const KnobPrior& knob) {
    return std::inner_product(features.begin(), features.end(), knob.weights.begin(), 0.0);
  });
  return guide;
}

Guide DrawGuideStep(const GuidePrior& prior, Random& random) {
  Guide step{};
  // The other objectives draw nothing for the knobs of the tardiness. Their stored runs rely on it.
  for (int knob = 0; knob < (prior[kBlur].step > 0 ? kKnobs : kBlur); ++knob) {
    // The sum of three uniform draws is nearly normal.
    double sum = -1.5;
    for (int draw = 0; draw < 3; ++draw) sum += random.Unit();
    step[knob] = 2 * sum * prior[knob].step;
  }
  return step;
}

}  // namespace flowgrid

// The settings by which a beam search ranks partial orders. layer_rule.h says how they act.
#pragma once

#include <array>

#include "common/base/random.h"
#include "common/shop/problem.h"

namespace flowgrid {

class FloatShop;
class ScaledLine;

// Any real value of a knob is valid. Those marked "log" act through their exponential. Times are in
// spreads of the line.
enum Knob {
  kSoftness,  // Log of the slack at which a machine's waste counts 1/e, per root of the jobs left.
  kEndSoftness,  // Added to that while the first end is built.
  kSlope,        // Log of how much more the last machine's waste counts than the middle one's.
  kSlopeDrift,   // How far that changes from the first job to the last.
  kCurve,        // Log of how much more the outer machines' waste counts.
  kBound,        // Log of the bound's share of the score, with ten jobs left.
  kBoundDecay,   // The power of the jobs left by which that share falls.
  kGaps,         // Log of the cost of narrow gaps between the machines.
  kEndGaps,      // Added to that while the first end is built.
  kWideGap,      // Log of how far above the mean processing time a gap costs nothing.
  kRamp,         // What the unbuilt end is expected to take per machine, above the mean time.
  kEndLength,    // Log of the first end's jobs, per root of the machines.
  kFrontFirst,   // If it is positive, the first end is the front of the order.
  kPrices,       // The share of a job's setup prices that it is credited.
  kLeaving,      // The share of the last job's price of leaving that is held back.
  kSize,         // The credit for a job's mean processing time.
  kFade,         // Log of the jobs left at which all these expectations count half.
  kWaste,        // Total completion: log of the cost of waste, per job left.
  kWasteGrowth,  // The power of the jobs left by which that grows.
  kLastEnd,      // How many more times the last job's completion counts.
  kShortFirst,   // The cost of placing a job before shorter ones.
  kThrift,       // Hybrid shops: log of the cost of work and setup when a job chooses its machine.
  kPatience,     // Likewise, the cost of all the time that the machine spends on the job, idle too.
  kUrgency,      // The credit for a job that is just in time, as a share of the cost of a late one.
  kUrgencyReach,  // Log of the slack at which that counts half, per root of the jobs left.
  // The tardiness: see tardiness_outlook.h. A step is the mean time between two completions.
  kBlur,           // Log of the steps around its due date in which a job counts as partly late.
  kLateBias,       // By so many blurs a job counts as later than it is expected to be.
  kWait,           // Log of the steps that a job is expected to wait if it is not placed now.
  kSizeEffect,     // The share of a job's size by which it delays the later ones.
  kOwnLength,      // The share of a job's work by which it delays its own completion.
  kLeastPressure,  // Log of the share of the jobs left that count as late in any case.
  kKnobs
};

using Guide = std::array<double, kKnobs>;

// What the first guide depends on. The second and the third are 0 for a shop of a usual size.
enum ShopFeature {
  kAlways,      // 1.
  kLogLength,   // Grows with the stages.
  kLogBreadth,  // Grows with the machines of a stage.
  kSetupShare,  // The setups' share of the spread, from 0 to 1.
  kShopFeatures
};
using ShopFeatures = std::array<double, kShopFeatures>;

ShopFeatures FeaturesOf(const ScaledLine& line);
ShopFeatures FeaturesOf(const FloatShop& shop);

struct KnobPrior {
  ShopFeatures weights;  // The knob's first value is the weighted sum of the features.
  double step;  // About how far the best values for two instances differ. 0 if it is not used.
};
using GuidePrior = std::array<KnobPrior, kKnobs>;

const GuidePrior& PriorFor(const ScaledLine& line, Objective objective);
const GuidePrior& PriorFor(const FloatShop& shop, Objective objective);

// The best guess before any search.
Guide FirstGuide(const GuidePrior& prior, const ShopFeatures& features);

// A random step of the usual size.
Guide DrawGuideStep(const GuidePrior& prior, Random& random);

}  // namespace flowgrid

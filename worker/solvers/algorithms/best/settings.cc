#include "worker/solvers/algorithms/best/settings.h"

#include <algorithm>
#include <array>

#include "common/base/limits.h"

namespace flowgrid {
namespace {

// The annealing can rebuild a short order in the time that it has, so it starts hot. A long order
// it can only polish, and the beams get the time. Sizes between two of these get a mixture.
constexpr std::array kSizes = {25, 50, 100};
using BySize = std::array<BestSettings, kSizes.size()>;

constexpr double kAnywhere = kMaxJobs;

// Each entry is {beam_share, {hot, cold}, order_share, reach}.
constexpr BySize kLineMakespan = {
    {{0.3, {0.08, 0.025}, 0, 25}, {0.7, {0.05, 0.02}, 0, 50}, {0.92, {0.035, 0.008}, 0, 15}}};
constexpr BySize kLineCompletion = {
    {{0.5, {0.08, 0.025}, 0, 25}, {0.85, {0.05, 0.015}, 0, 15}, {0.95, {0.04, 0.01}, 0, 10}}};
constexpr BySize kHybridMakespan = {
    {{0.3, {0.1, 0.02}, 0.6, 0}, {0.7, {0.08, 0.016}, 0.5, 0}, {0.85, {0.06, 0.012}, 0.2, 0}}};
constexpr BySize kHybridCompletion = {
    {{0.3, {0.06, 0.02}, 0.1, 0}, {0.55, {0.05, 0.012}, 0, 0}, {0.85, {0.04, 0.008}, 0, 0}}};
// For the tardiness, a job that is given up for late must be able to move far.
constexpr BySize kLineTardiness = {{{0.2, {0.1, 0.025}, 0, kAnywhere},
                                    {0.65, {0.15, 0.035}, 0, kAnywhere},
                                    {0.85, {0.07, 0.018}, 0, kAnywhere}}};
constexpr BySize kNoWaitTardiness = {{{0.2, {0.2, 0.05}, 0, kAnywhere},
                                      {0.5, {0.2, 0.05}, 0, kAnywhere},
                                      {0.6, {0.2, 0.045}, 0, kAnywhere}}};
constexpr BySize kHybridTardiness = {
    {{0.2, {0.05, 0.003}, 0.75, 0}, {0.3, {0.035, 0.003}, 0.75, 0}, {0.75, {0.03, 0.003}, 0.5, 0}}};
// Setups count as short up to the first share of the processing times, and as long from the second.
constexpr double kShortSetupShare = 0.12;
constexpr double kLongSetupShare = 0.85;
// With short setups the shop's own decoder does well, and searching its orders pays.
constexpr BySize kShortSetups = {
    {{0.12, {0.1, 0.022}, 0.88, 0}, {0.45, {0.08, 0.02}, 0.8, 0}, {0.85, {0.06, 0.012}, 0.5, 0}}};
constexpr BySize kShortSetupsCompletion = {
    {{0.2, {0.06, 0.02}, 0.6, 0}, {0.45, {0.05, 0.012}, 0.5, 0}, {0.85, {0.04, 0.008}, 0.3, 0}}};
// Where late jobs decide the value, jobs must move far. In a no-wait shop no beam knows of them.
constexpr BySize kLateInPermutationShops = {{{0.15, {0.25, 0.08}, 0, kAnywhere},
                                             {0.75, {0.08, 0.02}, 0, kAnywhere},
                                             {0.88, {0.05, 0.012}, 0, kAnywhere}}};
constexpr BySize kLateInNoWaitShops = {{{0, {0.25, 0.06}, 0, kAnywhere},
                                        {0, {0.14, 0.03}, 0, kAnywhere},
                                        {0, {0.12, 0.025}, 0, kAnywhere}}};
constexpr BySize kLateInHybridShops = {
    {{0.4, {0.12, 0.025}, 0.6, 0}, {0.8, {0.06, 0.018}, 0.3, 0}, {0.88, {0.05, 0.012}, 0.1, 0}}};
// They do so in full once all jobs being late would add this share to the value.
constexpr double kLateJobsDecide = 0.2;
constexpr BestSettings kWithoutBeams = {0, {0.07, 0.015}, 0, kAnywhere};
constexpr BestSettings kPlainShop = {0, {0.12, 0.025}, 0.5, 0};

BestSettings Mix(const BestSettings& a, const BestSettings& b, double share_of_b) {
  const auto mix = [share = std::clamp(share_of_b, 0.0, 1.0)](double x, double y) {
    return (1 - share) * x + share * y;
  };
  return {
      mix(a.beam_share, b.beam_share),
      {mix(a.temperatures.hot, b.temperatures.hot), mix(a.temperatures.cold, b.temperatures.cold)},
      mix(a.order_share, b.order_share),
      mix(a.reach, b.reach)};
}

BestSettings AtSize(const BySize& settings, int jobs) {
  const size_t below = jobs < kSizes[1] ? 0 : 1;
  return Mix(settings[below], settings[below + 1],
             1.0 * (jobs - kSizes[below]) / (kSizes[below + 1] - kSizes[below]));
}

BestSettings WithParams(const SolverContext& context, const BestSettings& if_auto) {
  return {context.RealOr("beam_share", if_auto.beam_share),
          {context.RealOr("hot", if_auto.temperatures.hot),
           context.RealOr("cold", if_auto.temperatures.cold)},
          context.RealOr("order_share", if_auto.order_share),
          if_auto.reach};
}

}  // namespace

double WeightOfSetups(const Instance& instance) {
  double setups = 0;
  double work = 0;
  for (int stage = 0; stage < instance.stages(); ++stage) {
    for (int job = 0; job < instance.jobs(); ++job) {
      if (instance.skips(stage, job)) continue;
      setups += instance.setup_time(stage, (job + 1) % instance.jobs(), job);
      work += instance.standard_time(stage, job);
    }
  }
  if (setups == 0) return 0;
  return std::clamp(
      (setups / std::max(work, setups) - kShortSetupShare) / (kLongSetupShare - kShortSetupShare),
      0.0, 1.0);
}

double WeightOfLateJobs(const SolverContext& context, double start) {
  if (context.problem.parts().job_cost != JobCost::kTardy || start == 0) return 0;
  return std::min(1.0,
                  (1 - context.problem.lambda) * context.instance.jobs() / start / kLateJobsDecide);
}

BestSettings SettingsFor(const SolverContext& context, double late_jobs) {
  const Instance& instance = context.instance;
  const Problem& problem = context.problem;
  const bool completion = !problem.parts().makespan;
  const auto at_size = [&instance](const BySize& settings) {
    return AtSize(settings, instance.jobs());
  };
  if (problem.parts().job_cost == JobCost::kTardiness) {
    return WithParams(context, at_size(problem.shop == Shop::kHybrid   ? kHybridTardiness
                                       : problem.shop == Shop::kNoWait ? kNoWaitTardiness
                                                                       : kLineTardiness));
  }
  if (problem.shop != Shop::kHybrid) {
    const BestSettings on_time = context.RealOr("beam_share", 1) == 0
                                     ? kWithoutBeams
                                     : at_size(completion ? kLineCompletion : kLineMakespan);
    const BySize& late =
        problem.shop == Shop::kNoWait ? kLateInNoWaitShops : kLateInPermutationShops;
    return WithParams(context, Mix(on_time, at_size(late), late_jobs));
  }
  const BestSettings short_setups = at_size(completion ? kShortSetupsCompletion : kShortSetups);
  const BestSettings long_setups = Mix(at_size(completion ? kHybridCompletion : kHybridMakespan),
                                       at_size(kLateInHybridShops), late_jobs);
  return WithParams(context, Mix(short_setups, long_setups, WeightOfSetups(instance)));
}

BestSettings AnnealingSettings(const SolverContext& context) {
  return WithParams(context, kWithoutBeams);
}

bool WantsNeh(const SolverContext& context, const BestSettings& settings) {
  const Instance& instance = context.instance;
  const Problem& problem = context.problem;
  if (settings.beam_share == 0) return true;
  if (problem.shop == Shop::kHybrid) return instance.jobs() <= kSizes[1];
  const JobCost job_cost = problem.parts().job_cost;
  const bool quick = !instance.traits().release_dates &&
                     (job_cost == JobCost::kNone ||
                      (problem.shop == Shop::kNoWait && job_cost == JobCost::kCompletion));
  return quick || instance.jobs() <= kSizes[2];
}

BestSettings PlainShopSettings(const SolverContext& context) {
  return WithParams(context, kPlainShop);
}

}  // namespace flowgrid

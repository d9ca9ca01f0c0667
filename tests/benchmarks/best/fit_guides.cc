// Fits the weights of worker/solvers/beam/guide.cc on generated shops, and prints them in the order
// of the knobs.
//
//     flowgrid_fit_guides SHOP OBJECTIVE ROUNDS
//
// The method is stochastic approximation by simultaneous perturbation (Spall 1992). Each round
// draws a shop, makes two narrow passes with opposite steps from its first guide, and moves the
// weights a little towards the better one. It starts from the present weights.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "common/generators/families.h"
#include "worker/solvers/beam/beam.h"
#include "worker/solvers/beam/hybrid/hybrid_beam.h"

namespace flowgrid {
namespace {

constexpr int kWidth = 40;
constexpr size_t kBytes = size_t{64} << 20;

template <typename Item>
Item AnyOf(std::initializer_list<Item> items, Random& random) {
  return items.begin()[random.Below(static_cast<int>(items.size()))];
}

// Due dates between a fifth of the makespan and about all of it.
Instance WithDueDates(const Instance& instance, Random& random) {
  const Problem problem = ResolveProblem({.shop = Shop::kHybrid}, instance.traits()).value();
  const double makespan = MakeEvaluator(instance, problem)->Value(AllJobs(instance));
  InstanceData data = instance.data();
  for (int job = 0; job < instance.jobs(); ++job)
    data.due.push_back(std::floor(makespan * (0.15 + 0.6 * random.Unit())));
  return Instance::Create(std::move(data)).value();
}

Instance DrawShop(const ProblemChoice& choice, int round, Random& random) {
  const bool hybrid = choice.shop == Shop::kHybrid;
  const bool tardy = choice.objective == Objective::kMakespanTardy;
  const bool unrelated = hybrid && random.Chance(tardy ? 0.4 : 0.15);
  DrawPlanner planner(**FindFamily(unrelated ? "jungwattanakit" : hybrid ? "naderi" : "ruiz"));
  const auto set = [&planner](const char* name, const absl::AlphaNum& level) {
    const absl::Status status = planner.Set(name, {absl::StrCat(level)});
    if (!status.ok()) throw std::invalid_argument(status.ToString());
  };
  set("seed", 1'000'000 + round);
  set("jobs", AnyOf({40, 60, 80, 120}, random));
  set("stages", hybrid ? AnyOf({2, 3, 4, 6, 8, 12}, random) : AnyOf({5, 10, 20, 40}, random));
  if (!unrelated) set("max_setup", AnyOf({0, 9, 25, 49, 99, 124}, random));
  if (hybrid)
    set("machines",
        AnyOf({tardy ? "1" : "2", tardy ? "1" : "2", "2", "3", "4", "1 2 3", "1 2 3 4", "2 3 4 5"},
              random));
  if (hybrid && !unrelated) set("skip", AnyOf({0.0, 0.1, 0.4}, random));
  const Instance instance = Generate(planner.Plan()->front())->instance;
  return tardy && !unrelated ? WithDueDates(instance, random) : instance;
}

class Fitter {
 public:
  explicit Fitter(int rounds) : rounds_(rounds) {}

  template <typename Pass>
  void Round(int round, const GuidePrior& present, const ShopFeatures& features, const Pass& pass) {
    if (round == 0) prior_ = present;
    const Guide step = DrawGuideStep(prior_, random_);
    const auto stepped = [&](double length) {
      Guide guide = FirstGuide(prior_, features);
      for (int knob = 0; knob < kKnobs; ++knob) guide[knob] += length * step[knob];
      return pass(guide);
    };
    // A difference of much more than this counts no more.
    constexpr double kLargeDifference = 0.005;
    const double gain = std::tanh(std::log(stepped(-1) / stepped(1)) / kLargeDifference);
    const double rate = 0.03 * (1 - 0.95 * round / rounds_);
    // Steps are taken around the usual share of setups, so that the weights move independently.
    constexpr double kUsualShare = 0.45;
    const double share = 4 * (features[kSetupShare] - kUsualShare);
    const ShopFeatures direction{1 - kUsualShare * share, features[kLogLength],
                                 2 * features[kLogBreadth], share};
    for (int knob = 0; knob < kKnobs; ++knob) {
      for (int feature = 0; feature < kShopFeatures; ++feature)
        prior_[knob].weights[feature] += rate * gain * step[knob] * direction[feature];
    }
  }

  void Print() const {
    for (int knob = 0; knob < kKnobs; ++knob) {
      const auto& [weights, step] = prior_[knob];
      if (step > 0)
        absl::PrintF("%d {{%.2f, %.2f, %.2f, %.2f}, %g}\n", knob, weights[0], weights[1],
                     weights[2], weights[3], step);
    }
  }

 private:
  const int rounds_;
  Random random_{1};
  GuidePrior prior_{};
};

void Fit(ProblemChoice choice, int rounds) {
  Fitter fitter(rounds);
  Random random(2);
  const Params params;
  const WidthRule width = [](int) { return kWidth; };
  for (int round = 0; round < rounds; ++round) {
    const Instance instance = DrawShop(choice, round, random);
    if (choice.objective == Objective::kMakespanTardy)
      choice.lambda = AnyOf({0.005, 0.02, 0.05, 0.2}, random);
    const Problem problem = ResolveProblem(choice, instance.traits()).value();
    const auto evaluator = MakeEvaluator(instance, problem);
    Stopper stopper;
    NodeMeter meter(stopper);
    SolverContext context{instance, problem, params, *evaluator, random, stopper};
    if (problem.shop == Shop::kHybrid) {
      const FloatShop shop = FloatShop::Create(context).value();
      HybridBeam beam(shop, context, kBytes, meter);
      fitter.Round(round, PriorFor(shop, problem.objective), FeaturesOf(shop),
                   [&](const Guide& guide) { return beam.Pass(guide, width).value().value; });
    } else {
      Beam beam(context, problem.objective, kBytes, meter);
      fitter.Round(round, PriorFor(beam.line(), problem.objective), FeaturesOf(beam.line()),
                   [&](const Guide& guide) {
                     return evaluator->Value(beam.Pass(guide, width, AllJobs(instance)));
                   });
    }
  }
  fitter.Print();
}

}  // namespace
}  // namespace flowgrid

int main(int argc, char** argv) try {
  int rounds = 0;
  if (argc != 4 || !absl::SimpleAtoi(argv[3], &rounds))
    throw std::invalid_argument("usage: flowgrid_fit_guides SHOP OBJECTIVE ROUNDS");
  flowgrid::Fit(flowgrid::ParseProblemChoice(argv[1], argv[2], "", "").value(), rounds);
  return 0;
} catch (const std::exception& error) {
  absl::FPrintF(stderr, "%s\n", error.what());
  return 2;
}

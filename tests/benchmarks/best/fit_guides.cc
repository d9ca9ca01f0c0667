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
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/generators/families.h"
#include "worker/solvers/beam/beam.h"
#include "worker/solvers/beam/hybrid/hybrid_beam.h"
#include "worker/solvers/rules/due_date_start.h"

namespace flowgrid {
namespace {

constexpr int kWidth = 40;
constexpr size_t kBytes = size_t{64} << 20;

template <typename Item>
Item AnyOf(std::initializer_list<Item> items, Random& random) {
  return items.begin()[random.Below(static_cast<int>(items.size()))];
}

// Due dates from `first` to `first + range` times the makespan of the given order.
Instance WithDueDates(const Instance& instance, Shop shop, double first, double range,
                      bool weighted, Random& random) {
  const Problem problem = ResolveProblem({.shop = shop}, instance.traits()).value();
  const double makespan = MakeEvaluator(instance, problem)->Value(AllJobs(instance));
  InstanceData data = instance.data();
  data.due.clear();
  for (int job = 0; job < instance.jobs(); ++job) {
    data.due.push_back(std::floor(makespan * (first + range * random.Unit())));
    if (weighted) data.weight.push_back(random.Between(1, 10));
  }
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
  if (PartsOf(*choice.objective).job_cost == JobCost::kTardiness) {
    const double first = AnyOf({0.05, 0.15, 0.3, 0.45}, random);
    const double range = AnyOf({0.15, 0.3, 0.65 - first}, random);
    const bool weighted = random.Chance(0.4);
    return WithDueDates(instance, *choice.shop, first, range, weighted, random);
  }
  return tardy && !unrelated ? WithDueDates(instance, Shop::kHybrid, 0.15, 0.6, false, random)
                             : instance;
}

double DueDateSum(const SolverContext& context) {
  double sum = 0;
  for (int job = 0; job < context.instance.jobs(); ++job)
    sum += context.instance.weight(job) * context.instance.due(job);
  return sum;
}

class Fitter {
 public:
  explicit Fitter(int rounds) : rounds_(rounds) {}

  // `pass` takes a guide, a width and the order to go by.
  template <typename Pass>
  void Round(int round, const GuidePrior& present, const ShopFeatures& features,
             SolverContext& context, const Pass& pass) {
    if (round == 0) prior_ = present;
    Candidate expected{AllJobs(context.instance), 0};
    // Tardinesses are compared as the completions that they are part of.
    double hidden = 0;
    if (context.problem.parts().job_cost == JobCost::kTardiness) {
      expected = DueDateStart(context);
      for (const int width : {2, 4, 8})
        expected = std::ranges::min(pass(FirstGuide(prior_, features), width, expected.sequence),
                                    expected, {}, &Candidate::value);
      hidden = 1 + expected.value + std::sqrt(expected.value * DueDateSum(context));
    }
    const Guide step = DrawGuideStep(prior_, random_);
    const auto stepped = [&](double length) {
      Guide guide = FirstGuide(prior_, features);
      for (int knob = 0; knob < kKnobs; ++knob) guide[knob] += length * step[knob];
      return pass(guide, kWidth, expected.sequence).value + hidden;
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
      fitter.Round(round, PriorFor(shop, problem.objective), FeaturesOf(shop), context,
                   [&](const Guide& guide, int width, const Sequence& expected) {
                     HybridFind found = beam.Pass(
                                                guide, [width](int) { return width; }, expected)
                                            .value();
                     return Candidate{std::move(found.order), found.value};
                   });
    } else {
      Beam beam(context, problem.objective, kBytes, meter);
      fitter.Round(round, PriorFor(beam.line(), problem.objective), FeaturesOf(beam.line()),
                   context, [&](const Guide& guide, int width, const Sequence& expected) {
                     return Evaluated(context,
                                      beam.Pass(
                                          guide, [width](int) { return width; }, expected));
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

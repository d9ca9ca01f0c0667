// An immune algorithm, after Zandieh et al. (2006). A reconstruction.
//
// Antibodies are random keys. They mate in proportion to their fitness, which is damped for those
// that closely resemble the best one. A generation takes about `population` evaluations.
#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "worker/solvers/moves/random_keys.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

// The share of keys that two antibodies have in common.
double Affinity(const Chromosome& a, const Chromosome& b) {
  const double same = std::inner_product(a.keys.begin(), a.keys.end(), b.keys.begin(), 0.0,
                                         std::plus(), std::equal_to());
  return same / static_cast<double>(a.keys.size());
}

// `population` is sorted, best first.
std::vector<double> MatingWeights(const SolverContext& context,
                                  const std::vector<Chromosome>& population) {
  const double threshold = context.Real("threshold");
  const double damping = context.Real("damping");
  std::vector<double> weights(population.size());
  for (size_t rank = 0; rank < population.size(); ++rank) {
    const bool crowded = rank > 0 && Affinity(population[rank], population[0]) > threshold;
    const auto fitness = static_cast<double>(population.size() - rank);
    weights[rank] = fitness * fitness * (crowded ? damping : 1);
  }
  return weights;
}

Solution SolveImmune(SolverContext& context) {
  const int size = context.Integer("population");
  const double crossover = context.Real("crossover");
  const double mutation = context.Real("mutation");
  Random& random = context.random;
  RandomKeys keys(context);

  std::vector<Chromosome> population = keys.RandomPopulation(size);
  while (context.stopper.NextIteration()) {
    std::ranges::stable_sort(population, {}, &Chromosome::value);
    const std::vector<double> weights = MatingWeights(context, population);
    std::vector<Chromosome> next = {population[0]};
    while (std::ssize(next) < size && !context.stopper.ShouldStop()) {
      const Chromosome& mother = population[random.Weighted(weights)];
      const Chromosome& father = population[random.Weighted(weights)];
      std::vector<double> child =
          random.Chance(crossover) ? keys.Crossed(mother, father, 0.7) : mother.keys;
      if (random.Chance(mutation)) {
        const int job = random.Below(context.instance.jobs());
        child[job] = keys.RandomKey();
      }
      next.push_back(child == mother.keys ? mother : keys.Evaluated(child));
    }
    population = std::move(next);
  }
  return keys.BestSolution();
}

}  // namespace

Algorithm Immune() {
  return {
      {.name = "immune",
       .summary = "An immune algorithm on random keys, with selection damped by affinity.",
       .source = "After Zandieh et al. (2006), cited by Naderi et al.",
       .complexity = "One evaluation per child",
       .notes = "A reconstruction; its rules and defaults are not checked against the source. "
                "An antibody is a member of the population. Its fitness is the square of its rank, "
                "counted from the worst. Its affinity is the share of its keys that equal those of "
                "the best antibody. The best antibody always survives. The keys and the "
                "crossover are those of rkga.",
       .shops = {Shop::kHybrid},
       .objectives = AllObjectives(),
       .params =
           {ParamSpec::Integer("population", 50, 2, 10000, "The size of the population."),
            ParamSpec::Real("crossover", 0.8, 0, 1, "The probability of crossing two parents."),
            ParamSpec::Real("mutation", 0.5, 0, 1,
                            "The probability that a child gets one new key."),
            ParamSpec::Real("threshold", 0.8, 0, 1, "The affinity above which fitness is damped."),
            ParamSpec::Real("damping", 0.5, 0, 1, "The factor on such an antibody's fitness.")},
       .default_budget = {BudgetKind::kCpuMs, "n^2*g*1.5"},
       .conditions = {{"threshold", "damping", {"1"}, /*negated=*/true}}},
      SolveImmune};
}

}  // namespace flowgrid

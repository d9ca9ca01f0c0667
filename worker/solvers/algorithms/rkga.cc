// The random keys genetic algorithm (Kurz and Askin 2004). A reconstruction.
//
// Each generation copies its best, lets in a few random immigrants, and fills up with children of
// random parents. It takes about 1.6 x population evaluations.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "worker/solvers/moves/random_keys.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

Solution SolveRkga(SolverContext& context) {
  const int size = context.Integer("population");
  const auto share = [&](const char* name) {
    return static_cast<int>(std::lround(size * context.Real(name)));
  };
  const int elite = share("elite");
  const int immigrants = share("immigration");
  const double bias = context.Real("bias");
  RandomKeys keys(context);

  std::vector<Chromosome> population = keys.RandomPopulation(size);
  while (context.stopper.NextIteration()) {
    std::ranges::stable_sort(population, {}, &Chromosome::value);
    std::vector<Chromosome> next(population.begin(), population.begin() + elite);
    while (std::ssize(next) < size && !context.stopper.ShouldStop()) {
      if (std::ssize(next) < elite + immigrants) {
        next.push_back(keys.Immigrant());
        continue;
      }
      const Chromosome& mother = population[context.random.Below(size)];
      const Chromosome& father = population[context.random.Below(size)];
      Chromosome child = keys.Evaluated(keys.Crossed(mother, father, bias));
      std::vector<double> others = child.keys;  // The keys that the child did not get.
      for (size_t job = 0; job < others.size(); ++job) {
        others[job] = child.keys[job] == mother.keys[job] ? father.keys[job] : mother.keys[job];
      }
      Chromosome sibling = keys.Evaluated(std::move(others));
      next.push_back(std::move(sibling.value < child.value ? sibling : child));
    }
    population = std::move(next);
  }
  return keys.BestSolution();
}

}  // namespace

Algorithm Rkga() {
  return {
      {.name = "rkga",
       .summary =
           "A genetic algorithm on random keys, which also choose the first stage's machines.",
       .source = "Kurz and Askin (2004), cited by Naderi et al.",
       .complexity = "Two evaluations per child",
       .notes = "A reconstruction from the usual description; the defaults are not checked against "
                "the source. The first population is random. Of the two children of a crossover, "
                "the better is kept. It runs for its budget, as in Naderi et al.",
       .shops = {Shop::kHybrid},
       .objectives = AllObjectives(),
       .params = {ParamSpec::Integer("population", 100, 2, 10000, "The size of the population."),
                  ParamSpec::Real("elite", 0.2, 0, 1, "The share that is copied."),
                  ParamSpec::Real("immigration", 0.01, 0, 1, "The share that is drawn anew."),
                  ParamSpec::Real("bias", 0.7, 0, 1,
                                  "The probability that a key comes from the first parent.")},
       .default_budget = {BudgetKind::kCpuMs, "n^2*g*1.5"}},
      SolveRkga};
}

}  // namespace flowgrid

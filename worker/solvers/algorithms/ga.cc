// The genetic algorithm of Jungwattanakit et al., section 5.3. A generation takes about
// population x (crossover_rate + mutation_rate) evaluations.
#include <algorithm>
#include <utility>
#include <vector>

#include "worker/solvers/moves/crossover.h"
#include "worker/solvers/moves/neighbours.h"
#include "worker/solvers/rules/starts.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

using Population = std::vector<Candidate>;

std::vector<Sequence> Offspring(SolverContext& context, const Population& population) {
  Random& random = context.random;
  const int jobs = context.instance.jobs();
  const auto cross =
      context.Choice("crossover") == "pmx" ? PartiallyMappedCrossover : OrderPositionCrossover;
  const Neighbourhood kind = ChosenNeighbourhood(context, context.problem.lambda < 0.01);
  const double crossover_rate = context.Real("crossover_rate");
  const double mutation_rate = context.Real("mutation_rate");
  std::vector<Sequence> children;
  std::vector<const Sequence*> parents;
  for (const Candidate& member : population) {
    if (random.Chance(crossover_rate)) parents.push_back(&member.sequence);
    if (random.Chance(mutation_rate))
      RandomMove(kind, jobs, random).Apply(children.emplace_back(member.sequence));
  }
  random.Shuffle(parents);
  for (size_t i = 0; i + 1 < parents.size(); i += 2) {
    const auto [begin, end] = RandomCuts(jobs, random);
    for (Sequence& child : cross(*parents[i], *parents[i + 1], begin, end))
      children.push_back(std::move(child));
  }
  return children;
}

// The best survive. Among equals the newcomer does, so that the population drifts across plateaus.
void Admit(SolverContext& context, Sequence child, size_t size, Population& population) {
  if (std::ranges::count(population, child, &Candidate::sequence) > 0) return;
  const double cutoff =
      population.size() < size ? kInfinity : context.evaluator.NoWorseThan(population.back().value);
  const double value = context.evaluator.ValueBelow(child, cutoff);
  if (value >= cutoff) return;
  population.insert(std::ranges::lower_bound(population, value, {}, &Candidate::value),
                    {std::move(child), value});
  if (population.size() > size) population.pop_back();
}

Solution SolveGa(SolverContext& context) {
  const size_t size = context.Integer("population");
  Population population = Starts(context);
  while (population.size() < size && !context.stopper.ShouldStop())
    population.push_back(RandomCandidate(context));
  std::ranges::stable_sort(population, {}, &Candidate::value);
  population.resize(std::min(population.size(), size));
  while (context.stopper.NextIteration()) {
    for (Sequence& child : Offspring(context, population)) {
      if (!context.stopper.ShouldStop()) Admit(context, std::move(child), size, population);
    }
  }
  return SolutionOf(context, population[0].sequence);
}

}  // namespace

Algorithm Ga() {
  return {{.name = "ga",
           .summary = "A genetic algorithm on job orders, with PMX or OPX crossover.",
           .source = "Jungwattanakit et al.",
           .complexity = "One evaluation per child",
           .notes =
               "The paper selects from parents and children together, without saying how. Here the "
               "best distinct ones survive, and the newer among equals. Members that the start "
               "does not give are random. Outside makespan-tardy, λ counts as 1.",
           .shops = AllShops(),
           .objectives = AllObjectives(),
           .params = {ParamSpec::Integer("population", 30, 2, 10000, "The size of the population."),
                      ParamSpec::Choice("crossover", {"opx", "pmx"},
                                        "Order and position-based, or partially mapped."),
                      ParamSpec::Real("crossover_rate", 0.6, 0, 1,
                                      "The probability that a member is a parent."),
                      NeighbourhoodParam("for λ < 0.01"),
                      ParamSpec::Real("mutation_rate", 0.3, 0, 1,
                                      "The probability that a member has a mutant, one move away."),
                      StartParam(true)},
           .default_budget = {BudgetKind::kCpuMs, "n*g*30"},
           .conditions = {{"crossover", "crossover_rate", {"0"}, /*negated=*/true},
                          {"neighbourhood", "mutation_rate", {"0"}, /*negated=*/true}}},
          SolveGa};
}

}  // namespace flowgrid

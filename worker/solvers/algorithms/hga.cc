// GA and HGA (Ruiz, Maroto and Alcaraz 2005). A reconstruction; the catalog entry lists the
// choices.
//
// A steady-state genetic algorithm seeded by NEH, with similar-block crossover, shift mutation and
// restarts. HGA adds an insertion descent. A generation costs O(population n m), without descents.
#include <algorithm>
#include <utility>
#include <vector>

#include "worker/solvers/moves/crossover.h"
#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/moves/neighbours.h"
#include "worker/solvers/neh.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

class GeneticSearch {
 public:
  explicit GeneticSearch(SolverContext& context)
      : context_(context),
        random_(context.random),
        size_(context.Integer("population")),
        crossover_(context.Real("crossover")),
        mutation_(context.Real("mutation")),
        enhancement_(context.Flag("local_search") ? context.Real("enhancement") : 0),
        order_(LongestFirst(context.instance)) {}

  Sequence Run() {
    Add(BuildNeh(context_));
    Fill(size_ / 4, [this] { return VariedNeh(); });
    Fill(size_, [this] { return RandomCandidate(context_); });
    for (int stale = 0; context_.stopper.NextIteration();) {
      const double before = population_[0].value;
      for (int pair = 0; pair < size_ / 2 && !context_.stopper.ShouldStop(); ++pair) Mate();
      if (random_.Chance(2 * enhancement_)) ImproveByInsertion(context_, population_[0]);
      stale = population_[0].value < before ? 0 : stale + 1;
      if (stale >= context_.Integer("restart")) {
        Restart();
        stale = 0;
      }
    }
    return population_[0].sequence;
  }

 private:
  // Keeps the population sorted, with the older first among equals.
  void Add(Candidate member) {
    const auto place = std::ranges::upper_bound(population_, member.value, {}, &Candidate::value);
    population_.insert(place, std::move(member));
  }

  template <typename Make>
  void Fill(int size, Make make) {
    while (std::ssize(population_) < size && !context_.stopper.ShouldStop()) Add(make());
  }

  // NEH, after two random jobs have changed places with the first two of its order.
  Candidate VariedNeh() {
    Sequence order = order_;
    const int jobs = static_cast<int>(order.size());
    for (int i = 0; i < std::min(2, jobs); ++i) std::swap(order[i], order[random_.Below(jobs)]);
    Candidate built;
    InsertGreedily(context_, order, built);
    return built;
  }

  void Shift(Sequence& sequence) {
    RandomMove(Neighbourhood::kShift, context_.instance.jobs(), random_).Apply(sequence);
  }

  // A binary tournament.
  const Candidate& Select() {
    const int first = random_.Below(size_);
    return population_[std::min(first, random_.Below(size_))];
  }

  void Mate() {
    const Candidate& mother = Select();
    const Candidate& father = Select();
    Candidate children[] = {mother, father};
    const bool crossed = random_.Chance(crossover_);
    if (crossed) {
      const auto [begin, end] = RandomCuts(context_.instance.jobs(), random_);
      children[0].sequence = SimilarBlockCrossover(mother.sequence, father.sequence, begin, end);
      children[1].sequence = SimilarBlockCrossover(father.sequence, mother.sequence, begin, end);
    }
    for (Candidate& child : children) {
      if (Mutate(child.sequence) || crossed) child.value = context_.evaluator.Value(child.sequence);
      if (random_.Chance(enhancement_)) ImproveByInsertion(context_, child);
      Offer(std::move(child));
    }
  }

  bool Mutate(Sequence& sequence) {
    bool changed = false;
    for (size_t job = 0; job < sequence.size(); ++job) {
      if (!random_.Chance(mutation_)) continue;
      Shift(sequence);
      changed = true;
    }
    return changed;
  }

  // A child replaces the worst member if it is better, and is not there already.
  void Offer(Candidate child) {
    if (child.value >= population_.back().value) return;
    if (std::ranges::count(population_, child.sequence, &Candidate::sequence) > 0) return;
    population_.pop_back();
    Add(std::move(child));
  }

  // The best fifth stays. Mutants of it make up two fifths, and new NEH and random orders the rest.
  void Restart() {
    population_.resize(std::min<size_t>(population_.size(), std::max(1, size_ / 5)));
    const std::vector<Candidate> elite = population_;
    Fill(3 * size_ / 5, [&] {
      Sequence mutant = elite[random_.Below(static_cast<int>(elite.size()))].sequence;
      Shift(mutant);
      return Evaluated(context_, std::move(mutant));
    });
    Fill(4 * size_ / 5, [this] { return VariedNeh(); });
    Fill(size_, [this] { return RandomCandidate(context_); });
  }

  SolverContext& context_;
  Random& random_;
  const int size_;
  const double crossover_;
  const double mutation_;
  const double enhancement_;
  const Sequence order_;
  std::vector<Candidate> population_;  // Best first.
};

Solution SolveHga(SolverContext& context) {
  return SolutionOf(context, GeneticSearch(context).Run());
}

}  // namespace

Algorithm Hga() {
  return {
      {.name = "hga",
       .summary = "A genetic algorithm with similar-block crossover, restarts and local search.",
       .source = "Ruiz, Maroto and Alcaraz (2005)",
       .complexity = "An evaluation per child, and n best insertions per pass of the local search",
       .notes = "A reconstruction from the usual description; the defaults are not checked against "
                "the source. A quarter of the first population comes from NEH, varied in its first "
                "two jobs. Parents win binary tournaments, and a child replaces the worst member "
                "if it is better and new. A restart keeps the best fifth. The local search is that "
                "of ig. An iteration is a generation of as many children as members.",
       .shops = {Shop::kPermutation, Shop::kNoWait},
       .objectives = AllObjectives(),
       .params = {ParamSpec::Integer("population", 50, 2, 10000, "The size of the population."),
                  ParamSpec::Real("crossover", 0.1, 0, 1,
                                  "The probability of crossing two parents."),
                  ParamSpec::Real("mutation", 0.005, 0, 1, "The probability of a shift, per job."),
                  ParamSpec::Integer("restart", 50, 1, 1e9,
                                     "Generations without a gain before a restart."),
                  ParamSpec::Flag("local_search", true,
                                  "true gives the paper's HGA, and false its plain GA."),
                  ParamSpec::Real("enhancement", 0.075, 0, 1,
                                  "The probability of the local search for a child; twice that for "
                                  "the best member.")},
       .default_budget = {BudgetKind::kCpuMs, "n*m*15"},
       .conditions = {{"enhancement", "local_search", {"true"}}}},
      SolveHga};
}

}  // namespace flowgrid

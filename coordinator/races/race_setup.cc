#include "coordinator/races/race_setup.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "absl/strings/str_join.h"
#include "common/algorithm/conditions.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/text/json.h"
#include "common/text/numbers.h"
#include "coordinator/grid/planner.h"
#include "coordinator/races/tuned_space.h"

namespace flowgrid {
namespace {

// Unless the grid gives the seeds, the test has about so many pairs of runs, within these seeds.
constexpr int64_t kTestPairs = 40;
constexpr int64_t kFewestTestSeeds = 2;
constexpr int64_t kMostTestSeeds = 10;

std::string Spelling(const Dimension& dimension) {
  std::string text = absl::StrCat(dimension.name, " ", FormatNumber(dimension.min), " ",
                                  FormatNumber(dimension.max), " ", dimension.logarithmic ? 1 : 0,
                                  dimension.whole ? 1 : 0);
  for (const ParamValue& level : dimension.levels) text += JsonString(FormatParam(level));
  return text;
}

}  // namespace

absl::StatusOr<std::unique_ptr<RaceSetup>> RaceSetup::Create(
    const v1::Grid& grid, const AlgorithmSpec& spec, const std::vector<InstanceFacts>& facts) {
  const std::vector<AlgorithmSpec> catalog = {spec};
  ASSIGN_OR_RETURN(const Planner planner, Planner::Create(grid, catalog));
  ASSIGN_OR_RETURN(Plan plan, planner.MakePlan(facts, {}));
  if (plan.grid_variants.size() != 1)
    return At(grid.budget().origin(), BadInput("a tuning takes one budget, and not a list"));
  std::set<Problem> problems;
  for (const PlannedInstance& instance : plan.instances)
    problems.insert(instance.problems->begin(), instance.problems->end());
  ASSIGN_OR_RETURN(Space space,
                   ReadTunedSpace(grid.tuning(), spec, {problems.begin(), problems.end()}));
  return std::unique_ptr<RaceSetup>(new RaceSetup(grid, std::move(plan), std::move(space)));
}

absl::StatusOr<std::unique_ptr<RaceSetup>> RaceSetup::Load(StoreReader& store,
                                                           const StoredRace& race) {
  v1::Grid grid;
  v1::Algorithm algorithm;
  if (!grid.ParseFromString(race.grid) || !algorithm.ParseFromString(race.algorithm))
    return absl::DataLossError("the stored definition of the tuning cannot be read");
  ASSIGN_OR_RETURN(const AlgorithmSpec spec, FromProto(algorithm));
  std::vector<InstanceFacts> facts;
  for (const v1::GridInstance& listed : grid.instances()) {
    ASSIGN_OR_RETURN(const std::optional<InstanceFacts> found, store.FindInstance(listed.digest()));
    if (!found) return absl::DataLossError("the instance " + listed.name() + " is missing");
    facts.push_back(*found);
  }
  return Create(grid, spec, facts);
}

RaceSetup::RaceSetup(v1::Grid grid, Plan plan, Space space)
    : grid_(std::move(grid)),
      plan_(std::move(plan)),
      space_(std::move(space)),
      race_cells_(ListCells(/*for_tests=*/false)),
      test_cells_(ListCells(/*for_tests=*/true)),
      seedless_(IsSeedless()),
      course_(MakeCourse()) {}

bool RaceSetup::IsForTests(size_t instance) const {
  const auto tags = ParseFlatJsonObject(plan_.instances[instance].tags);
  return tags.ok() && tags->contains(kTuningTag) && tags->at(kTuningTag) == kTestInstanceTag;
}

// By content, so that neither the names nor the order of the instances change the race.
std::vector<RaceSetup::Posed> RaceSetup::ListCells(bool for_tests) const {
  std::vector<Posed> cells;
  for (size_t instance = 0; instance < plan_.instances.size(); ++instance) {
    if (IsForTests(instance) != for_tests) continue;
    for (const Problem& problem : *plan_.instances[instance].problems)
      cells.push_back({instance, problem});
  }
  std::ranges::sort(cells, {}, [this](const Posed& cell) {
    return std::tie(plan_.instances[cell.instance].facts.digest, cell.problem);
  });
  return cells;
}

bool RaceSetup::IsSeedless() const {
  const AlgorithmSpec& spec = space_.spec();
  for (const Dimension& dimension : space_.dimensions()) {
    for (Params params = space_.defaults(); const ParamValue& level : dimension.levels) {
      params[dimension.name] = level;
      if (!spec.IgnoresSeed(params)) return false;
    }
  }
  return spec.IgnoresSeed(space_.defaults());
}

Course RaceSetup::MakeCourse() const {
  const auto kind_of = [this](const Posed& cell) {
    const InstanceTraits& traits = plan_.instances[cell.instance].facts.traits;
    return std::tuple(cell.problem, traits.jobs, traits.stages);
  };
  std::map<std::tuple<Problem, int, int>, int> kinds;
  for (const Posed& cell : race_cells_) kinds[kind_of(cell)];
  for (int number = 0; auto& [kind, its_number] : kinds) its_number = number++;
  std::vector<CourseCell> cells;
  for (const Posed& cell : race_cells_) {
    const auto [problem, jobs, stages] = kind_of(cell);
    const Budget& budget = BudgetOf(plan_.grid_variants[0], plan_.instances[cell.instance]);
    const bool timed = budget.kind == BudgetKind::kCpuMs;
    // An iteration takes between n m and n^2 m steps in most algorithms.
    const double steps = std::max(1.0, budget.amount) * jobs * std::sqrt(jobs) * stages;
    cells.push_back({kinds.at(kind_of(cell)), timed ? budget.amount : steps,
                     timed ? budget.amount : 0, cell.instance});
  }
  if (seedless_) return {cells, 1};
  return {cells, HasSeedList() ? std::optional(plan_.seeds.size()) : std::nullopt};
}

double RaceSetup::MeanBudgetMs() const {
  double sum = 0;
  for (const CourseCell& cell : course_.cells()) sum += cell.budget_ms;
  return sum / static_cast<double>(course_.cells().size());
}

std::map<std::string, std::string> RaceSetup::Identity() const {
  const AlgorithmSpec& spec = space_.spec();
  std::map<std::string, std::string> parts = {
      {"algorithm", absl::StrCat(spec.name, " ", spec.version)},
      {"params", ParamsJson(space_.defaults())},
      {"seed", absl::StrCat(grid_.tuning().seed())},
      {"seeds", absl::StrCat(grid_.seed_count(), " ", absl::StrJoin(grid_.seeds(), ","))}};
  for (const Dimension& dimension : space_.dimensions())
    absl::StrAppend(&parts["params"], Spelling(dimension),
                    DescribeConditions(spec, dimension.name));
  std::set<std::string> digests;
  std::set<std::string> problems;
  std::set<std::string> budgets;
  for (const auto& [instance, problem] : race_cells_) {
    const PlannedInstance& planned = plan_.instances[instance];
    const Budget& budget = BudgetOf(plan_.grid_variants[0], planned);
    digests.insert(planned.facts.digest);
    problems.insert(Describe(problem));
    budgets.insert(absl::StrCat(planned.facts.traits.jobs, " ", planned.facts.traits.stages, " ",
                                static_cast<int>(budget.kind), " ", FormatNumber(budget.amount)));
  }
  parts["instances"] = absl::StrJoin(digests, ",");
  parts["problem"] = absl::StrJoin(problems, ";");
  parts["budget"] = absl::StrJoin(budgets, ",");
  return parts;
}

NewRaceRun RaceSetup::RunOf(const Params& configuration, const Posed& cell,
                            int64_t seed_index) const {
  Variant variant = plan_.variants[plan_.grid_variants[0].index];
  variant.params = ParamsJson(configuration);
  variant.label = space_.Label(configuration);
  const PlannedInstance& instance = plan_.instances[cell.instance];
  // A configuration that ignores the seed has one run for all of them.
  return {std::move(variant), instance.facts.digest, cell.problem,
          space_.spec().IgnoresSeed(configuration) ? kNoSeed : plan_.seeds[seed_index],
          BudgetOf(plan_.grid_variants[0], instance)};
}

std::vector<NewRaceRun> RaceSetup::RunsOf(const Round& round) const {
  std::vector<NewRaceRun> runs;
  runs.reserve(round.entrants.size());
  for (const Params& configuration : round.entrants)
    runs.push_back(RunOf(configuration, race_cells_[course_.CellOf(round.block)],
                         course_.SeedOf(round.block)));
  return runs;
}

std::vector<NewRaceRun> RaceSetup::TestRunsOf(const Params& configuration) const {
  if (test_cells_.empty()) return {};
  const int64_t wanted = (kTestPairs - 1) / std::ssize(test_cells_) + 1;
  const int64_t seeds = seedless_       ? 1
                        : HasSeedList() ? plan_.seeds.size()
                                        : std::clamp(wanted, kFewestTestSeeds, kMostTestSeeds);
  std::vector<NewRaceRun> runs;
  for (int64_t seed = 0; seed < seeds; ++seed) {
    for (const Posed& cell : test_cells_) runs.push_back(RunOf(configuration, cell, seed));
  }
  return runs;
}

absl::StatusOr<Params> RaceSetup::ParseConfiguration(const std::string& params) const {
  ASSIGN_OR_RETURN(const ParamTexts texts, ParseFlatJsonObject(params));
  return space_.spec().ResolveParams(texts);
}

}  // namespace flowgrid

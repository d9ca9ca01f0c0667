#include "coordinator/races/race_planner.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/text/numbers.h"
#include "common/text/words.h"
#include "coordinator/races/race_setup.h"
#include "google/protobuf/io/coded_stream.h"
#include "google/protobuf/io/zero_copy_stream_impl_lite.h"

namespace flowgrid {
namespace {

// The race is read whole after each restart, and its model is fitted on all results.
constexpr int64_t kMostRaceRuns = 1'000'000;
constexpr int64_t kLeastRaceRuns = 20;
constexpr int64_t kLeastRunsPerParam = 10;
constexpr double kMsPerHour = 3.6e6;

absl::StatusOr<std::optional<StoredRace>> FindRace(StoreReader& store, const std::string& name) {
  const absl::StatusOr<int64_t> id = store.FindExperiment(name);
  if (absl::IsNotFound(id.status())) return std::nullopt;
  RETURN_IF_ERROR(id.status());
  return ReadRace(store, *id);
}

absl::StatusOr<RaceBudget> BudgetOfRace(const v1::Tuning& tuning, const RaceSetup& setup) {
  RaceBudget budget{tuning.runs(), HUGE_VAL, tuning.parallel()};
  if (tuning.cpu_hours() > 0) {
    if (setup.MeanBudgetMs() == 0) {
      return BadInput("cpu_hours needs a budget in cpu_ms, since the time of other runs is not ",
                      "known in advance; give runs instead");
    }
    budget.cpu_ms = tuning.cpu_hours() * kMsPerHour;
    budget.runs = static_cast<int64_t>(std::min(budget.cpu_ms / setup.MeanBudgetMs(), 1e18));
  }
  const std::string given = tuning.cpu_hours() > 0
                                ? absl::StrCat(FormatNumber(tuning.cpu_hours()), " CPU hours, or ",
                                               Count(budget.runs, "run"), ",")
                                : Count(budget.runs, "run");
  const int64_t params = std::ssize(setup.space().dimensions());
  if (const int64_t least = std::max(kLeastRaceRuns, kLeastRunsPerParam * params);
      budget.runs < least) {
    return BadInput("a budget of ", given, " is too small to tune ", Count(params, "parameter"),
                    "; it takes at least ", least, " runs, and does well with some hundreds");
  }
  if (budget.runs > kMostRaceRuns)
    return BadInput("a budget of ", given, " is more than the limit of ", kMostRaceRuns, " runs");
  return budget;
}

// The grid as it is stored, with just what a race needs.
std::string StoredGrid(v1::Grid grid, const AlgorithmSpec& spec,
                       const std::vector<InstanceFacts>& facts) {
  grid.clear_source();
  grid.clear_references();
  grid.clear_references_origin();
  grid.clear_best_known();
  grid.mutable_algorithms(0)->set_version(spec.version);
  for (int i = 0; i < grid.instances_size(); ++i)
    grid.mutable_instances(i)->set_digest(facts[i].digest);
  // A merge compares these bytes, so the tags must be in order.
  std::string bytes;
  {
    google::protobuf::io::StringOutputStream stream(&bytes);
    google::protobuf::io::CodedOutputStream coded(&stream);
    coded.SetSerializationDeterministic(true);
    grid.SerializeToCodedStream(&coded);
  }
  return bytes;
}

absl::Status CheckContinues(const v1::Grid& grid, const RaceSetup& setup, const RaceBudget& budget,
                            StoreReader& store, const StoredRace& earlier) {
  ASSIGN_OR_RETURN(const auto before, RaceSetup::Load(store, earlier));
  const std::map<std::string, std::string> identity = before->Identity();
  std::vector<std::string> changed;
  for (const auto& [part, text] : setup.Identity()) {
    if (identity.at(part) != text) changed.push_back(Quoted(part));
  }
  if (!changed.empty()) {
    return At(grid.origin(), BadInput("the tuning ", Quoted(grid.name()),
                                      " was begun with another ", ListOf(changed, "and"),
                                      ". It can only get more runs, more test instances or ",
                                      "another reference; give this one another name"));
  }
  std::set<std::string> digests;
  for (const PlannedInstance& instance : setup.instances()) digests.insert(instance.facts.digest);
  for (const v1::GridInstance& listed : before->grid().instances()) {
    if (digests.contains(listed.digest())) continue;
    return At(grid.tuning().origin(),
              BadInput("the tuning ", Quoted(grid.name()), " has the test instance ",
                       Quoted(listed.name()),
                       ". Test instances can be added, but not taken away; list it again, or give "
                       "this tuning another name"));
  }
  if (const int64_t had = earlier.budgets.back().runs; budget.runs < had) {
    return At(grid.tuning().budget_origin(),
              BadInput("the tuning ", Quoted(grid.name()), " already has a budget of ",
                       Count(had, "run"), ", which can only grow; flowgrid cancel stops it"));
  }
  return absl::OkStatus();
}

Workload WorkloadOf(int64_t runs, const RaceSetup& setup) {
  const double ms = setup.MeanBudgetMs();
  return {runs, ms > 0 ? 0 : runs, ms * static_cast<double>(runs)};
}

}  // namespace

absl::Status PrepareTuning(v1::Grid& grid) {
  const v1::Tuning& tuning = grid.tuning();
  if (grid.algorithms_size() != 1 || !grid.algorithms(0).params().empty() ||
      !grid.algorithms(0).label().empty()) {
    return At(tuning.origin(), BadInput("a tuning needs exactly one algorithm, without a label; ",
                                        "its parameters belong under the tuning's \"params\""));
  }
  if (!(tuning.runs() >= 0 && tuning.cpu_hours() >= 0) ||
      (tuning.runs() > 0) == (tuning.cpu_hours() > 0))
    return At(tuning.budget_origin(), BadInput("a tuning needs either runs or cpu_hours, above 0"));
  if (tuning.parallel() < 0 || tuning.parallel() == 1)
    return At(tuning.origin(), BadInput("parallel must be at least 2"));
  if (std::ranges::all_of(grid.instances(), &v1::GridInstance::for_tests))
    return At(grid.origin(), BadInput("a tuning needs instances other than its test instances"));
  for (v1::GridInstance& listed : *grid.mutable_instances()) {
    if (listed.tags().contains(kTuningTag))
      return At(listed.origin(), BadInput("a tuning sets the tag ", Quoted(kTuningTag), " itself"));
    (*listed.mutable_tags())[kTuningTag] = listed.for_tests() ? kTestInstanceTag : "race";
  }
  return absl::OkStatus();
}

absl::Status CheckTestInstances(const v1::Grid& grid, const std::vector<InstanceFacts>& facts) {
  std::map<std::string, const v1::GridInstance*> raced;
  for (int i = 0; i < grid.instances_size(); ++i) {
    if (!grid.instances(i).for_tests()) raced.emplace(facts[i].digest, &grid.instances(i));
  }
  for (int i = 0; i < grid.instances_size(); ++i) {
    const v1::GridInstance& listed = grid.instances(i);
    if (!listed.for_tests() || !raced.contains(facts[i].digest)) continue;
    return At(listed.origin(),
              BadInput("the test instance ", Quoted(listed.name()), " is also raced on, as ",
                       Quoted(raced.at(facts[i].digest)->name()),
                       "; a test needs instances that the race has not seen"));
  }
  return absl::OkStatus();
}

absl::StatusOr<RaceWorkload> PlanRace(const v1::Grid& grid,
                                      const std::vector<AlgorithmSpec>& catalog,
                                      const std::vector<InstanceFacts>& facts, StoreReader& store,
                                      Plan& plan) {
  const Variant& variant = plan.variants[plan.grid_variants[0].index];
  ASSIGN_OR_RETURN(const AlgorithmSpec* spec,
                   FindAlgorithm(catalog, variant.algorithm, variant.version));
  ASSIGN_OR_RETURN(const auto setup, RaceSetup::Create(grid, *spec, facts));
  ASSIGN_OR_RETURN(const RaceBudget budget,
                   At(grid.tuning().budget_origin(), BudgetOfRace(grid.tuning(), *setup)));
  ASSIGN_OR_RETURN(const std::optional<StoredRace> earlier, FindRace(store, grid.name()));
  if (!earlier && store.FindExperiment(grid.name()).ok()) {
    return At(grid.origin(), BadInput("the experiment ", Quoted(grid.name()),
                                      " is not a tuning; give this one another name"));
  }
  StoredRace race{StoredGrid(grid, *spec, facts), ToProto(*spec).SerializeAsString(), {budget}};
  int64_t left = budget.runs;
  if (earlier) {
    RETURN_IF_ERROR(CheckContinues(grid, *setup, budget, store, *earlier));
    ASSIGN_OR_RETURN(const std::vector<Progress> progress, store.ReadProgress(grid.name()));
    if (progress[0].runs[RunStatus::kCancelled] > 0 && progress[0].race_state != RaceState::kOver) {
      return At(grid.origin(), BadInput("the tuning ", Quoted(grid.name()), " was cancelled; ",
                                        "flowgrid retry lets it go on"));
    }
    const bool same = budget.runs == earlier->budgets.back().runs;
    if (same) race.budgets.clear();
    left = same && earlier->state == RaceState::kOver ? 0 : left - progress[0].race_runs;
  }
  plan.race = std::move(race);
  plan.variants.clear();
  plan.grid_variants.clear();
  return RaceWorkload{WorkloadOf(budget.runs, *setup), WorkloadOf(left, *setup)};
}

absl::Status RefuseIfRace(StoreReader& store, const std::string& experiment,
                          absl::string_view consequence) {
  ASSIGN_OR_RETURN(const std::optional<StoredRace> race, FindRace(store, experiment));
  if (!race) return absl::OkStatus();
  return BadInput("the experiment ", Quoted(experiment), " is a tuning, ", consequence);
}

}  // namespace flowgrid

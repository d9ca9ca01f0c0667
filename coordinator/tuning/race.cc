#include "coordinator/tuning/race.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace flowgrid {
namespace {

// These are all for a budget of r runs.

// A round has up to r/60 entrants, within these limits.
constexpr int64_t kRunsPerEntrant = 60;
constexpr int64_t kFewestEntrants = 4;
constexpr int64_t kMostEntrants = 12;
// An eighth of the runs are under way at once, up to twice what 64 slots need. A larger share would
// be decided on too little. A large budget has a 32nd.
constexpr int64_t kRunsPerParallel = 8;
constexpr int64_t kUsualParallel = 128;
constexpr int64_t kRunsPerParallelWhenLarge = 32;
// It tries up to r/3 configurations. The model's work grows with the cube of their number, so past
// the first limit only a large budget gets more.
constexpr int64_t kRunsPerConfiguration = 3;
constexpr int64_t kUsualConfigurations = 200;
constexpr int64_t kRunsPerConfigurationWhenLarge = 25;
constexpr int64_t kMostConfigurations = 600;
// So much of a budget passes before the last new configuration. The rest decides among the best.
constexpr double kSearchShare = 0.72;
// All combinations of a list take part, if each could then have so many runs on average. They all
// meet the same blocks at first, and no more than the second number of them.
constexpr int64_t kRunsPerListed = 4;
constexpr int64_t kMostOpeningBlocks = 8;
// Near the end the defaults run again, so that the winner can be compared with them.
constexpr int kMostClosingDefaults = 10;
// If so many runs have failed and none is done, the solver is broken.
constexpr int64_t kFailuresToGiveUp = 20;

}  // namespace

Race::Race(const Space& space, const Course& course, uint64_t seed)
    : space_(space), course_(course), random_(seed), evidence_(space), scout_(space, evidence_) {}

void Race::AddBudget(const RaceBudget& budget) { budgets_.push_back(budget); }

void Race::Report(size_t run, TrialValue value) {
  trials_[run].reported = true;
  trials_[run].value = value;
}

void Race::BeginStage() {
  const RaceBudget& budget = budgets_[stage_];
  const int64_t left = std::max<int64_t>(1, budget.runs - runs());
  const int64_t parallel = budget.parallel > 0
                               ? budget.parallel
                               : std::max({2 * kFewestEntrants, left / kRunsPerParallelWhenLarge,
                                           std::min(left / kRunsPerParallel, kUsualParallel)});
  const int64_t entrants = std::clamp(left / kRunsPerEntrant, kFewestEntrants, kMostEntrants);
  const int64_t known = std::ssize(evidence_.configurations());
  const int64_t configurations =
      std::max({std::min(budget.runs / kRunsPerConfiguration, kUsualConfigurations),
                budget.runs / kRunsPerConfigurationWhenLarge,
                known + std::min(left / kRunsPerConfiguration, kUsualConfigurations / 4)});
  plan_ = {
      .first_run = runs(),
      .runs = left,
      .entrants = static_cast<size_t>(std::clamp<int64_t>(parallel, 2, entrants)),
      .parallel = static_cast<size_t>(parallel),
      .first_configurations = static_cast<size_t>(known),
      .last_configurations = static_cast<size_t>(std::min(configurations, kMostConfigurations)),
      .defaults_to_run = static_cast<int>(std::clamp<int64_t>(left / 50, 2, kMostClosingDefaults))};
  if (trials_.empty()) PlanOpening();
  scout_.Refresh();
}

void Race::PlanOpening() {
  Stage& plan = plan_.value();
  const auto all = space_.All(std::min(plan.runs / kRunsPerListed, kMostConfigurations));
  const int64_t spread =
      std::min(std::max<int64_t>(plan.runs / kRunsPerParallel, 2 * kFewestEntrants),
               static_cast<int64_t>(plan.last_configurations) / 3);
  std::vector<Params> field = {space_.defaults()};
  for (const Params& each : all ? *all : space_.Spread(static_cast<int>(spread), random_)) {
    if (std::ranges::count(field, each) == 0) field.push_back(each);
  }
  plan.first_configurations = field.size();
  const int64_t count = std::ssize(field);
  if (all) {
    plan.last_configurations = field.size();
    const int64_t blocks =
        std::clamp<int64_t>(plan.runs / kRunsPerListed / count, 1, kMostOpeningBlocks);
    plan.opening.assign(std::min(blocks, course_.blocks()), field);
    return;
  }
  // The defaults are in every round, and the others take turns until the first results are due.
  const int64_t others = std::max<int64_t>(1, count - 1);
  const auto turns = std::max(others, static_cast<int64_t>(plan.parallel) * 3 / 4);
  const int64_t each = std::min(others, static_cast<int64_t>(plan.entrants) - 1);
  for (int64_t turn = 0; turn < turns; turn += each) {
    std::vector<Params>& entrants = plan.opening.emplace_back(1, field[0]);
    for (int64_t next = turn; next < turn + each && count > 1; ++next)
      entrants.push_back(field[1 + next % others]);
  }
}

size_t Race::Affordable(int64_t block) const {
  const RaceBudget& budget = budgets_[stage_];
  const double ms = course_.cells()[course_.CellOf(block)].budget_ms;
  const double by_time = ms > 0 ? std::floor((budget.cpu_ms - spent_ms_) / ms) : HUGE_VAL;
  return static_cast<size_t>(
      std::max(0.0, std::min(static_cast<double>(budget.runs - runs()), by_time)));
}

bool Race::MayRun(const Params& configuration, int64_t block) const {
  const auto found = started_.find(block);
  return found == started_.end() || !found->second.contains(configuration);
}

bool Race::TakeResult() {
  const auto [end, run] = *under_way_.begin();
  const Trial& trial = trials_[run];
  if (!trial.reported) return false;
  evidence_.Add(trial.configuration, trial.block, trial.value);
  now_ = end;
  under_way_.erase(under_way_.begin());
  return true;
}

std::vector<Params> Race::EntrantsFor(int64_t block) {
  Stage& plan = plan_.value();
  const auto may_run = [this, block](const Params& each) { return MayRun(each, block); };
  if (!plan.opening.empty()) {
    std::vector<Params> entrants = std::move(plan.opening.front());
    plan.opening.pop_front();
    std::erase_if(entrants, std::not_fn(may_run));
    return entrants;
  }
  const double searched =
      static_cast<double>(runs() - plan.first_run) / static_cast<double>(plan.runs) / kSearchShare;
  const auto first = static_cast<double>(plan.first_configurations);
  const double due = first + searched * (static_cast<double>(plan.last_configurations) - first);
  // With nothing under way, no later round can be counted on to bring the new ones.
  const double allowed = under_way_.empty() ? static_cast<double>(plan.last_configurations) : due;
  const double newcomers =
      std::ceil(allowed) - static_cast<double>(evidence_.configurations().size());
  std::vector<Params> entrants = scout_.Choose(
      {plan.entrants, searched < 1 ? static_cast<size_t>(std::max(0.0, newcomers)) : 0, may_run},
      random_);
  const Params& defaults = space_.defaults();
  if (searched >= 1 && plan.defaults_to_run > 0 && !entrants.empty() && may_run(defaults) &&
      evidence_.Crashes()[0] == 0) {
    --plan.defaults_to_run;
    if (std::ranges::count(entrants, defaults) == 0) entrants.push_back(defaults);
  }
  return entrants;
}

bool Race::IsHopeless() const {
  return evidence_.results() >= kFailuresToGiveUp && std::ranges::max(evidence_.runs()) == 0;
}

Round Race::Choose() {
  if (IsHopeless()) return {};
  // Only a course with an end comes back to a block, where the contenders may all have run.
  const int64_t tries = next_block_ < course_.blocks() ? 1 : course_.blocks();
  for (int64_t tried = 0; tried < tries; ++tried) {
    const int64_t block = (next_block_ + tried) % course_.blocks();
    const size_t affordable = Affordable(block);
    // A run by itself says nothing.
    if (affordable < (started_.contains(block) ? 1 : 2)) break;
    Round round{block, EntrantsFor(block)};
    round.entrants.resize(std::min(affordable, round.entrants.size()));
    if (!round.entrants.empty()) return round;
  }
  return {};
}

void Race::Start(const Round& round) {
  const CourseCell& cell = course_.cells()[course_.CellOf(round.block)];
  for (const Params& configuration : round.entrants) {
    under_way_.emplace(now_ + cell.effort, trials_.size());
    trials_.push_back({evidence_.Enter(configuration), round.block});
    started_[round.block].insert(configuration);
    spent_ms_ += cell.budget_ms;
  }
  while (next_block_++ % course_.blocks() != round.block) {
  }
}

std::optional<Round> Race::Next(const Round* recorded) {
  while (stage_ < budgets_.size()) {
    if (!plan_) BeginStage();
    const bool opening = !plan_->opening.empty();
    while (!under_way_.empty() &&
           (results_to_await_ > 0 ||
            (!opening && under_way_.size() + plan_->entrants > plan_->parallel))) {
      if (!TakeResult()) return std::nullopt;
      results_to_await_ -= results_to_await_ > 0 ? 1 : 0;
    }
    if (under_way_.empty()) {
      results_to_await_ = 0;
      scout_.Refresh();
    }
    Round round = Choose();
    if (!round.entrants.empty()) {
      if (recorded != nullptr) round = *recorded;
      Start(round);
      return round;
    }
    // The results that are still out may give it something to run.
    results_to_await_ = (under_way_.size() + 1) / 2;
    if (under_way_.empty()) {
      ++stage_;
      plan_.reset();
    }
  }
  if (recorded == nullptr) {
    while (!under_way_.empty() && TakeResult()) {
    }
    return std::nullopt;
  }
  Start(*recorded);
  return *recorded;
}

}  // namespace flowgrid

// Decides which configurations run on which blocks. A plain state machine: it has no thread, clock,
// network or database.
//
// A round runs a few configurations on one block. The opening rounds are spread over the space, and
// a Scout chooses the later ones. Many rounds are under way at once. To make the decisions the same
// for any number of workers and any order of arrival, the race imagines a pool of its own, on which
// each run takes its expected effort. A round rests on just the results that this pool would have
// delivered by then, and the race waits for those.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "coordinator/tuning/course.h"
#include "coordinator/tuning/evidence.h"
#include "coordinator/tuning/race_budget.h"
#include "coordinator/tuning/scout.h"

namespace flowgrid {

struct Round {
  int64_t block = 0;
  std::vector<Params> entrants;

  friend bool operator==(const Round&, const Round&) = default;
};

class Race {
 public:
  // The space and the course must outlive it.
  Race(const Space& space, const Course& course, uint64_t seed);
  Race(const Race&) = delete;
  Race& operator=(const Race&) = delete;

  // The race spends each budget as if it were the last, and then goes on to the next.
  void AddBudget(const RaceBudget& budget);

  // The next round, unless the race is waiting or over. Its runs take the next numbers, from 0.
  // After a restart, `recorded` is the round that was started at this point, and stands in any
  // case.
  std::optional<Round> Next(const Round* recorded = nullptr);
  // In any order, once for each run.
  void Report(size_t run, TrialValue value);

  // No round will follow within the budgets, and all results are in.
  bool over() const { return stage_ == budgets_.size() && under_way_.empty(); }
  // While the race is waiting: the run that it waits for.
  size_t awaited() const { return under_way_.begin()->second; }
  int64_t runs() const { return std::ssize(trials_); }

 private:
  struct Trial {
    size_t configuration;
    int64_t block;
    bool reported = false;
    TrialValue value = {};
  };
  // How the present budget is spent.
  struct Stage {
    int64_t first_run = 0;
    int64_t runs = 0;
    size_t entrants = 0;  // In a round, at most.
    size_t parallel = 0;
    size_t first_configurations = 0;  // After the opening.
    size_t last_configurations = 0;
    int defaults_to_run = 0;
    std::deque<std::vector<Params>> opening = {};
  };

  void BeginStage();
  void PlanOpening();
  // How many runs on the block the budget still allows.
  size_t Affordable(int64_t block) const;
  bool MayRun(const Params& configuration, int64_t block) const;
  // Takes in the result that is due next. Returns false if it has not been reported.
  bool TakeResult();
  bool IsHopeless() const;
  // Empty if no block has anything worth running.
  Round Choose();
  std::vector<Params> EntrantsFor(int64_t block);
  void Start(const Round& round);

  const Space& space_;
  const Course& course_;
  Random random_;
  Evidence evidence_;
  Scout scout_;
  std::vector<RaceBudget> budgets_;
  size_t stage_ = 0;
  std::optional<Stage> plan_;

  std::vector<Trial> trials_;
  std::map<int64_t, std::set<Params>> started_;  // By block.
  int64_t next_block_ = 0;
  double spent_ms_ = 0;
  double now_ = 0;                                 // In the imagined pool.
  std::set<std::pair<double, size_t>> under_way_;  // When each run ends there.
  size_t results_to_await_ = 0;
};

}  // namespace flowgrid

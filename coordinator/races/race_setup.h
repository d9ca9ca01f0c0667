// A grid with a tuning, as the race sees it: its space and its course, and the runs that its rounds
// stand for.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/grid/plan.h"
#include "coordinator/store/races.h"
#include "coordinator/tuning/race.h"
#include "flowgrid/v1/grid.pb.h"

namespace flowgrid {

class RaceSetup {
 public:
  // `facts` has an entry for each of the grid's instances.
  static absl::StatusOr<std::unique_ptr<RaceSetup>> Create(const v1::Grid& grid,
                                                           const AlgorithmSpec& spec,
                                                           const std::vector<InstanceFacts>& facts);
  static absl::StatusOr<std::unique_ptr<RaceSetup>> Load(StoreReader& store,
                                                         const StoredRace& race);

  const v1::Grid& grid() const { return grid_; }
  const Space& space() const { return space_; }
  const Course& course() const { return course_; }
  // Those of the race, and the test instances.
  const std::vector<PlannedInstance>& instances() const { return plan_.instances; }
  bool IsForTests(size_t instance) const;
  bool has_tests() const { return !test_cells_.empty(); }
  double MeanBudgetMs() const;
  // What must not change while the race goes on, by the name of the part.
  std::map<std::string, std::string> Identity() const;

  std::vector<NewRaceRun> RunsOf(const Round& round) const;
  std::vector<NewRaceRun> TestRunsOf(const Params& configuration) const;
  // From the `params` of a stored variant.
  absl::StatusOr<Params> ParseConfiguration(const std::string& params) const;

 private:
  struct Posed {
    size_t instance;
    Problem problem;
  };

  RaceSetup(v1::Grid grid, Plan plan, Space space);

  std::vector<Posed> ListCells(bool for_tests) const;
  bool IsSeedless() const;
  bool HasSeedList() const { return grid_.seed_count() > 0 || !grid_.seeds().empty(); }
  Course MakeCourse() const;
  NewRaceRun RunOf(const Params& configuration, const Posed& cell, int64_t seed_index) const;

  const v1::Grid grid_;
  const Plan plan_;
  const Space space_;
  const std::vector<Posed> race_cells_;
  const std::vector<Posed> test_cells_;
  const bool seedless_;
  const Course course_;
};

}  // namespace flowgrid

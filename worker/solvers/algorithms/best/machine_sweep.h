// Random changes to the machines' queues of a plain shop, each judged in constant time.
//
// A pass times the schedule stage by stage. As it goes, it rearranges the next few jobs of two
// machines, and knows the longest path through them from the ends so far and from the tails. The
// next pass runs with time reversed, so the ends of one pass are the tails of the next.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "worker/solvers/evaluation/machine_plan.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

class MachineSweep {
 public:
  // See IsPlainShop.
  MachineSweep(const SolverContext& context, const MachinePlan& plan);

  // A change stays if its longest path is within `harmless`, or grows by no more than a random
  // amount with the mean `temperature`. Returns the makespan, or nothing if the search was stopped;
  // the schedule is then spoilt.
  std::optional<Time> Pass(Time harmless, double temperature);

  MachinePlan plan() const;

 private:
  class StagePass;

  // A stage as one direction of time has left it. The job after the last stands for none.
  struct Timing {
    std::vector<int64_t> end;  // By job.
    std::vector<int> before;   // By job: the one before it on its machine.
    std::vector<int> last;     // By machine.
  };

  const SolverContext& context_;
  std::vector<std::vector<int64_t>> durations_;  // By stage and job.
  std::array<std::vector<Timing>, 2> timings_;   // By direction and stage.
  const std::vector<int64_t> zeros_;
  std::array<double, 1024> noise_{};
  int direction_ = 0;  // Of the last pass; 0 is forwards.
};

}  // namespace flowgrid

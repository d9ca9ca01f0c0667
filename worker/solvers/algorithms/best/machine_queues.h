// A hybrid schedule as the jobs of each machine, with random changes that can be taken back. Any
// queues are feasible, since jobs visit the stages in order. So these changes reach every schedule,
// which job orders do not.
#pragma once

#include <vector>

#include "worker/solvers/evaluation/machine_plan.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

class MachineQueues {
 public:
  struct Timing {
    double value = 0;
    // The mean end of the machines. It tells schedules of equal makespan apart.
    double mean_end = 0;
  };

  MachineQueues(const SolverContext& context, MachinePlan plan);

  const MachinePlan& plan() const { return plan_; }
  const Timing& timing() const { return timing_; }

  // Makes a random change. Follow it with Keep or Undo.
  Timing Try();
  void Keep(const Timing& timing);
  void Undo();

 private:
  struct Saved {
    int stage = 0;
    int machine = 0;
    Sequence jobs;
  };

  Sequence& Edit(int stage, int machine);
  // The first position of the queue whose job, as last timed, ends after `time`.
  int PositionAt(int stage, int machine, Time time) const;
  int JobNear(int stage, int job);
  void Exchange(int stage, int a, int b);
  // Returns its estimated end.
  Time InsertSoonAfter(int stage, int job, Time arrival);
  Timing Retime();

  const Instance& instance_;
  const Problem& problem_;
  Random& random_;
  const Sequence jobs_;
  MachinePlan plan_;
  Timing timing_;
  // Row 0 has the release dates, and row s + 1 when each job leaves stage s.
  std::vector<std::vector<Time>> times_;
  std::vector<std::vector<Time>> trial_times_;
  std::vector<std::vector<int>> machine_of_;  // By stage and job, as last kept.
  std::vector<Saved> saved_;
  size_t saved_count_ = 0;
  int first_changed_ = 0;
};

// As the shop would schedule `sequence`.
MachinePlan DecodedPlan(const Instance& instance, const Problem& problem, const Sequence& sequence);

}  // namespace flowgrid

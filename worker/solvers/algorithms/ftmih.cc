// The flow time multiple insertion heuristic (Kurz and Askin 2003). A reconstruction.
//
// Stage by stage, the jobs are taken longest first, and each goes to the machine and position that
// add least to the sum of the completions at that stage. O(n^3 g / M) for M machines a stage.
#include <algorithm>
#include <vector>

#include "worker/solvers/evaluation/machine_plan.h"
#include "worker/solvers/rules/rules.h"
#include "worker/solvers/solver.h"

namespace flowgrid {
namespace {

// One machine's jobs, with their ends.
class Queue {
 public:
  Queue(const MachineTimer& timer, int machine) : timer_(timer), machine_(machine) {}

  const Sequence& jobs() const { return jobs_; }

  // How much the sum of the ends grows; infinity once that is sure to reach `cutoff`.
  double Growth(int job, int position, double cutoff) const {
    Time end = EndAt(position, job);
    double growth = end;
    for (int k = position, previous = job; k < std::ssize(jobs_); previous = jobs_[k++]) {
      end = timer_.After(machine_, previous, end, jobs_[k]).end;
      if (end == ends_[k]) break;  // The rest is as it was.
      growth += end - ends_[k];
      if (end > ends_[k] && growth >= cutoff) return kInfinity;
    }
    return growth;
  }

  void Insert(int job, int position) {
    jobs_.insert(jobs_.begin() + position, job);
    ends_.resize(jobs_.size());
    for (int k = position; k < std::ssize(jobs_); ++k) ends_[k] = EndAt(k, jobs_[k]);
  }

 private:
  Time EndAt(int position, int job) const {
    return (position == 0 ? timer_.First(machine_, job)
                          : timer_.After(machine_, jobs_[position - 1], ends_[position - 1], job))
        .end;
  }

  const MachineTimer& timer_;
  int machine_;
  Sequence jobs_;
  std::vector<Time> ends_;
};

std::vector<Sequence> PlanStage(SolverContext& context, const MachineTimer& timer, int stage,
                                const Sequence& order) {
  std::vector<Queue> queues;
  for (int machine = 0; machine < context.instance.machines(stage); ++machine)
    queues.emplace_back(timer, machine);
  for (const int job : order) {
    if (context.instance.skips(stage, job)) continue;
    Insertion best{static_cast<int>(queues[0].jobs().size())};
    Queue* chosen = queues.data();
    for (Queue& queue : queues) {
      if (context.stopper.ShouldStop()) break;
      for (int position = 0; position <= std::ssize(queue.jobs()); ++position) {
        if (const double growth = queue.Growth(job, position, best.value); growth < best.value) {
          best = {position, growth};
          chosen = &queue;
        }
      }
    }
    chosen->Insert(job, best.position);
  }
  std::vector<Sequence> plan(queues.size());
  std::ranges::transform(queues, plan.begin(), &Queue::jobs);
  return plan;
}

Solution SolveFtmih(SolverContext& context) {
  const OperatingTimes times = ModifiedTimes(context.instance);
  return TimeMachinePlan(
      context.instance, context.problem, [&](int stage, const MachineTimer& timer) {
        return PlanStage(context, timer, stage, OrderBy(context.instance.jobs(), [&](int job) {
                           return -times[job][stage];
                         }));
      });
}

}  // namespace

Algorithm Ftmih() {
  return {
      {.name = "ftmih",
       .summary = "Inserts jobs, stage by stage, where they add least to that stage's flow time.",
       .source = "Kurz and Askin (2003), cited by Naderi et al.",
       .complexity = "O(n^3 m) at worst",
       .notes = "A reconstruction. Jobs are taken by decreasing processing time plus least setup "
                "at the stage. It chooses machines and orders at every stage, so the shop's order "
                "does not apply. Ties go to the lower-numbered machine and the earlier position.",
       .shops = {Shop::kHybrid},
       .objectives = AllObjectives(),
       .deterministic = true},
      SolveFtmih};
}

}  // namespace flowgrid

#include "worker/solvers/evaluation/machine_plan.h"

namespace flowgrid {

Sequence JobsByFirstStart(const Instance& instance, const std::vector<Operation>& operations) {
  std::vector<Time> first_start(instance.jobs(), kInfinity);
  for (const Operation& operation : operations) {
    if (operation.job >= 0 && operation.job < instance.jobs())
      first_start[operation.job] = std::min(first_start[operation.job], operation.start);
  }
  Sequence jobs = AllJobs(instance);
  std::ranges::stable_sort(jobs, {}, [&first_start](int job) { return first_start[job]; });
  return jobs;
}

Solution TimeMachinePlan(const Instance& instance, const Problem& problem,
                         const StagePlanner& plan) {
  std::vector<Time> arrivals(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) arrivals[job] = instance.release(job);
  Schedule schedule{AllJobs(instance)};
  for (int stage = 0; stage < instance.stages(); ++stage) {
    const MachineTimer timer(instance, problem.setups, stage, arrivals);
    const std::vector<Sequence> queues = plan(stage, timer);
    for (int machine = 0; machine < std::ssize(queues); ++machine) {
      for (const int job : queues[machine]) {
        const Operation operation = job == queues[machine].front()
                                        ? timer.First(machine, job)
                                        : timer.After(machine, schedule.operations.back().job,
                                                      schedule.operations.back().end, job);
        schedule.operations.push_back(operation);
        arrivals[job] = operation.end;
      }
    }
  }
  const double value = ObjectiveOf(instance, problem, schedule.sequence,
                                   [&arrivals](int job) { return arrivals[job]; });
  schedule.sequence = JobsByFirstStart(instance, schedule.operations);
  return {std::move(schedule), value};
}

}  // namespace flowgrid

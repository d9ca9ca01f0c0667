// Times a hybrid schedule that is given as the jobs of each machine, for the algorithms that do
// not work on job orders.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "worker/solvers/solver.h"

namespace flowgrid {

// The earliest operation of a job at one stage, given when the jobs arrive there.
class MachineTimer {
 public:
  MachineTimer(const Instance& instance, SetupMode setups, int stage,
               const std::vector<Time>& arrivals)
      : instance_(instance), setups_(setups), stage_(stage), arrivals_(arrivals) {}

  Operation First(int machine, int job) const {
    return Timed(machine, instance_.available(stage_, machine),
                 instance_.initial_setup_time(stage_, job, machine), job);
  }
  Operation After(int machine, int previous, Time previous_end, int job) const {
    return Timed(machine, previous_end, instance_.setup_time(stage_, previous, job), job);
  }

 private:
  Operation Timed(int machine, Time free, Time setup, int job) const {
    const Time start =
        std::max(free + setup, arrivals_[job] + (setups_ == SetupMode::kAttached ? setup : 0));
    return {job,           stage_, machine,
            start - setup, start,  start + instance_.processing_time(stage_, job, machine)};
  }

  const Instance& instance_;
  SetupMode setups_;
  int stage_;
  const std::vector<Time>& arrivals_;
};

// The jobs of each machine in order, by stage and machine.
using MachinePlan = std::vector<std::vector<Sequence>>;

// Gives the jobs of each machine of a stage, in order. It is asked stage by stage.
using StagePlanner = std::function<std::vector<Sequence>(int stage, const MachineTimer& timer)>;

// The sequence that goes with explicit operations. Those of unknown jobs are passed over.
Sequence JobsByFirstStart(const Instance& instance, const std::vector<Operation>& operations);

// The sequence of the solution lists the jobs by their first start.
Solution TimeMachinePlan(const Instance& instance, const Problem& problem,
                         const StagePlanner& plan);

}  // namespace flowgrid

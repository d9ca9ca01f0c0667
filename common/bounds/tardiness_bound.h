#pragma once

#include <vector>

#include "common/shop/instance.h"
#include "common/shop/problem.h"

namespace flowgrid {

// Something that the jobs pass one after another, such as a machine. The job that passes it as the
// k-th completes no earlier than `lead`, plus k tasks with its own among them, plus its tail.
struct Passage {
  Time lead = 0;
  std::vector<Time> tasks;  // By job.
  std::vector<Time> tails;  // By job.
};

// A bound on the total or weighted tardiness, after Kim (1995). `earliest` is each job's completion
// if it never waits, and `passages` are those of a line, where jobs complete in the order in which
// they pass. They give the earliest end of each job in each place of that order, and the jobs are
// assigned to the places at the least cost.
double TardinessBound(const Instance& instance, const Problem& problem,
                      const std::vector<Time>& earliest, const std::vector<Passage>& passages);

}  // namespace flowgrid

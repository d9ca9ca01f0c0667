#include "common/bounds/lower_bound.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "common/base/infinity.h"
#include "common/bounds/assignment.h"
#include "common/bounds/hybrid_bound.h"
#include "common/bounds/tardiness_bound.h"
#include "common/shop/no_wait_delays.h"
#include "common/shop/schedule.h"

namespace flowgrid {
namespace {

constexpr double kAssignmentSteps = 4e8;
// Covers the rounding of sums that are not exact.
constexpr double kRounding = 1e-11;

bool IsExact(const Instance& instance, double value) {
  return instance.integral() && value < 0x1p53;
}

double Sum(const std::vector<Time>& times) {
  return std::accumulate(times.begin(), times.end(), 0.0);
}

// The jobs pass shortest first.
double TotalCompletionOf(Passage passage) {
  std::vector<Time>& tasks = passage.tasks;
  std::ranges::sort(tasks);
  std::partial_sum(tasks.begin(), tasks.end(), tasks.begin());
  return static_cast<double>(tasks.size()) * passage.lead + Sum(tasks) + Sum(passage.tails);
}

// Each job by itself, as if it never had to wait for another.
std::vector<Time> EarliestCompletions(const Instance& instance) {
  std::vector<Time> ends(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) {
    ends[job] = instance.release(job);
    for (int stage = 0; stage < instance.stages(); ++stage) {
      if (instance.skips(stage, job)) continue;
      Time end = kInfinity;
      for (int machine = 0; machine < instance.machines(stage); ++machine) {
        end = std::min(end, std::max(ends[job], instance.available(stage, machine)) +
                                instance.processing_time(stage, job, machine));
      }
      ends[job] = end;
    }
  }
  return ends;
}

// One machine of a line: it waits for its first job, is busy with all jobs and the setups between
// them, and then the last job has the rest of the line ahead of it.
class MachineBound {
 public:
  MachineBound(const Instance& instance, int stage, const std::vector<Time>& first_start,
               const std::vector<Time>& tail)
      : instance_(instance), stage_(stage), first_start_(first_start), tail_(tail) {}

  double Makespan() const {
    const int jobs = instance_.jobs();
    double work = 0;
    for (int job = 0; job < jobs; ++job) work += instance_.processing_time(stage_, job);
    if (!has_setups()) return work + LeastEnds();
    CostMatrix costs(jobs + 1);
    for (int job = 0; job < jobs; ++job) {
      for (int next = 0; next < jobs; ++next)
        costs(job, next) = instance_.setup_time(stage_, job, next);
      costs(jobs, job) = first_start_[job];
      costs(job, jobs) = tail_[job];
    }
    return work + AssignmentBound(costs, kAssignmentSteps / instance_.stages());
  }

  Passage AsPassage() const {
    const int jobs = instance_.jobs();
    // The least setup, at first.
    std::vector<Time> tasks(jobs, has_setups() && jobs > 1 ? kInfinity : 0);
    for (int previous = 0; has_setups() && previous < jobs; ++previous) {
      for (int job = 0; job < jobs; ++job) {
        if (job != previous)
          tasks[job] = std::min(tasks[job], instance_.setup_time(stage_, previous, job));
      }
    }
    Time lead = kInfinity;
    for (int job = 0; job < jobs; ++job) {
      lead = std::min(lead, first_start_[job] - tasks[job]);
      tasks[job] += instance_.processing_time(stage_, job);
    }
    return {lead, tasks, tail_};
  }

 private:
  bool has_setups() const { return !instance_.data().stages[stage_].setup.empty(); }

  // The least first start plus last tail, of two different jobs.
  Time LeastEnds() const {
    Time least = instance_.jobs() == 1 ? first_start_[0] + tail_[0] : kInfinity;
    Time start = kInfinity;
    Time tail = kInfinity;
    for (int job = 0; job < instance_.jobs(); ++job) {
      least = std::min({least, start + tail_[job], first_start_[job] + tail});
      start = std::min(start, first_start_[job]);
      tail = std::min(tail, tail_[job]);
    }
    return least;
  }

  const Instance& instance_;
  int stage_;
  const std::vector<Time>& first_start_;
  const std::vector<Time>& tail_;
};

template <typename Visit>
void ForEachMachine(const Instance& instance, const Visit& visit) {
  std::vector<Time> start(instance.jobs());
  std::vector<Time> tail(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) {
    start[job] = instance.release(job);
    for (int stage = 0; stage < instance.stages(); ++stage)
      tail[job] += instance.processing_time(stage, job);
  }
  for (int stage = 0; stage < instance.stages(); ++stage) {
    for (int job = 0; job < instance.jobs(); ++job) {
      start[job] = std::max(start[job], instance.first_ready(stage, job));
      tail[job] -= instance.processing_time(stage, job);
    }
    visit(MachineBound(instance, stage, start, tail));
    for (int job = 0; job < instance.jobs(); ++job)
      start[job] += instance.processing_time(stage, job);
  }
}

CostMatrix DelaysWithReleases(const Instance& instance, const std::vector<Time>& earliest) {
  CostMatrix delays = NoWaitDelayMatrix(instance);
  const int dummy = delays.dummy();
  for (int job = 0; job < dummy; ++job)
    delays(dummy, job) = std::max(delays(dummy, job), earliest[job]);
  return delays;
}

// Each job ends at least its least delay after the one before.
Passage NoWaitPassage(const CostMatrix& delays) {
  const int dummy = delays.dummy();
  Passage passage{kInfinity, std::vector<Time>(dummy, kInfinity), std::vector<Time>(dummy)};
  std::vector<Time>& least = passage.tasks;
  for (int previous = 0; previous <= dummy; ++previous) {
    for (int job = 0; job < dummy; ++job) {
      if (job != previous) least[job] = std::min(least[job], delays(previous, job));
    }
  }
  for (int job = 0; job < dummy; ++job)
    passage.lead = std::min(passage.lead, delays(dummy, job) - least[job]);
  return passage;
}

// None in a hybrid shop.
std::vector<Passage> PassagesOf(const Instance& instance, Shop shop,
                                const std::vector<Time>& earliest) {
  std::vector<Passage> passages;
  if (shop == Shop::kHybrid) return passages;
  ForEachMachine(instance,
                 [&](const MachineBound& machine) { passages.push_back(machine.AsPassage()); });
  if (shop == Shop::kNoWait)
    passages.push_back(NoWaitPassage(DelaysWithReleases(instance, earliest)));
  return passages;
}

double MakespanBound(const Instance& instance, const Problem& problem,
                     const std::vector<Time>& earliest) {
  double bound = std::ranges::max(earliest);
  if (problem.shop == Shop::kHybrid)
    return std::max(bound, HybridMakespanBound(instance, problem.setups));
  if (problem.shop == Shop::kNoWait)
    return std::max(bound,
                    AssignmentBound(DelaysWithReleases(instance, earliest), kAssignmentSteps));
  ForEachMachine(instance,
                 [&](const MachineBound& machine) { bound = std::max(bound, machine.Makespan()); });
  return bound;
}

double Safe(bool whole, double value) {
  return whole && value < 0x1p53 ? value : value * (1 - kRounding);
}

double JobCostBound(const Instance& instance, const Problem& problem,
                    const std::vector<Time>& earliest) {
  const bool whole = HasWholeCosts(instance, problem);
  double bound = 0;
  switch (problem.parts().job_cost) {
    case JobCost::kCompletion:
      bound = Sum(earliest);
      for (Passage& passage : PassagesOf(instance, problem.shop, earliest))
        bound = std::max(bound, TotalCompletionOf(std::move(passage)));
      return Safe(whole, bound);
    case JobCost::kTardiness:
      return Safe(whole, TardinessBound(instance, problem, earliest,
                                        PassagesOf(instance, problem.shop, earliest)));
    case JobCost::kTardy:
      for (int job = 0; job < instance.jobs(); ++job)
        bound += Safe(whole, earliest[job]) > instance.due(job) + kTardinessTolerance ? 1 : 0;
      break;
    case JobCost::kNone:
      break;
  }
  return bound;
}

}  // namespace

double LowerBound(const Instance& instance, const Problem& problem) {
  const std::vector<Time> earliest = EarliestCompletions(instance);
  const double makespan = problem.parts().makespan ? MakespanBound(instance, problem, earliest) : 0;
  return problem.makespan_share() * Safe(instance.integral(), makespan) +
         problem.job_cost_share() * JobCostBound(instance, problem, earliest);
}

void ApplyBound(const Instance& instance, double bound, RunOutcome& outcome) {
  bound = std::max(bound, outcome.lower_bound.value_or(0));
  outcome.optimal |=
      outcome.value <= (IsExact(instance, bound) ? bound : bound * (1 + 2 * kRounding));
  outcome.lower_bound = bound;
}

}  // namespace flowgrid

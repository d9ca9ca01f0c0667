#include "common/bounds/lower_bound.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "common/base/infinity.h"
#include "common/bounds/assignment.h"
#include "common/bounds/hybrid_bound.h"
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

// The sum of the completions of tasks done one after another from time 0, shortest first.
double ShortestFirstSum(std::vector<Time> tasks) {
  std::ranges::sort(tasks);
  std::partial_sum(tasks.begin(), tasks.end(), tasks.begin());
  return Sum(tasks);
}

struct Bounds {
  void Raise(const Bounds& other) {
    makespan = std::max(makespan, other.makespan);
    total_completion = std::max(total_completion, other.total_completion);
  }

  double makespan = 0;
  double total_completion = 0;
};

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

  double TotalCompletion() const {
    const int jobs = instance_.jobs();
    std::vector<Time> tasks(
        jobs,
        has_setups() && jobs > 1 ? kInfinity : 0);  // The least setup, at first.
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
    return jobs * lead + ShortestFirstSum(tasks) + Sum(tail_);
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

Bounds MachineBounds(const Instance& instance, bool makespan) {
  std::vector<Time> start(instance.jobs());
  std::vector<Time> tail(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) {
    start[job] = instance.release(job);
    for (int stage = 0; stage < instance.stages(); ++stage)
      tail[job] += instance.processing_time(stage, job);
  }
  Bounds bounds;
  for (int stage = 0; stage < instance.stages(); ++stage) {
    for (int job = 0; job < instance.jobs(); ++job) {
      start[job] = std::max(start[job], instance.first_ready(stage, job));
      tail[job] -= instance.processing_time(stage, job);
    }
    const MachineBound machine(instance, stage, start, tail);
    bounds.Raise(makespan ? Bounds{machine.Makespan(), 0} : Bounds{0, machine.TotalCompletion()});
    for (int job = 0; job < instance.jobs(); ++job)
      start[job] += instance.processing_time(stage, job);
  }
  return bounds;
}

Bounds NoWaitBounds(const Instance& instance, const std::vector<Time>& earliest, bool makespan) {
  CostMatrix delays = NoWaitDelayMatrix(instance);
  const int dummy = delays.dummy();
  for (int job = 0; job < dummy; ++job)
    delays(dummy, job) = std::max(delays(dummy, job), earliest[job]);
  if (makespan) return {AssignmentBound(delays, kAssignmentSteps), 0};

  // Each job ends at least its least delay after the one before.
  std::vector<Time> least(dummy, kInfinity);
  for (int previous = 0; previous <= dummy; ++previous) {
    for (int job = 0; job < dummy; ++job) {
      if (job != previous) least[job] = std::min(least[job], delays(previous, job));
    }
  }
  Time lead = kInfinity;
  for (int job = 0; job < dummy; ++job) lead = std::min(lead, delays(dummy, job) - least[job]);
  Bounds bounds = MachineBounds(instance, false);
  bounds.Raise({0, dummy * lead + ShortestFirstSum(least)});
  return bounds;
}

}  // namespace

double LowerBound(const Instance& instance, const Problem& problem) {
  const bool makespan = problem.objective != Objective::kTotalCompletion;
  const std::vector<Time> earliest = EarliestCompletions(instance);
  Bounds bounds{std::ranges::max(earliest), Sum(earliest)};
  if (problem.shop == Shop::kPermutation) bounds.Raise(MachineBounds(instance, makespan));
  if (problem.shop == Shop::kNoWait) bounds.Raise(NoWaitBounds(instance, earliest, makespan));
  if (problem.shop == Shop::kHybrid && makespan)
    bounds.Raise({HybridMakespanBound(instance, problem.setups), 0});

  const auto safe = [&](double value) {
    return IsExact(instance, value) ? value : value * (1 - kRounding);
  };
  if (!makespan) return safe(bounds.total_completion);
  int tardy = 0;
  for (int job = 0; instance.traits().due_dates && job < instance.jobs(); ++job) {
    if (safe(earliest[job]) > instance.due(job) + kTardinessTolerance) ++tardy;
  }
  return problem.lambda * safe(bounds.makespan) + (1 - problem.lambda) * tardy;
}

void ApplyBound(const Instance& instance, double bound, RunOutcome& outcome) {
  bound = std::max(bound, outcome.lower_bound.value_or(0));
  outcome.optimal |=
      outcome.value <= (IsExact(instance, bound) ? bound : bound * (1 + 2 * kRounding));
  outcome.lower_bound = bound;
}

}  // namespace flowgrid

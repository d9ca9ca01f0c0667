#include "common/bounds/tardiness_bound.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "common/base/infinity.h"
#include "common/bounds/assignment.h"
#include "common/bounds/least_times.h"
#include "common/shop/schedule.h"

namespace flowgrid {
namespace {

// With more jobs, the due dates are matched to the places by sorting alone.
constexpr int kMostAssignedJobs = 600;
constexpr double kMatchingSteps = 4e8;

std::vector<Time> ShortestFirstSums(std::vector<Time> tasks) {
  std::ranges::sort(tasks);
  std::partial_sum(tasks.begin(), tasks.end(), tasks.begin());
  return tasks;
}

// Raises the k-th completion to the time by which the stage can have done the work of k jobs. Each
// is charged a setup, which the first on each machine gets back.
void RaiseByStage(const Instance& instance, const LeastTimes& least, int stage,
                  std::vector<Time>& places) {
  std::vector<Time> tasks(instance.jobs());
  std::vector<Time> setups;
  Time head = kInfinity;
  Time tail = kInfinity;
  for (int job = 0; job < instance.jobs(); ++job) {
    if (instance.skips(stage, job)) continue;
    setups.push_back(least.SetupAfterAnother(stage, job));
    tasks[job] = least.Processing(stage, job) + setups.back();
    Time before = instance.release(job);
    Time after = 0;
    for (int other = 0; other < instance.stages(); ++other) {
      if (other != stage) (other < stage ? before : after) += least.Visit(other, job);
    }
    head = std::min(head, before);
    tail = std::min(tail, after);
  }
  const int machines = instance.machines(stage);
  std::ranges::sort(setups, std::greater());
  setups.resize(machines);
  const Time spared = std::accumulate(setups.begin(), setups.end(), 0.0);
  const std::vector<Time> work = ShortestFirstSums(tasks);
  for (size_t place = 0; place < places.size(); ++place) {
    if (work[place] <= spared) continue;
    const Time busy = (work[place] - spared) / machines;
    places[place] =
        std::max(places[place], head + (instance.integral() ? std::ceil(busy) : busy) + tail);
  }
}

class TardinessRelaxation {
 public:
  TardinessRelaxation(const Instance& instance, const Problem& problem,
                      const std::vector<Time>& earliest, const std::vector<Passage>& passages)
      : instance_(instance),
        weighted_(problem.parts().weighted),
        earliest_(earliest),
        passages_(passages),
        places_(earliest) {
    std::ranges::sort(places_);
    for (const Passage& passage : passages) {
      const std::vector<Time>& sums = sums_.emplace_back(ShortestFirstSums(passage.tasks));
      const Time rest = passage.lead + std::ranges::min(passage.tails);
      for (int place = 0; place < jobs(); ++place)
        places_[place] = std::max(places_[place], rest + sums[place]);
    }
    if (problem.shop != Shop::kHybrid) return;
    const LeastTimes least(instance, problem.setups);
    for (int stage = 0; stage < instance.stages(); ++stage)
      RaiseByStage(instance, least, stage, places_);
  }

  double Bound() const {
    double alone = 0;
    for (int job = 0; job < jobs(); ++job) alone += Weight(job) * Lateness(earliest_[job], job);
    return std::max(alone, jobs() <= kMostAssignedJobs ? ByAssignment() : BySorting());
  }

 private:
  int jobs() const { return instance_.jobs(); }
  double Weight(int job) const { return weighted_ ? instance_.weight(job) : 1; }

  // An end that is not exact may have been rounded up, and the checker overlooks a slight lateness.
  Time Lateness(Time end, int job) const {
    constexpr double kEndRounding = 1e-11;
    const Time late = (instance_.integral() ? end : end * (1 - kEndRounding)) - instance_.due(job);
    return late > 2 * kTardinessTolerance ? late : 0;
  }

  double ByAssignment() const {
    CostMatrix costs(jobs());
    for (int job = 0; job < jobs(); ++job) {
      for (int place = 0; place < jobs(); ++place) {
        Time end = std::max(earliest_[job], places_[place]);
        for (size_t index = 0; index < passages_.size(); ++index) {
          const Passage& passage = passages_[index];
          const Time before = place > 0 ? sums_[index][place - 1] : 0;
          const Time work = std::max(sums_[index][place], before + passage.tasks[job]);
          end = std::max(end, passage.lead + work + passage.tails[job]);
        }
        costs(job, place) = Weight(job) * Lateness(end, job);
      }
    }
    return MatchingBound(costs, kMatchingSteps);
  }

  double BySorting() const {
    std::vector<int> by_due(jobs());
    std::iota(by_due.begin(), by_due.end(), 0);
    std::ranges::sort(by_due, {}, [this](int job) { return instance_.due(job); });
    double least_weight = kInfinity;
    double sum = 0;
    for (int place = 0; place < jobs(); ++place) {
      least_weight = std::min(least_weight, Weight(by_due[place]));
      sum += Lateness(places_[place], by_due[place]);
    }
    return least_weight * sum;
  }

  const Instance& instance_;
  const bool weighted_;
  const std::vector<Time>& earliest_;
  const std::vector<Passage>& passages_;
  std::vector<std::vector<Time>> sums_;  // By passage: of the shortest tasks.
  std::vector<Time> places_;             // The earliest first completion, second one, and so on.
};

}  // namespace

double TardinessBound(const Instance& instance, const Problem& problem,
                      const std::vector<Time>& earliest, const std::vector<Passage>& passages) {
  return TardinessRelaxation(instance, problem, earliest, passages).Bound();
}

}  // namespace flowgrid

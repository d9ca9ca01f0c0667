#include "worker/solvers/rules/operating_times.h"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

namespace flowgrid {
namespace {

constexpr const char* kStatistics[] = {"min", "mean", "max"};
constexpr int kMean = 1;

class Summary {
 public:
  void Add(double value) {
    least_ = std::min(least_, value);
    most_ = std::max(most_, value);
    sum_ += value;
    ++count_;
  }

  // In the order of kStatistics. Of nothing, all are 0.
  double operator[](int statistic) const {
    if (count_ == 0) return 0;
    return std::array{least_, sum_ / count_, most_}[statistic];
  }

 private:
  double least_ = std::numeric_limits<double>::infinity();
  double most_ = 0;
  double sum_ = 0;
  int count_ = 0;
};

struct StageSummaries {
  std::vector<Summary> speed;  // By job.
  std::vector<Summary> setup;
};

StageSummaries Summarise(const Instance& instance, int stage, bool with_setups) {
  const size_t jobs = instance.jobs();
  const StageData& data = instance.data().stages[stage];
  StageSummaries summaries{std::vector<Summary>(jobs), std::vector<Summary>(jobs)};
  for (size_t cell = 0; cell < std::max(jobs, data.speed.size()); ++cell) {
    summaries.speed[cell % jobs].Add(data.speed.empty() ? 1 : data.speed[cell]);
  }
  data.setup.Visit([&](auto setups) {
    for (size_t previous = 0; with_setups && !setups.empty() && previous < jobs; ++previous) {
      if (instance.skips(stage, static_cast<int>(previous))) continue;
      for (size_t job = 0; job < jobs; ++job) {
        if (job != previous) summaries.setup[job].Add(setups[previous * jobs + job]);
      }
    }
  });
  return summaries;
}

}  // namespace

Time TotalOf(const std::vector<Time>& stages) {
  return std::accumulate(stages.begin(), stages.end(), 0.0);
}

std::vector<std::string> RepresentativeNames() {
  std::vector<std::string> names;
  for (const char* speed : kStatistics) {
    for (const char* setup : kStatistics) names.push_back(std::string(speed) + "-" + setup);
  }
  return names;
}

std::vector<OperatingTimes> RepresentativeTimes(const Instance& instance, const std::string& name) {
  std::vector<StageSummaries> stages(instance.stages());
  for (int stage = 0; stage < instance.stages(); ++stage)
    stages[stage] = Summarise(instance, stage, name != "none");
  static const std::vector<std::string>& names = *new auto(RepresentativeNames());
  std::vector<OperatingTimes> all;
  for (int index = 0; index < std::ssize(names); ++index) {
    if (name != "best" && name != names[index] && !(name == "none" && index == 3 * kMean)) continue;
    OperatingTimes times(instance.jobs(), std::vector<Time>(instance.stages()));
    for (int job = 0; job < instance.jobs(); ++job) {
      for (int stage = 0; stage < instance.stages(); ++stage) {
        if (instance.skips(stage, job)) continue;
        times[job][stage] =
            instance.standard_time(stage, job) / stages[stage].speed[job][index / 3] +
            stages[stage].setup[job][index % 3];
      }
    }
    if (std::ranges::count(all, times) == 0) all.push_back(std::move(times));
  }
  return all;
}

}  // namespace flowgrid

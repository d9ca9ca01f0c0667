#include "worker/solvers/algorithms/best/machine_sweep.h"

#include <algorithm>
#include <utility>

#include "common/base/limits.h"

namespace flowgrid {

class MachineSweep::StagePass {
 public:
  StagePass(MachineSweep& sweep, int stage)
      : sweep_(sweep),
        none_(sweep.context_.instance.jobs()),
        durations_(sweep.durations_[stage].data()),
        arrivals_(EndsBefore(sweep.direction_, stage)),
        later_stages_(EndsBefore(1 - sweep.direction_, stage)),
        done_(sweep.timings_[sweep.direction_][stage]),
        machines_(static_cast<int>(done_.last.size())) {
    Timing& ahead = sweep.timings_[1 - sweep.direction_][stage];
    tails_ = ahead.end.data();
    after_ = ahead.before.data();
    next_ = ahead.last.data();
    std::ranges::fill(done_.last, none_);
  }

  // With `tries` changes before each operation. Returns the latest end.
  int64_t Run(int tries, Time harmless, double temperature) {
    int64_t latest = 0;
    for (int left = none_; left > 0; --left) {
      for (int i = 0; i < tries; ++i) {
        const uint64_t bits = sweep_.context_.random.Next();
        harmless_ = static_cast<int64_t>(harmless);
        slack_ = static_cast<int64_t>(temperature * sweep_.noise_[bits % sweep_.noise_.size()]);
        Change(bits >> 32);
      }
      const int machine = FirstFree();
      const int job = next_[machine];
      done_.end[job] = std::max(Free(machine), arrivals_[job]) + durations_[job];
      latest = std::max(latest, done_.end[job]);
      done_.before[job] = done_.last[machine];
      done_.last[machine] = job;
      next_[machine] = after_[job];
    }
    return latest;
  }

 private:
  // A machine's further jobs: some that are rearranged, and then an old queue from `rest` on.
  template <size_t kJobs>
  struct Queue {
    std::array<int, kJobs> jobs;
    int rest;
  };

  // The longest paths through a queue.
  struct Paths {
    int64_t tail = 0;      // From its start.
    int64_t entering = 0;  // Through the arrival of a rearranged job.
    int64_t entered = 0;   // The same as things stand.
  };

  const int64_t* EndsBefore(int direction, int stage) const {
    const int before = direction == 0 ? stage - 1 : stage + 1;
    const bool exists = before >= 0 && before < std::ssize(sweep_.durations_);
    return (exists ? sweep_.timings_[direction][before].end : sweep_.zeros_).data();
  }

  int64_t Free(int machine) const { return done_.end[done_.last[machine]]; }

  // Among the machines that have work left.
  int FirstFree() const {
    static_assert(kMaxMachinesPerStage <= 1024);
    int64_t first = INT64_MAX;
    for (int machine = 0; machine < machines_; ++machine) {
      const int64_t finished = next_[machine] == none_ ? 1 : 0;
      first = std::min(first, finished << 62 | Free(machine) << 10 | machine);
    }
    return static_cast<int>(first & 1023);
  }

  void Change(uint64_t bits) {
    const int one = FirstFree();
    int other = one + 1 + static_cast<int>((bits & 0xffff) * (machines_ - 1) >> 16);
    if (other >= machines_) other -= machines_;
    const int a = next_[one];
    const int a2 = after_[a];
    const int b = next_[other];
    const int b2 = after_[b];
    switch (machines_ > 1 ? (bits >> 16) * 6 >> 16 : 0) {
      case 0:
        if (a2 != none_) Reorder(one, Queue<2>{{a2, a}, after_[a2]});
        return;
      case 1:
        return Share(one, other, Queue<0>{{}, b}, Queue<0>{{}, a});
      case 2:
        return Share(one, other, Queue<0>{{}, a2}, Queue<1>{{a}, b});
      case 3:
        if (b != none_) Share(one, other, Queue<1>{{b}, a}, Queue<0>{{}, b2});
        return;
      case 4:
        if (b != none_) Share(one, other, Queue<1>{{b}, a2}, Queue<1>{{a}, b2});
        return;
      default:
        if (b2 != none_) Share(one, other, Queue<1>{{b2}, a2}, Queue<2>{{b, a}, after_[b2]});
    }
  }

  void Reorder(int machine, const Queue<2>& queue) {
    const Paths paths = PathsOf(queue);
    if (std::max(Free(machine) + paths.tail, paths.entering) <=
        std::max({harmless_, Longest(machine), paths.entered}) + slack_) {
      Give(machine, queue);
    }
  }

  // Gives the two machines the two queues, one way round or the other.
  template <size_t kFirst, size_t kSecond>
  void Share(int one, int other, const Queue<kFirst>& first, const Queue<kSecond>& second) {
    const Paths x = PathsOf(first);
    const Paths y = PathsOf(second);
    const int64_t limit =
        std::max({harmless_, Longest(one), Longest(other), x.entered, y.entered}) + slack_;
    if (std::max(x.entering, y.entering) > limit) return;
    const auto fits = [&] { return std::max(Free(one) + x.tail, Free(other) + y.tail) <= limit; };
    if (!fits()) std::swap(one, other);
    if (!fits()) return;
    Give(one, first);
    Give(other, second);
  }

  int64_t Longest(int machine) const {
    return std::max(Free(machine), arrivals_[next_[machine]]) + tails_[next_[machine]];
  }

  int64_t TailOf(int job, int64_t following) const {
    return durations_[job] + std::max(later_stages_[job], following);
  }

  template <size_t kJobs>
  Paths PathsOf(const Queue<kJobs>& queue) const {
    Paths paths{tails_[queue.rest]};
    for (auto job = queue.jobs.rbegin(); job != queue.jobs.rend(); ++job) {
      paths.tail = TailOf(*job, paths.tail);
      paths.entering = std::max(paths.entering, arrivals_[*job] + paths.tail);
      paths.entered = std::max(paths.entered, arrivals_[*job] + tails_[*job]);
    }
    return paths;
  }

  template <size_t kJobs>
  void Give(int machine, const Queue<kJobs>& queue) {
    int following = queue.rest;
    for (auto job = queue.jobs.rbegin(); job != queue.jobs.rend(); following = *job++) {
      tails_[*job] = TailOf(*job, tails_[following]);
      after_[*job] = following;
    }
    next_[machine] = following;
  }

  MachineSweep& sweep_;
  const int none_;
  const int64_t* const durations_;
  const int64_t* const arrivals_;
  const int64_t* const later_stages_;  // The tail of each job from the next stage on.
  Timing& done_;
  const int machines_;
  // The last pass's timing, read the other way round, and used up by this one.
  int64_t* tails_;
  int* after_;
  int* next_;
  int64_t harmless_ = 0;
  int64_t slack_ = 0;
};

MachineSweep::MachineSweep(const SolverContext& context, const MachinePlan& plan)
    : context_(context), zeros_(context.instance.jobs() + 1) {
  const int none = context.instance.jobs();
  for (const StageData& stage : context.instance.data().stages) {
    durations_.emplace_back(stage.processing.begin(), stage.processing.end());
    for (std::vector<Timing>& timings : timings_)
      timings.push_back({zeros_, std::vector(none + 1, none), std::vector(stage.machines, none)});
  }
  for (int stage = 0; stage < std::ssize(plan); ++stage) {
    Timing& backwards = timings_[1][stage];
    for (size_t machine = 0; machine < plan[stage].size(); ++machine) {
      int* link = &backwards.last[machine];
      for (const int job : plan[stage][machine]) *std::exchange(link, &backwards.before[job]) = job;
    }
    StagePass(*this, stage).Run(0, 0, 0);
  }
  for (double& noise : noise_) noise = context.random.Exponential();
}

std::optional<Time> MachineSweep::Pass(Time harmless, double temperature) {
  constexpr int kTries = 4;
  direction_ = 1 - direction_;
  const int stages = context_.instance.stages();
  int64_t makespan = 0;
  for (int step = 0; step < stages; ++step) {
    if (context_.stopper.ShouldStop()) return std::nullopt;
    makespan = StagePass(*this, direction_ == 0 ? step : stages - 1 - step)
                   .Run(kTries, harmless, temperature);
  }
  return static_cast<Time>(makespan);
}

MachinePlan MachineSweep::plan() const {
  MachinePlan plan;
  for (const Timing& timing : timings_[direction_]) {
    plan.emplace_back();
    for (const int last : timing.last) {
      Sequence& queue = plan.back().emplace_back();
      for (int job = last; job != context_.instance.jobs(); job = timing.before[job])
        queue.push_back(job);
      if (direction_ == 0) std::ranges::reverse(queue);
    }
  }
  return plan;
}

}  // namespace flowgrid

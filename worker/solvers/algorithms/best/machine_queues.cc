#include "worker/solvers/algorithms/best/machine_queues.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "worker/solvers/evaluation/hybrid_decoder.h"

namespace flowgrid {
namespace {

// The end of `job` at this position of the queue, if those before it end as in `ends`.
Time EndAt(const MachineTimer& timer, int machine, const Sequence& queue, int position,
           const std::vector<Time>& ends, int job) {
  if (position == 0) return timer.First(machine, job).end;
  return timer.After(machine, queue[position - 1], ends[queue[position - 1]], job).end;
}

}  // namespace

MachinePlan DecodedPlan(const Instance& instance, const Problem& problem,
                        const Sequence& sequence) {
  MachinePlan plan(instance.stages());
  for (int stage = 0; stage < instance.stages(); ++stage)
    plan[stage].resize(instance.machines(stage));
  const auto decoder = MakeHybridDecoder(instance, problem);
  decoder->Decode(sequence, kInfinity, {});
  for (const Operation& operation : decoder->Operations())
    plan[operation.stage][operation.machine].push_back(operation.job);
  return plan;
}

MachineQueues::MachineQueues(const SolverContext& context, MachinePlan plan)
    : instance_(context.instance),
      problem_(context.problem),
      random_(context.random),
      jobs_(AllJobs(instance_)),
      plan_(std::move(plan)),
      times_(instance_.stages() + 1, std::vector<Time>(jobs_.size())),
      trial_times_(times_),
      machine_of_(instance_.stages(), std::vector<int>(jobs_.size())) {
  for (const int job : jobs_) times_[0][job] = instance_.release(job);
  for (int stage = 0; stage < instance_.stages(); ++stage) {
    for (int machine = 0; machine < instance_.machines(stage); ++machine) {
      for (const int job : plan_[stage][machine]) machine_of_[stage][job] = machine;
    }
  }
  Keep(Retime());
}

MachineQueues::Timing MachineQueues::Try() {
  const int stages = instance_.stages();
  first_changed_ = stages;
  saved_count_ = 0;
  const int job = random_.Below(instance_.jobs());
  // One stage, or all from one on, or all up to one, or all.
  const int chosen = random_.Below(stages);
  const int extent = random_.Below(4);
  const int first = extent < 2 ? chosen : 0;
  const int last = extent % 2 == 0 ? chosen : stages - 1;
  const int other =
      extent == 3 && random_.Chance(0.5) ? random_.Below(instance_.jobs()) : JobNear(chosen, job);
  const bool exchange = random_.Chance(0.4) && other != job;
  // Where the two do not both visit a stage, each takes over the other's timing as well as it can.
  Time arrival = times_[first][first == 0 || random_.Chance(0.5) ? other : job];
  if (first == 0)
    arrival = times_[1][other] - instance_.standard_time(0, other) * 2 * random_.Unit();
  for (int stage = first; stage <= last; ++stage) {
    const bool visits = !instance_.skips(stage, job);
    const bool other_visits = !instance_.skips(stage, other);
    if (exchange && visits && other_visits) {
      Exchange(stage, job, other);
    } else if (exchange && (visits || other_visits)) {
      InsertSoonAfter(stage, visits ? job : other, times_[stage][visits ? other : job]);
    } else if (visits) {
      arrival = InsertSoonAfter(stage, job, arrival);
    }
  }
  return Retime();
}

void MachineQueues::Keep(const Timing& timing) {
  timing_ = timing;
  for (int row = first_changed_ + 1; row <= instance_.stages(); ++row)
    times_[row].swap(trial_times_[row]);
  for (const Saved& saved : std::span(saved_).first(saved_count_)) {
    for (const int job : plan_[saved.stage][saved.machine])
      machine_of_[saved.stage][job] = saved.machine;
  }
}

void MachineQueues::Undo() {
  while (saved_count_ > 0) {
    Saved& saved = saved_[--saved_count_];
    plan_[saved.stage][saved.machine].swap(saved.jobs);
  }
}

Sequence& MachineQueues::Edit(int stage, int machine) {
  if (saved_count_ == saved_.size()) saved_.emplace_back();
  Saved& saved = saved_[saved_count_++];
  saved.stage = stage;
  saved.machine = machine;
  saved.jobs = plan_[stage][machine];
  first_changed_ = std::min(first_changed_, stage);
  return plan_[stage][machine];
}

int MachineQueues::PositionAt(int stage, int machine, Time time) const {
  const Sequence& queue = plan_[stage][machine];
  const std::vector<Time>& ends = times_[stage + 1];
  return static_cast<int>(
      std::ranges::upper_bound(queue, time, {}, [&ends](int job) { return ends[job]; }) -
      queue.begin());
}

int MachineQueues::JobNear(int stage, int job) {
  const int machine = random_.Below(instance_.machines(stage));
  const Sequence& queue = plan_[stage][machine];
  if (queue.empty()) return job;
  const int position = PositionAt(stage, machine, times_[stage + 1][job]) + random_.Between(-3, 2);
  return queue[std::clamp(position, 0, static_cast<int>(queue.size()) - 1)];
}

void MachineQueues::Exchange(int stage, int a, int b) {
  const auto place_of = [&](int job) {
    return std::ranges::find(Edit(stage, machine_of_[stage][job]), job);
  };
  const auto first = place_of(a);
  std::iter_swap(first, place_of(b));
}

// Among the few places around its arrival, it weighs its own end against the delay of the job
// behind, with a random weight.
Time MachineQueues::InsertSoonAfter(int stage, int job, Time arrival) {
  std::erase(Edit(stage, machine_of_[stage][job]), job);
  std::vector<Time>& arrivals = times_[stage];
  const Time kept_arrival = std::exchange(arrivals[job], arrival);
  const MachineTimer timer(instance_, problem_.setups, stage, arrivals);
  const std::vector<Time>& ends = times_[stage + 1];
  const double weight = 4 * random_.Unit();
  const double noise = 0.5 * instance_.standard_time(stage, job);
  std::tuple<double, int, int, Time> best(kInfinity, 0, 0, 0);
  for (int machine = 0; machine < instance_.machines(stage); ++machine) {
    const Sequence& queue = plan_[stage][machine];
    const int size = static_cast<int>(queue.size());
    const int from = PositionAt(stage, machine, arrival);
    for (int position = from; position <= std::min(size, from + 3); ++position) {
      const Time end = EndAt(timer, machine, queue, position, ends, job);
      const Time delay = position < size ? timer.After(machine, job, end, queue[position]).end -
                                               ends[queue[position]]
                                         : 0;
      best =
          std::min(best, {end + weight * delay + noise * random_.Unit(), machine, position, end});
    }
  }
  arrivals[job] = kept_arrival;
  const auto [score, machine, position, end] = best;
  Sequence& queue = Edit(stage, machine);
  queue.insert(queue.begin() + position, job);
  return end;
}

MachineQueues::Timing MachineQueues::Retime() {
  const auto row = [this](int index) -> const std::vector<Time>& {
    return (index > first_changed_ ? trial_times_ : times_)[index];
  };
  double ends_of_machines = 0;
  int machines = 0;
  for (int stage = 0; stage < instance_.stages(); ++stage) {
    if (stage >= first_changed_) {
      const MachineTimer timer(instance_, problem_.setups, stage, row(stage));
      std::vector<Time>& ends = trial_times_[stage + 1] = row(stage);
      for (int machine = 0; machine < instance_.machines(stage); ++machine) {
        const Sequence& queue = plan_[stage][machine];
        if (queue.empty()) continue;
        Time end = ends[queue[0]] = timer.First(machine, queue[0]).end;
        for (size_t k = 1; k < queue.size(); ++k)
          end = ends[queue[k]] = timer.After(machine, queue[k - 1], end, queue[k]).end;
      }
    }
    for (const Sequence& queue : plan_[stage])
      ends_of_machines += queue.empty() ? 0 : row(stage + 1)[queue.back()];
    machines += instance_.machines(stage);
  }
  const std::vector<Time>& completions = row(instance_.stages());
  return {
      ObjectiveOf(instance_, problem_, jobs_, [&completions](int job) { return completions[job]; }),
      ends_of_machines / machines};
}

}  // namespace flowgrid

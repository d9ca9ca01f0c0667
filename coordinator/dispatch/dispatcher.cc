#include "coordinator/dispatch/dispatcher.h"

#include <algorithm>

#include "common/base/status.h"

namespace flowgrid {
namespace {

// A worker holds at most this much work per slot, beyond one run each. It covers a round trip and
// a commit many times over.
constexpr int64_t kAheadUs = 400'000;
constexpr int64_t kMostRunsPerSlot = 512;
// For runs of unknown length, and a cap that keeps sums small.
constexpr double kLongMs = 3'600'000;

}  // namespace

void Dispatcher::OpenQueue(int64_t id, int64_t experiment, SolverId solver, bool paused) {
  Queue& queue = queues_[id];
  queue.experiment = experiment;
  queue.solver = std::move(solver);
  queue.paused = paused;
  queue.read_up_to = 0;  // Earlier runs may be pending again.
  queue.exhausted = false;
}

std::vector<Lease> Dispatcher::CloseExperiment(int64_t experiment) {
  std::vector<Lease> ended;
  for (const auto& [id, held] : leases_) {
    if (queues_.at(held.run.queue).experiment == experiment)
      ended.push_back({held.worker, id, held.run.ticket});
  }
  for (const Lease& lease : ended) Revoke(lease.run);
  std::erase_if(queues_,
                [experiment](const auto& entry) { return entry.second.experiment == experiment; });
  return ended;
}

void Dispatcher::AddWorker(WorkerId id, int slots, std::set<SolverId> solvers, absl::Time now) {
  for (const SolverId& solver : solvers) ++workers_with_[solver];
  workers_[id] = {slots, std::move(solvers), now, {}, 0};
}

void Dispatcher::Heard(WorkerId id, absl::Time now) { workers_.at(id).heard = now; }

std::vector<WorkerId> Dispatcher::Expired(absl::Time now) const {
  std::vector<WorkerId> silent;
  for (const auto& [id, worker] : workers_) {
    if (now - worker.heard > lease_time_) silent.push_back(id);
  }
  return silent;
}

std::vector<RunId> Dispatcher::RemoveWorker(WorkerId id) {
  std::vector<RunId> runs(workers_.at(id).runs.begin(), workers_.at(id).runs.end());
  for (const RunId run : runs) TakeBack(id, run);
  for (const SolverId& solver : workers_.at(id).solvers) --workers_with_[solver];
  workers_.erase(id);
  return runs;
}

std::set<SolverId> Dispatcher::AvailableSolvers() const {
  std::set<SolverId> solvers;
  for (const auto& [solver, workers] : workers_with_) {
    if (workers > 0) solvers.insert(solver);
  }
  return solvers;
}

bool Dispatcher::TakeBack(WorkerId worker, RunId run) {
  if (!workers_.at(worker).runs.contains(run)) return false;
  Shelve(leases_.at(run).run);
  Revoke(run);
  return true;
}

void Dispatcher::Suspect(QueuedRun run) {
  queues_.at(run.queue).window.erase(run.id);
  run.suspect = true;
  Shelve(run);
}

bool Dispatcher::Adopt(WorkerId worker, const QueuedRun& run) {
  if (leases_.contains(run.id) || !queues_.contains(run.queue)) return false;
  Grant(worker, run);
  return true;
}

std::optional<WorkerId> Dispatcher::Finish(const QueuedRun& run, std::optional<double> cpu_ms) {
  std::optional<WorkerId> holder;
  if (const auto held = leases_.find(run.id); held != leases_.end()) {
    holder = held->second.worker;
    Revoke(run.id);
  }
  if (const auto queue = queues_.find(run.queue); queue != queues_.end()) {
    queue->second.window.erase(run.id);
    queue->second.suspects.erase(run.id);
  }
  if (cpu_ms && !run.budget_ms) {
    double& recent = recent_cpu_ms_[run.kind];
    recent = std::max(*cpu_ms, 0.9 * recent);  // Quick to rise and slow to fall.
  }
  return holder;
}

const QueuedRun* Dispatcher::FindLeased(RunId run) const {
  const auto held = leases_.find(run);
  return held == leases_.end() ? nullptr : &held->second.run;
}

absl::StatusOr<std::vector<Lease>> Dispatcher::Deal() {
  std::vector<Lease> dealt;
  const std::set<WorkerId> set_aside = DealSuspects(dealt);
  // Idle slots anywhere come before work in advance.
  for (const bool in_advance : {false, true}) {
    std::vector<WorkerId> round;
    for (const auto& [id, worker] : workers_) {
      if (!set_aside.contains(id)) round.push_back(id);
    }
    while (!round.empty()) {
      std::vector<WorkerId> served;
      for (const WorkerId id : round) {
        const Worker& worker = workers_.at(id);
        if (in_advance ? !HasRoom(worker, 0) : std::ssize(worker.runs) >= worker.slots) continue;
        ASSIGN_OR_RETURN(const std::optional<QueuedRun> run, NextFor(worker));
        if (!run || (in_advance && !HasRoom(worker, ExpectedMicroseconds(*run)))) continue;
        Grant(id, *run);
        dealt.push_back({id, run->id, run->ticket});
        served.push_back(id);
      }
      round = std::move(served);
    }
  }
  return dealt;
}

std::set<WorkerId> Dispatcher::DealSuspects(std::vector<Lease>& dealt) {
  std::set<WorkerId> set_aside;
  for (const auto& [id, worker] : workers_) {
    if (worker.has_suspect) set_aside.insert(id);
  }
  for (auto& [queue_id, queue] : queues_) {
    for (auto next = queue.suspects.begin(); next != queue.suspects.end() && !queue.paused;) {
      const QueuedRun run = (next++)->second;
      std::optional<std::pair<size_t, WorkerId>> emptiest;
      for (const auto& [id, worker] : workers_) {
        const std::pair load(worker.runs.size(), id);
        if (!set_aside.contains(id) && worker.solvers.contains(queue.solver))
          emptiest = std::min(load, emptiest.value_or(load));
      }
      if (!emptiest) break;
      set_aside.insert(emptiest->second);
      if (emptiest->first > 0) continue;
      Grant(emptiest->second, run);
      dealt.push_back({emptiest->second, run.id, run.ticket});
    }
  }
  return set_aside;
}

void Dispatcher::Shelve(const QueuedRun& run) {
  Queue& queue = queues_.at(run.queue);
  (run.suspect ? queue.suspects : queue.window)[run.id] = run;
}

// Afterwards the first run of the window is the first of the queue, if there is any.
absl::Status Dispatcher::Refill(int64_t id, Queue& queue) {
  while (!queue.exhausted &&
         (queue.window.empty() || queue.window.begin()->first > queue.read_up_to)) {
    ASSIGN_OR_RETURN(const std::vector<QueuedRun> runs, source_(id, queue.read_up_to));
    queue.exhausted = runs.empty();
    for (const QueuedRun& run : runs) {
      if (!leases_.contains(run.id)) Shelve(run);
      queue.read_up_to = run.id;
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<std::optional<QueuedRun>> Dispatcher::NextFor(const Worker& worker) {
  std::optional<QueuedRun> next;
  std::pair<int64_t, RunId> least;
  for (auto& [id, queue] : queues_) {
    if (queue.paused || (queue.exhausted && queue.window.empty()) ||
        !worker.solvers.contains(queue.solver))
      continue;
    RETURN_IF_ERROR(Refill(id, queue));
    if (queue.window.empty()) continue;
    const QueuedRun& run = queue.window.begin()->second;
    const std::pair rank(leases_by_experiment_[queue.experiment], run.id);
    if (!next || rank < least) {
      next = run;
      least = rank;
    }
  }
  return next;
}

int64_t Dispatcher::ExpectedMicroseconds(const QueuedRun& run) const {
  const auto seen = recent_cpu_ms_.find(run.kind);
  const double ms = run.budget_ms.value_or(seen != recent_cpu_ms_.end() ? seen->second : kLongMs);
  return static_cast<int64_t>(1000 * std::min(ms, kLongMs));
}

bool Dispatcher::HasRoom(const Worker& worker, int64_t expected_us) {
  return expected_us <= kAheadUs && worker.expected_us + expected_us <= kAheadUs * worker.slots &&
         std::ssize(worker.runs) < kMostRunsPerSlot * worker.slots;
}

void Dispatcher::Grant(WorkerId worker, const QueuedRun& run) {
  const int64_t expected_us = ExpectedMicroseconds(run);
  leases_[run.id] = {worker, run, expected_us};
  workers_.at(worker).runs.insert(run.id);
  workers_.at(worker).expected_us += expected_us;
  Queue& queue = queues_.at(run.queue);
  ++leases_by_experiment_[queue.experiment];
  queue.window.erase(run.id);
  queue.suspects.erase(run.id);
  workers_.at(worker).has_suspect |= run.suspect;
}

void Dispatcher::Revoke(RunId run) {
  const Held held = std::move(leases_.extract(run).mapped());
  workers_.at(held.worker).runs.erase(run);
  workers_.at(held.worker).expected_us -= held.expected_us;
  if (held.run.suspect) workers_.at(held.worker).has_suspect = false;
  --leases_by_experiment_[queues_.at(held.run.queue).experiment];
}

}  // namespace flowgrid

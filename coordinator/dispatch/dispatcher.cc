#include "coordinator/dispatch/dispatcher.h"

#include <algorithm>

#include "common/base/status.h"

namespace flowgrid {
namespace {

// A worker holds at most this much work per slot, beyond one run each. It covers a round trip and
// a commit many times over.
constexpr int64_t kAheadUs = 400'000;
constexpr int64_t kMostRunsPerSlot = 1024;
// For runs of unknown length, and a cap that keeps sums small.
constexpr double kLongMs = 3'600'000;
// A worker that ends no run for this long has runs that are longer than expected.
constexpr absl::Duration kStalledAfter = absl::Seconds(2);
// A run that will start sooner than this is not worth moving.
constexpr absl::Duration kWorthMoving = absl::Milliseconds(50);
// A run takes its slot for a round trip, however quick it is.
constexpr int64_t kLeastChargeUs = 2000;
constexpr int64_t kMostLagUs = 1'000'000;

}  // namespace

void Dispatcher::OpenQueue(int64_t id, int64_t experiment, SolverId solver, bool paused) {
  Queue& queue = queues_[id];
  queue.experiment = experiment;
  queue.solver = std::move(solver);
  queue.paused = paused;
  queue.read_up_to = 0;  // Earlier runs may be pending again.
  queue.exhausted = false;
}

void Dispatcher::HoldBack(int64_t queue, bool held_back) {
  if (HasQueue(queue)) queues_.at(queue).held_back = held_back;
}

std::vector<Lease> Dispatcher::CloseExperiment(int64_t experiment) {
  std::vector<Lease> ended =
      CloseQueues([experiment](const Queue& queue) { return queue.experiment == experiment; });
  shares_.erase(experiment);
  recent_ms_.clear();  // The ids of deleted variants are used again.
  return ended;
}

std::vector<Lease> Dispatcher::CloseSolver(const SolverId& solver) {
  return CloseQueues([&solver](const Queue& queue) { return queue.solver == solver; });
}

std::vector<Lease> Dispatcher::Suspend(int64_t experiment, const RunPredicate& ends) {
  std::vector<Lease> ended;
  for (const auto& [id, held] : leases_) {
    if (ends(*held.lease.run.stored)) ended.push_back(held.lease);
  }
  for (const Lease& lease : ended) Revoke(lease.run.id());
  for (auto& [id, queue] : queues_) {
    if (queue.experiment != experiment) continue;
    queue.paused = true;
    for (Runs* runs : {&queue.window, &queue.doubted, &queue.suspects}) runs->clear();
  }
  recent_ms_.clear();  // The ids of dropped variants are used again.
  return ended;
}

std::vector<Lease> Dispatcher::CloseQueues(const std::function<bool(const Queue&)>& closes) {
  std::vector<Lease> ended;
  for (const auto& [id, held] : leases_) {
    if (closes(queues_.at(held.lease.run.stored->queue))) ended.push_back(held.lease);
  }
  for (const Lease& lease : ended) Revoke(lease.run.id());
  std::erase_if(queues_, [&closes](const auto& entry) { return closes(entry.second); });
  return ended;
}

void Dispatcher::AddWorker(WorkerId id, int slots, std::shared_ptr<Node> node, absl::Time now) {
  workers_[id] = {slots, std::move(node), now, now};
}

void Dispatcher::Heard(WorkerId id, absl::Time now) { workers_.at(id).heard = now; }

std::vector<WorkerId> Dispatcher::Expired(absl::Time now) const {
  std::vector<WorkerId> silent;
  for (const auto& [id, worker] : workers_) {
    if (now - worker.heard > lease_time_) silent.push_back(id);
  }
  return silent;
}

std::vector<QueuedRun> Dispatcher::RemoveWorker(WorkerId id) {
  std::vector<QueuedRun> runs;
  for (const Worker& worker = workers_.at(id); !worker.runs.empty();)
    runs.push_back(Revoke(worker.runs.front()).run);
  workers_.erase(id);
  return runs;
}

bool Dispatcher::Adopt(WorkerId worker, const QueuedRun& run, absl::Time now) {
  if (leases_.contains(run.id()) || !HasQueue(run.stored->queue)) return false;
  Grant(worker, run, now);
  return true;
}

std::optional<WorkerId> Dispatcher::Remove(const StoredRun& run, absl::Time now) {
  if (leases_.contains(run.id)) {
    const WorkerId holder = Revoke(run.id).worker;
    workers_.at(holder).moved = now;
    return holder;
  }
  if (const auto queue = queues_.find(run.queue); queue != queues_.end()) {
    for (Runs* runs : {&queue->second.window, &queue->second.doubted, &queue->second.suspects})
      runs->erase(run.id);
  }
  return std::nullopt;
}

void Dispatcher::Shelve(const QueuedRun& run) {
  if (!HasQueue(run.stored->queue)) return;
  Queue& queue = queues_.at(run.stored->queue);
  Runs& unsuspected = triage_.IsInDoubt(run.id()) ? queue.doubted : queue.window;
  (run.suspect() ? queue.suspects : unsuspected)[run.id()] = run;
}

void Dispatcher::Absolve(const StoredRun& run, int losses) {
  const auto absolve = [losses](QueuedRun& queued) {
    queued.losses = std::max(0, queued.losses - losses);
    queued.unbatched = false;
  };
  if (const auto held = leases_.find(run.id); held != leases_.end())
    return absolve(held->second.lease.run);
  if (!HasQueue(run.queue)) return;
  Queue& queue = queues_.at(run.queue);
  for (Runs* runs : {&queue.window, &queue.doubted, &queue.suspects}) {
    if (auto shelved = runs->extract(run.id)) {
      absolve(shelved.mapped());
      return Shelve(shelved.mapped());
    }
  }
}

void Dispatcher::Learn(const StoredRun& run, double ms) {
  ms = std::min(ms, kLongMs);
  double& recent = recent_ms_[KindOf(run)];
  recent = std::max(ms, 0.9 * recent);  // Quick to rise and slow to fall.
  Charge(run.experiment, ms);
}

void Dispatcher::Charge(int64_t experiment, double ms) {
  int64_t& served_us = shares_[experiment].served_us;
  served_us = std::max(served_us, least_served_us_);
  least_served_us_ = std::max(least_served_us_, served_us - kMostLagUs);
  served_us += std::max(kLeastChargeUs, static_cast<int64_t>(1000 * ms));
}

const Lease* Dispatcher::FindLease(RunId run) const {
  const auto held = leases_.find(run);
  return held == leases_.end() ? nullptr : &held->second.lease;
}

std::optional<WorkerId> Dispatcher::FindUser(const SolverId& solver) const {
  for (const auto& [id, held] : leases_) {
    if (held.lease.run.stored->solver() == solver) return held.lease.worker;
  }
  return std::nullopt;
}

absl::StatusOr<Dispatcher::Dealing> Dispatcher::Deal(absl::Time now) {
  Dealing dealing;
  RecallFromStalled(now, dealing);
  const std::set<WorkerId> set_aside = DealSuspects(now, dealing);
  std::vector<WorkerId> others;
  for (const auto& [id, worker] : workers_) {
    if (!set_aside.contains(id)) others.push_back(id);
  }
  // Idle slots anywhere come before work in advance.
  RETURN_IF_ERROR(DealRounds(others, /*in_advance=*/false, now, dealing));
  MoveToIdle(others, now, dealing);
  RETURN_IF_ERROR(DealRounds(others, /*in_advance=*/true, now, dealing));
  return dealing;
}

absl::Status Dispatcher::DealRounds(std::vector<WorkerId> round, bool in_advance, absl::Time now,
                                    Dealing& dealing) {
  for (std::vector<WorkerId> served; !round.empty(); served.clear()) {
    for (const WorkerId id : round) {
      const Worker& worker = workers_.at(id);
      if (in_advance ? !HasRoom(worker, 0, now) : worker.unstarted() >= 0) continue;
      ASSIGN_OR_RETURN(const QueuedRun* run, NextFor(worker, in_advance, now));
      if (run == nullptr) continue;
      dealing.dealt.push_back(Grant(id, *run, now));
      served.push_back(id);
    }
    round.swap(served);
  }
  return absl::OkStatus();
}

void Dispatcher::RecallFromStalled(absl::Time now, Dealing& dealing) {
  for (const auto& [id, worker] : workers_) {
    while (worker.unstarted() > 0 && now - worker.moved > kStalledAfter)
      Shelve(dealing.withdrawn.emplace_back(Revoke(worker.runs.back())).run);
  }
}

void Dispatcher::MoveToIdle(const std::vector<WorkerId>& workers, absl::Time now,
                            Dealing& dealing) {
  const auto wait_of = [now](const Worker* worker) {
    if (worker->unstarted() <= 0) return absl::ZeroDuration();
    return std::max(absl::Microseconds(worker->expected_us / worker->slots), now - worker->moved);
  };
  std::vector<const Worker*> busy;
  for (const auto& [id, worker] : workers_) {
    if (wait_of(&worker) > kWorthMoving) busy.push_back(&worker);
  }
  if (busy.empty()) return;
  for (const WorkerId id : workers) {
    const Worker& idle = workers_.at(id);
    while (idle.unstarted() < 0) {
      const auto gain_from = [&](const Worker* other) {
        if (other->unstarted() <= 0) return absl::ZeroDuration();
        const QueuedRun& last = leases_.at(other->runs.back()).lease.run;
        const Queue& queue = queues_.at(last.stored->queue);
        const bool fits = !queue.paused && !triage_.IsInDoubt(last.id()) &&
                          idle.node->solvers.contains(queue.solver) &&
                          idle.node->Understands(*last.stored) &&
                          Triage::MayStart(*idle.node, queue.solver, now);
        return fits ? wait_of(other) : absl::ZeroDuration();
      };
      const Worker* busiest = std::ranges::max(busy, {}, gain_from);
      if (gain_from(busiest) <= kWorthMoving) break;
      const Lease& moved = dealing.withdrawn.emplace_back(Revoke(busiest->runs.back()));
      dealing.dealt.push_back(Grant(id, moved.run, now));
    }
  }
}

// A machine that keeps dying comes back as the newest and emptiest worker, so older ones are
// preferred.
std::set<WorkerId> Dispatcher::DealSuspects(absl::Time now, Dealing& dealing) {
  std::set<WorkerId> set_aside;
  for (const auto& [id, worker] : workers_) {
    if (worker.suspect != 0) set_aside.insert(id);
  }
  for (auto& [queue_id, queue] : queues_) {
    for (auto next = queue.suspects.begin(); next != queue.suspects.end() && !queue.IsStopped();) {
      const QueuedRun run = (next++)->second;
      const auto trust = [&run](WorkerId id) {
        return id < run.lost_by ? 0 : (id > run.lost_by ? 1 : 2);
      };
      std::optional<std::tuple<int, bool, size_t, WorkerId>> best;
      for (const auto& [id, worker] : workers_) {
        const Node& node = *worker.node;
        const bool fits = triage_.IsInDoubt(run.id())
                              ? triage_.MayRetry(node, run.id())
                              : node.solvers.contains(queue.solver) &&
                                    node.Understands(*run.stored) &&
                                    (!Triage::IsSick(node, queue.solver) ||
                                     Triage::MayStart(node, queue.solver, now));
        const std::tuple rank(trust(id), set_aside.contains(id), worker.runs.size(), id);
        if (fits) best = std::min(rank, best.value_or(rank));
      }
      if (!best) continue;
      const auto [unused, taken, load, id] = *best;
      set_aside.insert(id);
      if (!taken && load == 0) dealing.dealt.push_back(Grant(id, run, now));
    }
  }
  return set_aside;
}

// Afterwards the first run of the window is the first of the queue, if there is any.
absl::Status Dispatcher::Refill(int64_t id, Queue& queue) {
  while (!queue.exhausted &&
         (queue.window.empty() || queue.window.begin()->first > queue.read_up_to)) {
    ASSIGN_OR_RETURN(const std::vector<QueuedRun> runs, source_(id, queue.read_up_to));
    queue.exhausted = runs.empty();
    for (const QueuedRun& run : runs) {
      queue.read_up_to = run.id();
      if (!leases_.contains(run.id()) && !queue.window.contains(run.id()) &&
          !queue.doubted.contains(run.id()) && !queue.suspects.contains(run.id())) {
        Shelve(run);
      }
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<const QueuedRun*> Dispatcher::FirstOf(int64_t id, Queue& queue, const Worker& worker,
                                                     absl::Time now) {
  if (queue.IsStopped() || (queue.exhausted && queue.window.empty() && queue.doubted.empty()) ||
      !worker.node->solvers.contains(queue.solver)) {
    return nullptr;
  }
  for (const auto& [run_id, run] : queue.doubted) {
    if (triage_.MayRetry(*worker.node, run_id)) return &run;
  }
  if (!Triage::MayStart(*worker.node, queue.solver, now)) return nullptr;
  RETURN_IF_ERROR(Refill(id, queue));
  if (queue.window.empty()) return nullptr;
  const QueuedRun& first = queue.window.begin()->second;
  return worker.node->Understands(*first.stored) ? &first : nullptr;
}

// A batch is filled only while no experiment with long runs is next in line, since it keeps slots
// from coming free. Within batches, time alone decides.
absl::StatusOr<const QueuedRun*> Dispatcher::NextFor(const Worker& worker, bool in_advance,
                                                     absl::Time now) {
  const QueuedRun* next = nullptr;
  const QueuedRun* next_short = nullptr;
  std::tuple<int64_t, int64_t, RunId> least;
  std::pair<int64_t, RunId> least_short;
  const auto fits_a_batch = [&](const QueuedRun& run) {
    return !run.unbatched && HasRoom(worker, ExpectedMicroseconds(*run.stored), now);
  };
  for (auto& [id, queue] : queues_) {
    ASSIGN_OR_RETURN(const QueuedRun* run, FirstOf(id, queue, worker, now));
    if (run == nullptr) continue;
    const Share& share = shares_[queue.experiment];
    const int64_t time = std::max(share.served_us, least_served_us_) + share.leased_us;
    if (const std::tuple rank(share.leases, time, run->id()); next == nullptr || rank < least) {
      next = run;
      least = rank;
    }
    if (const std::pair rank(time, run->id());
        in_advance && (next_short == nullptr || rank < least_short) && fits_a_batch(*run)) {
      next_short = run;
      least_short = rank;
    }
  }
  if (!in_advance || next == next_short) return next;
  return fits_a_batch(*next) ? next_short : nullptr;
}

Dispatcher::Kind Dispatcher::KindOf(const StoredRun& run) {
  const Problem& problem = run.spec.problem;
  return {run.variant,       run.jobs,       run.stages,   problem.shop,
          problem.objective, problem.setups, problem.order};
}

// A run can outlast a tiny budget many times over, since its tables are always built.
int64_t Dispatcher::ExpectedMicroseconds(const StoredRun& run) const {
  const auto seen = recent_ms_.find(KindOf(run));
  const double ms = seen == recent_ms_.end() ? run.budget_ms().value_or(kLongMs)
                                             : std::max(seen->second, run.budget_ms().value_or(0));
  return static_cast<int64_t>(1000 * std::min(ms, kLongMs));
}

bool Dispatcher::HasRoom(const Worker& worker, int64_t expected_us, absl::Time now) {
  return expected_us <= kAheadUs && worker.expected_us + expected_us <= kAheadUs * worker.slots &&
         std::ssize(worker.runs) < kMostRunsPerSlot * worker.slots &&
         now - worker.moved <= kStalledAfter;
}

const Lease& Dispatcher::Grant(WorkerId id, QueuedRun run, absl::Time now) {
  const StoredRun& stored = *run.stored;
  Remove(stored, now);
  Worker& worker = workers_.at(id);
  Triage::NoteStart(*worker.node, queues_.at(stored.queue).solver, now);
  if (worker.unstarted() < 0) worker.moved = now;
  if (run.suspect()) worker.suspect = stored.id;
  const int64_t expected_us = ExpectedMicroseconds(stored);
  worker.expected_us += expected_us;
  Share& share = shares_[stored.experiment];
  ++share.leases;
  share.leased_us += expected_us;
  Held& held = leases_[stored.id];
  held = {{id, std::move(run), now}, expected_us, worker.runs.insert(worker.runs.end(), stored.id)};
  return held.lease;
}

Lease Dispatcher::Revoke(RunId run) {
  Held held = std::move(leases_.extract(run).mapped());
  Worker& worker = workers_.at(held.lease.worker);
  worker.runs.erase(held.place);
  worker.expected_us -= held.expected_us;
  if (worker.suspect == run) worker.suspect = 0;
  Share& share = shares_[held.lease.run.stored->experiment];
  --share.leases;
  share.leased_us -= held.expected_us;
  return std::move(held.lease);
}

}  // namespace flowgrid

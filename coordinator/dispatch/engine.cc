#include "coordinator/dispatch/engine.h"

#include <chrono>
#include <utility>

#include "common/base/status.h"

namespace flowgrid {
namespace {

// Leases must not expire because someone set the time of day.
absl::Time SteadyNow() {
  return absl::UnixEpoch() + absl::FromChrono(std::chrono::steady_clock::now().time_since_epoch());
}

}  // namespace

struct Engine::Request {
  const Change& change;
  absl::Status status =
      absl::UnavailableError("the coordinator can no longer write to its database");
  bool done = false;  // Guarded by the engine's mutex.
};

Engine::Engine(std::unique_ptr<StoreWriter> store, PoolOptions options)
    : store_(std::move(store)), pool_(*store_, std::move(options)), thread_([this] { Loop(); }) {}

Engine::~Engine() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    work_.notify_one();
  }
  thread_.join();
}

void Engine::Post(WorkerEvent event) {
  const std::lock_guard lock(mutex_);
  events_.push_back(std::move(event));
  work_.notify_one();
}

absl::Status Engine::Apply(const Change& change) {
  Request request{change};
  std::unique_lock lock(mutex_);
  requests_.push_back(&request);
  work_.notify_one();
  done_.wait(lock, [&request] { return request.done; });
  return request.status;
}

absl::StatusOr<int64_t> Engine::Control(const std::string& experiment, Action action) {
  absl::StatusOr<int64_t> runs;
  RETURN_IF_ERROR(
      Apply([&](StoreWriter&) { return (runs = pool_.Control(experiment, action)).status(); }));
  return runs;
}

void Engine::Close() {
  Apply([this](StoreWriter&) {
    pool_.Close();
    return absl::OkStatus();
  }).IgnoreError();  // An engine that has failed does nothing more anyway.
}

Roster Engine::roster() const {
  const std::lock_guard lock(mutex_);
  return roster_;
}

absl::Status Engine::health() const {
  const std::lock_guard lock(mutex_);
  return health_;
}

bool Engine::HasWork() const { return stopping_ || !events_.empty() || !requests_.empty(); }

void Engine::Loop() {
  absl::Status health = pool_.OpenQueues();
  for (bool last = false; !last;) {
    std::vector<WorkerEvent> events;
    std::vector<Request*> requests;
    absl::Time now;
    {
      std::unique_lock lock(mutex_);
      work_.wait_for(lock, std::chrono::milliseconds(500), [this] { return HasWork(); });
      events.swap(events_);
      requests.swap(requests_);
      last = stopping_;
      // Taken with the events: a long submission must not make the workers look silent.
      now = SteadyNow();
    }
    const int64_t roster = pool_.roster_version();
    if (health.ok()) health = Step(events, requests, now);

    const std::lock_guard lock(mutex_);
    for (Request* request : requests) request->done = true;
    done_.notify_all();
    if (pool_.roster_version() != roster) roster_ = pool_.MakeRoster();
    health_ = health;
  }
}

absl::Status Engine::Step(const std::vector<WorkerEvent>& events,
                          const std::vector<Request*>& requests, absl::Time now) {
  for (Request* request : requests) request->status = request->change(*store_);
  if (!requests.empty()) RETURN_IF_ERROR(pool_.OpenQueues());
  return pool_.Turn(events, now);
}

}  // namespace flowgrid

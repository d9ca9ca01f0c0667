#include "coordinator/dispatch/engine.h"

#include <chrono>
#include <filesystem>
#include <iterator>
#include <utility>

#include "common/base/status.h"
#include "coordinator/store/drop.h"
#include "coordinator/store/plan_writer.h"
#include "coordinator/store/sweeps.h"

namespace flowgrid {
namespace {

constexpr size_t kInstanceMemoryBytes = size_t{192} << 20;
constexpr std::chrono::milliseconds kTick(100);
constexpr std::chrono::milliseconds kTimeToLeave(500);
// Workers keep the results that are not stored by then, for the next coordinator.
constexpr absl::Duration kTimeToFinishChecks = absl::Seconds(10);

// Leases must not expire because someone set the time of day.
absl::Time SteadyNow() {
  return absl::UnixEpoch() + absl::FromChrono(std::chrono::steady_clock::now().time_since_epoch());
}

std::string FolderOf(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::absolute(path, ignored).parent_path();
}

}  // namespace

struct Engine::Request {
  absl::FunctionRef<absl::Status()> call;
  absl::Status status =
      absl::UnavailableError("the coordinator can no longer write to its database");
  bool done = false;  // Guarded by the engine's mutex.
};

// Keeps other bulk changes from an experiment and, with `whole_store`, keeps away all others that
// add or remove rows.
class Engine::Reservation {
 public:
  Reservation(Engine& engine, std::string experiment, bool whole_store)
      : engine_(engine), experiment_(std::move(experiment)), whole_store_(whole_store) {
    std::unique_lock lock(engine_.mutex_);
    engine_.done_.wait(lock, [this] {
      return !engine_.reserved_.contains(experiment_) &&
             !(whole_store_ && engine_.store_is_reserved_);
    });
    engine_.reserved_.insert(experiment_);
    engine_.store_is_reserved_ |= whole_store_;
  }
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;

  ~Reservation() {
    const std::lock_guard lock(engine_.mutex_);
    engine_.reserved_.erase(experiment_);
    if (whole_store_) engine_.store_is_reserved_ = false;
    engine_.done_.notify_all();
  }

 private:
  Engine& engine_;
  const std::string experiment_;
  const bool whole_store_;
};

Engine::Engine(std::unique_ptr<StoreWriter> store, PoolOptions options)
    : store_(std::move(store)),
      instance_readers_(ReaderPool::OfOwnStore(store_->path(), 1)),
      instances_(*instance_readers_, FolderOf(store_->path()), kInstanceMemoryBytes),
      checker_(std::make_unique<ResultChecker>(instances_,
                                               [this](std::vector<CheckedClaim> checked) {
                                                 const std::lock_guard lock(mutex_);
                                                 std::ranges::move(checked,
                                                                   std::back_inserter(checked_));
                                                 work_.notify_one();
                                               })),
      pool_(*store_, *checker_, std::move(options)),
      thread_([this] { Loop(); }) {}

Engine::~Engine() { JoinThreads(); }

absl::Status Engine::Stop() {
  JoinThreads();
  return store_->Close();
}

void Engine::JoinThreads() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    work_.notify_one();
  }
  thread_.join();
  checker_.reset();
  instance_readers_.reset();
}

void Engine::Post(WorkerEvent event) {
  const std::lock_guard lock(mutex_);
  events_.push_back(std::move(event));
  work_.notify_one();
}

absl::Status Engine::Call(absl::FunctionRef<absl::Status()> call) {
  Request request{call};
  std::unique_lock lock(mutex_);
  if (closing_) return absl::UnavailableError("the coordinator is stopping");
  requests_.push_back(&request);
  work_.notify_one();
  done_.wait(lock, [&request] { return request.done; });
  return request.status;
}

absl::Status Engine::Apply(Change change) {
  return Call([&] { return store_->Transact([&] { return change(*store_); }); });
}

Slicer Engine::MakeSlicer() {
  return [this](Change slice) { return Apply(slice); };
}

absl::Status Engine::Reopen(const absl::Status& outcome) {
  absl::Status status = outcome;
  if (status.ok()) status = Call([this] { return pool_.OpenQueues(); });
  const std::lock_guard lock(mutex_);
  if (closing_) return outcome;
  health_.Update(status);
  return status;
}

absl::StatusOr<Workload> Engine::Submit(const std::string& experiment,
                                        absl::FunctionRef<absl::StatusOr<const Plan*>()> make_plan,
                                        Spool& documents) {
  const Reservation reservation(*this, experiment, /*whole_store=*/true);
  ASSIGN_OR_RETURN(const Plan* plan, make_plan());
  absl::StatusOr<Workload> added = StorePlan(MakeSlicer(), *plan, documents);
  const absl::Status reopened =
      Reopen(added.ok() ? absl::OkStatus() : UndoSubmission(MakeSlicer()));
  if (added.ok()) RETURN_IF_ERROR(reopened);
  return added;
}

absl::Status Engine::Extend(Change change) {
  // No experiment has the empty name.
  const Reservation reservation(*this, "", /*whole_store=*/true);
  return Call([&] {
    RETURN_IF_ERROR(store_->Transact([&] { return change(*store_); }));
    return pool_.OpenQueues();
  });
}

absl::StatusOr<int64_t> Engine::Control(const std::string& experiment, Action action) {
  const bool pauses = action == Action::kPause || action == Action::kResume;
  std::optional<Reservation> reservation;
  if (!pauses) reservation.emplace(*this, experiment, /*whole_store=*/action == Action::kDelete);
  int64_t id = 0;
  absl::StatusOr<int64_t> runs;
  RETURN_IF_ERROR(Call([&] {
    RETURN_IF_ERROR(store_->Transact([&] {
      ASSIGN_OR_RETURN(id, store_->FindExperiment(experiment));
      if (pauses) return (runs = store_->SetPaused(id, action == Action::kPause)).status();
      if (action == Action::kRetry) RETURN_IF_ERROR(pool_.Pardon(id));
      return AnnounceSweep(*store_, id, action);
    }));
    if (action == Action::kCancel || action == Action::kDelete) pool_.Detach(id);
    return pauses ? pool_.OpenQueues() : absl::OkStatus();
  }));
  if (pauses) return runs;
  runs = Sweep(MakeSlicer(), id, action);
  RETURN_IF_ERROR(EndSweep(runs.status()));
  return runs;
}

absl::Status Engine::EndSweep(const absl::Status& outcome) {
  const absl::Status status = Reopen(outcome);
  if (status.ok()) return absl::OkStatus();
  return {status.code(), absl::StrCat(status.message(), "; its next start does the rest")};
}

absl::Status Engine::Drop(const std::string& experiment,
                          absl::FunctionRef<absl::StatusOr<DropOrder>()> choose) {
  const Reservation reservation(*this, experiment, /*whole_store=*/true);
  ASSIGN_OR_RETURN(const DropOrder order, choose());
  int64_t id = 0;
  RETURN_IF_ERROR(Call([&] {
    RETURN_IF_ERROR(store_->Transact([&] {
      ASSIGN_OR_RETURN(id, store_->FindExperiment(experiment));
      return AnnounceDrop(*store_, id, order.filter, order.what);
    }));
    pool_.BeginDrop(id, [filter = order.filter](const StoredRun& run) { return filter.Has(run); });
    return absl::OkStatus();
  }));
  absl::Status swept = Sweep(MakeSlicer(), id, Action::kDrop).status();
  if (swept.ok()) {
    swept = Call([this] {
      pool_.EndDrop();
      return absl::OkStatus();
    });
  }
  return EndSweep(swept);
}

absl::Status Engine::Rename(const std::string& experiment, const std::string& new_name) {
  const Reservation reservation(*this, experiment, /*whole_store=*/true);
  return Call([&] {
    if (pool_.deals_only(experiment))
      return absl::FailedPreconditionError(
          "flowgrid run is waiting for this experiment; rename it afterwards");
    return store_->Transact([&] { return store_->Rename(experiment, new_name); });
  });
}

void Engine::Close() {
  // An engine that has failed says no goodbye, and its workers take that for an outage.
  const absl::Status said = Call([this] {
    pool_.Close();
    return absl::OkStatus();
  });
  std::unique_lock lock(mutex_);
  closing_ = true;
  done_.notify_all();
  if (said.ok()) done_.wait_for(lock, kTimeToLeave, [this] { return roster_.workers.empty(); });
}

Roster Engine::roster() const {
  const std::lock_guard lock(mutex_);
  return roster_;
}

Engine::Pulse Engine::pulse() const {
  const std::lock_guard lock(mutex_);
  return {turns_, turns_with_requests_, closing_};
}

Engine::Pulse Engine::AwaitPulse(const Pulse& last, bool any_turn) {
  std::unique_lock lock(mutex_);
  done_.wait(lock, [&] {
    return closing_ || turns_with_requests_ != last.requests || (any_turn && turns_ != last.turns);
  });
  return {turns_, turns_with_requests_, closing_};
}

absl::Status Engine::health() const {
  const std::lock_guard lock(mutex_);
  return health_;
}

void Engine::Loop() {
  absl::Status health = pool_.Start(SteadyNow());
  std::optional<absl::Time> deadline;
  for (bool last = false; !last;) {
    std::vector<WorkerEvent> events;
    std::vector<CheckedClaim> checked;
    std::vector<Request*> requests;
    absl::Time now;
    {
      std::unique_lock lock(mutex_);
      work_.wait_for(lock, kTick, [&] {
        return (stopping_ && !deadline) || !events_.empty() || !checked_.empty() ||
               !requests_.empty();
      });
      events.swap(events_);
      checked.swap(checked_);
      requests.swap(requests_);
      health.Update(health_);
      // Taken with the events: a slow commit must not make the workers look silent.
      now = SteadyNow();
      if (stopping_ && !deadline) deadline = now + kTimeToFinishChecks;
    }
    const int64_t roster = pool_.roster_version();
    if (health.ok()) {
      for (Request* request : requests) request->status = request->call();
      health = pool_.Turn(std::move(events), std::move(checked), now);
    }
    last = deadline && (!health.ok() || !pool_.is_checking() || now > *deadline);

    const std::lock_guard lock(mutex_);
    for (Request* request : requests) request->done = true;
    ++turns_;
    turns_with_requests_ += requests.empty() ? 0 : 1;
    if (pool_.roster_version() != roster) roster_ = pool_.MakeRoster();
    health_.Update(health);
    done_.notify_all();
  }
}

}  // namespace flowgrid

#include "coordinator/dispatch/pool.h"

#include <cmath>
#include <utility>

#include "common/base/fingerprint.h"
#include "common/base/log.h"
#include "common/base/status.h"
#include "common/bounds/lower_bound.h"
#include "common/rpc/messages.h"
#include "common/shop/checker.h"
#include "common/text/numbers.h"
#include "common/text/words.h"
#include "coordinator/grid/known_solvers.h"

namespace flowgrid {
namespace {

constexpr size_t kInstanceCacheBytes = size_t{192} << 20;
constexpr int kRunsPerRead = 256;
constexpr int kAssignmentsPerMessage = 1000;
// One loss is nearly always the machine's doing. From the second, the run has a worker to itself,
// so the last three can be nobody else's fault.
constexpr int kLossesToSuspect = 2;
constexpr int kLossesToFail = 5;
// A hang counts as a loss. It can be the machine's doing too, but never that of another run.
constexpr int kLossesToFailAtAHang = 3;

uint64_t TicketOf(const RunSpec& spec) {
  std::string identity = absl::StrCat(
      spec.instance_digest, Describe(spec.problem), "/", spec.algorithm, "/", spec.version, "/",
      spec.seed, "/", static_cast<int>(spec.budget.kind), "/", FormatNumber(spec.budget.amount));
  for (const auto& [name, text] : spec.params) absl::StrAppend(&identity, "/", name, "=", text);
  return Fingerprint(identity);
}

QueuedRun Queued(StoredRun run) {
  QueuedRun queued{run.id,
                   run.queue,
                   std::nullopt,
                   {run.variant, run.operations},
                   run.losses >= kLossesToSuspect,
                   TicketOf(run.spec)};
  if (run.spec.budget.kind == BudgetKind::kCpuMs) queued.budget_ms = run.spec.budget.amount;
  queued.stored = std::make_shared<const StoredRun>(std::move(run));
  return queued;
}

absl::StatusOr<Score> Verify(const Instance& instance, const Problem& problem,
                             const RunOutcome& outcome) {
  ASSIGN_OR_RETURN(const CheckedSchedule checked,
                   CheckClaim(instance, problem, outcome.schedule, outcome.value));
  if (outcome.lower_bound && !(*outcome.lower_bound <= outcome.value * (1 + 1e-9) + 1e-9)) {
    return BadInput("the lower bound ", FormatNumber(*outcome.lower_bound),
                    " is above the value of the schedule");
  }
  for (const double ms : {outcome.cpu_ms, outcome.wall_ms}) {
    if (!std::isfinite(ms) || ms < 0)
      return BadInput("the reported running time is not a duration");
  }
  RETURN_IF_ERROR(CheckTrace(outcome.trace, {outcome.cpu_ms, outcome.value}));
  return checked.score;
}

}  // namespace

Pool::Pool(StoreWriter& store, PoolOptions options)
    : store_(store),
      options_(std::move(options)),
      dispatcher_([this](int64_t queue, RunId after) { return ReadPending(queue, after); },
                  options_.lease_time),
      instances_(kInstanceCacheBytes) {}

absl::Status Pool::OpenQueues() {
  ASSIGN_OR_RETURN(const std::vector<StoredQueue> queues, store_.ListQueues());
  for (const StoredQueue& queue : queues) {
    if (options_.only_experiment.empty() || options_.only_experiment == queue.experiment) {
      dispatcher_.OpenQueue(queue.id, queue.experiment_id, {queue.algorithm, queue.version},
                            queue.paused);
    }
  }
  return absl::OkStatus();
}

absl::Status Pool::Turn(const std::vector<WorkerEvent>& events, absl::Time now) {
  if (events.empty() && members_.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(store_.Transact([&] {
    for (const WorkerEvent& event : events) RETURN_IF_ERROR(Handle(event, now));
    for (const WorkerId id : dispatcher_.Expired(now)) RETURN_IF_ERROR(Dismiss(id, "fell silent"));
    return closing_ ? absl::OkStatus() : Deal();
  }));
  // Leases wait for the commit too: a run that brings this process down is then on record.
  for (const WorkerId id : std::exchange(addressed_, {})) {
    Member& member = members_.at(id);
    for (v1::CoordinatorMessage& message : member.outbox) member.link->Send(std::move(message));
    member.outbox.clear();
  }
  return absl::OkStatus();
}

absl::StatusOr<int64_t> Pool::Control(const std::string& experiment, Action action) {
  ASSIGN_OR_RETURN(const int64_t id, store_.FindExperiment(experiment));
  ASSIGN_OR_RETURN(const int64_t runs, store_.Control(id, action));
  if (action == Action::kCancel || action == Action::kDelete) {
    for (const Lease& lease : dispatcher_.CloseExperiment(id)) Withdraw(lease);
  }
  return runs;
}

Roster Pool::MakeRoster() const {
  Roster roster;
  for (const auto& [id, member] : members_) roster.workers.push_back(member.facts);
  roster.solvers = dispatcher_.AvailableSolvers();
  return roster;
}

absl::StatusOr<std::vector<QueuedRun>> Pool::ReadPending(int64_t queue, RunId after) {
  std::vector<QueuedRun> runs;
  while (runs.empty()) {
    ASSIGN_OR_RETURN(const std::vector<RunId> ids,
                     store_.ListPendingRuns(queue, after, kRunsPerRead));
    if (ids.empty()) break;
    for (const RunId id : ids) {
      ASSIGN_OR_RETURN(StoredRun run, store_.ReadRun(id));
      if (run.losses < kLossesToFail) {
        runs.push_back(Queued(std::move(run)));
      } else {
        RETURN_IF_ERROR(FailForLosses(run, std::nullopt));  // Its last loss was this process.
      }
    }
  }
  return runs;
}

absl::StatusOr<std::optional<StoredRun>> Pool::FindUnfinished(const v1::RunKey& key) {
  absl::StatusOr<StoredRun> run = store_.ReadRun(key.id());
  if (absl::IsNotFound(run.status())) return std::nullopt;
  RETURN_IF_ERROR(run.status());
  if (!IsUnfinished(run->status) || TicketOf(run->spec) != key.ticket()) return std::nullopt;
  return *std::move(run);
}

absl::Status Pool::Handle(const WorkerEvent& event, absl::Time now) {
  if (event.message && event.message->has_hello()) {
    RETURN_IF_ERROR(Admit(event.link, event.message->hello(), now));
  }
  const auto found = by_link_.find(event.link.get());
  // A dismissed worker will reconnect, and send its results again.
  if (found == by_link_.end()) return absl::OkStatus();
  const WorkerId id = found->second;
  if (!event.message) return Dismiss(id, "left");
  dispatcher_.Heard(id, now);
  for (const v1::RunResult& result : event.message->results()) {
    RETURN_IF_ERROR(Accept(id, result));
    *MessageTo(id).add_acknowledged() = result.key();
  }
  members_.at(id).leaving |= event.message->leaving();
  return absl::OkStatus();
}

absl::Status Pool::Admit(const std::shared_ptr<WorkerLink>& link, const v1::Hello& hello,
                         absl::Time now) {
  ASSIGN_OR_RETURN(const auto refusal, LearnSolvers(store_, hello.algorithms()));
  if (refusal) {
    if (options_.log_workers) Log("worker ", hello.name(), " is refused: ", *refusal);
    v1::CoordinatorMessage message;
    message.set_refusal(*refusal);
    link->Send(std::move(message));
    return absl::OkStatus();
  }
  const WorkerId id = ++roster_version_;
  Member& member = members_[id];
  member.link = link;
  member.facts = {hello.name(), hello.cpu_model(), hello.slots(), hello.flowgrid_version()};
  ASSIGN_OR_RETURN(member.stored_id, store_.RegisterWorker(member.facts));
  by_link_[link.get()] = id;
  std::set<SolverId> solvers;
  for (const v1::Algorithm& algorithm : hello.algorithms()) {
    solvers.emplace(algorithm.name(), algorithm.version());
  }
  dispatcher_.AddWorker(id, hello.slots(), std::move(solvers), now);
  for (const v1::RunKey& key : hello.held()) {
    ASSIGN_OR_RETURN(std::optional<StoredRun> run, FindUnfinished(key));
    if (!run) {
      Withdraw({id, key.id(), key.ticket()});
      continue;
    }
    // The worker is alive, so the run did not kill it.
    if (run->losses > 0) RETURN_IF_ERROR(store_.SetLosses(run->id, --run->losses));
    if (dispatcher_.Adopt(id, Queued(*run)))
      RETURN_IF_ERROR(store_.MarkRunning(run->id, member.stored_id));
  }
  if (options_.log_workers)
    Log("worker ", hello.name(), " joined with ", Count(hello.slots(), "slot"));
  MessageTo(id);  // Tells the worker that it is connected, even if there is nothing to do.
  return absl::OkStatus();
}

absl::Status Pool::Dismiss(WorkerId id, const char* why) {
  const Member member = std::move(members_.extract(id).mapped());
  by_link_.erase(member.link.get());
  addressed_.erase(id);
  ++roster_version_;
  member.link->Cut();
  const std::vector<RunId> runs = dispatcher_.RemoveWorker(id);
  for (const RunId run : runs) {
    RETURN_IF_ERROR(store_.MarkPending(run));
    if (!member.leaving && !closing_) RETURN_IF_ERROR(CountLoss(run, member));
  }
  if (options_.log_workers) {
    Log("worker ", member.facts.name, " ", why,
        runs.empty() ? "" : "; dealing " + Count(std::ssize(runs), "run") + " again");
  }
  return absl::OkStatus();
}

absl::Status Pool::CountLoss(RunId id, const Member& member) {
  ASSIGN_OR_RETURN(StoredRun run, store_.ReadRun(id));
  RETURN_IF_ERROR(store_.SetLosses(id, ++run.losses));
  if (run.losses >= kLossesToFail) return FailForLosses(run, member.stored_id);
  if (run.losses >= kLossesToSuspect) dispatcher_.Suspect(Queued(run));
  return absl::OkStatus();
}

absl::Status Pool::CountHang(WorkerId id, const StoredRun& run, const std::string& how) {
  if (!dispatcher_.TakeBack(id, run.id)) return absl::OkStatus();  // Another worker is trying it.
  const Member& member = members_.at(id);
  if (options_.log_workers) Log("run ", run.id, " hung on worker ", member.facts.name, ": ", how);
  if (run.losses + 1 < kLossesToFailAtAHang) {
    RETURN_IF_ERROR(store_.MarkPending(run.id));
    return CountLoss(run.id, member);
  }
  Finish(Queued(run), id, std::nullopt);
  return store_.SaveFault(run.id, member.stored_id, RunStatus::kFailed,
                          absl::StrCat("the solver hung at try ", run.losses + 1, ": ", how));
}

absl::Status Pool::FailForLosses(const StoredRun& run, std::optional<int64_t> worker) {
  dispatcher_.Finish(Queued(run), std::nullopt);
  return store_.SaveFault(
      run.id, worker, RunStatus::kFailed,
      absl::StrCat("its worker died, hung or fell silent ", run.losses, " times, the last ",
                   run.losses - kLossesToSuspect, " with no other run"));
}

void Pool::Finish(const QueuedRun& run, WorkerId finisher, std::optional<double> cpu_ms) {
  const std::optional<WorkerId> holder = dispatcher_.Finish(run, cpu_ms);
  if (holder && holder != finisher) Withdraw({*holder, run.id, run.ticket});
}

// Whoever holds the lease, the first result of a run is kept.
absl::Status Pool::Accept(WorkerId id, const v1::RunResult& result) {
  // A leased run is unfinished, so the usual result needs nothing from the store.
  const QueuedRun* leased = dispatcher_.FindLeased(result.key().id());
  if (result.has_outcome() && leased != nullptr && leased->ticket == result.key().ticket() &&
      leased->stored->cell_bound) {
    const QueuedRun copy = *leased;  // The lease is about to end.
    return AcceptOutcome(id, copy, FromProto(result.outcome()));
  }
  ASSIGN_OR_RETURN(const std::optional<StoredRun> run, FindUnfinished(result.key()));
  if (!run) return absl::OkStatus();
  if (result.has_outcome()) return AcceptOutcome(id, Queued(*run), FromProto(result.outcome()));
  if (result.has_hang()) return CountHang(id, *run, result.hang());
  Finish(Queued(*run), id, std::nullopt);
  const int64_t worker = members_.at(id).stored_id;
  return result.has_invalid()
             ? store_.SaveFault(run->id, worker, RunStatus::kInvalid, result.invalid())
             : store_.SaveFault(run->id, worker, RunStatus::kFailed, result.error());
}

absl::Status Pool::AcceptOutcome(WorkerId id, const QueuedRun& queued, RunOutcome outcome) {
  const StoredRun& run = *queued.stored;
  const int64_t worker = members_.at(id).stored_id;
  const std::string& digest = run.spec.instance_digest;
  ASSIGN_OR_RETURN(const auto instance,
                   instances_.Get(digest, [&] { return store_.ReadInstance(digest); }));
  const absl::StatusOr<Score> score = Verify(*instance, run.spec.problem, outcome);
  Finish(queued, id, score.ok() ? std::optional(outcome.cpu_ms) : std::nullopt);
  if (!score.ok()) {
    return store_.SaveFault(run.id, worker, RunStatus::kInvalid,
                            std::string(score.status().message()));
  }
  // The bound is computed here, once per instance and problem, so that it costs no run any time.
  const double bound = run.cell_bound ? *run.cell_bound : LowerBound(*instance, run.spec.problem);
  if (!run.cell_bound) RETURN_IF_ERROR(store_.SaveBound(run.cell, bound));
  ApplyBound(*instance, bound, outcome);
  return store_.SaveResult(run.id, worker, outcome, *score);
}

absl::Status Pool::Deal() {
  ASSIGN_OR_RETURN(const std::vector<Lease> leases, dispatcher_.Deal());
  for (const Lease& lease : leases) {
    const Member& member = members_.at(lease.worker);
    const StoredRun& run = *dispatcher_.FindLeased(lease.run)->stored;
    RETURN_IF_ERROR(store_.MarkRunning(run.id, member.stored_id));
    v1::Assignment& assignment = *MessageTo(lease.worker).add_assignments();
    assignment.mutable_key()->set_id(run.id);
    assignment.mutable_key()->set_ticket(lease.ticket);
    *assignment.mutable_spec() = ToProto(run.spec);
  }
  return absl::OkStatus();
}

v1::CoordinatorMessage& Pool::MessageTo(WorkerId id) {
  std::deque<v1::CoordinatorMessage>& outbox = members_.at(id).outbox;
  if (outbox.empty()) addressed_.insert(id);
  if (outbox.empty() || outbox.back().assignments_size() == kAssignmentsPerMessage)
    outbox.emplace_back();
  return outbox.back();
}

void Pool::Withdraw(const Lease& lease) {
  v1::RunKey& key = *MessageTo(lease.worker).add_withdrawn();
  key.set_id(lease.run);
  key.set_ticket(lease.ticket);
}

}  // namespace flowgrid

#include "coordinator/dispatch/pool.h"

#include <utility>

#include "common/base/fingerprint.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

constexpr int kRunsPerRead = 256;
constexpr int kAssignmentsPerMessage = 500;
// A worker dials every two seconds at the least.
constexpr absl::Duration kTimeToReconnect = absl::Seconds(5);

// Workers hold tickets across an upgrade of the coordinator, so that of a run must not change.
uint64_t TicketOf(const RunSpec& spec) {
  std::string identity = absl::StrCat(
      spec.instance_digest, Describe(spec.problem), "/", spec.algorithm, "/", spec.version, "/",
      spec.seed, "/", static_cast<int>(spec.budget.kind), "/", FormatNumber(spec.budget.amount));
  for (const auto& [name, text] : spec.params) absl::StrAppend(&identity, "/", name, "=", text);
  return Fingerprint(identity);
}

void SetKey(RunId run, uint64_t ticket, v1::RunKey& key) {
  key.set_id(run);
  key.set_ticket(ticket);
}

}  // namespace

Pool::Pool(StoreWriter& store, ResultChecker& checker, PoolOptions options)
    : store_(store),
      checker_(checker),
      options_(std::move(options)),
      dispatcher_([this](int64_t queue, RunId after) { return ReadPending(queue, after); }, triage_,
                  options_.lease_time) {}

absl::Status Pool::Start(absl::Time now) {
  ASSIGN_OR_RETURN(const bool had_workers, store_.HasHadWorkers());
  if (options_.expects_workers && had_workers) triage_.AwaitWorkers(now + kTimeToReconnect);
  ASSIGN_OR_RETURN(const std::vector<WorkerFault> faults, store_.ListWorkerFaults(std::nullopt));
  for (const WorkerFault& fault : faults) triage_.Remember(fault);
  return OpenQueues();
}

absl::Status Pool::OpenQueues() {
  ASSIGN_OR_RETURN(const std::vector<StoredQueue> queues, store_.ListQueues());
  for (const StoredQueue& queue : queues) {
    if (!queue.swept &&
        (options_.only_experiment.empty() || options_.only_experiment == queue.experiment)) {
      dispatcher_.OpenQueue(queue.id, queue.experiment_id, {queue.algorithm, queue.version},
                            queue.paused);
    }
  }
  return absl::OkStatus();
}

absl::Status Pool::Turn(std::vector<WorkerEvent> events, std::vector<CheckedClaim> checked,
                        absl::Time now) {
  now_ = now;
  if (events.empty() && checked.empty() && members_.empty() && !triage_.HasDoubts())
    return absl::OkStatus();
  RETURN_IF_ERROR(store_.Transact([&] {
    for (WorkerEvent& event : events) RETURN_IF_ERROR(Handle(event));
    checker_.Add(std::exchange(new_claims_, {}));
    for (CheckedClaim& claim : checked) RETURN_IF_ERROR(Conclude(claim));
    for (const WorkerId id : dispatcher_.Expired(now)) RETURN_IF_ERROR(Dismiss(id, "fell silent"));
    if (closing_) return absl::OkStatus();
    RETURN_IF_ERROR(SettleDoubts());
    return Deal();
  }));
  // Leases wait for the commit too: a run that brings this process down is then on record.
  for (const WorkerId id : std::exchange(addressed_, {})) {
    Member& member = members_.at(id);
    for (v1::CoordinatorMessage& message : member.outbox) member.link->Send(std::move(message));
    member.outbox.clear();
  }
  return absl::OkStatus();
}

void Pool::Detach(int64_t experiment) {
  Forget(experiment, dispatcher_.CloseExperiment(experiment),
         [experiment](const StoredRun& run) { return run.experiment == experiment; });
}

void Pool::BeginDrop(int64_t experiment, RunPredicate dropped) {
  being_dropped_ = std::move(dropped);
  Forget(experiment, dispatcher_.Suspend(experiment, being_dropped_), being_dropped_);
}

void Pool::Forget(int64_t experiment, const std::vector<Lease>& ended,
                  const RunPredicate& unwanted) {
  for (const auto& [worker, run, since] : ended) Withdraw(worker, run.id(), run.ticket);
  triage_.ForgetExperiment(experiment);
  checker_.Drop(unwanted);
  std::vector<RunId> unchecked;
  for (const auto& [id, checking] : checking_) {
    if (unwanted(*checking.run.stored)) unchecked.push_back(id);
  }
  for (const RunId id : unchecked) EndCheck(id);
  for (auto& [process, loss] : losses_)
    std::erase_if(loss.charges,
                  [&unwanted](const auto& charge) { return unwanted(*charge.first.stored); });
}

absl::Status Pool::Pardon(int64_t experiment) {
  ASSIGN_OR_RETURN(const std::vector<StoredQueue> queues, store_.ListQueues());
  for (const StoredQueue& queue : queues) {
    if (queue.experiment_id != experiment) continue;
    triage_.Pardon({queue.algorithm, queue.version});
    RETURN_IF_ERROR(store_.MarkHealthy({queue.algorithm, queue.version}, std::nullopt));
  }
  ++roster_version_;
  return absl::OkStatus();
}

void Pool::Close() {
  closing_ = true;
  for (const auto& [id, member] : members_) MessageTo(id).set_goodbye(true);
}

Roster Pool::MakeRoster() const {
  Roster roster;
  for (const auto& [id, member] : members_) {
    Roster::Entry& entry = roster.workers.emplace_back(Roster::Entry{member.facts, {}});
    roster.knows_tardiness |= member.node->knows_tardiness;
    for (const SolverId& solver : member.node->solvers) {
      const bool sick = Triage::IsSick(*member.node, solver);
      roster.solvers[solver] |= !sick;
      if (sick) entry.sick_for.push_back(solver.first);
    }
  }
  return roster;
}

QueuedRun Pool::Queued(StoredRun run) {
  const uint64_t ticket = TicketOf(run.spec);
  const int losses = run.losses;
  return {std::make_shared<const StoredRun>(std::move(run)), ticket, losses};
}

absl::StatusOr<std::vector<QueuedRun>> Pool::ReadPending(int64_t queue, RunId after) {
  std::vector<QueuedRun> runs;
  while (runs.empty()) {
    ASSIGN_OR_RETURN(std::vector<StoredRun> pending,
                     store_.ListPendingRuns(queue, after, kRunsPerRead));
    if (pending.empty()) break;
    for (StoredRun& stored : pending) {
      QueuedRun run = Queued(std::move(stored));
      if (run.losses < kLossesToFail) {
        runs.push_back(std::move(run));
      } else {
        RETURN_IF_ERROR(FailForLosses(run, std::nullopt));  // Its last loss was this process.
      }
    }
  }
  return runs;
}

absl::StatusOr<std::optional<QueuedRun>> Pool::FindUnfinished(const v1::RunKey& key) {
  std::optional<QueuedRun> run;
  if (const Lease* lease = dispatcher_.FindLease(key.id())) {
    run = lease->run;
  } else {
    absl::StatusOr<StoredRun> stored = store_.ReadRun(key.id());
    if (absl::IsNotFound(stored.status())) return run;
    RETURN_IF_ERROR(stored.status());
    if (IsUnfinished(stored->status) && !(being_dropped_ && being_dropped_(*stored)))
      run = Queued(*std::move(stored));
  }
  if (run && run->ticket != key.ticket()) run.reset();
  return run;
}

absl::Status Pool::Handle(WorkerEvent& event) {
  if (event.message && event.message->has_hello())
    RETURN_IF_ERROR(Admit(event.link, event.message->hello()));
  const auto found = by_link_.find(event.link.get());
  // A dismissed worker will reconnect, and send its results again.
  if (found == by_link_.end()) return absl::OkStatus();
  const WorkerId id = found->second;
  if (!event.message) return Dismiss(id, "left");
  dispatcher_.Heard(id, now_);
  const auto message = std::make_shared<v1::WorkerMessage>(*std::move(event.message));
  members_.at(id).leaving |= message->leaving();
  if (message->ping()) MessageTo(id);
  for (v1::RunResult& result : *message->mutable_results())
    RETURN_IF_ERROR(Accept(id, result, message));
  return absl::OkStatus();
}

absl::Status Pool::Deal() {
  ASSIGN_OR_RETURN(const Dispatcher::Dealing dealing, dispatcher_.Deal(now_));
  for (const auto& [worker, run, since] : dealing.withdrawn) {
    Withdraw(worker, run.id(), run.ticket);
    if (dispatcher_.FindLease(run.id()) == nullptr)
      RETURN_IF_ERROR(store_.MarkPending(*run.stored));
  }
  for (const auto& [worker, run, since] : dealing.dealt) {
    RETURN_IF_ERROR(store_.MarkRunning(*run.stored, members_.at(worker).stored_id));
    v1::Assignment& assignment = *MessageTo(worker).add_assignments();
    SetKey(run.id(), run.ticket, *assignment.mutable_key());
    *assignment.mutable_spec() = ToProto(run.stored->spec);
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

void Pool::Withdraw(WorkerId id, RunId run, uint64_t ticket) {
  SetKey(run, ticket, *MessageTo(id).add_withdrawn());
}

void Pool::Acknowledge(WorkerId id, RunId run, uint64_t ticket) {
  if (members_.contains(id)) SetKey(run, ticket, *MessageTo(id).add_acknowledged());
}

}  // namespace flowgrid

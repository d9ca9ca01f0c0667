// The part of Pool that follows workers as they come, go and hang.
#include <algorithm>
#include <utility>

#include "common/base/log.h"
#include "common/base/status.h"
#include "common/text/words.h"
#include "coordinator/dispatch/pool.h"
#include "coordinator/grid/known_solvers.h"

namespace flowgrid {
namespace {

// A hang counts as a loss. It can be the machine's doing too, but never that of another run.
constexpr int kLossesToFailAtAHang = 3;
constexpr absl::Duration kRememberLosses = absl::Hours(1);
constexpr size_t kMostLossesRemembered = 10'000;

// A worker of 0.1.0 gives no process, and lists the objectives of its algorithms. One that lists
// none is taken to solve any.
bool KnowsTardiness(const v1::Hello& hello) {
  bool lists_any = false;
  for (const v1::Algorithm& algorithm : hello.algorithms()) {
    for (const std::string& word : algorithm.objectives()) {
      lists_any = true;
      const auto objective = ParseWord<Objective>(word);
      if (objective.ok() && PartsOf(*objective).job_cost == JobCost::kTardiness) return true;
    }
  }
  return hello.process() != 0 || !lists_any;
}

}  // namespace

absl::Status Pool::Admit(const std::shared_ptr<WorkerLink>& link, const v1::Hello& hello) {
  if (closing_) {
    v1::CoordinatorMessage message;
    message.set_goodbye(true);
    link->Send(std::move(message));
    return absl::OkStatus();
  }
  // Its earlier stream may look open for a while yet.
  const auto earlier = std::ranges::find(members_, hello.process(),
                                         [](const auto& entry) { return entry.second.process; });
  if (hello.process() != 0 && earlier != members_.end())
    RETURN_IF_ERROR(Dismiss(earlier->first, "has dialled again"));
  ASSIGN_OR_RETURN(const auto refusal, LearnSolversOf(hello));
  if (refusal) {
    Refuse(*link, hello.name(), *refusal);
    return absl::OkStatus();
  }
  const bool has_namesake = std::ranges::any_of(members_, [&hello](const auto& entry) {
    return entry.second.node->name == hello.name() && entry.second.process != hello.process();
  });
  const WorkerId id = ++roster_version_;
  Member& member = members_[id];
  member.link = link;
  member.facts = {hello.name(), hello.cpu_model(), hello.slots(), hello.flowgrid_version()};
  member.process = hello.process();
  ASSIGN_OR_RETURN(member.stored_id, store_.RegisterWorker(member.facts));
  by_link_[link.get()] = id;
  std::set<SolverId> solvers;
  for (const v1::Algorithm& algorithm : hello.algorithms()) {
    solvers.emplace(algorithm.name(), algorithm.version());
    if (hello.process() == 0 && algorithm.manifest_fingerprint() != 0)
      member.killed_at_budget.emplace(algorithm.name(), algorithm.version());
  }
  member.node =
      triage_.Join(has_namesake ? absl::StrCat(hello.name(), " #", absl::Hex(hello.process() >> 48))
                                : hello.name(),
                   std::move(solvers), KnowsTardiness(hello));
  dispatcher_.AddWorker(id, hello.slots(), member.node, now_);
  if (options_.log_workers)
    Log("worker ", hello.name(), " joined with ", Count(hello.slots(), "slot"),
        member.node->knows_tardiness ? ""
                                     : "; it does not know the tardiness, and gets no such run");
  MessageTo(id).set_answers_pings(true);  // Also tells the worker that it is connected.
  return AdoptHeld(id, hello);
}

absl::StatusOr<std::optional<std::string>> Pool::LearnSolversOf(const v1::Hello& hello) {
  const auto user_of = [this](const SolverId& solver) -> std::optional<std::string> {
    if (const auto worker = dispatcher_.FindUser(solver)) return members_.at(*worker).facts.name;
    for (const auto& [id, checking] : checking_) {
      if (checking.run.stored->solver() == solver) return checking.node->name;
    }
    return std::nullopt;
  };
  ASSIGN_OR_RETURN(const Learning learning, LearnSolvers(store_, hello.algorithms(), user_of));
  for (const SolverId& solver : learning.mended) {
    std::vector<WorkerId> outdated;
    for (const auto& [id, member] : members_) {
      if (member.node->solvers.contains(solver)) outdated.push_back(id);
    }
    for (const WorkerId id : outdated) {
      Member& member = members_.at(id);
      Refuse(*member.link, member.facts.name,
             absl::StrCat("worker ", hello.name(), " has brought another definition of version ",
                          solver.second, " of ", solver.first, "; start this one with the same"));
      member.leaving = true;
      RETURN_IF_ERROR(Dismiss(id, "is sent away", /*cut=*/false));
    }
    dispatcher_.CloseSolver(solver);
    triage_.ForgetSolver(solver);
  }
  if (!learning.mended.empty()) RETURN_IF_ERROR(OpenQueues());
  return learning.refusal;
}

void Pool::Refuse(WorkerLink& link, const std::string& name, const std::string& why) const {
  if (options_.log_workers) Log("worker ", name, " is refused: ", why);
  v1::CoordinatorMessage message;
  message.set_refusal(why);
  link.Send(std::move(message));
}

// The worker is alive, so none of its runs killed it.
absl::Status Pool::AdoptHeld(WorkerId id, const v1::Hello& hello) {
  const auto refund = [this](const StoredRun& run, int losses) {
    dispatcher_.Absolve(run, losses);
    return losses > 0 ? store_.AddLosses(run.id, -losses) : absl::OkStatus();
  };
  const auto loss = losses_.extract(hello.process());
  if (loss) {
    Triage::NoteSurvival(*members_.at(id).node);
    for (const auto& [run, losses] : loss.mapped().charges)
      RETURN_IF_ERROR(refund(*run.stored, losses));
  }
  for (const v1::RunKey& key : hello.held()) {
    ASSIGN_OR_RETURN(std::optional<QueuedRun> run, FindUnfinished(key));
    if (!run) {
      Withdraw(id, key.id(), key.ticket());
      continue;
    }
    if (!loss && run->losses > 0) {
      RETURN_IF_ERROR(refund(*run->stored, 1));
      --run->losses;
    }
    if (!checking_.contains(run->id()) && dispatcher_.Adopt(id, *run, now_))
      RETURN_IF_ERROR(store_.MarkRunning(*run->stored, members_.at(id).stored_id));
  }
  return absl::OkStatus();
}

absl::Status Pool::Dismiss(WorkerId id, const char* why, bool cut) {
  const Member member = std::move(members_.extract(id).mapped());
  by_link_.erase(member.link.get());
  addressed_.erase(id);
  ++roster_version_;
  if (cut) member.link->Cut();
  const bool lost = !member.leaving && !closing_;
  std::vector<QueuedRun> runs = dispatcher_.RemoveWorker(id);
  triage_.Leave(*member.node, now_, /*died=*/lost && !runs.empty());
  Loss loss{now_, {}};
  for (int place = 0; place < std::ssize(runs); ++place) {
    QueuedRun& run = runs[place];
    RETURN_IF_ERROR(store_.MarkPending(*run.stored));
    int losses = 0;
    if (lost) {
      // One in a batch had probably not started. If it is then lost while it runs, both count.
      const bool started = place < member.facts.slots;
      losses = started ? (run.unbatched ? 2 : 1) : 0;
      run.unbatched = !started;
      run.lost_by = id;
      if (started) run.lost_on = member.node;
      loss.charges.emplace_back(run, losses);
    }
    RETURN_IF_ERROR(Charge(run, losses, member.stored_id));
  }
  if (lost && member.process != 0) {
    std::erase_if(losses_,
                  [this](const auto& entry) { return now_ - entry.second.time > kRememberLosses; });
    if (losses_.size() < kMostLossesRemembered) losses_[member.process] = std::move(loss);
  }
  if (options_.log_workers) {
    Log("worker ", member.facts.name, " ", why,
        runs.empty() ? "" : "; dealing " + Count(std::ssize(runs), "run") + " again");
  }
  return absl::OkStatus();
}

// The run is out of the dispatcher, and goes back unless it fails.
absl::Status Pool::Charge(QueuedRun run, int losses, int64_t stored_worker) {
  run.losses += losses;
  if (losses > 0) RETURN_IF_ERROR(store_.AddLosses(run.id(), losses));
  if (run.losses >= kLossesToFail) return FailForLosses(run, stored_worker);
  dispatcher_.Shelve(run);
  return absl::OkStatus();
}

absl::Status Pool::FailForLosses(const QueuedRun& run, std::optional<int64_t> stored_worker) {
  triage_.Forget(run.id());
  return store_.SaveFault(
      *run.stored,
      {RunStatus::kFailed,
       absl::StrCat("its worker died, hung or fell silent ", run.losses, " times, the last ",
                    run.losses - kLossesToSuspect, " with no other run"),
       stored_worker});
}

absl::Status Pool::CountHang(WorkerId id, QueuedRun run, const std::string& how) {
  const Member& member = members_.at(id);
  if (options_.log_workers) Log("run ", run.id(), " hung on worker ", member.facts.name, ": ", how);
  dispatcher_.Remove(*run.stored, now_);
  if (run.losses + 1 < kLossesToFailAtAHang) {
    RETURN_IF_ERROR(store_.MarkPending(*run.stored));
    run.lost_by = id;
    return Charge(run, 1, member.stored_id);
  }
  triage_.Forget(run.id());
  return store_.SaveFault(
      *run.stored,
      {RunStatus::kFailed, absl::StrCat("the solver hung at try ", run.losses + 1, ": ", how),
       member.stored_id});
}

}  // namespace flowgrid

#include "coordinator/dispatch/triage.h"

#include <algorithm>
#include <utility>

namespace flowgrid {
namespace {

// A worker waits for the verdicts on this many failures in a row, so that it cannot run through a
// grid in the time that a healthy one needs for a single run.
constexpr size_t kFailuresToWait = 3;
// One could be the solver's bad luck.
constexpr int kOverturnedToBeSick = 2;
// In a large pool on which no run has succeeded yet.
constexpr size_t kMostTries = 8;
// A worker that has left may be restarting or reconnecting.
constexpr absl::Duration kWaitForAReturn = absl::Seconds(10);
constexpr absl::Duration kRememberNodes = absl::Minutes(10);
constexpr absl::Duration kFirstTrialPause = absl::Seconds(30);
constexpr absl::Duration kLongestTrialPause = absl::Minutes(30);

const Node::Standing* StandingOf(const Node& node, const SolverId& solver) {
  const auto found = node.standings.find(solver);
  return found == node.standings.end() ? nullptr : &found->second;
}

bool HasFailed(const Node& node, const SolverId& solver) {
  const Node::Standing* standing = StandingOf(node, solver);
  return standing != nullptr && standing->has_failed;
}

}  // namespace

void Triage::RememberSick(const std::string& worker, const SolverId& solver) {
  std::shared_ptr<Node>& node = nodes_[worker];
  if (!node) node = std::make_shared<Node>(Node{.name = worker, .solvers = {}, .standings = {}});
  node->standings[solver].sick = true;
}

std::shared_ptr<Node> Triage::Join(const std::string& name, std::set<SolverId> solvers) {
  std::shared_ptr<Node>& node = nodes_[name];
  if (!node) node = std::make_shared<Node>(Node{.name = name, .solvers = {}, .standings = {}});
  node->solvers = std::move(solvers);
  ++node->connections;
  // It may have been mended.
  for (auto& [solver, standing] : node->standings) standing.next_trial = absl::InfinitePast();
  return node;
}

void Triage::Leave(Node& node, absl::Time now) {
  --node.connections;
  node.left_at = now;
  std::erase_if(nodes_, [now](const auto& entry) {
    const Node& other = *entry.second;
    return other.connections == 0 && now - other.left_at > kRememberNodes &&
           entry.second.use_count() == 1 &&
           std::ranges::none_of(other.standings, [](const auto& each) { return each.second.sick; });
  });
}

bool Triage::IsSick(const Node& node, const SolverId& solver) {
  const Node::Standing* standing = StandingOf(node, solver);
  return standing != nullptr && standing->sick;
}

bool Triage::MayStart(const Node& node, const SolverId& solver, absl::Time now) {
  const Node::Standing* standing = StandingOf(node, solver);
  if (standing == nullptr) return true;
  if (standing->sick) return now >= standing->next_trial;
  return standing->doubted.size() + standing->overturned < kFailuresToWait;
}

void Triage::NoteStart(Node& node, const SolverId& solver, absl::Time now) {
  if (!IsSick(node, solver)) return;
  Node::Standing& standing = node.standings.at(solver);
  standing.trial_pause = std::clamp(2 * standing.trial_pause, kFirstTrialPause, kLongestTrialPause);
  standing.next_trial = now + standing.trial_pause;
}

// A third try is for a worker against which nothing is known.
bool Triage::CouldRetry(const Node& node, const Doubt& doubt) {
  return node.solvers.contains(doubt.solver) && !IsSick(node, doubt.solver) &&
         (doubt.failures.size() < 2 || !HasFailed(node, doubt.solver)) &&
         std::ranges::none_of(doubt.failures, [&node](const Doubt::Failure& failure) {
           return failure.node.get() == &node;
         });
}

bool Triage::MayRetry(const Node& node, RunId run) const {
  return CouldRetry(node, doubts_.at(run));
}

bool Triage::HasAnotherWorker(const Doubt& doubt, absl::Time now) const {
  return now < await_workers_until_ || std::ranges::any_of(nodes_, [&](const auto& entry) {
           const Node& node = *entry.second;
           const bool may_return =
               now - node.left_at < kWaitForAReturn && !HasFailed(node, doubt.solver);
           return (node.connections > 0 || may_return) && CouldRetry(node, doubt);
         });
}

Triage::Ruling Triage::NoteFailure(const std::shared_ptr<Node>& node, const StoredRun& run,
                                   RunFault fault, absl::Time now) {
  Node::Standing& standing = node->standings[run.solver()];
  if (standing.sick) return doubts_.contains(run.id) ? Ruling::kTryElsewhere : Ruling::kVoid;
  const bool was_healthy = standing.has_succeeded && !standing.has_failed;
  standing.has_failed = true;
  standing.doubted.insert(run.id);
  Doubt& doubt = doubts_.try_emplace(run.id, Doubt{run.experiment, run.solver(), {}}).first->second;
  std::erase_if(doubt.failures,
                [&](const Doubt::Failure& failure) { return failure.node == node; });
  doubt.failures.push_back({node, std::move(fault)});
  const size_t tries = doubt.failures.size();
  if (!(was_healthy && tries > 1) && tries < kMostTries && HasAnotherWorker(doubt, now))
    return Ruling::kTryElsewhere;
  Forget(run.id);
  return Ruling::kFinal;
}

Triage::Success Triage::NoteSuccess(Node& node, const StoredRun& run, absl::Time now) {
  const SolverId solver = run.solver();
  Node::Standing& own = node.standings[solver];
  Success success{own.sick};
  if (!own.has_succeeded || own.has_failed || own.sick) (own = {}).has_succeeded = true;
  const auto doubt = doubts_.extract(run.id);
  if (!doubt) return success;
  for (const auto& [other, fault] : doubt.mapped().failures) {
    if (other.get() == &node) continue;
    Node::Standing& standing = other->standings[solver];
    // A success in between has cleared it.
    standing.overturned += static_cast<int>(standing.doubted.erase(run.id));
    if (standing.overturned >= kOverturnedToBeSick && !std::exchange(standing.sick, true)) {
      NoteStart(*other, solver, now);
      success.newly_sick.push_back(other->name);
    }
    success.overturned.push_back({other->name, solver, 1, fault.cause, standing.sick});
  }
  return success;
}

std::vector<Triage::Settled> Triage::Settle(absl::Time now,
                                            absl::FunctionRef<bool(RunId)> is_being_tried) {
  std::vector<Settled> settled;
  for (const auto& [run, doubt] : doubts_) {
    if (is_being_tried(run) || HasAnotherWorker(doubt, now)) continue;
    Settled& entry = settled.emplace_back(Settled{run, std::nullopt});
    for (const auto& [node, fault] : doubt.failures) {
      if (!IsSick(*node, doubt.solver)) entry.fault = fault;
    }
  }
  for (const Settled& entry : settled) Forget(entry.run);
  return settled;
}

void Triage::Forget(RunId run) {
  const auto doubt = doubts_.extract(run);
  if (!doubt) return;
  for (const Doubt::Failure& failure : doubt.mapped().failures)
    failure.node->standings[doubt.mapped().solver].doubted.erase(run);
}

void Triage::ForgetExperiment(int64_t experiment) {
  for (auto next = doubts_.begin(); next != doubts_.end();) {
    const auto& [run, doubt] = *next++;
    if (doubt.experiment == experiment) Forget(run);
  }
}

void Triage::ForgetSolver(const SolverId& solver) {
  std::erase_if(doubts_, [&solver](const auto& entry) { return entry.second.solver == solver; });
  for (const auto& [name, node] : nodes_) {
    node->standings.erase(solver);
    if (node->connections == 0) node->solvers.erase(solver);
  }
}

void Triage::Pardon(const SolverId& solver) {
  for (const auto& [name, node] : nodes_) {
    if (IsSick(*node, solver)) node->standings.erase(solver);
  }
}

}  // namespace flowgrid

#include "coordinator/dispatch/triage.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "common/shop/digest.h"

namespace flowgrid {
namespace {

// A worker waits for the verdicts on this many failures in a row, so that it cannot run through a
// grid in the time that a healthy one needs for a single run.
constexpr size_t kDoubtsInARow = 3;
constexpr size_t kDoubtsInAll = 32;
// Fewer could be the bad luck of a solver that fails now and then everywhere.
constexpr int kOverturnedToBeSick = 3;
constexpr int kOverturnedToFallSick = 8;  // After a success.
constexpr int kDeathsToBeNamed = 3;
// In a large pool that has no witness.
constexpr size_t kMostTries = 8;
constexpr int64_t kSamples = 3;
// A worker that has left may be restarting or reconnecting.
constexpr absl::Duration kWaitForAReturn = absl::Seconds(10);
constexpr absl::Duration kRememberNodes = absl::Minutes(10);
constexpr absl::Duration kFirstTrialPause = absl::Seconds(30);
constexpr absl::Duration kLongestTrialPause = absl::Minutes(30);

RunClass ClassOf(const StoredRun& run) { return {run.variant, run.jobs, run.stages}; }

const Node::Standing* StandingOf(const Node& node, const SolverId& solver) {
  const auto found = node.standings.find(solver);
  return found == node.standings.end() ? nullptr : &found->second;
}

// Nothing suggests that it would fail such a run.
bool IsClean(const Node& node, const SolverId& solver, const RunClass& run_class) {
  const Node::Standing* standing = StandingOf(node, solver);
  if (standing == nullptr) return true;
  const auto last = standing->last_succeeded.find(run_class);
  return last != standing->last_succeeded.end() ? last->second : standing->overturned_in_a_row == 0;
}

bool IsForAnyWorker(const StoredRun& run) {
  return run.spec.problem.parts().job_cost != JobCost::kTardiness &&
         DigestWithoutWeights(run.spec.instance_digest) == run.spec.instance_digest;
}

}  // namespace

bool Node::Understands(const StoredRun& run) const {
  return knows_tardiness || IsForAnyWorker(run);
}

Node& Triage::NodeNamed(const std::string& name) {
  std::shared_ptr<Node>& node = nodes_[name];
  if (!node) node = std::make_shared<Node>(Node{name});
  return *node;
}

void Triage::Remember(const WorkerFault& fault) {
  if (fault.sick) NodeNamed(fault.worker).standings[fault.solver].sick = true;
}

std::shared_ptr<Node> Triage::Join(const std::string& name, std::set<SolverId> solvers,
                                   bool knows_tardiness) {
  Node& node = NodeNamed(name);
  node.solvers = std::move(solvers);
  node.knows_tardiness = knows_tardiness;
  ++node.connections;
  // It may have been mended.
  for (auto& [solver, standing] : node.standings) standing.next_trial = absl::InfinitePast();
  return nodes_.at(name);
}

void Triage::Leave(Node& node, absl::Time now, bool died) {
  --node.connections;
  node.left_at = now;
  node.deaths += died ? 1 : 0;
  std::erase_if(nodes_, [now](const auto& entry) {
    const Node& other = *entry.second;
    return other.connections == 0 && now - other.left_at > kRememberNodes &&
           entry.second.use_count() == 1 &&
           std::ranges::none_of(other.standings, [](const auto& each) { return each.second.sick; });
  });
}

void Triage::NoteSurvival(Node& node) { node.deaths = 0; }

bool Triage::KeepsDying(const Node& node) { return node.deaths >= kDeathsToBeNamed; }

bool Triage::IsSick(const Node& node, const SolverId& solver) {
  const Node::Standing* standing = StandingOf(node, solver);
  return standing != nullptr && standing->sick;
}

bool Triage::MayStart(const Node& node, const SolverId& solver, absl::Time now) {
  const Node::Standing* standing = StandingOf(node, solver);
  if (standing == nullptr) return true;
  if (standing->sick) return now >= standing->next_trial;
  return standing->doubted_in_a_row.size() < kDoubtsInARow &&
         standing->doubted.size() < kDoubtsInAll;
}

void Triage::NoteStart(Node& node, const SolverId& solver, absl::Time now) {
  if (!IsSick(node, solver)) return;
  Node::Standing& standing = node.standings.at(solver);
  standing.trial_pause = std::clamp(2 * standing.trial_pause, kFirstTrialPause, kLongestTrialPause);
  standing.next_trial = now + standing.trial_pause;
}

// A third try is only for a worker against which nothing is known.
bool Triage::CouldRetry(const Node& node, const Doubt& doubt) {
  return node.solvers.contains(doubt.solver) && (doubt.for_any_worker || node.knows_tardiness) &&
         !IsSick(node, doubt.solver) &&
         (doubt.failures.size() < 2 || IsClean(node, doubt.solver, doubt.run_class)) &&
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
               now - node.left_at < kWaitForAReturn && IsClean(node, doubt.solver, doubt.run_class);
           return (node.connections > 0 || may_return) && CouldRetry(node, doubt);
         });
}

Triage::Ruling Triage::NoteFailure(const std::shared_ptr<Node>& node, const StoredRun& run,
                                   RunFault fault, absl::Time now) {
  Node::Standing& standing = node->standings[run.solver()];
  if (standing.sick) return doubts_.contains(run.id) ? Ruling::kTryElsewhere : Ruling::kVoid;
  unwitnessed_.try_emplace(run.solver());
  const bool is_witness =
      std::exchange(standing.last_succeeded[ClassOf(run)], false) && standing.overturned == 0;
  standing.doubted.insert(run.id);
  standing.doubted_in_a_row.insert(run.id);
  Doubt& doubt = doubts_
                     .try_emplace(run.id, Doubt{run.experiment, run.solver(), ClassOf(run),
                                                IsForAnyWorker(run)})
                     .first->second;
  std::erase_if(doubt.failures,
                [&](const Doubt::Failure& failure) { return failure.node == node; });
  doubt.failures.push_back({node, std::move(fault)});
  if (is_witness && doubt.failures.size() > 1) {
    Forget(run.id);
  } else if (doubt.failures.size() < kMostTries && HasAnotherWorker(doubt, now)) {
    return Ruling::kTryElsewhere;
  } else {
    CloseUnwitnessed(run.id);
  }
  return Ruling::kFinal;
}

void Triage::CloseUnwitnessed(RunId run) {
  const Doubt& doubt = doubts_.at(run);
  Unwitnessed& unwitnessed = unwitnessed_[doubt.solver];
  ++unwitnessed.runs;
  for (const Doubt::Failure& failure : doubt.failures)
    unwitnessed.workers.insert(failure.node->name);
  if (std::ssize(unwitnessed.samples) < kSamples && doubt.failures.size() < kMostTries)
    unwitnessed.samples.emplace(run, doubt);
  Forget(run);
}

Triage::Success Triage::NoteSuccess(Node& node, const StoredRun& run, absl::Time now) {
  const SolverId solver = run.solver();
  Node::Standing& own = node.standings[solver];
  Success success{std::exchange(own.sick, false)};
  node.deaths = own.overturned_in_a_row = 0;
  own.has_succeeded = true;
  own.doubted_in_a_row.clear();
  own.trial_pause = absl::ZeroDuration();
  const auto unwitnessed = unwitnessed_.find(solver);
  if (unwitnessed == unwitnessed_.end()) return success;
  own.last_succeeded[ClassOf(run)] = true;
  unwitnessed->second.samples.erase(run.id);
  const auto doubt = doubts_.find(run.id);
  if (doubt == doubts_.end()) return success;
  for (const auto& [other, fault] : doubt->second.failures) {
    if (other.get() == &node) continue;
    Node::Standing& standing = other->standings[solver];
    standing.overturned_in_a_row +=
        standing.doubted_in_a_row.contains(run.id) || !standing.has_succeeded ? 1 : 0;
    const bool was_sick = standing.sick;
    standing.sick |= standing.overturned_in_a_row >=
                     (standing.has_succeeded ? kOverturnedToFallSick : kOverturnedToBeSick);
    success.overturned.push_back({other->name, solver, 1, fault.cause, standing.sick});
    if (standing.sick && !was_sick) {
      NoteStart(*other, solver, now);
      success.newly_sick.push_back(success.overturned.back());
    }
    // Ever more rarely, since a run that fails everywhere is then tried again too.
    if (std::has_single_bit(static_cast<uint64_t>(++standing.overturned)) ||
        standing.sick != was_sick)
      success.discredited.insert(other->name);
  }
  if (doubt->second.reopened)
    success.discredited.merge(std::exchange(unwitnessed->second, {}).workers);
  Forget(run.id);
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
  for (const Settled& entry : settled)
    entry.fault ? CloseUnwitnessed(entry.run) : Forget(entry.run);
  return settled;
}

std::vector<RunId> Triage::Reopen() {
  std::vector<RunId> runs;
  for (auto& [solver, unwitnessed] : unwitnessed_) {
    if (unwitnessed.runs < kSamples) continue;  // So few are no sign of a broken worker.
    for (auto next = unwitnessed.samples.begin(); next != unwitnessed.samples.end();) {
      const auto sample = next++;
      if (std::ranges::none_of(nodes_, [&sample](const auto& entry) {
            return entry.second->connections > 0 && CouldRetry(*entry.second, sample->second);
          })) {
        continue;
      }
      sample->second.reopened = true;
      const auto reopened = doubts_.insert(unwitnessed.samples.extract(sample));
      if (reopened.inserted) runs.push_back(reopened.position->first);
    }
  }
  return runs;
}

void Triage::Forget(RunId run) {
  const auto doubt = doubts_.extract(run);
  if (!doubt) return;
  for (const Doubt::Failure& failure : doubt.mapped().failures) {
    Node::Standing& standing = failure.node->standings[doubt.mapped().solver];
    standing.doubted.erase(run);
    standing.doubted_in_a_row.erase(run);
  }
}

void Triage::ForgetExperiment(int64_t experiment) {
  for (auto next = doubts_.begin(); next != doubts_.end();) {
    const auto& [run, doubt] = *next++;
    if (doubt.experiment == experiment) Forget(run);
  }
  for (auto& [solver, unwitnessed] : unwitnessed_) {
    std::erase_if(unwitnessed.samples, [experiment](const auto& entry) {
      return entry.second.experiment == experiment;
    });
  }
}

void Triage::ForgetSolver(const SolverId& solver) {
  std::erase_if(doubts_, [&solver](const auto& entry) { return entry.second.solver == solver; });
  unwitnessed_.erase(solver);
  for (const auto& [name, node] : nodes_) {
    node->standings.erase(solver);
    if (node->connections == 0) node->solvers.erase(solver);
  }
}

void Triage::Pardon(const SolverId& solver) {
  if (unwitnessed_.contains(solver)) unwitnessed_[solver] = {};
  for (const auto& [name, node] : nodes_) {
    if (IsSick(*node, solver)) node->standings.erase(solver);
  }
}

}  // namespace flowgrid

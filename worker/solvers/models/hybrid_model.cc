#include "worker/solvers/models/hybrid_model.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "common/base/status.h"
#include "common/bounds/least_times.h"
#include "common/text/numbers.h"
#include "worker/solvers/evaluation/evaluator.h"

namespace flowgrid {
namespace {

constexpr int kEnd = -1;
constexpr double kMaxArcs = 2e6;

using Terms = std::vector<LinearModel::Term>;

class Builder {
 public:
  Builder(const Instance& instance, const Problem& problem, const std::function<bool()>& stop)
      : instance_(instance),
        problem_(problem),
        stop_(stop),
        big_(instance.horizon() + instance.max_setup() + 1),
        least_(instance, problem.setups),
        latest_(instance.jobs()) {}

  absl::StatusOr<HybridModel> Build() {
    makespan_ = model_.program.Add({"Cmax", false, problem_.makespan_share()});
    for (stage_ = 0; stage_ < instance_.stages(); ++stage_) {
      if (!AddStage()) return absl::CancelledError("the model was not finished");
    }
    AddObjective();
    return std::move(model_);
  }

 private:
  template <typename... Numbers>
  std::string Name(const char* stem, Numbers... numbers) const {
    return absl::StrCat(stem, "_", stage_ + 1, absl::StrCat("_", numbers + 1)...);
  }

  void Require(std::string name, Terms terms, double bound, bool equality = false) {
    std::erase_if(terms, [](const LinearModel::Term& term) { return term.coefficient == 0; });
    model_.program.constraints.push_back({std::move(name), std::move(terms), equality, bound});
  }

  // Requires that the terms add up to at least the job's latest completion so far, or its release.
  void RequireAfterLatest(std::string name, Terms terms, int job, double offset = 0) {
    if (latest_[job]) terms.push_back({*latest_[job], -1});
    Require(std::move(name), std::move(terms),
            offset + (latest_[job] ? 0 : instance_.release(job)));
  }

  int& Arc(int machine, int from, int to) {
    const size_t side = instance_.jobs() + 1;
    return arcs_[(machine * side + from + 1) * side + to + 1];
  }

  // Calls `visit` with the machine, the origin and the variable of each arc into `job`.
  template <typename Visit>
  void ForEachArcInto(int job, const Visit& visit) {
    for (int machine = 0; machine < instance_.machines(stage_); ++machine) {
      for (const int from : nodes_) {
        if (from != job) visit(machine, from, Arc(machine, from, job));
      }
    }
  }

  bool AddStage() {
    nodes_ = {kEnd};
    completion_.clear();
    position_.clear();
    for (int job = 0; job < instance_.jobs(); ++job) {
      if (instance_.skips(stage_, job)) continue;
      nodes_.push_back(job);
      completion_[job] = model_.program.Add({Name("C", job)});
    }
    if (completion_.empty()) return true;
    arcs_.assign(
        instance_.machines(stage_) * size_t{1} * (instance_.jobs() + 1) * (instance_.jobs() + 1),
        0);
    for (int machine = 0; machine < instance_.machines(stage_); ++machine) {
      if (!AddMachine(machine)) return false;
      AddLoad(machine);
    }
    for (const auto& [job, completion] : completion_) {
      if (stop_()) return false;
      AddVisit(job);
    }
    for (const auto& [job, completion] : completion_) latest_[job] = completion;
    return true;
  }

  bool AddMachine(int machine) {
    for (const int from : nodes_) {
      if (stop_()) return false;
      for (const int to : nodes_) {
        if (from == to && from != kEnd) continue;
        Arc(machine, from, to) = model_.program.Add(
            {Name("X", machine, from, to == kEnd ? instance_.jobs() : to), true});
        model_.arcs.push_back({Arc(machine, from, to), stage_, machine, from, to});
      }
    }
    for (const int node : nodes_) {
      if (stop_()) return false;
      Terms terms;
      for (const int other : nodes_) {
        if (other != node || node == kEnd) terms.push_back({Arc(machine, node, other), 1});
        if (other != node && node != kEnd) terms.push_back({Arc(machine, other, node), -1});
      }
      Require(node == kEnd ? Name("c5", machine) : Name("c8", machine, node), terms,
              node == kEnd ? 1 : 0, true);
    }
    return true;
  }

  // Not in the paper, and implied by its constraints, but much tighter in the linear relaxation:
  // the makespan covers the way of the first job to the machine, all its work, and the last job's
  // way out.
  void AddLoad(int machine) {
    std::map<int, Time> before;
    std::map<int, Time> after;
    for (const auto& [job, completion] : completion_) {
      before[job] = instance_.release(job);
      for (int stage = 0; stage < instance_.stages(); ++stage) {
        if (stage != stage_) (stage < stage_ ? before : after)[job] += least_.Visit(stage, job);
      }
    }
    Terms terms = {{makespan_, 1}};
    for (const auto& [job, completion] : completion_) {
      const Time processing = instance_.processing_time(stage_, job, machine);
      const Time attached = problem_.setups == SetupMode::kAttached
                                ? instance_.initial_setup_time(stage_, job, machine)
                                : 0;
      terms.push_back({Arc(machine, kEnd, job),
                       -processing - std::max(instance_.first_ready(stage_, job, machine),
                                              before[job] + attached)});
      terms.push_back({Arc(machine, job, kEnd), -after[job]});
      for (const int from : nodes_) {
        if (from != kEnd && from != job)
          terms.push_back(
              {Arc(machine, from, job), -processing - instance_.setup_time(stage_, from, job)});
      }
    }
    Require(Name("load", machine), terms, 0);
  }

  void AddVisit(int job) {
    Terms once;
    Terms since_arrival = {{completion_[job], 1}};
    Terms since_available = since_arrival;
    ForEachArcInto(job, [&](int machine, int from, int arc) {
      const Time processing = instance_.processing_time(stage_, job, machine);
      const Time setup = from == kEnd ? instance_.initial_setup_time(stage_, job, machine)
                                      : instance_.setup_time(stage_, from, job);
      once.push_back({arc, 1});
      since_arrival.push_back(
          {arc, -processing - (problem_.setups == SetupMode::kAttached ? setup : 0)});
      since_available.push_back(
          {arc, -processing - (from == kEnd ? instance_.first_ready(stage_, job, machine) : 0)});
    });
    Require(Name("c3", job), once, 1, true);
    RequireAfterLatest(Name("c13", job), since_arrival, job);
    Require(Name("c15", job), since_available, 0);
    for (const auto& [previous, completion] : completion_) {
      if (previous != job) AddSuccession(previous, job);
    }
  }

  // If the arc is taken on some machine, `job` ends its setup and its time there after `previous`.
  void AddSuccession(int previous, int job) {
    Terms terms = {{completion_[job], 1}, {completion_[previous], -1}};
    Time quickest = big_;
    for (int machine = 0; machine < instance_.machines(stage_); ++machine) {
      const Time step = instance_.setup_time(stage_, previous, job) +
                        instance_.processing_time(stage_, job, machine);
      terms.push_back({Arc(machine, previous, job), -big_ - step});
      quickest = std::min(quickest, step);
    }
    Require(Name("c11", previous, job), terms, -big_);
    if (quickest > 1e-6 * big_) return;
    terms = {{Position(job), 1}, {Position(previous), -1}};
    for (int machine = 0; machine < instance_.machines(stage_); ++machine) {
      terms.push_back({Arc(machine, previous, job), -1.0 * instance_.jobs()});
    }
    Require(Name("order", previous, job), terms, 1 - instance_.jobs());
  }

  int Position(int job) {
    if (!position_.contains(job)) position_[job] = model_.program.Add({Name("P", job)});
    return position_[job];
  }

  void AddObjective() {
    LinearModel& program = model_.program;
    const ObjectiveTerms terms(instance_, problem_);
    const double share = problem_.job_cost_share();
    for (int job = 0; job < instance_.jobs(); ++job) {
      const std::string number = absl::StrCat("_", job + 1);
      RequireAfterLatest("c16" + number, {{makespan_, 1}}, job);
      if (share == 0) continue;
      if (terms.job_cost() == JobCost::kCompletion) {
        RequireAfterLatest("end" + number, {{program.Add({"E" + number, false, share}), 1}}, job);
      } else if (terms.job_cost() == JobCost::kTardy) {
        RequireAfterLatest("c20" + number, {{program.Add({"U" + number, true, share}), big_}}, job,
                           -instance_.due(job));
      } else {
        const int tardiness = program.Add({"T" + number, false, share * terms.Weight(job)});
        RequireAfterLatest("c17" + number, {{tardiness, 1}}, job, -instance_.due(job));
      }
    }
  }

  const Instance& instance_;
  const Problem& problem_;
  const std::function<bool()>& stop_;
  const double big_;  // The paper's B.
  const LeastTimes least_;
  HybridModel model_;
  int makespan_ = 0;
  std::vector<std::optional<int>>
      latest_;  // Each job's completion at the last stage that it visited.

  int stage_ = 0;
  std::vector<int> nodes_;  // kEnd and the jobs that visit the stage.
  std::vector<int> arcs_;
  std::map<int, int> completion_;
  std::map<int, int> position_;
};

}  // namespace

std::vector<Sequence> HybridModel::Queues(const Instance& instance, int stage,
                                          std::span<const double> values) const {
  std::map<std::pair<int, int>, int> next;
  for (const Arc& arc : arcs) {
    if (arc.stage == stage && values[arc.variable] > 0.5) next[{arc.machine, arc.from}] = arc.to;
  }
  std::vector<Sequence> queues(next.empty() ? 0 : instance.machines(stage));
  for (int machine = 0; machine < std::ssize(queues); ++machine) {
    for (int job = next.at({machine, kEnd}); job != kEnd; job = next.at({machine, job}))
      queues[machine].push_back(job);
  }
  return queues;
}

double CountArcs(const Instance& instance) {
  double machines = 0;
  for (int stage = 0; stage < instance.stages(); ++stage) machines += instance.machines(stage);
  return machines * (instance.jobs() + 1) * (instance.jobs() + 1);
}

absl::StatusOr<HybridModel> BuildHybridModel(const Instance& instance, const Problem& problem,
                                             const std::function<bool()>& stop) {
  const double arcs = CountArcs(instance);
  if (arcs > kMaxArcs) {
    return BadInput("the 0-1 model would have ", FormatNumber(arcs),
                    " arcs, more than the limit of ", FormatNumber(kMaxArcs));
  }
  return Builder(instance, problem, stop).Build();
}

}  // namespace flowgrid

#include "worker/solvers/algorithms/best/order_proof.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "common/bounds/least_times.h"
#include "worker/solvers/beam/node_meter.h"
#include "worker/solvers/rules/rules.h"

namespace flowgrid {
namespace {

// Beyond this, no further partial order is remembered.
constexpr size_t kMostRememberedTimes = size_t{4} << 20;
// About as long as a trial of the annealing takes.
constexpr int kProofNodesPerIteration = 4;

class OrderProof {
 public:
  OrderProof(SolverContext& context, double until, Candidate& best)
      : context_(context),
        instance_(context.instance),
        terms_(instance_, context.problem),
        least_(instance_, SetupMode::kAnticipatory),
        meter_(context.stopper),
        until_(until),
        best_(best),
        guide_(best.sequence),
        by_due_(OrderBy(instance_.jobs(), [this](int job) { return Due(job); })),
        tails_(instance_.stages(), std::vector<Time>(instance_.jobs())),
        free_(instance_.jobs() + 1, std::vector<Time>(instance_.stages())),
        places_(instance_.jobs()) {
    for (int stage = 0; stage < instance_.stages(); ++stage) {
      free_[0][stage] = instance_.available(stage);
      by_task_.push_back(OrderBy(instance_.jobs(), [&](int job) { return Task(stage, job); }));
      for (int earlier = 0; earlier < stage; ++earlier) {
        for (int job = 0; job < instance_.jobs(); ++job)
          tails_[earlier][job] += instance_.processing_time(stage, job);
      }
    }
    meter_.CountIterations(kProofNodesPerIteration);
  }

  // Returns false if it ran out of time.
  bool Extend(uint32_t placed, double cost) {  // NOLINT(misc-no-recursion)
    if (std::ssize(order_) == instance_.jobs()) {
      if (terms_.Of(free_.back().back(), cost) < best_.value) best_ = Evaluated(context_, order_);
      return true;
    }
    if (!meter_.MayExpand() || context_.stopper.Progress() >= until_) return false;
    for (const int job : guide_) {
      if (Has(placed, job)) continue;
      const std::vector<Time>& free = Append(job);
      const uint32_t with = placed | uint32_t{1} << job;
      const double its_cost = cost + Term(job, free.back());
      if (terms_.Of(free.back(), its_cost) >= best_.value ||
          IsDominated(with, job, its_cost, free) || Bound(with, its_cost, free) >= best_.value)
        continue;
      order_.push_back(job);
      if (!Extend(with, its_cost)) return false;
      order_.pop_back();
    }
    return true;
  }

 private:
  static bool Has(uint32_t set, int job) { return (set >> job & 1) != 0; }

  // A completion time is a tardiness from 0.
  Time Due(int job) const {
    return terms_.job_cost() == JobCost::kTardiness ? instance_.due(job) : 0;
  }

  double Term(int job, Time end) const {
    return terms_.job_cost() == JobCost::kNone ? 0 : terms_.Term(job, end);
  }

  Time Task(int stage, int job) const {
    return least_.SetupAfterAnother(stage, job) + least_.Processing(stage, job);
  }

  // When the machines are free after the order so far and `job`.
  const std::vector<Time>& Append(int job) {
    const std::vector<Time>& before = free_[order_.size()];
    std::vector<Time>& after = free_[order_.size() + 1];
    Time end = instance_.release(job);
    for (int stage = 0; stage < instance_.stages(); ++stage) {
      const Time setup = order_.empty() ? instance_.initial_setup_time(stage, job)
                                        : instance_.setup_time(stage, order_.back(), job);
      after[stage] = end =
          std::max(end, before[stage] + setup) + instance_.processing_time(stage, job);
    }
    // Without waiting the job ends at the same moment, and leaves the earlier machines later.
    for (int stage = 0; context_.problem.shop == Shop::kNoWait && stage < instance_.stages();
         ++stage)
      after[stage] = end - tails_[stage][job];
    return after;
  }

  // Remembers the partial order, if it is not.
  bool IsDominated(uint32_t placed, int last, double cost, const std::vector<Time>& free) {
    const uint32_t key = placed | static_cast<uint32_t>(last) << kMostJobsToProve;
    if (const auto found = seen_.find(key); found != seen_.end()) {
      for (std::span<const double> rest = found->second; !rest.empty();
           rest = rest.subspan(1 + free.size())) {
        if (rest[0] <= cost &&
            std::ranges::equal(rest.subspan(1, free.size()), free, std::less_equal()))
          return true;
      }
    }
    if (remembered_ >= kMostRememberedTimes) return false;
    std::vector<double>& records = seen_[key];
    records.push_back(cost);
    records.insert(records.end(), free.begin(), free.end());
    remembered_ += 1 + free.size();
    return false;
  }

  // The greater of two bounds: each job as if it came next, and the earliest ends of the places
  // that are left, matched with the due dates in order.
  double Bound(uint32_t placed, double cost, const std::vector<Time>& free) {
    std::ranges::fill(places_, 0);
    for (int stage = 0; stage < instance_.stages(); ++stage) {
      Time tail = kInfinity;
      for (int job = 0; job < instance_.jobs(); ++job) {
        if (!Has(placed, job)) tail = std::min(tail, tails_[stage][job]);
      }
      Time end = free[stage] + tail;
      for (auto place = places_.begin(); const int job : by_task_[stage]) {
        if (Has(placed, job)) continue;
        *place = std::max(*place, end += Task(stage, job));
        ++place;
      }
    }
    Time makespan = free.back();
    double alone = 0;
    double matched = 0;
    double least_weight = kInfinity;
    for (auto place = places_.begin(); const int job : by_due_) {
      if (Has(placed, job)) continue;
      Time end = 0;
      for (int stage = 0; stage < instance_.stages(); ++stage)
        end = std::max(end, free[stage] + Task(stage, job) + tails_[stage][job]);
      makespan = std::max({makespan, end, *place});
      alone += Term(job, end);
      matched += std::max(0.0, *place++ - Due(job));
      least_weight = std::min(least_weight, terms_.Weight(job));
    }
    const bool may_match = matched > 0 && terms_.job_cost() != JobCost::kTardy;
    return terms_.Of(makespan,
                     cost + (may_match ? std::max(alone, least_weight * matched) : alone));
  }

  SolverContext& context_;
  const Instance& instance_;
  const ObjectiveTerms terms_;
  const LeastTimes least_;
  NodeMeter meter_;
  const double until_;
  Candidate& best_;
  const Sequence guide_;  // Jobs are tried in this order.
  const Sequence by_due_;
  std::vector<Sequence> by_task_;         // By stage.
  std::vector<std::vector<Time>> tails_;  // By stage and job: its work on the later stages.

  Sequence order_;
  std::vector<std::vector<Time>> free_;  // After each beginning of `order_`, by stage.
  std::vector<Time> places_;
  // By set of jobs and last job: for each partial order, its cost and when the machines are free.
  absl::flat_hash_map<uint32_t, std::vector<double>> seen_;
  size_t remembered_ = 0;
};

}  // namespace

bool ProveOrder(SolverContext& context, double until, Candidate& best) {
  return OrderProof(context, until, best).Extend(0, 0);
}

}  // namespace flowgrid

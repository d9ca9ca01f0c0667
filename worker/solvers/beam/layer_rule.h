// How the children of one layer of a beam are scored. Lower is better.
//
// A machine's waste is its time so far that was not processing, and its load is that plus all of
// its work. For the makespan, a score is the sum of:
//
// - a weighted mean of the loads, in which the machines with the least slack count most;
// - the largest load, which is a lower bound and takes over as the jobs run out;
// - a cost for each machine that becomes free soon after the one before, and so is likely to idle;
// - less a credit for each placed job that would be dear to place later.
//
// For the total completion, the sum of the completions so far, per job left, takes the bound's
// place. A job is also charged for each shorter one that it goes before. For the tardiness, a
// TardinessOutlook says instead what each job and each unit of time will cost.
#pragma once

#include <cstdint>
#include <vector>

#include "worker/solvers/beam/child_kernel.h"
#include "worker/solvers/beam/guide.h"
#include "worker/solvers/beam/job_lanes.h"
#include "worker/solvers/beam/scaled_line.h"
#include "worker/solvers/beam/setup_prices.h"
#include "worker/solvers/beam/tardiness_outlook.h"

namespace flowgrid {

// What a score needs of a node, apart from its machines' times.
struct NodeSums {
  double costs = 0;   // Of its jobs: their completions, or their tardiness.
  float charges = 0;  // Of its jobs, each as it was when the job was placed.
};

class LayerRule {
 public:
  // `open` are the jobs to place. With `first_end`, nothing is known of the order's other end.
  // `outlook` is null unless the objective is a tardiness.
  LayerRule(const ScaledLine& line, Objective objective, const Guide& guide,
            const SetupPrices& prices, const Sequence& open, bool first_end,
            TardinessOutlook* outlook);

  // Sets the rule for a layer whose nodes have `left` jobs to place. The other arguments are those
  // of its best node. `placed` has a bit for each job of that node, and `closed` for those of all
  // nodes.
  void Set(const JobLanes& lanes, int left, const int32_t* free, const int32_t* loads,
           const NodeSums& sums, const uint64_t* placed, const uint64_t* closed);

  const ChildRule& rule() const { return rule_; }
  int64_t OwnScore(const NodeSums& sums, int32_t last_end, const uint64_t* placed) const {
    const double relief = outlook_ != nullptr ? outlook_->Relief(placed) : 0;
    return zero_ + static_cast<int64_t>(per_cost_ * (sums.costs - best_costs_ - relief) +
                                        per_last_end_ * last_end + per_charge_ * sums.charges);
  }
  NodeSums With(const NodeSums& sums, int job, int32_t end) const {
    return {sums.costs + (outlook_ != nullptr ? outlook_->Cost(job, end) : end),
            sums.charges + charges_[job]};
  }

 private:
  // Fills `shares_`, which add up to 1, and `to_come_`.
  void WeighMachines(int left, const int32_t* loads);
  void ChargeJobs(const JobLanes& lanes, int left, const uint64_t* placed);
  void SetHandicaps(const JobLanes& lanes, const uint64_t* closed);

  const ScaledLine& line_;
  const bool sums_costs_;
  TardinessOutlook* const outlook_;
  const Guide& guide_;
  const SetupPrices& prices_;
  const bool first_end_;
  std::vector<float> sizes_;  // By job: the mean processing time, less that of all jobs.
  struct Length {
    float length;  // The size with the prices.
    int job;

    friend auto operator<=>(const Length&, const Length&) = default;
  };
  std::vector<Length> shortest_first_;

  ChildRule rule_{};
  std::vector<double> shares_;
  std::vector<uint16_t> weights_;
  std::vector<int32_t> to_come_;
  std::vector<float> charges_;
  std::vector<float> lane_costs_;
  std::vector<uint16_t> handicaps_;
  int64_t zero_ = 0;
  double best_costs_ = 0;
  double per_cost_ = 0;
  double per_last_end_ = 0;
  double per_charge_ = 0;
};

}  // namespace flowgrid

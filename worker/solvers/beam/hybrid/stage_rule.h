// How the children of one layer are scored in a hybrid shop. Lower is better.
//
// It follows ../layer_rule.h, with a stage in the place of a machine. A stage's waste and load are
// means over its machines, and time on a slow machine is waste too. The score has no bound. For
// makespan-tardy it counts the late jobs, and credits those that would soon be late.
#pragma once

#include <algorithm>
#include <vector>

#include "worker/solvers/beam/guide.h"
#include "worker/solvers/beam/hybrid/float_shop.h"
#include "worker/solvers/beam/tardiness_outlook.h"

namespace flowgrid {

// What a score needs of a node, apart from its machines' times.
struct DispatchSums {
  double costs = 0;  // Of its jobs: their completions, or their tardiness.
  float latest = 0;
  float charges = 0;  // Of its jobs, each as it was when the job was placed.
  int tardy = 0;
};

class StageRule {
 public:
  // `outlook` is null unless the objective is a tardiness.
  StageRule(const FloatShop& shop, const Problem& problem, const Guide& guide,
            TardinessOutlook* outlook);
  StageRule(const StageRule&) = delete;
  StageRule& operator=(const StageRule&) = delete;

  // Sets the rule for a layer whose nodes have `left` jobs to place. The other arguments are those
  // of its best node. How a job chooses its machines stays the same.
  void Set(int left, const float* waste, const DispatchSums& sums, const uint64_t* placed);

  const DispatchRule& rule() const { return rule_; }
  float OwnScore(const float* waste, const DispatchSums& sums, const uint64_t* placed) const;
  DispatchSums With(const DispatchSums& sums, int job, float end) const {
    return {sums.costs + (outlook_ != nullptr ? outlook_->Cost(job, end) : end),
            std::max(sums.latest, end), sums.charges + charges_[job],
            sums.tardy + (end > rule_.due[job] ? 1 : 0)};
  }
  // By job: about how long it keeps the later ones waiting.
  std::vector<float> Lengths() const;
  // Of a node that has all jobs. It is in proportion to the objective.
  double Value(const DispatchSums& sums) const;

 private:
  // Fills `shares_`, which add up to 1.
  void WeighStages(int left, const float* waste);
  void ChargeJobs(int left, const uint64_t* placed);
  void CreditUrgency(int left, float now);
  double Sum(const float* waste, const DispatchSums& sums) const;

  const FloatShop& shop_;
  const Problem& problem_;
  const bool sums_costs_;
  TardinessOutlook* const outlook_;
  const Guide& guide_;
  std::vector<DispatchStage> stages_;
  DispatchRule rule_;
  std::vector<double> loads_;  // Without waste.
  std::vector<double> shares_;
  std::vector<float> sizes_;  // By job: its work per machine, weighted by the stages' first shares.
  std::vector<float> prices_;  // Likewise.
  Sequence shortest_first_;
  std::vector<float> charges_;
  std::vector<float> handicaps_;
  double per_cost_ = 0;
  double per_charge_ = 0;
  double zero_ = 0;
};

}  // namespace flowgrid

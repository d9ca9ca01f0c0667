// How the children of one layer are scored in a hybrid shop. Lower is better.
//
// It follows ../layer_rule.h, with a stage in the place of a machine. A stage's waste and load are
// means over its machines, and time on a slow machine is waste too. The score has no bound. For
// makespan-tardy it counts the late jobs, and credits those that would soon be late.
#pragma once

#include <vector>

#include "worker/solvers/beam/guide.h"
#include "worker/solvers/beam/hybrid/float_shop.h"

namespace flowgrid {

// What a score needs of a node, apart from its machines' times.
struct DispatchSums {
  double completions = 0;
  float latest = 0;
  float charges = 0;  // Of its jobs, each as it was when the job was placed.
  int tardy = 0;
};

class StageRule {
 public:
  StageRule(const FloatShop& shop, const Problem& problem, const Guide& guide);
  StageRule(const StageRule&) = delete;
  StageRule& operator=(const StageRule&) = delete;

  // Sets the rule for a layer whose nodes have `left` jobs to place. The other arguments are those
  // of its best node. How a job chooses its machines stays the same.
  void Set(int left, const float* waste, const DispatchSums& sums, const uint64_t* placed);

  const DispatchRule& rule() const { return rule_; }
  float OwnScore(const float* waste, const DispatchSums& sums) const;
  float charge(int job) const { return charges_[job]; }
  // Of a node that has all jobs, in the shop's own units.
  double Value(const DispatchSums& sums) const;

 private:
  // Fills `shares_`, which add up to 1.
  void WeighStages(int left, const float* waste);
  void ChargeJobs(int left, const uint64_t* placed);
  void CreditUrgency(int left, float now);
  double Sum(const float* waste, const DispatchSums& sums) const;

  const FloatShop& shop_;
  const Problem& problem_;
  const bool completion_;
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
  double per_completion_ = 0;
  double per_charge_ = 0;
  double zero_ = 0;
};

}  // namespace flowgrid

// One pass of beam search in a hybrid shop. Jobs are added one by one at the end of the machines'
// queues. Unlike the shop's decoder, a job weighs its setups when it chooses a machine.
//
// A pass of width W takes O(W n^2 M) for M machines in all, in vector lanes.
#pragma once

#include <optional>
#include <vector>

#include "worker/solvers/beam/hybrid/stage_rule.h"
#include "worker/solvers/beam/layer.h"
#include "worker/solvers/beam/node_meter.h"
#include "worker/solvers/beam/width_pacer.h"
#include "worker/solvers/evaluation/machine_plan.h"

namespace flowgrid {

struct HybridFind {
  Sequence order;  // In which the jobs were added.
  MachinePlan plan;
  double value;  // Of the plan.
};

class HybridBeam {
 public:
  // The nodes take at most `bytes`, or what a single one needs.
  HybridBeam(const FloatShop& shop, const SolverContext& context, size_t bytes, NodeMeter& meter);

  int max_width() const { return layer_.max_width(); }

  // Nothing if the search is stopped. For the tardiness, the pass expects its jobs to end about
  // when those of `expected` do.
  std::optional<HybridFind> Pass(const Guide& guide, const WidthRule& width,
                                 const Sequence& expected);

 private:
  struct Node {
    uint64_t hash;  // Of its set of jobs.
    DispatchSums sums;
    int link;
  };

  // A node's cells say when the machines are free, then their rows of setups, and then the stages'
  // waste.
  using HybridLayer = Layer<Node, float>;

  float* Waste(size_t node) { return layer_.Cells(node) + 2 * machines_; }
  float Append(const StageRule& rule, int job, float* cells);
  // By job.
  std::vector<float> EndsOf(const StageRule& rule, const Sequence& order);
  // Returns false if the search is stopped.
  bool ScoreLayer(const StageRule& rule);
  void BuildLayer(const StageRule& rule);
  HybridFind Finish(const StageRule& rule);

  const FloatShop& shop_;
  const Instance& instance_;
  const Problem& problem_;
  NodeMeter& meter_;
  const DispatchKernel kernel_;
  const size_t machines_;
  std::optional<TardinessOutlook> outlook_;
  std::vector<float> root_;
  HybridLayer layer_;
  HybridLayer next_;
  std::vector<const float*> setups_;  // By machine.
  std::vector<int> chosen_;           // By stage.
  std::vector<ScoredChild> children_;
  Shortlist shortlist_;
  Twins twins_;
  Lineage lineage_;
};

}  // namespace flowgrid

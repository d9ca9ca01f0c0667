// One pass of beam search: an order is built job by job, and the most promising partial orders of
// each length are kept.
//
// For the makespan, a few jobs at one end are chosen first, and the rest of the order then grows
// from the other end until it meets them. For a sum of job costs, and with release dates, it
// grows from the front alone. Of the nodes with the same jobs and the same last job, one is kept.
// A pass of width W takes O(W n^2 m), in vector lanes.
#pragma once

#include <optional>
#include <vector>

#include "worker/solvers/beam/guide.h"
#include "worker/solvers/beam/job_lanes.h"
#include "worker/solvers/beam/layer.h"
#include "worker/solvers/beam/layer_rule.h"
#include "worker/solvers/beam/lineage.h"
#include "worker/solvers/beam/node_meter.h"
#include "worker/solvers/beam/setup_prices.h"
#include "worker/solvers/beam/shortlist.h"
#include "worker/solvers/beam/width_pacer.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

class Beam {
 public:
  // The nodes take at most `bytes`, or what a single one needs. Of an objective that has both
  // a makespan and job costs, the beam sees only the makespan.
  Beam(SolverContext& context, Objective objective, size_t bytes, NodeMeter& meter);

  const ScaledLine& line() const { return forwards_.line; }
  int max_width() const { return layer_.max_width(); }

  // If the search is stopped, the jobs that are left go in the order that they have in `fallback`.
  // For the tardiness, the pass also expects its jobs to end about when those of `fallback` do.
  Sequence Pass(const Guide& guide, const WidthRule& width, const Sequence& fallback);

  bool has_two_ends() const { return backwards_.has_value(); }
  // Orders the jobs from `first` up to `end` afresh, unless the search is stopped. It needs two
  // ends.
  Sequence Regrow(const Guide& guide, const WidthRule& width, Sequence order, int first, int end,
                  bool backwards);

 private:
  struct Side {
    Side(const SolverContext& context, bool backwards)
        : line(context.instance, context.problem.shop, backwards), lanes(line) {}

    ScaledLine line;
    JobLanes lanes;
  };

  struct Node {
    uint64_t hash;  // Of its set of jobs.
    NodeSums sums;
    int last;
    int link;
  };

  // A node's cells say when the machines are free, and then their loads.
  using LineLayer = Layer<Node, int32_t>;

  int32_t* Loads(size_t node) { return layer_.Cells(node) + machines_; }

  // `count` jobs to follow `start`, in the side's own order. `other_end` is in that of the other
  // side. Returns fewer if the search is stopped.
  Sequence Grow(Side& side, const Sequence& start, const Sequence& other_end, int count,
                const Guide& guide, const WidthRule& width);
  void PlantRoot(Side& side, const Sequence& start, const Sequence& other_end);
  Sequence OpenJobs() const;
  // By job.
  std::vector<float> EndsOf(const Sequence& order);
  // Returns false if the search is stopped.
  bool ScoreLayer(Side& side, const LayerRule& rule);
  void BuildLayer(Side& side, const LayerRule& rule);
  // The node with the best value, once all jobs are placed.
  size_t BestLeaf(Side& side, const Sequence& other_end);

  NodeMeter& meter_;
  const Objective objective_;
  const ChildKernel kernel_;
  Side forwards_;
  std::optional<Side> backwards_;
  const Sequence all_jobs_;
  const int jobs_;
  const size_t machines_;
  SetupPrices prices_;
  std::optional<TardinessOutlook> outlook_;

  LineLayer layer_;
  LineLayer next_;
  std::vector<uint64_t> closed_;  // The jobs that all nodes of the layer have placed.
  std::vector<ScoredChild> children_;
  Shortlist shortlist_;
  Twins twins_;
  Lineage lineage_;
};

}  // namespace flowgrid

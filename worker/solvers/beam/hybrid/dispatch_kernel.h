// The boundary between the beam search of hybrid shops and its vector code, which is compiled once
// per instruction set. Only plain data crosses it.
//
// The children of a node are in lanes of floats, one job each. Every level makes the same
// operations on each lane, and so gives the same scores. A row has a value for each job, and is
// padded to a multiple of kDispatchLanes.
#pragma once

#include <cstdint>

#include "worker/solvers/beam/child_kernel.h"

namespace flowgrid {

inline constexpr int kDispatchLanes = 16;

struct DispatchStage {
  int machines;
  float per_machine;  // Its inverse.
  const float* work;  // The row of processing times on the quickest machine; negative if skipped.
  const float* const* processing;  // [machine]: a row.
  // A job takes the machine with the least sum of its end, `thrift` times its setup and processing,
  // and `patience` times how far it moves the machine's end.
  float thrift;
  float patience;
  float weight;  // Of the waste.
  // A stage whose machines become free less than `wide_gap` after those of the stage before costs
  // the square of the shortfall, times `gap_weight`.
  float wide_gap;
  float gap_weight;
};

// What the nodes of one layer share.
struct DispatchRule {
  int stage_count;
  const DispatchStage* stages;
  int lanes;
  bool attached;  // Whether a setup waits for its job.
  const float* release;
  const float* due;
  const float* handicaps;
  float end_weight;    // Of the job's completion.
  float tardy_weight;  // Of its being late.
};

// The machines of all stages are numbered in one run.
struct DispatchParent {
  const float* free;           // [machine]
  const float* const* setups;  // [machine]: the row after its last job.
  float own_score;             // Whatever else counts for all of its children.
};

// Like a ChildKernel.
using DispatchKernel = int (*)(const DispatchRule& rule, const DispatchParent& parent,
                               int32_t threshold, ScoredChild* children);

int BaselineDispatchKernel(const DispatchRule& rule, const DispatchParent& parent,
                           int32_t threshold, ScoredChild* children);
int Avx2DispatchKernel(const DispatchRule& rule, const DispatchParent& parent, int32_t threshold,
                       ScoredChild* children);
int Avx512DispatchKernel(const DispatchRule& rule, const DispatchParent& parent, int32_t threshold,
                         ScoredChild* children);

}  // namespace flowgrid

// The boundary between the beam search and its vector code, which is compiled once per instruction
// set. Only plain data crosses it.
//
// The children of a node are in 16-bit lanes, one job each. Times are counted from the node's own,
// so they fit however long the schedule is. Tables are [block][machine][kBlockLanes].
#pragma once

#include <cstdint>

namespace flowgrid {

inline constexpr int kBlockLanes = 32;

// What the nodes of one layer share. Factors are fractions of 2^16.
struct ChildRule {
  int machines;
  int lanes;  // Tables are padded to whole blocks.
  const uint16_t* processing;
  const uint16_t* handicaps;  // [lane]
  const uint16_t* weights;    // [machine]: factors of the waste, which is idle time and setups.
  const int32_t* to_come;     // [machine]: what the bound adds to a load.
  uint16_t bound_factor;
  uint16_t end_factor;  // Of the job's completion.
  // A machine that becomes free less than `wide_gap` after the one before it costs the square of
  // `gap_gain` times the shortfall, as a fraction of 2^16, times `gap_factor`.
  uint16_t wide_gap;
  uint16_t gap_gain;
  uint16_t gap_factor;
};

struct ParentNode {
  const int32_t* free;     // [machine]: when it has finished the node's jobs.
  const int32_t* loads;    // [machine]: that, plus the work that it still has to do.
  const uint16_t* setups;  // After the node's last job; null if there are none.
  const int32_t* release;  // [lane], or null.
  int64_t own_score;       // Whatever else counts for all of its children.
};

struct ScoredChild {
  int32_t lane;
  int32_t score;  // Within plus and minus kMaxChildScore.
};

inline constexpr int32_t kMaxChildScore = (1 << 27) - 1;

// Writes the children that score at most `threshold` in the order of their lanes, and returns how
// many. Lanes of jobs that the node has placed are among them.
using ChildKernel = int (*)(const ChildRule& rule, const ParentNode& parent, int32_t threshold,
                            ScoredChild* children);

int BaselineChildKernel(const ChildRule& rule, const ParentNode& parent, int32_t threshold,
                        ScoredChild* children);
int Avx2ChildKernel(const ChildRule& rule, const ParentNode& parent, int32_t threshold,
                    ScoredChild* children);
int Avx512ChildKernel(const ChildRule& rule, const ParentNode& parent, int32_t threshold,
                      ScoredChild* children);

}  // namespace flowgrid

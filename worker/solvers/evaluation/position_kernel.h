// The boundary between the position evaluator and its vector code, which is compiled once per
// instruction set. Only plain data crosses it.
//
// Each lane is one position of an insertion. Behind their positions all lanes run the same jobs in
// the same order, so one step times a job on a machine for all of them.
#pragma once

#include <cstdint>

namespace flowgrid {

inline constexpr int kMaxPositionLanes = 32;

// A sequence in a permutation shop with whole times.
struct TimedSequence {
  int machines;
  const int* jobs;
  const int32_t* processing;  // [job][machine]
  const int32_t* setups;    // [index][machine]: before that job of the sequence. Null without any.
  const int32_t* ends;      // [k][machine]: after the first k jobs. Null if no delays are wanted.
  const int32_t* release;   // [job]
  const int32_t* due;       // [job]: the last moment that is not late. Null if none counts.
  const uint32_t* weights;  // [job]: of its tardiness. Null if tardy jobs are only counted.
  bool light;               // Whether the weights add up to less than 2^16.
};

// In 16-bit lanes a time is stored less 2^15, and must be below 2^16.
template <typename Lane>
struct PositionBatch {
  static constexpr int32_t kBias = sizeof(Lane) == 2 ? 1 << 15 : 0;

  Lane* ends;  // [machine][lane], with as many lanes as the kernel has.
  Lane
      first[kMaxPositionLanes];  // The index of the first job that the lane has not run. They rise.
  // The costs of the jobs that a call ran: completions, tardy jobs or weighted tardinesses.
  int64_t sums[kMaxPositionLanes];
  // After a call: the least time by which a machine is later than in the sequence.
  int32_t delays[kMaxPositionLanes];
};

template <typename Lane>
struct PositionKernel {
  int lanes;
  // Runs the jobs with an index in [from, to) in each lane that has come to them.
  void (*run)(const TimedSequence& sequence, int from, int to, PositionBatch<Lane>& batch);
};

struct PositionKernels {
  PositionKernel<int16_t> narrow;
  PositionKernel<int32_t> wide;
};

PositionKernels BaselinePositionKernels();
PositionKernels Avx2PositionKernels();
PositionKernels Avx512PositionKernels();

}  // namespace flowgrid

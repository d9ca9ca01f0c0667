// The boundary between the permutation evaluator and its vector code, which is compiled once per
// instruction set. Only plain data crosses it.
//
// A row holds one value per machine, padded to whole vectors. The padding acts as further machines
// on which nothing takes time. With V vectors, machine i is in vector i % V and lane i / V.
#pragma once

#include <cstddef>

namespace flowgrid {

// 16-bit lanes saturate at kLaneSaturation, and must hold any one job with its setups.
// The other types must be known not to overflow.
enum class LaneType { kUint16, kUint32, kDouble };
inline constexpr double kLaneSaturation = 65535;

// The rows kept for each job. The first four are sums of its processing times.
enum JobRow { kFromMachine, kAfterMachine, kThroughMachine, kBeforeMachine, kFirstReady, kJobRows };

struct LaneTables {
  int vectors;           // Per row.
  const void* job_rows;  // [job][JobRow]
  const void* setups;    // A row of zeros, then row `(previous * jobs + next) & pair_mask`.
  size_t jobs;
  size_t pair_mask;  // 0 without setups, when every pair of jobs shares a second row of zeros.
  void* heads;       // Row k: when each machine finishes the first k jobs.
  void* tails;  // Row k: the time from each machine's start of the last k jobs to the makespan.
};

struct LaneJobs {
  const int* jobs;
  int size;
};

struct LaneInsertion {
  int position;
  double value;
};

struct LaneKernel {
  int lanes_per_vector;
  int vectors;

  // Given the rows up to `heads` and `tails`, computes those up to the goals.
  void (*extend)(const LaneTables& tables, LaneJobs sequence, int heads, int heads_goal, int tails,
                 int tails_goal);
  // The makespan, from the head and the tail that meet at `position`.
  double (*join)(const LaneTables& tables, LaneJobs sequence, int position);
  // Needs the heads up to `last_position`, and the tails from `first_position` on. The lanes can
  // hold `cutoff`. The position is -1 if no value is below it.
  LaneInsertion (*best_insertion)(const LaneTables& tables, LaneJobs sequence, LaneJobs string,
                                  int first_position, int last_position, double cutoff);
};

// With `byte_setups`, setups are stored as bytes instead of lanes. Not for kDouble.
LaneKernel BaselineLaneKernel(LaneType type, bool byte_setups, int stages);
LaneKernel Avx2LaneKernel(LaneType type, bool byte_setups, int stages);
LaneKernel Avx512LaneKernel(LaneType type, bool byte_setups, int stages);

}  // namespace flowgrid

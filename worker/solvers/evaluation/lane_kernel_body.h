// Taillard's (1990) acceleration with setups, with the machines in the lanes of a vector.
//
// The recurrence C[i] = max(ready[i], C[i-1]) + p[i], where ready is the end of the previous job
// plus the setup, has the closed form
//
//     C[i] = max over h <= i of (ready[h] + p[h] + ... + p[m])  -  (p[i+1] + ... + p[m]),
//
// a prefix maximum. Neighbouring machines share a lane in different vectors, so one scan across the
// lanes serves a whole row, however many vectors it has. Tails mirror it. Every intermediate value
// is the length of a path through the schedule, so it is at most the makespan, and a lane that
// saturates shows in the result. See lane_vector.h for the rules of this file.
#pragma once

#include "common/base/limits.h"
#include "worker/solvers/evaluation/lane_kernel.h"
#include "worker/solvers/evaluation/lane_vector.h"

namespace flowgrid {
namespace {  // NOLINT(google-build-namespaces)

// With kVectors > 0 a row has that many vectors and stays in registers. 0 serves any width.
template <typename Lane, typename Setup, int kBytes, int kVectors, int kBlocks = kBytes / 16>
class Kernel {
 public:
  static LaneKernel Describe(int stages) {
    return {L::kCount, (stages + L::kCount - 1) / L::kCount, Extend, Join, BestInsertion};
  }

 private:
  using L = Lanes<Lane, kBytes, kBlocks>;
  using Vector = typename L::Vector;
  using Row = Vector[kVectors > 0 ? kVectors : kMaxStages / L::kCount + 1];

  // The heads growing forwards through the sequence, or the tails growing backwards.
  template <bool kForwards>
  class Front {
   public:
    FLOWGRID_INLINE Front(const Kernel& kernel, LaneJobs sequence, int done, int goal) {
      if (done >= goal) return;
      job_ = sequence.jobs + (kForwards ? 0 : sequence.size - 1);
      last_ = job_ + kStep * (goal - 1);
      stored_ = kForwards ? kernel.Head(0) : kernel.Tail(0);
      if (done == 0) {
        const Vector* start = kForwards ? kernel.RowOf(*job_, kFirstReady) : stored_;
        kernel.template Pass<kForwards>(start, kernel.NoSetups(), *job_,
                                        stored_ + kernel.vectors());
        done = 1;
      }
      job_ += kStep * (done - 1);
      stored_ += done * kernel.vectors();
      kernel.Copy(stored_, row_);
    }

    FLOWGRID_INLINE int left() const { return static_cast<int>(last_ - job_) * kStep; }

    FLOWGRID_INLINE void Advance(const Kernel& kernel) {
      job_ += kStep;
      const Setup* setups =
          kForwards ? kernel.Setups(job_[-1], job_[0]) : kernel.Setups(job_[0], job_[1]);
      kernel.template Pass<kForwards>(row_, setups, *job_, row_);
      stored_ += kernel.vectors();
      kernel.Copy(row_, stored_);
    }

   private:
    static constexpr ptrdiff_t kStep = kForwards ? 1 : -1;

    const int* job_ = nullptr;  // The latest one in `row_`.
    const int* last_ = nullptr;
    Vector* stored_ = nullptr;
    Row row_;
  };

  explicit Kernel(const LaneTables& tables) : tables_(tables) {}

  static void Extend(const LaneTables& tables, LaneJobs sequence, int heads, int heads_goal,
                     int tails, int tails_goal) {
    const Kernel kernel(tables);
    Front<true> head(kernel, sequence, heads, heads_goal);
    Front<false> tail(kernel, sequence, tails, tails_goal);
    // Heads and tails do not depend on each other, so the processor overlaps their steps.
    for (int both = head.left() < tail.left() ? head.left() : tail.left(); both > 0; --both) {
      head.Advance(kernel);
      tail.Advance(kernel);
    }
    for (int left = head.left(); left > 0; --left) head.Advance(kernel);
    for (int left = tail.left(); left > 0; --left) tail.Advance(kernel);
  }

  static double Join(const LaneTables& tables, LaneJobs sequence, int position) {
    const Kernel kernel(tables);
    const Setup* setups = kernel.SetupsAfter(sequence, position, sequence.jobs[position - 1]);
    return L::template Scan<false>(
        kernel.Paths(kernel.Head(position), setups, kernel.Tail(sequence.size - position)))[0];
  }

  static LaneInsertion BestInsertion(const LaneTables& tables, LaneJobs sequence, LaneJobs string,
                                     int first_position, int last_position, double cutoff) {
    const Kernel kernel(tables);
    const int first = string.jobs[0];
    const int last = string.jobs[string.size - 1];
    const auto limit = static_cast<Lane>(cutoff);
    Vector best = Vector{} + limit;
    int best_position = -1;
    for (int position = first_position; position <= last_position; ++position) {
      if (string.size == 1 && position > 0)
        position = kernel.NextHopeful(sequence, first, position, last_position, best);
      Row head;
      const Vector* before =
          position > 0 ? kernel.Head(position) : kernel.RowOf(first, kFirstReady);
      kernel.template Pass<true>(before, kernel.SetupsBefore(sequence, position, first), first,
                                 head);
      for (int i = 1; i < string.size; ++i) {
        const int job = string.jobs[i];
        kernel.template Pass<true>(head, kernel.Setups(string.jobs[i - 1], job), job, head);
      }
      const Vector paths = kernel.Paths(head, kernel.SetupsAfter(sequence, position, last),
                                        kernel.Tail(sequence.size - position));
      if (L::AllBelow(paths, best)) {
        best = L::template ScanTotal<false>(L::template Scan<false>(paths));
        best_position = position;
      }
    }
    return {best_position, static_cast<double>(best[0])};
  }

  // Skips the positions before `last` at which a path that crosses `job` on a single machine
  // already reaches `best`. That is most of them, and it takes no scan. A sum that wraps around
  // only lets a position through.
  FLOWGRID_INLINE int NextHopeful(LaneJobs sequence, int job, int position, int last,
                                  Vector best) const {
    Row processing;
    for (int v = 0; v < vectors(); ++v) {
      processing[v] = RowOf(job, kFromMachine)[v] - RowOf(job, kAfterMachine)[v];
    }
    const Vector* head = Head(position);
    const Vector* tail = Tail(sequence.size - position);
    for (; position < last; ++position, head += vectors(), tail -= vectors()) {
      const Setup* in = Setups(sequence.jobs[position - 1], job);
      const Setup* out = Setups(job, sequence.jobs[position]);
      Vector longest{};
      for (int v = 0; v < vectors(); ++v) {
        const Vector paths = head[v] + processing[v] + tail[v] + L::Load(in + v * L::kCount) +
                             L::Load(out + v * L::kCount);
        longest = v > 0 ? L::Max(longest, paths) : paths;
      }
      if (L::AllBelow(longest, best)) break;
    }
    return position;
  }

  FLOWGRID_INLINE int vectors() const { return kVectors > 0 ? kVectors : tables_.vectors; }

  FLOWGRID_INLINE Vector* Head(size_t jobs) const {
    return static_cast<Vector*>(tables_.heads) + jobs * vectors();
  }
  FLOWGRID_INLINE Vector* Tail(size_t jobs) const {
    return static_cast<Vector*>(tables_.tails) + jobs * vectors();
  }
  FLOWGRID_INLINE const Vector* RowOf(size_t job, JobRow row) const {
    return static_cast<const Vector*>(tables_.job_rows) + (job * kJobRows + row) * vectors();
  }

  FLOWGRID_INLINE void Copy(const Vector* from, Vector* to) const {
    for (int v = 0; v < vectors(); ++v) to[v] = from[v];
  }

  FLOWGRID_INLINE const Setup* Setups(size_t previous, size_t next) const {
    const size_t row = 1 + ((previous * tables_.jobs + next) & tables_.pair_mask);
    return NoSetups() + row * vectors() * L::kCount;
  }
  FLOWGRID_INLINE const Setup* NoSetups() const {
    return static_cast<const Setup*>(tables_.setups);
  }

  // The setups on either side of `job`, if it is put in at `position`.
  FLOWGRID_INLINE const Setup* SetupsBefore(LaneJobs sequence, int position, int job) const {
    return position > 0 ? Setups(sequence.jobs[position - 1], job) : NoSetups();
  }
  FLOWGRID_INLINE const Setup* SetupsAfter(LaneJobs sequence, int position, int job) const {
    return position < sequence.size ? Setups(job, sequence.jobs[position]) : NoSetups();
  }

  // Extends a head forwards, or a tail backwards, by the setups and then by `job`.
  template <bool kForwards>
  FLOWGRID_INLINE void Pass(const Vector* from, const Setup* setups, int job, Vector* to) const {
    const Vector* included = RowOf(job, kForwards ? kFromMachine : kThroughMachine);
    const Vector* excluded = RowOf(job, kForwards ? kAfterMachine : kBeforeMachine);
    const auto at = [this](int step) { return kForwards ? step : vectors() - 1 - step; };
    Row longest;
    Vector running{};
    for (int step = 0; step < vectors(); ++step) {
      const int v = at(step);
      const Vector paths = L::Add(from[v], L::Load(setups + v * L::kCount) + included[v]);
      longest[v] = running = step > 0 ? L::Max(running, paths) : paths;
    }
    if constexpr (kVectors == 1) {
      to[0] = L::template Scan<kForwards>(running) - excluded[0];
    } else {
      const Vector earlier = L::template Scan<kForwards>(L::template Shift<kForwards>(running));
      for (int v = 0; v < vectors(); ++v) to[v] = L::Max(longest[v], earlier) - excluded[v];
    }
  }

  // The largest lane of the result is the makespan.
  FLOWGRID_INLINE Vector Paths(const Vector* head, const Setup* setups, const Vector* tail) const {
    Vector longest{};
    for (int v = 0; v < vectors(); ++v) {
      const Vector paths = L::Add(head[v], L::Add(L::Load(setups + v * L::kCount), tail[v]));
      longest = v > 0 ? L::Max(longest, paths) : paths;
    }
    return longest;
  }

  const LaneTables tables_;
};

template <typename Lane, typename Setup, int kBytes>
LaneKernel KernelOfWidth(int stages) {
  const int vectors = (stages * static_cast<int>(sizeof(Lane)) + kBytes - 1) / kBytes;
  if (vectors == 1) return Kernel<Lane, Setup, kBytes, 1>::Describe(stages);
  if (vectors == 2) return Kernel<Lane, Setup, kBytes, 2>::Describe(stages);
  if (vectors == 3) return Kernel<Lane, Setup, kBytes, 3>::Describe(stages);
  if (vectors == 4) return Kernel<Lane, Setup, kBytes, 4>::Describe(stages);
  return Kernel<Lane, Setup, kBytes, 0>::Describe(stages);
}

// The narrowest vector that holds a row, or else the widest. One exception: three 128-bit vectors
// beat two of 256 bits, whose scan must cross the halves and whose setups take more of the cache.
template <int kMaxBytes, typename Lane, typename Setup>
LaneKernel KernelForStages(int stages) {
  const int blocks = (stages * static_cast<int>(sizeof(Lane)) + 15) / 16;
  if constexpr (kMaxBytes >= 64) {
    if (blocks == 3) return Kernel<Lane, Setup, 64, 1, 3>::Describe(stages);
    if (blocks > 3) return KernelOfWidth<Lane, Setup, 64>(stages);
  }
  if constexpr (kMaxBytes >= 32) {
    if (blocks == 2 || blocks > 3) return KernelOfWidth<Lane, Setup, 32>(stages);
  }
  return KernelOfWidth<Lane, Setup, 16>(stages);
}

template <int kMaxBytes>
LaneKernel SelectKernel(LaneType type, bool byte_setups, int stages) {
  if (type == LaneType::kDouble) return KernelForStages<kMaxBytes, double, double>(stages);
  if (type == LaneType::kUint16) {
    return byte_setups ? KernelForStages<kMaxBytes, uint16_t, uint8_t>(stages)
                       : KernelForStages<kMaxBytes, uint16_t, uint16_t>(stages);
  }
  return byte_setups ? KernelForStages<kMaxBytes, uint32_t, uint8_t>(stages)
                     : KernelForStages<kMaxBytes, uint32_t, uint32_t>(stages);
}

}  // namespace
}  // namespace flowgrid

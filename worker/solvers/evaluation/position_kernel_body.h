// See position_kernel.h, and lane_vector.h for the rules of this file.
#pragma once

#include "worker/solvers/evaluation/lane_vector.h"
#include "worker/solvers/evaluation/position_kernel.h"

namespace flowgrid {
namespace {  // NOLINT(google-build-namespaces)

template <typename Lane, int kBytes>
class PositionLanes {
 public:
  static constexpr int kCount = kBytes / sizeof(Lane);

  static void Run(const TimedSequence& sequence, int from, int to, PositionBatch<Lane>& batch) {
    // Sums of 16-bit times over the most jobs fit 32 bits, unless the weights are heavy.
    using Sum = std::conditional_t<sizeof(Lane) == 2, uint32_t, uint64_t>;
    if (sequence.weights == nullptr) return Sweep<Sum, false>(sequence, from, to, batch);
    if (sequence.light) return Sweep<Sum, true>(sequence, from, to, batch);
    Sweep<uint64_t, true>(sequence, from, to, batch);
  }

 private:
  using Vector = typename VectorOf<Lane, kBytes>::Type;
  static constexpr int32_t kBias = PositionBatch<Lane>::kBias;

  static FLOWGRID_INLINE Vector Fill(int32_t value) { return Vector{} + static_cast<Lane>(value); }
  // A time that the lanes cannot hold is later than any that they do.
  static FLOWGRID_INLINE Vector FillTime(int32_t time) {
    return Fill((kBias > 0 && time >= 2 * kBias ? 2 * kBias - 1 : time) - kBias);
  }
  // Lanes that are not running may wrap around.
  static FLOWGRID_INLINE Vector Plus(Vector a, int32_t time) {
    using Unsigned = typename VectorOf<std::make_unsigned_t<Lane>, kBytes>::Type;
    return Vector(Unsigned(a) + Unsigned(Fill(time)));
  }

  // A job's cost, before any weight. It is not negative, if its lane is read as unsigned.
  template <bool kTardiness>
  static FLOWGRID_INLINE Vector Term(const TimedSequence& sequence, int job, Vector end) {
    using Unsigned = typename VectorOf<std::make_unsigned_t<Lane>, kBytes>::Type;
    if (sequence.due == nullptr) return end ^ Fill(kBias);
    const Vector due = FillTime(sequence.due[job]);
    return (end > due) & (kTardiness ? Vector(Unsigned(end) - Unsigned(due)) : Fill(1));
  }

  template <typename Sum, bool kTardiness>
  static FLOWGRID_INLINE void Sweep(const TimedSequence& timed, int from, int to,
                                    PositionBatch<Lane>& batch) {
    const TimedSequence sequence = timed;
    Vector* const ends = reinterpret_cast<Vector*>(batch.ends);
    Vector first;
    __builtin_memcpy(&first, batch.first, kBytes);
    Sum sums[kCount] = {};
    for (int index = from; index < to; ++index) {
      const Vector running = first <= Fill(index);
      const bool all = batch.first[kCount - 1] <= index;
      Vector end;
      if (sequence.setups != nullptr) {
        end = all ? Step<true, true>(sequence, index, running, ends)
                  : Step<true, false>(sequence, index, running, ends);
      } else {
        end = all ? Step<false, true>(sequence, index, running, ends)
                  : Step<false, false>(sequence, index, running, ends);
      }
      const int job = sequence.jobs[index];
      const Vector counted = Term<kTardiness>(sequence, job, end) & running;
      std::make_unsigned_t<Lane> terms[kCount];
      __builtin_memcpy(terms, &counted, kBytes);
      const Sum weight = kTardiness ? sequence.weights[job] : 1;
      for (int lane = 0; lane < kCount; ++lane) sums[lane] += weight * terms[lane];
    }
    for (int lane = 0; lane < kCount; ++lane) batch.sums[lane] = static_cast<int64_t>(sums[lane]);
    if (sequence.ends != nullptr) MeasureDelays(sequence, to, ends, batch);
  }

  // Returns the job's completion.
  template <bool kSetups, bool kAll>
  static FLOWGRID_INLINE Vector Step(const TimedSequence& sequence, size_t index, Vector running,
                                     Vector* ends) {
    const size_t machines = sequence.machines;
    const int job = sequence.jobs[index];
    const int32_t* processing = sequence.processing + job * machines;
    const int32_t* setups = kSetups ? sequence.setups + index * machines : nullptr;
    Vector end = FillTime(sequence.release[job]);
#pragma GCC unroll 4
    for (size_t i = 0; i < machines; ++i) {
      const Vector ready = kSetups ? Plus(ends[i], setups[i]) : ends[i];
      end = Plus(end > ready ? end : ready, processing[i]);
      ends[i] = kAll ? end : running ? end : ends[i];
    }
    return end;
  }

  // A signed difference might not fit a lane, so its two signs are kept apart.
  static FLOWGRID_INLINE void MeasureDelays(const TimedSequence& sequence, size_t jobs,
                                            const Vector* ends, PositionBatch<Lane>& batch) {
    using Unsigned = typename VectorOf<std::make_unsigned_t<Lane>, kBytes>::Type;
    const int32_t* original = sequence.ends + jobs * sequence.machines;
    Unsigned later = ~Unsigned{};
    Unsigned earlier{};
    for (int i = 0; i < sequence.machines; ++i) {
      const Vector was = FillTime(original[i]);
      const auto most = Unsigned(ends[i] > was ? ends[i] : was);
      const Unsigned behind = most - Unsigned(was);
      const Unsigned ahead = most - Unsigned(ends[i]);
      later = behind < later ? behind : later;
      earlier = ahead > earlier ? ahead : earlier;
    }
    for (int lane = 0; lane < kCount; ++lane)
      batch.delays[lane] = static_cast<int32_t>(later[lane]) - static_cast<int32_t>(earlier[lane]);
  }
};

template <int kBytes>
PositionKernels PositionKernelsOf() {
  using Narrow = PositionLanes<int16_t, kBytes>;
  using Wide = PositionLanes<int32_t, kBytes>;
  return {{Narrow::kCount, Narrow::Run}, {Wide::kCount, Wide::Run}};
}

}  // namespace
}  // namespace flowgrid

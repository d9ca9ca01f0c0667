// Sends every job through the stages behind a node's jobs, and scores the results.
// FloatShop::Append does the same for one job. See evaluation/lane_vector.h for the rules of this
// file.
#pragma once

#include "common/base/limits.h"
#include "worker/solvers/beam/hybrid/dispatch_kernel.h"
#include "worker/solvers/evaluation/lane_vector.h"

namespace flowgrid {
namespace {  // NOLINT(google-build-namespaces)

template <int kBytes, bool kAttached>
class Dispatcher {
 public:
  FLOWGRID_INLINE Dispatcher(const DispatchRule& rule, const DispatchParent& parent)
      : rule_(rule), parent_(parent) {
    const float* free = parent.free;
    float before = 0;
    for (int s = 0; s < rule.stage_count; ++s) {
      float sum = 0;
      for (int k = 0; k < rule.stages[s].machines; ++k) sum += *free++;
      const float mean = sum * rule.stages[s].per_machine;
      shortfalls_[s] = rule.stages[s].wide_gap - (mean - before);
      before = mean;
    }
  }

  FLOWGRID_INLINE int Run(int32_t threshold, ScoredChild* children) const {
    constexpr auto kMost = static_cast<float>(kMaxChildScore) / 2;
    ScoredChild* next = children;
    for (int lane = 0; lane < rule_.lanes; lane += kCount) {
      const Vector score = Max(Score(lane), Vector{} - kMost);
      const Whole whole = __builtin_convertvector(score < kMost ? score : Vector{} + kMost, Whole);
      if (Lanes<int32_t, kBytes, kBytes / 16>::AllBelow(Whole{} + threshold, whole)) continue;
      for (int k = 0; k < kCount && lane + k < rule_.lanes; ++k) {
        *next = {lane + k, whole[k]};
        next += whole[k] <= threshold ? 1 : 0;
      }
    }
    return static_cast<int>(next - children);
  }

 private:
  using Vector = typename VectorOf<float, kBytes>::Type;
  using Whole = typename VectorOf<int32_t, kBytes>::Type;
  static constexpr int kCount = kBytes / sizeof(float);

  static FLOWGRID_INLINE Vector Max(Vector a, Vector b) { return a > b ? a : b; }
  static FLOWGRID_INLINE Vector Load(const float* values) {
    Vector vector;
    __builtin_memcpy(&vector, values, kBytes);
    return vector;
  }

  FLOWGRID_INLINE Vector Score(int lane) const {
    Vector arrival = Load(rule_.release + lane);
    Vector score = Load(rule_.handicaps + lane) + parent_.own_score;
    Vector advance_before{};
    const float* free = parent_.free;
    const float* const* setups = parent_.setups;
    for (int s = 0; s < rule_.stage_count; ++s) {
      const DispatchStage& stage = rule_.stages[s];
      Vector end{};
      Vector taken{};
      Vector cost = Vector{} + __builtin_inff();
      for (int k = 0; k < stage.machines; ++k) {
        const Vector setup = Load(setups[k] + lane);
        const Vector busy = setup + Load(stage.processing[k] + lane);
        const Vector its_end =
            Max(kAttached ? arrival : arrival - setup, Vector{} + free[k]) + busy;
        const Vector its_taken = its_end - free[k];
        const Vector its_cost = its_end + stage.thrift * busy + stage.patience * its_taken;
        const auto better = its_cost < cost;
        end = better ? its_end : end;
        taken = better ? its_taken : taken;
        cost = better ? its_cost : cost;
      }
      const Vector work = Load(stage.work + lane);
      const auto visits = work >= 0;
      arrival = visits ? end : arrival;
      const Vector advance = visits ? taken * stage.per_machine : Vector{};
      const Vector shortfall = Max(shortfalls_[s] + advance_before - advance, Vector{});
      score += (visits ? stage.weight * (taken - work) : Vector{}) +
               stage.gap_weight * shortfall * shortfall;
      advance_before = advance;
      free += stage.machines;
      setups += stage.machines;
    }
    return score + rule_.end_weight * arrival +
           (arrival > Load(rule_.due + lane) ? Vector{} + rule_.tardy_weight : Vector{});
  }

  const DispatchRule rule_;
  const DispatchParent parent_;
  float shortfalls_[kMaxStages];
};

template <int kBytes>
int DispatchChildren(const DispatchRule& rule, const DispatchParent& parent, int32_t threshold,
                     ScoredChild* children) {
  if (rule.attached) return Dispatcher<kBytes, true>(rule, parent).Run(threshold, children);
  return Dispatcher<kBytes, false>(rule, parent).Run(threshold, children);
}

}  // namespace
}  // namespace flowgrid

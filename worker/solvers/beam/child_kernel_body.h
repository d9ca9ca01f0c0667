// Scores all children of a node at once.
//
// Let gap[i] be how much later machine i becomes free than machine i - 1, and end[i] how long after
// that a job ends on it. Then
//
//     waste[i] = max(end[i-1] - gap[i], setup[i]),    end[i] = waste[i] + p[i],
//
// which takes no shuffle. See evaluation/lane_vector.h for the rules of this file.
#pragma once

#include "common/base/limits.h"
#include "worker/solvers/beam/child_kernel.h"
#include "worker/solvers/evaluation/word_vector.h"

namespace flowgrid {
namespace {  // NOLINT(google-build-namespaces)

template <typename Number>
FLOWGRID_INLINE Number Within(Number value, Number low, Number high) {
  const Number raised = value < low ? low : value;
  return raised > high ? high : raised;
}

template <int kBytes, bool kSetups>
class ChildScorer {
 public:
  FLOWGRID_INLINE ChildScorer(const ChildRule& rule, const ParentNode& parent)
      : rule_(rule), parent_(parent) {
    int64_t weighted = 0;
    int32_t bound = 0;
    for (int i = 0; i < rule.machines; ++i) {
      weighted += int64_t{rule.weights[i]} * parent.loads[i];
      weights_[i] = W::Twice(rule.weights[i]);
      const int32_t expected = parent.loads[i] + rule.to_come[i];
      bound = expected > bound ? expected : bound;
    }
    for (int i = 0; i < rule.machines; ++i)
      slacks_[i] = W::Twice(Within(bound - parent.loads[i] - rule.to_come[i], 0, 0xffff));
    for (int i = 1; i < rule.machines; ++i)
      gaps_[i] = W::Twice(Within(parent.free[i] - parent.free[i - 1], 0, 0xffff));
    const int64_t base = parent.own_score + ((weighted + int64_t{rule.bound_factor} * bound) >> 16);
    base_ = static_cast<int32_t>(Within<int64_t>(base, -kMaxChildScore, kMaxChildScore - 0xffff));
  }

  FLOWGRID_INLINE int Run(int32_t threshold, ScoredChild* children) const {
    if (threshold < base_) return 0;
    const Vector limit = W::Fill(W::Twice(Within(threshold - base_, 0, 0xffff)));
    ScoredChild* next = children;
    int lane = 0;
    if constexpr (W::kCount < kBlockLanes) {
      for (; lane + W::kCount < rule_.lanes; lane += 2 * W::kCount)
        next = Score<2>(lane, limit, next);
    }
    for (; lane < rule_.lanes; lane += W::kCount) next = Score<1>(lane, limit, next);
    while (next != children && next[-1].lane >= rule_.lanes) --next;
    return static_cast<int>(next - children);
  }

 private:
  using W = WordLanes<kBytes>;
  using Vector = typename W::Vector;

  FLOWGRID_INLINE Vector WaitForRelease(int lane) const {
    if (parent_.release == nullptr) return Vector{};
    uint16_t waits[W::kCount];
    for (int k = 0; k < W::kCount; ++k)
      waits[k] =
          static_cast<uint16_t>(Within(parent_.release[lane + k] - parent_.free[0], 0, 0xffff));
    return W::Load(waits);
  }

  // Two vectors at a time keep the processor busy while each waits for its machine before.
  template <int kVectors>
  FLOWGRID_INLINE ScoredChild* Score(int lane, Vector limit, ScoredChild* next) const {
    const Vector wide_gap = W::Fill(W::Twice(rule_.wide_gap));
    const Vector gap_gain = W::Fill(W::Twice(rule_.gap_gain));
    size_t cell =
        static_cast<size_t>(lane / kBlockLanes) * rule_.machines * kBlockLanes + lane % kBlockLanes;
    Vector end[kVectors];
    Vector weighted[kVectors] = {};
    Vector rise[kVectors] = {};  // Of the bound.
    Vector narrowness[kVectors] = {};
    const auto pass = [&](int machine, int v, Vector idle) {
      const size_t at = cell + static_cast<size_t>(v) * W::kCount;
      const Vector waste = kSetups ? W::Max(idle, W::Load(parent_.setups + at)) : idle;
      weighted[v] = W::Add(weighted[v], W::Scale(waste, W::Fill(weights_[machine])));
      rise[v] = W::Max(rise[v], W::Subtract(waste, W::Fill(slacks_[machine])));
      end[v] = W::Add(waste, W::Load(rule_.processing + at));
    };
    for (int v = 0; v < kVectors; ++v) pass(0, v, WaitForRelease(lane + v * W::kCount));
    for (int machine = 1; machine < rule_.machines; ++machine) {
      cell += kBlockLanes;
      const Vector gap = W::Fill(gaps_[machine]);
      for (int v = 0; v < kVectors; ++v) {
        const Vector before = end[v];
        pass(machine, v, W::Subtract(before, gap));
        const Vector shortfall =
            W::Subtract(W::Add(before, wide_gap), W::Add(end[v], gap)) * gap_gain;
        narrowness[v] = W::Add(narrowness[v], W::Scale(shortfall, shortfall));
      }
    }
    for (int v = 0; v < kVectors; ++v, lane += W::kCount) {
      Vector score = W::Add(weighted[v], W::Load(rule_.handicaps + lane));
      score = W::Add(score, W::Scale(rise[v], W::Fill(W::Twice(rule_.bound_factor))));
      score = W::Add(score, W::Scale(end[v], W::Fill(W::Twice(rule_.end_factor))));
      score = W::Add(score, W::Scale(narrowness[v], W::Fill(W::Twice(rule_.gap_factor))));
      for (uint64_t bits = W::AtMost(score, limit); bits != 0; bits &= bits - 1) {
        const int k = __builtin_ctzll(bits) / 2;
        *next++ = {lane + k, base_ + score[k]};
      }
    }
    return next;
  }

  const ChildRule rule_;
  const ParentNode parent_;
  int32_t base_;
  uint32_t weights_[kMaxStages];
  uint32_t slacks_[kMaxStages];  // How much more a machine can waste before it is the bound.
  uint32_t gaps_[kMaxStages];
};

// `children` has room for whole blocks.
template <int kBytes>
int ScoreChildren(const ChildRule& rule, const ParentNode& parent, int32_t threshold,
                  ScoredChild* children) {
  if (parent.setups == nullptr)
    return ChildScorer<kBytes, false>(rule, parent).Run(threshold, children);
  return ChildScorer<kBytes, true>(rule, parent).Run(threshold, children);
}

}  // namespace
}  // namespace flowgrid

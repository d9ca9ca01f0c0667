#include "worker/solvers/beam/hybrid/hybrid_beam.h"

#include <algorithm>
#include <utility>

namespace flowgrid {
namespace {

DispatchKernel DispatchKernelFor([[maybe_unused]] SimdLevel level) {
#ifdef __x86_64__
  if (level == SimdLevel::kAvx512) return Avx512DispatchKernel;
  if (level == SimdLevel::kAvx2) return Avx2DispatchKernel;
#endif
  return BaselineDispatchKernel;
}

std::vector<float> RootCells(const FloatShop& shop, const Instance& instance) {
  std::vector<float> cells = shop.available();
  for (int stage = 0; stage < instance.stages(); ++stage) {
    for (int machine = 0; machine < instance.machines(stage); ++machine)
      cells.push_back(static_cast<float>(shop.first_row() + machine));
  }
  cells.resize(cells.size() + instance.stages());
  return cells;
}

}  // namespace

HybridBeam::HybridBeam(const FloatShop& shop, const SolverContext& context, size_t bytes,
                       NodeMeter& meter)
    : shop_(shop),
      instance_(context.instance),
      problem_(context.problem),
      meter_(meter),
      kernel_(DispatchKernelFor(context.simd)),
      machines_(shop.machines()),
      root_(RootCells(shop, instance_)),
      layer_(shop.jobs(), root_.size(), bytes),
      next_(layer_),
      setups_(machines_),
      chosen_(shop.stages()),
      children_(shop.jobs() + 1),
      twins_(shop.jobs()),
      lineage_(shop.jobs(), max_width()) {
  if (problem_.parts().job_cost == JobCost::kTardiness)
    outlook_.emplace(instance_, problem_, shop.origin(), 1 / shop.unit());
}

std::optional<HybridFind> HybridBeam::Pass(const Guide& guide, const WidthRule& width,
                                           const Sequence& expected) {
  lineage_.Clear();
  layer_.Restart(1);
  layer_.nodes.push_back({0, {}, Lineage::kRoot});
  std::ranges::copy(root_, layer_.Cells(0));
  std::fill_n(layer_.Placed(0), layer_.words(), 0);
  StageRule rule(shop_, problem_, guide, outlook_ ? &*outlook_ : nullptr);
  if (outlook_) {
    outlook_->Expect(EndsOf(rule, expected));
    outlook_->StartPass(guide, rule.Lengths());
  }
  for (int left = shop_.jobs(); left > 0; --left) {
    rule.Set(left, Waste(0), layer_.nodes[0].sums, layer_.Placed(0));
    const int kept = std::clamp(width(left), 1, max_width());
    lineage_.MakeRoom(kept, layer_.nodes);
    shortlist_.Start(kept);
    if (!ScoreLayer(rule)) return std::nullopt;
    BuildLayer(rule);
  }
  return Finish(rule);
}

float HybridBeam::Append(const StageRule& rule, int job, float* cells) {
  return shop_.Append(rule.rule(), job, cells, cells + machines_, cells + 2 * machines_,
                      chosen_.data());
}

std::vector<float> HybridBeam::EndsOf(const StageRule& rule, const Sequence& order) {
  std::vector<float> ends(shop_.jobs());
  std::vector<float> cells = root_;
  for (const int job : order) ends[job] = Append(rule, job, cells.data());
  return ends;
}

bool HybridBeam::ScoreLayer(const StageRule& rule) {
  for (int parent = 0; parent < std::ssize(layer_.nodes); ++parent) {
    if (!meter_.MayExpand()) return false;
    const float* free = layer_.Cells(parent);
    size_t machine = 0;
    for (int stage = 0; stage < shop_.stages(); ++stage) {
      for (int k = rule.rule().stages[stage].machines; k > 0; --k, ++machine)
        setups_[machine] = shop_.Setups(stage, static_cast<int>(free[machines_ + machine]));
    }
    const uint64_t* placed = layer_.Placed(parent);
    const int count = kernel_(
        rule.rule(),
        {free, setups_.data(), rule.OwnScore(Waste(parent), layer_.nodes[parent].sums, placed)},
        shortlist_.threshold(), children_.data());
    for (const auto [job, score] : std::span(children_.data(), count)) {
      if (score <= shortlist_.threshold() && !HasJob(placed, job))
        shortlist_.Add({score, parent, job});
    }
  }
  return true;
}

void HybridBeam::BuildLayer(const StageRule& rule) {
  const std::span<const ChildKey> children = shortlist_.Finish();
  meter_.AddWork(std::ssize(children));
  next_.Restart(children.size());
  twins_.StartLayer(children.size());
  for (const ChildKey child : children) {
    const int job = child.job();
    const Node& from = layer_.nodes[child.parent()];
    const uint64_t hash = twins_.HashWith(from.hash, job);
    if (!twins_.IsFirst(hash, job)) continue;
    float* cells = next_.Cells(next_.nodes.size());
    std::copy_n(layer_.Cells(child.parent()), root_.size(), cells);
    const float end = Append(rule, job, cells);
    uint64_t* placed = next_.Placed(next_.nodes.size());
    std::copy_n(layer_.Placed(child.parent()), layer_.words(), placed);
    AddJob(placed, job);
    next_.nodes.push_back({hash, rule.With(from.sums, job, end), lineage_.Add(from.link, job)});
  }
  std::swap(layer_, next_);
}

HybridFind HybridBeam::Finish(const StageRule& rule) {
  const Node& leaf = *std::ranges::min_element(
      layer_.nodes, {}, [&rule](const Node& node) { return rule.Value(node.sums); });
  HybridFind found{lineage_.JobsUpTo(leaf.link), MachinePlan(shop_.stages()), 0};
  for (int stage = 0; stage < shop_.stages(); ++stage)
    found.plan[stage].resize(instance_.machines(stage));
  std::vector<float> cells = root_;
  for (const int job : found.order) {
    Append(rule, job, cells.data());
    for (int stage = 0; stage < shop_.stages(); ++stage) {
      if (chosen_[stage] >= 0) found.plan[stage][chosen_[stage]].push_back(job);
    }
  }
  found.value = TimeMachinePlan(instance_, problem_, [&found](int stage, const MachineTimer&) {
                  return found.plan[stage];
                }).value;
  return found;
}

}  // namespace flowgrid

#include "worker/solvers/beam/beam.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "worker/solvers/portable_math.h"

namespace flowgrid {
namespace {

// With setups, new lanes need new tables, which only a beam this wide earns back.
constexpr size_t kWidthForNewLanes = 100;
// So many children ahead, a parent is fetched into the cache.
constexpr size_t kLookAhead = 8;

ChildKernel ChildKernelFor([[maybe_unused]] SimdLevel level) {
#ifdef __x86_64__
  if (level == SimdLevel::kAvx512) return Avx512ChildKernel;
  if (level == SimdLevel::kAvx2) return Avx2ChildKernel;
#endif
  return BaselineChildKernel;
}

}  // namespace

Beam::Beam(SolverContext& context, Objective objective, size_t bytes, NodeMeter& meter)
    : meter_(meter),
      objective_(objective),
      kernel_(ChildKernelFor(context.simd)),
      forwards_(context, /*backwards=*/false),
      all_jobs_(AllJobs(context.instance)),
      jobs_(context.instance.jobs()),
      machines_(line().machines()),
      prices_(jobs_),
      layer_(jobs_, 2 * machines_, bytes),
      next_(layer_),
      children_(jobs_ + kBlockLanes),
      twins_(jobs_),
      lineage_(jobs_, max_width()) {
  if (PartsOf(objective).job_cost == JobCost::kTardiness)
    outlook_.emplace(context.instance, context.problem, line().origin(), line().scale());
  if (PartsOf(objective).makespan && line().release().empty() && machines_ > 1)
    backwards_.emplace(context, /*backwards=*/true);
  while (!context.stopper.ShouldStop() && prices_.Prepare(forwards_.line)) {
  }
}

Sequence Beam::Pass(const Guide& guide, const WidthRule& width, const Sequence& fallback) {
  Sequence front;
  Sequence back;
  if (outlook_) outlook_->Expect(EndsOf(fallback));
  if (backwards_) {
    const double length = PortableExp(guide[kEndLength]) * std::sqrt(machines_);
    const int count = static_cast<int>(std::min(length + 1, jobs_ / 2.0));
    if (guide[kFrontFirst] > 0) {
      front = Grow(forwards_, {}, {}, count, guide, width);
      back = Grow(*backwards_, {}, front, jobs_ - static_cast<int>(front.size()), guide, width);
    } else {
      back = Grow(*backwards_, {}, {}, count, guide, width);
      front = Grow(forwards_, {}, back, jobs_ - static_cast<int>(back.size()), guide, width);
    }
  } else {
    front = Grow(forwards_, {}, {}, jobs_, guide, width);
  }
  std::vector<bool> placed(jobs_);
  for (const int job : front) placed[job] = true;
  for (const int job : back) placed[job] = true;
  std::ranges::copy_if(fallback, std::back_inserter(front),
                       [&placed](int job) { return !placed[job]; });
  front.insert(front.end(), back.rbegin(), back.rend());
  return front;
}

Sequence Beam::Regrow(const Guide& guide, const WidthRule& width, Sequence order, int first,
                      int end, bool backwards) {
  const Sequence front(order.begin(), order.begin() + first);
  const Sequence back(order.rbegin(), order.rend() - end);
  const Sequence grown = backwards ? Grow(*backwards_, back, front, end - first, guide, width)
                                   : Grow(forwards_, front, back, end - first, guide, width);
  if (std::ssize(grown) < end - first) return order;
  std::ranges::copy(grown, order.begin() + first);
  if (backwards) std::reverse(order.begin() + first, order.begin() + end);
  return order;
}

Sequence Beam::Grow(Side& side, const Sequence& start, const Sequence& other_end, int count,
                    const Guide& guide, const WidthRule& width) {
  if (count == 0 || meter_.ended()) return {};
  PlantRoot(side, start, other_end);
  Sequence open = OpenJobs();
  const int to_place = static_cast<int>(open.size());
  prices_.Update(open, /*afresh=*/true);
  side.lanes.Assign(side.line.has_setups() ? all_jobs_ : open);
  LayerRule rule(side.line, objective_, guide, prices_, open, /*first_end=*/count < to_place,
                 outlook_ ? &*outlook_ : nullptr);
  for (int left = to_place; left > to_place - count; --left) {
    size_t still_open = jobs_;
    for (const uint64_t word : closed_) still_open -= std::popcount(word);
    if (still_open <= open.size() - std::max<size_t>(open.size() / 12, 4) && open.size() > 4) {
      open = OpenJobs();
      prices_.Update(open, /*afresh=*/false);
      if (!side.line.has_setups() || layer_.nodes.size() >= kWidthForNewLanes)
        side.lanes.Assign(open);
    }
    rule.Set(side.lanes, left, layer_.Cells(0), Loads(0), layer_.nodes[0].sums, layer_.Placed(0),
             closed_.data());
    const int kept = std::clamp(width(left), 1, max_width());
    lineage_.MakeRoom(kept, layer_.nodes);
    shortlist_.Start(kept);
    if (!ScoreLayer(side, rule)) return lineage_.JobsUpTo(layer_.nodes[0].link);
    BuildLayer(side, rule);
  }
  return lineage_.JobsUpTo(layer_.nodes[count == to_place ? BestLeaf(side, other_end) : 0].link);
}

// The loads include the other end, from each machine's start of it to the makespan.
void Beam::PlantRoot(Side& side, const Sequence& start, const Sequence& other_end) {
  lineage_.Clear();
  layer_.Restart(1);
  layer_.nodes.push_back({0, {}, kNoLastJob, Lineage::kRoot});
  closed_.assign(layer_.words(), 0);
  for (const int job : other_end) AddJob(closed_.data(), job);
  int32_t* loads = Loads(0);
  std::ranges::copy(side.line.available(), layer_.Cells(0));
  std::ranges::copy(side.line.available(), loads);
  for (const int job : OpenJobs()) {
    for (size_t i = 0; i < machines_; ++i) loads[i] += side.line.Processing(job)[i];
  }
  for (const int job : start) {
    side.line.Append(std::exchange(layer_.nodes[0].last, job), job, layer_.Cells(0), loads,
                     layer_.Cells(0), loads);
    AddJob(closed_.data(), job);
  }
  std::ranges::copy(closed_, layer_.Placed(0));
  if (other_end.empty()) return;
  ScaledLine& other = side.line.backwards() ? forwards_.line : backwards_->line;
  std::vector<int32_t> free = other.available();
  std::vector<int32_t> unused(machines_);
  int last = kNoLastJob;
  for (const int job : other_end)
    other.Append(std::exchange(last, job), job, free.data(), unused.data(), free.data(),
                 unused.data());
  for (size_t i = 0; i < machines_; ++i) loads[i] += free[machines_ - 1 - i];
}

Sequence Beam::OpenJobs() const {
  Sequence open;
  for (int job = 0; job < jobs_; ++job) {
    if (!HasJob(closed_.data(), job)) open.push_back(job);
  }
  return open;
}

std::vector<float> Beam::EndsOf(const Sequence& order) {
  std::vector<float> ends(jobs_);
  std::vector<int32_t> free = line().available();
  std::vector<int32_t> unused(machines_);
  int last = kNoLastJob;
  for (const int job : order) {
    forwards_.line.Append(std::exchange(last, job), job, free.data(), unused.data(), free.data(),
                          unused.data());
    ends[job] = static_cast<float>(free.back());
  }
  return ends;
}

bool Beam::ScoreLayer(Side& side, const LayerRule& rule) {
  const int* const jobs = side.lanes.jobs().data();
  for (int parent = 0; parent < std::ssize(layer_.nodes); ++parent) {
    if (!meter_.MayExpand()) return false;
    const Node& node = layer_.nodes[parent];
    const int32_t* free = layer_.Cells(parent);
    const uint64_t* placed = layer_.Placed(parent);
    const int count =
        kernel_(rule.rule(),
                {free, free + machines_, side.lanes.SetupsAfter(node.last), side.lanes.release(),
                 rule.OwnScore(node.sums, free[machines_ - 1], placed)},
                shortlist_.threshold(), children_.data());
    for (const auto [lane, score] : std::span(children_.data(), count)) {
      if (score <= shortlist_.threshold() && !HasJob(placed, jobs[lane]))
        shortlist_.Add({score, parent, jobs[lane]});
    }
  }
  return true;
}

void Beam::BuildLayer(Side& side, const LayerRule& rule) {
  const std::span<const ChildKey> children = shortlist_.Finish();
  meter_.AddWork(std::ssize(children));
  next_.Restart(children.size());
  twins_.StartLayer(children.size());
  std::ranges::fill(closed_, UINT64_MAX);
  for (size_t index = 0; index < children.size(); ++index) {
    if (index + kLookAhead < children.size())
      layer_.Prefetch(children[index + kLookAhead].parent());
    const int parent = children[index].parent();
    const int job = children[index].job();
    const Node& from = layer_.nodes[parent];
    const uint64_t hash = twins_.HashWith(from.hash, job);
    if (!twins_.IsFirst(hash, job)) continue;
    int32_t* free = next_.Cells(next_.nodes.size());
    side.line.Append(from.last, job, layer_.Cells(parent), Loads(parent), free, free + machines_);
    uint64_t* placed = next_.Placed(next_.nodes.size());
    const uint64_t* before = layer_.Placed(parent);
    for (size_t word = 0; word < closed_.size(); ++word) {
      placed[word] = before[word] | uint64_t{word == static_cast<size_t>(job >> 6)} << (job & 63);
      closed_[word] &= placed[word];
    }
    next_.nodes.push_back(
        {hash, rule.With(from.sums, job, free[machines_ - 1]), job, lineage_.Add(from.link, job)});
  }
  std::swap(layer_, next_);
}

size_t Beam::BestLeaf(Side& side, const Sequence& other_end) {
  std::pair<double, size_t> best(kInfinity, 0);
  for (size_t leaf = 0; leaf < layer_.nodes.size(); ++leaf) {
    const Node& node = layer_.nodes[leaf];
    double value = node.sums.costs;
    if (PartsOf(objective_).makespan) {
      const uint16_t* setups = other_end.empty() ? nullptr : side.line.SetupsAfter(node.last);
      value = 0;
      for (size_t i = 0; i < machines_; ++i) {
        const int32_t joint = setups != nullptr ? setups[other_end.back() * machines_ + i] : 0;
        value = std::max<double>(value, Loads(leaf)[i] + joint);
      }
    }
    best = std::min(best, {value, leaf});
  }
  return best.second;
}

}  // namespace flowgrid

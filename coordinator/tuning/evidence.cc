#include "coordinator/tuning/evidence.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace flowgrid {
namespace {

// An excess of so many usual ones counts half at the margin.
constexpr double kUsualExcesses = 3;
constexpr double kLossOfACrash = 0.5;

}  // namespace

bool IsVoid(const Evidence::BlockValues& block) {
  return block.size() > 1 &&
         std::ranges::none_of(block, [](const auto& entry) { return entry.second.has_value(); });
}

BlockLosses Evidence::ExcessesIn(const BlockValues& block) const {
  double best = HUGE_VAL;
  double sum = 0;
  BlockLosses excesses;
  for (const auto& [configuration, value] : block) {
    if (!value) continue;
    excesses.push_back({configuration, *value});
    best = std::min(best, *value);
    sum += *value;
  }
  for (Loss& each : excesses) {
    const double unit = has_zeros_ ? sum / static_cast<double>(excesses.size()) : best;
    each.loss = each.loss == best ? 0 : 100 * (each.loss - best) / unit;
  }
  return excesses;
}

double Evidence::Losses::Excess(double loss) const {
  return std::copysign(scale * std::expm1(std::abs(loss)), loss);
}

Evidence::Evidence(const Space& space) : space_(space) { Enter(space.defaults()); }

size_t Evidence::Enter(const Params& configuration) {
  const auto [found, added] = numbers_.emplace(configuration, configurations_.size());
  if (added) {
    configurations_.push_back(configuration);
    places_.push_back(space_.PlaceOf(configuration));
    runs_.push_back(0);
  }
  return found->second;
}

void Evidence::Add(size_t configuration, int64_t block, TrialValue value) {
  blocks_[block][configuration] = value;
  runs_[configuration] += value ? 1 : 0;
  has_zeros_ |= value == 0;
  ++results_;
}

std::vector<int> Evidence::Crashes() const {
  std::vector<int> crashes(configurations_.size());
  for (const auto& [number, block] : blocks_) {
    if (IsVoid(block)) continue;
    for (const auto& [configuration, value] : block) crashes[configuration] += value ? 0 : 1;
  }
  return crashes;
}

Evidence::Losses Evidence::ToLosses(bool with_crashes) const {
  Losses losses;
  std::vector<const BlockValues*> sources;
  std::vector<double> excesses;
  for (const auto& [number, block] : blocks_) {
    if (block.size() < 2 || IsVoid(block)) continue;
    sources.push_back(&block);
    for (const Loss& each : losses.blocks.emplace_back(ExcessesIn(block))) {
      if (each.loss > 0) excesses.push_back(each.loss);
    }
  }
  // The later blocks hold the better configurations, which are the ones to tell apart.
  if (const auto later = std::span(excesses).subspan(excesses.size() / 2); !later.empty()) {
    const auto median = later.begin() + std::ssize(later) / 2;
    std::nth_element(later.begin(), median, later.end());
    losses.scale = kUsualExcesses * *median;
  }
  for (size_t index = 0; index < sources.size(); ++index) {
    double worst = 0;
    for (Loss& each : losses.blocks[index])
      worst = std::max(worst, each.loss = std::log1p(each.loss / losses.scale));
    for (const auto& [configuration, value] : *sources[index]) {
      if (!value && with_crashes)
        losses.blocks[index].push_back({configuration, worst + kLossOfACrash});
    }
  }
  return losses;
}

}  // namespace flowgrid

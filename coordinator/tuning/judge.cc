#include "coordinator/tuning/judge.h"

#include <algorithm>
#include <cmath>

#include "coordinator/analysis/difference.h"

namespace flowgrid {
namespace {

constexpr size_t kJackknifeParts = 10;
// Stricter than 95%, since both ends of a lag are picked from the data.
constexpr double kAlphaOfLags = 0.01;
constexpr double kNormalOfLags = 2.576;

}  // namespace

Judge::Judge(const Evidence& evidence)
    : losses_(evidence.ToLosses(/*with_crashes=*/false)), whole_(evidence.places()[0].size()) {
  whole_.Fit(evidence.places(), losses_.blocks, kVerdictSteps);
  parts_.assign(std::min(kJackknifeParts, losses_.blocks.size()), whole_);
  for (size_t part = 0; part < parts_.size(); ++part) {
    std::vector<BlockLosses> rest;
    for (size_t block = 0; block < losses_.blocks.size(); ++block) {
      if (block % parts_.size() != part) rest.push_back(losses_.blocks[block]);
    }
    parts_[part].Fit(evidence.places(), rest, 0);
  }
}

std::vector<Lag> Judge::LagsBehind(const Place& leader, std::vector<Place> places) const {
  const size_t count = places.size();
  places.push_back(leader);
  const Belief belief = whole_.Predict(places);
  // Multiplied so, the estimates of the parts scatter like single observations of the lag.
  std::vector<std::vector<double>> scattered(count);
  for (const Surrogate& part : parts_) {
    const std::vector<double> means = part.Means(places);
    for (size_t i = 0; i < count; ++i)
      scattered[i].push_back(static_cast<double>(parts_.size() - 1) * (means[i] - means[count]));
  }
  const std::vector<double> zeros(parts_.size());
  std::vector<Lag> lags;
  for (size_t i = 0; i < count; ++i) {
    const Difference jackknife = PairedDifference(scattered[i], zeros, 1e-12, kAlphaOfLags);
    lags.push_back(
        {belief.mean(i) - belief.mean(count),
         std::max(kNormalOfLags * belief.Doubt(i, count), jackknife.margin.value_or(HUGE_VAL))});
  }
  return lags;
}

}  // namespace flowgrid

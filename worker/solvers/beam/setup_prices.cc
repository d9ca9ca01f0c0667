#include "worker/solvers/beam/setup_prices.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "worker/solvers/portable_math.h"

namespace flowgrid {
namespace {

// Sums are kept in so many parts, which the compiler may put in a vector without changing them.
constexpr size_t kParts = 8;
// In standard deviations of the setups of two jobs, averaged over the machines.
constexpr double kTemperature = 0.35;
// Affinities and factors stay between this and its inverse, so that their products fit a float.
constexpr float kLeast = 1e-10F;

float Inverse(float sum) { return 1 / std::clamp(sum, kLeast, 1 / kLeast); }

}  // namespace

bool SetupPrices::Prepare(ScaledLine& forwards) {
  const size_t jobs = forwards.jobs();
  if (!forwards.has_setups() || jobs < 3 || rows_ == jobs) return false;
  const int machines = forwards.machines();
  stride_ = (jobs + kParts - 1) / kParts * kParts;
  affinity_.reserve(jobs * stride_);
  affinity_.resize((rows_ + 1) * stride_);
  row_factors_.resize(jobs);
  row_lows_.resize(jobs);
  temperature_ = std::max(1.0, kTemperature * forwards.setup_spread() / std::sqrt(machines));

  float* row = &affinity_[rows_ * stride_];
  const uint16_t* setups = forwards.SetupsAfter(static_cast<int>(rows_));
  for (size_t next = 0; next < jobs; ++next, setups += machines)
    row[next] = static_cast<float>(std::accumulate(setups, setups + machines, 0)) /
                static_cast<float>(machines);
  row[rows_] = HUGE_VALF;
  const float low = row_lows_[rows_] = *std::min_element(row, row + jobs);
  for (size_t next = 0; next < jobs; ++next)
    row[next] = std::max(kLeast, static_cast<float>(PortableExp((low - row[next]) / temperature_)));
  row[rows_] = 0;
  return ++rows_ < jobs;
}

void SetupPrices::Update(const Sequence& jobs, bool afresh) {
  if (rows_ < leaving_.size() || jobs.size() < 3) return;
  if (afresh) std::ranges::fill(row_factors_, 1);
  for (int round = afresh ? 10 : 3; round > 0; --round) Scale(jobs);
  const auto set = [&jobs](std::vector<float>& prices, const auto& price) {
    double sum = 0;
    for (const int job : jobs) sum += prices[job] = static_cast<float>(price(job));
    for (const int job : jobs)
      prices[job] -= static_cast<float>(sum / static_cast<double>(jobs.size()));
  };
  set(leaving_,
      [this](int job) { return row_lows_[job] + temperature_ * PortableLog(row_factors_[job]); });
  set(entering_, [this](int job) { return temperature_ * PortableLog(column_factors_[job]); });
}

void SetupPrices::Scale(const Sequence& jobs) {
  std::vector<float> sums(stride_);
  for (const int job : jobs) {
    const float* row = &affinity_[job * stride_];
    const float factor = row_factors_[job];
    for (size_t next = 0; next < stride_; ++next) sums[next] += factor * row[next];
  }
  column_factors_.assign(stride_, 0);
  for (const int job : jobs) column_factors_[job] = Inverse(sums[job]);
  for (const int job : jobs) {
    const float* row = &affinity_[job * stride_];
    float parts[kParts] = {};
    for (size_t next = 0; next < stride_; next += kParts) {
      for (size_t k = 0; k < kParts; ++k) parts[k] += row[next + k] * column_factors_[next + k];
    }
    row_factors_[job] = Inverse(std::accumulate(parts, parts + kParts, 0.0F));
  }
}

}  // namespace flowgrid

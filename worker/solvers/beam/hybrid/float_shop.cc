#include "worker/solvers/beam/hybrid/float_shop.h"

#include <algorithm>
#include <cmath>

#include "worker/solvers/beam/time_sample.h"

namespace flowgrid {

// No sum of such times is so large that its square overflows a float.
float FloatShop::InUnits(Time time) const {
  return static_cast<float>(std::clamp(time / unit_, -1e9, 1e9));
}

template <typename TimeOf>
std::vector<float> FloatShop::Row(const TimeOf& time_of) const {
  std::vector<float> row(stride_);
  for (int job = 0; job < jobs_; ++job) row[job] = InUnits(time_of(job));
  return row;
}

FloatShop::FloatShop(const Instance& instance, const Problem& problem)
    : jobs_(instance.jobs()),
      stride_(static_cast<size_t>(jobs_ + kDispatchLanes - 1) / kDispatchLanes * kDispatchLanes),
      attached_(problem.setups == SetupMode::kAttached),
      origin_(FirstRelease(instance)),
      stages_(instance.stages()),
      zeros_(stride_) {
  Measure(instance);
  release_ = Row([&](int job) { return instance.release(job) - origin_; });
  const bool counts_tardy = problem.parts().job_cost == JobCost::kTardy;
  due_ = Row([&](int job) { return counts_tardy ? instance.due(job) - origin_ : 0; });
}

std::optional<FloatShop> FloatShop::Create(SolverContext& context) {
  FloatShop shop(context.instance, context.problem);
  for (int stage = 0; stage < shop.stages(); ++stage) {
    shop.ConvertProcessing(context.instance, stage);
    if (!shop.ConvertSetups(context.instance, stage, context.stopper)) return std::nullopt;
    shop.PriceSetups(stage);
  }
  return shop;
}

// The setups between neighbours in the given order stand for all.
void FloatShop::Measure(const Instance& instance) {
  const Time outlying = OutlyingSetup(instance);
  double least = 1e-100;
  double processing_variance = 0;
  double setup_variance = 0;
  for (int stage = 0; stage < stages(); ++stage) {
    Moments processing;
    Moments setups;
    for (int job = 0; job < jobs_; ++job) {
      if (instance.skips(stage, job)) continue;
      processing.Add(instance.standard_time(stage, job));
      const Time setup = instance.setup_time(stage, (job + 1) % jobs_, job);
      if (setup < outlying) setups.Add(setup);
    }
    processing_variance += processing.variance() / stages();
    setup_variance += setups.variance() / stages();
    stages_[stage].mean_work = processing.mean();
    stages_[stage].mean_setup = setups.mean();
    // Times that hardly differ still need a unit near their size.
    least = std::max(least, 0.01 * (processing.mean() + setups.mean()));
  }
  unit_ = std::max(least, std::sqrt(processing_variance + setup_variance));
  setup_share_ = std::sqrt(setup_variance) / unit_;
  for (Stage& stage : stages_) {
    stage.mean_work /= unit_;
    stage.mean_setup /= unit_;
  }
}

void FloatShop::ConvertProcessing(const Instance& instance, int stage) {
  Stage& converted = stages_[stage];
  const bool alike = instance.data().stages[stage].speed.empty();
  for (int machine = 0; machine < instance.machines(stage); ++machine) {
    if (machine == 0 || !alike)
      converted.processing.push_back(
          Row([&](int job) { return instance.processing_time(stage, job, machine); }));
    converted.rows.push_back(converted.processing.back().data());
    // Before the origin a machine needs no more than time for its first setup.
    const Time available =
        std::max(instance.available(stage, machine) - origin_, -instance.max_setup());
    available_.push_back(InUnits(available));
  }
  converted.work = converted.processing[0];
  for (int job = 0; job < jobs_; ++job) {
    for (const std::vector<float>& row : converted.processing)
      converted.work[job] = std::min(converted.work[job], row[job]);
    if (instance.skips(stage, job)) converted.work[job] = -1;
  }
}

bool FloatShop::ConvertSetups(const Instance& instance, int stage, Stopper& stopper) {
  const StageData& data = instance.data().stages[stage];
  if (data.setup.empty() && data.initial_setup.empty()) return !stopper.ShouldStop();
  std::vector<float>& setups = stages_[stage].setups;
  const int first = stages_[stage].first_stored = data.setup.empty() ? jobs_ : 0;
  setups.reserve((jobs_ + data.machines - first) * stride_);
  for (int row = first; row < jobs_ + data.machines; ++row) {
    if (stopper.ShouldStop()) return false;
    const std::vector<float> converted = Row([&](int job) {
      return row < jobs_ ? instance.setup_time(stage, row, job)
                         : instance.initial_setup_time(stage, job, row - jobs_);
    });
    setups.insert(setups.end(), converted.begin(), converted.end());
  }
  return true;
}

// A mean in which the short setups count most.
void FloatShop::PriceSetups(int stage) {
  Stage& priced = stages_[stage];
  priced.prices.assign(jobs_, 0);
  if (priced.mean_setup == 0) return;
  const auto scale = static_cast<float>(4 / priced.mean_setup);
  std::vector<Moments> into(jobs_);
  std::vector<Moments> out_of(jobs_);
  for (int previous = 0; previous < jobs_; ++previous) {
    for (int next = 0; next < jobs_; ++next) {
      if (next == previous || priced.work[previous] < 0 || priced.work[next] < 0) continue;
      const float root = 1 / (1 + scale * Setups(stage, previous)[next]);
      into[next].Add(root * root);
      out_of[previous].Add(root * root);
    }
  }
  const auto setup_of = [scale](const Moments& spread) {
    return spread.mean() > 0 ? (1 / std::sqrt(spread.mean()) - 1) / scale : 0;
  };
  for (int job = 0; job < jobs_; ++job)
    priced.prices[job] = static_cast<float>(setup_of(into[job]) + setup_of(out_of[job])) / 2;
}

std::vector<DispatchStage> FloatShop::DispatchStages() const {
  std::vector<DispatchStage> stages;
  stages.reserve(stages_.size());
  for (const Stage& stage : stages_) {
    const int machines = static_cast<int>(stage.rows.size());
    stages.push_back({machines, 1 / static_cast<float>(machines), stage.work.data(),
                      stage.rows.data(), 0, 0, 0, 0, 0});
  }
  return stages;
}

DispatchRule FloatShop::Rule() const {
  return {stages(), nullptr, jobs_, attached_, release_.data(), due_.data(), zeros_.data(), 0, 0};
}

float FloatShop::Append(const DispatchRule& rule, int job, float* free, float* rows, float* waste,
                        int* chosen) const {
  float arrival = release_[job];
  for (int s = 0; s < rule.stage_count; ++s) {
    const DispatchStage& stage = rule.stages[s];
    int best = -1;
    if (stage.work[job] >= 0) {
      float best_cost = 0;
      float best_end = 0;
      for (int k = 0; k < stage.machines; ++k) {
        const float setup = Setups(s, static_cast<int>(rows[k]))[job];
        const float busy = setup + stage.processing[k][job];
        const float end = std::max(attached_ ? arrival : arrival - setup, free[k]) + busy;
        const float cost = end + stage.thrift * busy + stage.patience * (end - free[k]);
        const bool better = k == 0 || cost < best_cost;
        best = better ? k : best;
        best_cost = better ? cost : best_cost;
        best_end = better ? end : best_end;
      }
      waste[s] += best_end - free[best] - stage.work[job];
      free[best] = arrival = best_end;
      rows[best] = static_cast<float>(job);
    }
    chosen[s] = best;
    free += stage.machines;
    rows += stage.machines;
  }
  return arrival;
}

}  // namespace flowgrid

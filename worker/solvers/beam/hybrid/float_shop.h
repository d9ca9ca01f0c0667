// A hybrid shop as the beam search sees it: rows of floats, in units of the spread of its times.
// Only the guidance suffers from the rounding, since every finished plan is timed exactly.
#pragma once

#include <optional>
#include <vector>

#include "worker/solvers/beam/hybrid/dispatch_kernel.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

class FloatShop {
 public:
  // A machine's row of setups is a job, or this plus its number in the stage before its first job.
  int first_row() const { return jobs_; }

  // Nothing if the search is stopped meanwhile.
  static std::optional<FloatShop> Create(SolverContext& context);

  int jobs() const { return jobs_; }
  int stages() const { return static_cast<int>(stages_.size()); }
  // Of all stages.
  int machines() const { return static_cast<int>(available_.size()); }
  size_t stride() const { return stride_; }
  // The moment that 0 stands for, and the time that 1 does.
  Time origin() const { return origin_; }
  double unit() const { return unit_; }
  // The setups' share of the spread, from 0 to 1.
  double setup_share() const { return setup_share_; }
  const std::vector<float>& available() const { return available_; }

  // With no weights. They point into the shop, like the rule.
  std::vector<DispatchStage> DispatchStages() const;
  DispatchRule Rule() const;

  const float* Setups(int stage, int row) const {
    const Stage& converted = stages_[stage];
    return row < converted.first_stored
               ? zeros_.data()
               : &converted.setups[(row - converted.first_stored) * stride_];
  }
  // Over the jobs that visit the stage.
  double mean_work(int stage) const { return stages_[stage].mean_work; }
  double mean_setup(int stage) const { return stages_[stage].mean_setup; }
  // How much more than others a job's shortest setups take, into it and out of it together.
  float price(int stage, int job) const { return stages_[stage].prices[job]; }

  // Sends `job` through the stages as the kernels do, and returns its completion. By machine,
  // `free` and `rows` are brought up to date. By stage, `waste` is added to, and `chosen` is the
  // machine in it or -1.
  float Append(const DispatchRule& rule, int job, float* free, float* rows, float* waste,
               int* chosen) const;

 private:
  struct Stage {
    std::vector<float> work;
    std::vector<std::vector<float>> processing;  // One row if the machines are alike.
    std::vector<const float*> rows;              // Into that, by machine.
    std::vector<float> setups;
    int first_stored = INT_MAX;  // The rows of setups before it are zeros.
    std::vector<float> prices;
    double mean_work = 0;
    double mean_setup = 0;
  };

  FloatShop(const Instance& instance, const Problem& problem);
  void Measure(const Instance& instance);
  float InUnits(Time time) const;
  template <typename TimeOf>
  std::vector<float> Row(const TimeOf& time_of) const;
  void ConvertProcessing(const Instance& instance, int stage);
  bool ConvertSetups(const Instance& instance, int stage, Stopper& stopper);
  void PriceSetups(int stage);

  int jobs_;
  size_t stride_;
  bool attached_;
  Time origin_;  // The first release.
  double unit_ = 1;
  double setup_share_ = 0;
  std::vector<Stage> stages_;
  std::vector<float> zeros_;
  std::vector<float> release_;
  std::vector<float> due_;
  std::vector<float> available_;
};

}  // namespace flowgrid

#include "worker/solvers/evaluation/hybrid_decoder.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "common/bounds/least_times.h"
#include "worker/solvers/evaluation/hybrid_stage.h"

namespace flowgrid {
namespace {

template <typename T, typename Setup>
class OneWayDecoder final : public HybridDecoder {
 public:
  OneWayDecoder(const Instance& instance, const Problem& problem)
      : instance_(instance),
        problem_(problem),
        jobs_(instance.jobs()),
        arrivals_((instance.stages() + 1) * jobs_),
        rank_(jobs_, -1),
        quickest_(jobs_),
        synced_(instance.stages(), -1) {
    std::vector<std::vector<Visit<T>>> visits(instance.stages(), std::vector<Visit<T>>(jobs_));
    const LeastTimes least(instance, problem.setups);
    for (int job = 0; job < instance.jobs(); ++job) PlanRoute(job, least, visits);
    for (int stage = 0; stage < instance.stages(); ++stage) {
      stages_.emplace_back(instance, stage, problem.setups == SetupMode::kAttached,
                           std::move(visits[stage]));
    }
    sequence_.reserve(jobs_);
    const ObjectiveParts& parts = problem.parts();
    allowance_.makespan_weight = problem.makespan_share();
    (parts.needs_due_dates() ? allowance_.lateness_weight : allowance_.delay_weight) =
        problem.job_cost_share();
    allowance_.sums_tardiness = parts.job_cost == JobCost::kTardiness;
  }

  double Decode(JobSpan sequence, double cutoff, JobSpan first_machines) override {
    Rank(sequence);
    // The commitment is summed in another order than the objective, so leave room for rounding.
    allowance_.limit = cutoff * (1 + 1e-9) + 1e-9;
    Commitment<T> total{0, quickest_sum_, 0};
    for (int index = 0; index < instance_.stages(); ++index) {
      HybridStage<T, Setup>& stage = stages_[index];
      const T* arrivals = &arrivals_[index * jobs_];
      if (index == 0 || problem_.order == JobOrder::kPermutation) {
        stage.QueueInOrder(sequence, arrivals);
      } else {
        if (std::exchange(synced_[index], job_set_) != job_set_)
          stage.QueueJobsOf(sequence, rank_.data());
        stage.SortByArrival(arrivals, rank_.data());
      }
      if (!stage.Process(allowance_, index == 0 ? first_machines : JobSpan(), arrivals_.data(),
                         total))
        return kInfinity;
    }
    return ObjectiveOf(instance_, problem_, sequence, [this](int job) { return Completion(job); });
  }

  Time Completion(int job) const override {
    return static_cast<Time>(arrivals_[instance_.stages() * jobs_ + job]);
  }

  std::vector<Operation> Operations() const override {
    std::vector<Operation> operations;
    for (const HybridStage<T, Setup>& stage : stages_) stage.AppendOperations(operations);
    return operations;
  }

 private:
  // Links the job's visits, from its completion back to its release.
  void PlanRoute(int job, const LeastTimes& least, std::vector<std::vector<Visit<T>>>& visits) {
    const ObjectiveTerms terms(instance_, problem_);
    const auto late_after = [&](Time tail) {
      if (!instance_.traits().due_dates) return std::numeric_limits<T>::max();
      const Time moment = instance_.due(job) * (1 + 1e-9) + 1e-6 - tail;
      // Rounding down would overstate a tardiness.
      const bool up = std::is_integral_v<T> && terms.job_cost() == JobCost::kTardiness;
      return static_cast<T>(up ? std::ceil(instance_.due(job) - tail) : moment);
    };
    auto cell = static_cast<int>(instance_.stages() * jobs_ + job);
    Time tail = 0;
    Visit<T>* first = nullptr;
    for (int stage = instance_.stages() - 1; stage >= 0; --stage) {
      if (instance_.skips(stage, job)) continue;
      const Time quickest = least.Visit(stage, job);
      first = &visits[stage][job];
      *first = {cell,
                static_cast<T>(quickest),
                static_cast<T>(tail),
                late_after(tail + quickest),
                late_after(tail),
                terms.Weight(job)};
      tail += quickest;
      cell = static_cast<int>(stage * jobs_ + job);
    }
    if (first != nullptr)
      first->late_arrival = std::numeric_limits<T>::max();  // Not counted before.
    arrivals_[cell] = static_cast<T>(instance_.release(job));
    quickest_[job] = static_cast<T>(instance_.release(job) + tail);
  }

  // Notes each job's position, and whether the set of jobs is another than last time.
  void Rank(JobSpan sequence) {
    const bool same_jobs =
        sequence.size() == sequence_.size() &&
        std::ranges::none_of(sequence, [this](int job) { return rank_[job] < 0; });
    if (!same_jobs) {
      for (const int job : sequence_) rank_[job] = -1;
      sequence_.assign(sequence.begin(), sequence.end());
      ++job_set_;
      quickest_sum_ = 0;
      for (const int job : sequence) quickest_sum_ += quickest_[job];
    }
    for (int position = 0; position < std::ssize(sequence); ++position)
      rank_[sequence[position]] = position;
  }

  const Instance& instance_;
  const Problem problem_;
  const size_t jobs_;
  std::vector<HybridStage<T, Setup>> stages_;
  std::vector<T> arrivals_;  // [stage][job], and then the completions.
  std::vector<int> rank_;
  std::vector<T> quickest_;  // The earliest completion of each job by itself.
  T quickest_sum_ = 0;
  Allowance allowance_;
  Sequence sequence_;  // The current set of jobs, in some order.
  int64_t job_set_ = 0;
  std::vector<int64_t> synced_;  // The set that each stage's queue holds.
};

class TwoWayDecoder final : public HybridDecoder {
 public:
  TwoWayDecoder(const Instance& instance, Problem problem) {
    problem.order = JobOrder::kFifo;
    fifo_ = MakeHybridDecoder(instance, problem);
    problem.order = JobOrder::kPermutation;
    permutation_ = MakeHybridDecoder(instance, problem);
  }

  double Decode(JobSpan sequence, double cutoff, JobSpan first_machines) override {
    const double by_fifo = fifo_->Decode(sequence, cutoff, first_machines);
    const double by_permutation =
        permutation_->Decode(sequence, std::min(cutoff, by_fifo), first_machines);
    better_ = by_permutation < by_fifo ? permutation_.get() : fifo_.get();
    return std::min(by_fifo, by_permutation);
  }

  Time Completion(int job) const override { return better_->Completion(job); }
  std::vector<Operation> Operations() const override { return better_->Operations(); }

 private:
  std::unique_ptr<HybridDecoder> fifo_;
  std::unique_ptr<HybridDecoder> permutation_;
  const HybridDecoder* better_ = nullptr;
};

bool SetupsFitBytes(const Instance& instance) {
  const auto fits = [](Time setup) { return setup <= UINT8_MAX && setup == std::floor(setup); };
  return std::ranges::all_of(instance.data().stages, [&fits](const StageData& stage) {
    return stage.setup.bytes() == stage.setup.size() &&
           std::ranges::all_of(stage.initial_setup, fits);
  });
}

}  // namespace

std::unique_ptr<HybridDecoder> MakeHybridDecoder(const Instance& instance, const Problem& problem) {
  if (problem.order == JobOrder::kBest) return std::make_unique<TwoWayDecoder>(instance, problem);
  if (!SetupsFitBytes(instance))
    return std::make_unique<OneWayDecoder<double, double>>(instance, problem);
  if (instance.integral() && instance.horizon() * instance.jobs() < 0x1p62) {
    return std::make_unique<OneWayDecoder<int64_t, uint8_t>>(instance, problem);
  }
  return std::make_unique<OneWayDecoder<double, uint8_t>>(instance, problem);
}

}  // namespace flowgrid

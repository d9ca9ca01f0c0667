#include "worker/solvers/evaluation/lane_evaluator.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "worker/solvers/evaluation/lane_buffer.h"
#include "worker/solvers/evaluation/lane_kernel.h"
#include "worker/solvers/evaluation/setup_rows.h"

namespace flowgrid {
namespace {

LaneType SafeLaneType(const Instance& instance) {
  return instance.integral() && instance.horizon() < UINT32_MAX ? LaneType::kUint32
                                                                : LaneType::kDouble;
}

bool TablesFitWords(const Instance& instance) {
  if (!instance.integral()) return false;
  for (int job = 0; job < instance.jobs(); ++job) {
    Time total = instance.max_setup();
    for (int stage = 0; stage < instance.stages(); ++stage) {
      total += instance.processing_time(stage, job);
      if (std::max(total, instance.first_ready(stage, job)) >= kLaneSaturation) return false;
    }
  }
  return true;
}

LaneKernel KernelFor([[maybe_unused]] SimdLevel level, LaneType type, bool byte_setups,
                     int stages) {
#ifdef __x86_64__
  if (level == SimdLevel::kAvx512) return Avx512LaneKernel(type, byte_setups, stages);
  if (level == SimdLevel::kAvx2) return Avx2LaneKernel(type, byte_setups, stages);
#endif
  return BaselineLaneKernel(type, byte_setups, stages);
}

// How many jobs, up to `most`, two sequences share from their fronts or from their backs.
template <bool kFront>
int SharedJobs(JobSpan a, JobSpan b, int most) {
  const auto same = [&](int offset, int count) {
    const auto at = [&](JobSpan jobs) {
      return jobs.data() + (kFront ? offset : jobs.size() - offset - count);
    };
    return std::memcmp(at(a), at(b), count * sizeof(int)) == 0;
  };
  constexpr int kChunk = 8;
  int shared = 0;
  while (shared + kChunk <= most && same(shared, kChunk)) shared += kChunk;
  while (shared < most && same(shared, 1)) ++shared;
  return shared;
}

LaneJobs Plain(JobSpan jobs) { return {jobs.data(), static_cast<int>(jobs.size())}; }

class LaneEvaluator final : public Evaluator {
 public:
  LaneEvaluator(const Instance& instance, SimdLevel level)
      : Evaluator(instance), instance_(instance), level_(level) {
    Build(TablesFitWords(instance) ? LaneType::kUint16 : SafeLaneType(instance));
  }

  double Value(JobSpan sequence) override {
    if (sequence.empty()) return 0;
    Adopt(sequence);
    const int size = static_cast<int>(sequence.size());
    // Meet in the middle of what is unknown: both ends advance at once, and both stay useful.
    const int position = std::max(1, (heads_ + size - tails_ + 1) / 2);
    Extend(sequence, position, size - position);
    const double value = kernel_.join(tables_, Plain(sequence), position);
    if (type_ != LaneType::kUint16 || value < kLaneSaturation) return value;
    Build(SafeLaneType(instance_));
    return Value(sequence);
  }

  Insertion BestInsertion(JobSpan sequence, JobSpan string, InsertionLimits limits) override {
    Adopt(sequence);
    const int size = static_cast<int>(sequence.size());
    Extend(sequence, limits.Last(sequence), size - limits.first_position);
    const double cutoff = type_ == LaneType::kDouble
                              ? limits.cutoff
                              : std::ceil(std::clamp(limits.cutoff, 0.0, largest_lane_));
    const auto [position, value] =
        kernel_.best_insertion(tables_, Plain(sequence), Plain(string), limits.first_position,
                               limits.Last(sequence), cutoff);
    if (position >= 0) return {position, value};
    if (type_ != LaneType::kUint16 || limits.cutoff <= kLaneSaturation) return {};
    Build(SafeLaneType(instance_));
    return BestInsertion(sequence, string, limits);
  }

 private:
  // Makes `sequence` the current one, and forgets the heads and tails that no longer hold.
  void Adopt(JobSpan sequence) {
    const int size = static_cast<int>(sequence.size());
    heads_ = SharedJobs<true>(sequence, sequence_, std::min(heads_, size));
    tails_ = SharedJobs<false>(sequence, sequence_, std::min(tails_, size));
    sequence_.assign(sequence.begin(), sequence.end());
  }

  void Extend(JobSpan sequence, int heads, int tails) {
    kernel_.extend(tables_, Plain(sequence), heads_, heads, tails_, tails);
    heads_ = std::max(heads_, heads);
    tails_ = std::max(tails_, tails);
  }

  void Build(LaneType type) {
    type_ = type;
    heads_ = 0;
    tails_ = 0;
    if (type == LaneType::kUint16) return BuildWith<uint16_t>();
    return type == LaneType::kUint32 ? BuildWith<uint32_t>() : BuildWith<double>();
  }

  template <typename Lane>
  void BuildWith() {
    const bool byte_setups = type_ != LaneType::kDouble && instance_.max_setup() <= UINT8_MAX;
    kernel_ = KernelFor(level_, type_, byte_setups, instance_.stages());
    largest_lane_ = std::numeric_limits<Lane>::max();
    const size_t jobs = instance_.jobs();
    const size_t width = static_cast<size_t>(kernel_.vectors) * kernel_.lanes_per_vector;
    Lane* job_rows = job_rows_.Reset<Lane>(jobs * kJobRows * width);
    for (int job = 0; job < instance_.jobs(); ++job) {
      FillJobRows(job, width, job_rows + job * width * kJobRows);
    }
    tables_ = {kernel_.vectors,
               job_rows,
               byte_setups ? BuildSetups<uint8_t>(width) : BuildSetups<Lane>(width),
               jobs,
               instance_.max_setup() > 0 ? SIZE_MAX : 0,
               head_rows_.Reset<Lane>((jobs + 1) * width),
               tail_rows_.Reset<Lane>((jobs + 1) * width)};
  }

  size_t CellOf(int stage) const {
    return stage % kernel_.vectors * kernel_.lanes_per_vector + stage / kernel_.vectors;
  }

  template <typename Lane>
  void FillJobRows(int job, size_t width, Lane* rows) const {
    const auto set = [&](JobRow row, int stage, Time value) {
      rows[row * width + CellOf(stage)] = static_cast<Lane>(value);
    };
    Time sum = 0;
    for (int stage = instance_.stages() - 1; stage >= 0; --stage) {
      set(kAfterMachine, stage, sum);
      sum += instance_.processing_time(stage, job);
      set(kFromMachine, stage, sum);
      set(kFirstReady, stage, instance_.first_ready(stage, job));
    }
    sum = 0;
    for (int stage = 0; stage < instance_.stages(); ++stage) {
      set(kBeforeMachine, stage, sum);
      sum += instance_.processing_time(stage, job);
      set(kThroughMachine, stage, sum);
    }
  }

  template <typename Cell>
  const void* BuildSetups(size_t width) {
    if (instance_.max_setup() == 0) return setups_.Reset<Cell>(2 * width);
    Cell* rows = setups_.Reset<Cell>(width + width * instance_.jobs() * instance_.jobs());
    FillSetupRows(instance_, width, rows + width, [this](int stage) { return CellOf(stage); });
    return rows;
  }

  const Instance& instance_;
  const SimdLevel level_;
  LaneType type_ = LaneType::kUint16;
  double largest_lane_ = 0;
  LaneKernel kernel_{};
  LaneTables tables_{};
  LaneBuffer job_rows_;
  LaneBuffer setups_;
  LaneBuffer head_rows_;
  LaneBuffer tail_rows_;

  Sequence sequence_;
  int heads_ = 0;  // The rows up to these are valid for `sequence_`.
  int tails_ = 0;
};

}  // namespace

std::unique_ptr<Evaluator> MakeLaneEvaluator(const Instance& instance, SimdLevel level) {
  return std::make_unique<LaneEvaluator>(instance, level);
}

}  // namespace flowgrid

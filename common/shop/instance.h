// The data of one flow shop, for all three models. Jobs, stages and machines count from 0 here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/base/packed_numbers.h"

namespace flowgrid {

// Whole-number times stay exact: see kMaxHorizon.
using Time = double;

// Every list but `processing` may be empty, which means none, zero or a speed of 1.
struct StageData {
  int machines = 1;
  std::vector<Time> processing;     // [job]
  std::vector<bool> skipped;        // [job]
  std::vector<double> speed;        // [machine][job]; divides the processing time
  PackedNumbers setup;              // [previous][next]
  std::vector<Time> initial_setup;  // [machine][job]
  std::vector<Time> available;      // [machine]
};

struct InstanceData {
  std::vector<StageData> stages;
  std::vector<Time> release;  // [job], or empty
  std::vector<Time> due;      // [job], or empty
  // [job], or empty for 1 each. Only a weighted objective reads them.
  std::vector<double> weight = {};
};

// What decides which problems an instance can pose.
struct InstanceTraits {
  int jobs = 0;
  int stages = 0;
  bool parallel_machines = false;
  bool skips = false;
  bool release_dates = false;
  bool due_dates = false;
};

// Valid and immutable, so it can be shared between threads. It has no name: see NamedInstance.
class Instance {
 public:
  // Checks shapes, ranges and limits. Lists that change nothing, such as all-zero setups, are
  // dropped, so that equal shops have equal data.
  static absl::StatusOr<Instance> Create(InstanceData data);

  const InstanceData& data() const { return data_; }
  const InstanceTraits& traits() const { return traits_; }
  int jobs() const { return traits_.jobs; }
  int stages() const { return traits_.stages; }
  int machines(int stage) const { return data_.stages[stage].machines; }

  bool skips(int stage, int job) const {
    const std::vector<bool>& skipped = data_.stages[stage].skipped;
    return !skipped.empty() && skipped[job];
  }
  // The time on a machine of speed 1.
  Time standard_time(int stage, int job) const { return data_.stages[stage].processing[job]; }
  Time processing_time(int stage, int job, int machine = 0) const {
    const std::vector<double>& speed = data_.stages[stage].speed;
    return standard_time(stage, job) / (speed.empty() ? 1 : speed[Cell(machine, job)]);
  }
  Time setup_time(int stage, int previous, int next) const {
    const PackedNumbers& setup = data_.stages[stage].setup;
    return setup.empty() ? 0 : setup[Cell(previous, next)];
  }
  Time initial_setup_time(int stage, int job, int machine = 0) const {
    return OrZero(data_.stages[stage].initial_setup, Cell(machine, job));
  }
  Time available(int stage, int machine = 0) const {
    return OrZero(data_.stages[stage].available, machine);
  }
  // When a machine can start `job` as its first, if the setup need not wait for the job.
  Time first_ready(int stage, int job, int machine = 0) const {
    return available(stage, machine) + initial_setup_time(stage, job, machine);
  }
  Time release(int job) const { return OrZero(data_.release, job); }
  // Requires traits().due_dates.
  Time due(int job) const { return data_.due[job]; }
  double weight(int job) const { return data_.weight.empty() ? 1 : data_.weight[job]; }
  bool has_weights() const { return !data_.weight.empty(); }
  // The same shop with a weight of 1 for each job.
  Instance WithoutWeights() &&;

  // The largest sequence-dependent setup; 0 if there are none.
  Time max_setup() const { return max_setup_; }
  // No schedule without needless waiting ends later than this.
  Time horizon() const { return horizon_; }
  // Whether every start and end of an operation is a whole number.
  bool integral() const { return integral_; }
  size_t memory_bytes() const;

 private:
  explicit Instance(InstanceData data);

  size_t Cell(int row, int job) const { return static_cast<size_t>(row) * jobs() + job; }
  static Time OrZero(const std::vector<Time>& times, size_t index) {
    return times.empty() ? 0 : times[index];
  }

  InstanceData data_;
  InstanceTraits traits_;
  Time max_setup_ = 0;
  Time horizon_ = 0;
  bool integral_ = true;
};

// What a user calls the jobs and the stages, in UTF-8. A list is empty, or has an entry for each.
// An entry may be empty. Names are no part of an instance's digest.
struct ShopNames {
  // The name, or else the number, counted from 1.
  std::string Job(int job) const;
  std::string Stage(int stage) const;

  std::vector<std::string> jobs = {};
  std::vector<std::string> stages = {};

  friend bool operator==(const ShopNames&, const ShopNames&) = default;
};

struct NamedInstance {
  std::string name;
  Instance instance;
  ShopNames names = {};
};

// For readers and generators, which must refuse an oversized shop before they allocate it.
absl::Status CheckShopSize(int64_t jobs, int64_t stages, bool with_setups);

// What is wrong with a value as a time, such as "is negative"; null if nothing is.
const char* TimeFault(double value);
const char* SpeedFault(double value);

}  // namespace flowgrid

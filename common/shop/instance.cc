#include "common/shop/instance.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

template <typename T>
absl::Status CheckList(absl::string_view field, std::span<const T> values, size_t size,
                       const char* (*fault)(double) = TimeFault) {
  if (!values.empty() && values.size() != size) {
    return BadInput("\"", field, "\" has ", values.size(), " values instead of ", size);
  }
  if constexpr (std::is_floating_point_v<T>) {
    for (const double value : values) {
      if (const char* cause = fault(value)) {
        return BadInput("the value ", FormatNumber(value), " in \"", field, "\" ", cause);
      }
    }
  }
  return absl::OkStatus();
}

absl::Status CheckStage(const StageData& stage, size_t jobs) {
  if (stage.machines < 1 || stage.machines > kMaxMachinesPerStage) {
    return BadInput("\"machines\" must be from 1 to ", kMaxMachinesPerStage);
  }
  if (stage.processing.empty()) return BadInput("\"processing\" is empty");
  if (!stage.skipped.empty() && stage.skipped.size() != jobs) {
    return BadInput("\"skipped\" needs a flag for each of the ", jobs, " jobs");
  }
  const size_t machines = stage.machines;
  RETURN_IF_ERROR(CheckList<Time>("processing", stage.processing, jobs));
  RETURN_IF_ERROR(CheckList<double>("speed", stage.speed, machines * jobs, SpeedFault));
  RETURN_IF_ERROR(CheckList<Time>("initial_setup", stage.initial_setup, machines * jobs));
  RETURN_IF_ERROR(CheckList<Time>("available", stage.available, machines));
  return stage.setup.Visit([jobs](auto setups) { return CheckList("setup", setups, jobs * jobs); });
}

template <typename T>
void DropIfAll(T neutral, std::vector<T>& values) {
  if (std::all_of(values.begin(), values.end(), [neutral](T value) { return value == neutral; })) {
    values = {};
  }
}

template <typename Values>
Time Largest(const Values& values) {
  typename Values::value_type largest = 0;
  for (const auto value : values) largest = std::max(largest, value);
  return largest;
}

template <typename Values>
bool AllWhole(const Values& values) {
  return std::is_integral_v<typename Values::value_type> ||
         std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
}

std::string NameOrNumber(const std::vector<std::string>& names, int index) {
  return names.empty() || names[index].empty() ? absl::StrCat(index + 1) : names[index];
}

}  // namespace

std::string ShopNames::Job(int job) const { return NameOrNumber(jobs, job); }
std::string ShopNames::Stage(int stage) const { return NameOrNumber(stages, stage); }

absl::StatusOr<Instance> Instance::Create(InstanceData data) {
  const size_t jobs = data.stages.empty() ? 1 : data.stages[0].processing.size();
  const bool with_setups =
      std::ranges::any_of(data.stages, [](const StageData& stage) { return !stage.setup.empty(); });
  RETURN_IF_ERROR(CheckShopSize(static_cast<int64_t>(jobs), std::ssize(data.stages), with_setups));
  RETURN_IF_ERROR(CheckList<Time>("release", data.release, jobs));
  RETURN_IF_ERROR(CheckList<Time>("due", data.due, jobs));
  RETURN_IF_ERROR(CheckList<double>("weight", data.weight, jobs));
  for (size_t stage = 0; stage < data.stages.size(); ++stage) {
    RETURN_IF_ERROR(At(absl::StrCat("stage ", stage + 1), CheckStage(data.stages[stage], jobs)));
  }
  Instance instance(std::move(data));
  if (instance.horizon() > kMaxHorizon) {
    return BadInput(
        "the times add up to more than 9e15, past which they are no longer exact; "
        "use a larger unit of time");
  }
  return instance;
}

Instance::Instance(InstanceData data) : data_(std::move(data)) {
  DropIfAll(0.0, data_.release);
  DropIfAll(1.0, data_.weight);
  traits_.jobs = static_cast<int>(data_.stages[0].processing.size());
  traits_.stages = static_cast<int>(data_.stages.size());
  traits_.release_dates = !data_.release.empty();
  traits_.due_dates = !data_.due.empty();
  horizon_ = Largest(data_.release);
  integral_ = AllWhole(data_.release);
  for (int index = 0; index < stages(); ++index) {
    StageData& stage = data_.stages[index];
    DropIfAll(false, stage.skipped);
    DropIfAll(1.0, stage.speed);
    DropIfAll(0.0, stage.initial_setup);
    DropIfAll(0.0, stage.available);
    const Time longest_setup = stage.setup.Visit([](auto setups) { return Largest(setups); });
    if (longest_setup == 0) stage.setup = {};

    traits_.parallel_machines |= stage.machines > 1;
    traits_.skips |= !stage.skipped.empty();
    max_setup_ = std::max(max_setup_, longest_setup);
    integral_ = integral_ && stage.speed.empty() && AllWhole(stage.processing) &&
                AllWhole(stage.initial_setup) && AllWhole(stage.available) &&
                stage.setup.Visit([](auto setups) { return AllWhole(setups); });
    horizon_ +=
        Largest(stage.available) + jobs() * std::max(longest_setup, Largest(stage.initial_setup));
    const int distinct_machines = stage.speed.empty() ? 1 : stage.machines;
    for (int job = 0; job < jobs(); ++job) {
      Time slowest = 0;
      for (int machine = 0; machine < distinct_machines; ++machine) {
        slowest = std::max(slowest, processing_time(index, job, machine));
      }
      horizon_ += slowest;
    }
  }
}

Instance Instance::WithoutWeights() && {
  data_.weight = {};
  return std::move(*this);
}

size_t Instance::memory_bytes() const {
  size_t bytes = sizeof(*this) +
                 sizeof(Time) * (data_.release.size() + data_.due.size() + data_.weight.size());
  for (const StageData& stage : data_.stages) {
    bytes += sizeof(stage) + stage.setup.bytes() +
             sizeof(Time) * (stage.processing.size() + stage.speed.size() +
                             stage.initial_setup.size() + stage.available.size());
  }
  return bytes;
}

absl::Status CheckShopSize(int64_t jobs, int64_t stages, bool with_setups) {
  if (jobs < 1 || stages < 1) return BadInput("a shop needs at least one job and one stage");
  if (jobs > kMaxJobs) return BadInput(jobs, " jobs are more than the limit of ", kMaxJobs);
  if (stages > kMaxStages) {
    return BadInput(stages, " stages are more than the limit of ", kMaxStages);
  }
  if (with_setups && jobs * jobs * stages > kMaxSetups) {
    return BadInput(jobs, " jobs on ", stages, " stages have ", jobs * jobs * stages,
                    " setups, more than the limit of ", kMaxSetups);
  }
  return absl::OkStatus();
}

const char* TimeFault(double value) {
  if (value < 0) return "is negative";
  return value <= kMaxTime ? nullptr : "is above the limit of 1e12";
}

const char* SpeedFault(double value) {
  return value > 0 && std::isfinite(value) ? nullptr : "must be above zero";
}

}  // namespace flowgrid

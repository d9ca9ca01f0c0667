#include "common/formats/matrix_layouts.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/base/limits.h"
#include "common/generators/taillard.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr char kTable[] = "the table of processing times";
constexpr double kMostUsualMachines = 20;

absl::Status TakeJobRows(Rows& rows, ShopSize size, InstanceData& data) {
  for (int job = 0; job < size.jobs; ++job) {
    ASSIGN_OR_RETURN(const auto times, rows.TakeTimes(size.stages, kTable, job, size.jobs));
    for (int stage = 0; stage < size.stages; ++stage) {
      data.stages[stage].processing[job] = times[stage];
    }
  }
  return absl::OkStatus();
}

absl::Status TakeMachineRows(Rows& rows, ShopSize size, InstanceData& data) {
  for (int stage = 0; stage < size.stages; ++stage) {
    ASSIGN_OR_RETURN(const auto times, rows.TakeTimes(size.jobs, kTable, stage, size.stages));
    data.stages[stage].processing.assign(times.begin(), times.end());
  }
  return absl::OkStatus();
}

void SkipCaption(Rows& rows) {
  if (!rows.done() && !ParseNumber(rows.Words()[0])) rows.Advance();
}

absl::StatusOr<ShopSize> TakePlainSize(Rows& rows) {
  if (rows.Numbers().size() == 2) return rows.TakeSize();
  const Rows start = rows;
  ASSIGN_OR_RETURN(int64_t jobs, rows.TakeCount("jobs"));
  ASSIGN_OR_RETURN(int64_t stages, rows.TakeCount("stages"));
  if (rows.turned()) std::swap(jobs, stages);
  if (const absl::Status size = CheckShopSize(jobs, stages, false); !size.ok()) {
    return start.Error(size.message());
  }
  return ShopSize{static_cast<int>(jobs), static_cast<int>(stages)};
}

bool AreMachineCounts(std::span<const double> row, double most) {
  return !row.empty() && std::ranges::all_of(row, [most](double count) {
    return count >= 1 && count <= most && count == std::floor(count);
  });
}

// Whether the first row is so much smaller than the others that it is hardly a job like them.
bool FirstRowStandsOut(Rows rows) {
  const std::vector<double> first = rows.Numbers();
  if (first.size() < 3 || !AreMachineCounts(first, 10)) return false;
  double sum = 0;
  double count = 0;
  for (rows.Advance(); !rows.done(); rows.Advance()) {
    for (const double time : rows.Numbers()) sum += time;
    count += static_cast<double>(first.size());
  }
  // The chance of such a row, if all times were uniform with the mean of the others.
  const double share = std::ranges::max(first) * count / (2 * sum);
  return count >= 20 && std::pow(share, first.size()) < 1e-4;
}

// Whether the row reaches beyond all the times, and is on average several times as large.
bool DwarfsTimes(std::span<const double> row, std::span<const double> times, double factor) {
  if (row.empty() || times.empty()) return false;
  const auto mean = [](std::span<const double> values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
  };
  return std::ranges::max(row) > std::ranges::max(times) && mean(row) > factor * mean(times);
}

// For a plain file with one row more than its jobs. Only in a square one can either row be a job.
std::optional<Layout> DetectDueDates(Rows rows, ShopSize size) {
  const std::vector<double> first = rows.Numbers();
  std::vector<double> between;
  rows.Advance();
  for (int row = 1; row < size.jobs; ++row, rows.Advance()) {
    for (const double time : rows.Numbers()) between.push_back(time);
  }
  const std::vector<double> last = rows.Numbers();
  const bool square = size.jobs == size.stages;
  const bool first_fits =
      std::ssize(first) == size.jobs && (!square || DwarfsTimes(first, between, 2));
  // A file that is cut after the first row of its setups ends in such a row too.
  const bool last_fits =
      std::ssize(last) == size.jobs && last[0] > 0 && DwarfsTimes(last, between, square ? 2 : 1.5);
  if (first_fits == last_fits) return std::nullopt;
  return first_fits ? Layout::kPlainDue : Layout::kPlainDueLast;
}

absl::Status TakeMachineCounts(Rows& rows, ShopSize size, InstanceData& data) {
  ASSIGN_OR_RETURN(const auto counts, rows.Read(size.stages, "the machine counts", 0, 1));
  if (!AreMachineCounts(counts, kMaxMachinesPerStage)) {
    return rows.Error("machine counts must be whole numbers from 1 to ", kMaxMachinesPerStage);
  }
  for (int stage = 0; stage < size.stages; ++stage) {
    data.stages[stage].machines = static_cast<int>(counts[stage]);
  }
  rows.Advance();
  return absl::OkStatus();
}

absl::Status TakeDueDates(Rows& rows, ShopSize size, InstanceData& data) {
  ASSIGN_OR_RETURN(const auto dates, rows.TakeTimes(size.jobs, "the due dates", 0, 1));
  data.due.assign(dates.begin(), dates.end());
  return absl::OkStatus();
}

absl::Status TakeMatrix(Rows& rows, ShopSize size, Layout layout, InstanceData& data) {
  return layout == Layout::kJobRows ? TakeJobRows(rows, size, data)
                                    : TakeMachineRows(rows, size, data);
}

bool IsBlockLabel(const Rows& rows) {
  return absl::EndsWith(rows.text(), ":") && rows.Words().size() == 1;
}

}  // namespace

absl::StatusOr<std::vector<NamedInstance>> ReadTaillard(Rows rows) {
  std::vector<NamedInstance> instances;
  do {
    SkipCaption(rows);
    ASSIGN_OR_RETURN(const ShopSize size, rows.TakeSize(/*extra=*/3));
    SkipCaption(rows);
    InstanceData data = EmptyShop(size);
    RETURN_IF_ERROR(TakeMachineRows(rows, size, data));
    ASSIGN_OR_RETURN(Instance instance, rows.Finish(std::move(data)));
    const std::optional<int> number = RecogniseTaillard(instance);
    instances.push_back({number ? TaillardName(*number) : "", std::move(instance)});
    if (std::ssize(instances) > kMaxInstancesPerGrid) {
      return rows.Error("the file holds more than ", kMaxInstancesPerGrid, " instances");
    }
  } while (!rows.done());
  return instances;
}

// The two layouts differ by one row, so a file that has lost or gained a row could pass for the
// other. The content of the first row has to agree with the count of rows.
absl::StatusOr<Layout> DetectPlainLayout(Rows rows) {
  ASSIGN_OR_RETURN(const ShopSize size, TakePlainSize(rows));
  const int64_t count = rows.CountRemaining(size.jobs + 2);
  if (count == size.jobs && FirstRowStandsOut(rows)) {
    return rows.Error("this row looks like machine counts, but then the file ends after ",
                      size.jobs - 1, " of ", size.jobs,
                      " jobs; if it is a job, give the layout as plain");
  }
  if (count != size.jobs + 1) return Layout::kPlain;

  Rows last = rows;
  for (int row = 0; row < size.jobs; ++row) last.Advance();
  const std::vector<double> last_row = last.Numbers();
  const std::optional<Layout> dated = DetectDueDates(rows, size);
  if (dated && size.jobs != size.stages) return *dated;
  if (std::ssize(last_row) != size.stages) {
    if (std::ssize(last_row) != size.jobs || last_row[0] == 0) return Layout::kPlain;
    return last.Error(
        "this row could hold due dates, or start setups that are cut short; if it holds due dates, "
        "give the layout as plain-due-last");
  }
  const bool starts_setups = size.jobs == size.stages && last_row[0] == 0;
  if (starts_setups && size.jobs == 1) return Layout::kPlain;
  if (!starts_setups && AreMachineCounts(rows.Numbers(), kMostUsualMachines)) {
    return Layout::kPlainHybrid;
  }
  if (dated) return *dated;
  return last.Error(
      "there is one row more than the ", Count(size.jobs, "job"),
      ", but no whole setup matrix; if the first row holds machine counts, give the "
      "layout as plain-hybrid",
      size.jobs == size.stages
          ? "; for due dates in the first or the last row, as plain-due or plain-due-last"
          : "");
}

absl::StatusOr<Instance> ReadPlain(Rows rows, Layout layout) {
  ASSIGN_OR_RETURN(const ShopSize size, TakePlainSize(rows));
  InstanceData data = EmptyShop(size);
  if (layout == Layout::kPlainHybrid) RETURN_IF_ERROR(TakeMachineCounts(rows, size, data));
  if (layout == Layout::kPlainDue) RETURN_IF_ERROR(TakeDueDates(rows, size, data));
  RETURN_IF_ERROR(TakeJobRows(rows, size, data));
  if (layout == Layout::kPlainDueLast) RETURN_IF_ERROR(TakeDueDates(rows, size, data));
  const bool with_setups = layout == Layout::kPlain && !rows.done();
  for (int stage = 0; with_setups && stage < size.stages; ++stage) {
    RETURN_IF_ERROR(rows.TakeSetups(stage, size, &data.stages[stage].setup));
  }
  RETURN_IF_ERROR(rows.ExpectEnd(with_setups ? "the last setup matrix" : kTable));
  return rows.Finish(std::move(data));
}

std::optional<int> JobLikeDueDates(const Instance& instance) {
  if (instance.jobs() != instance.stages() || instance.jobs() < 3) return std::nullopt;
  for (const int suspect : {0, instance.jobs() - 1}) {
    std::vector<double> own;
    std::vector<double> others;
    for (const StageData& stage : instance.data().stages) {
      for (int job = 0; job < instance.jobs(); ++job) {
        (job == suspect ? own : others).push_back(stage.processing[job]);
      }
    }
    if (DwarfsTimes(own, others, 3)) return suspect;
  }
  return std::nullopt;
}

bool StartsWithMachineCounts(Rows rows, ShopSize size) {
  const std::vector<double> counts = rows.Numbers();
  if (std::ssize(counts) != size.stages || !AreMachineCounts(counts, kMostUsualMachines))
    return false;
  rows.Advance();
  const int64_t length = std::ssize(rows.Numbers());
  const int64_t count = rows.CountRemaining(std::max(size.jobs, size.stages) + 1);
  if (length != size.stages) return length == size.jobs && count == size.stages;
  // Among rows of its own length, it could be a job too many, or a header 1 2 3.
  const bool numbers_stages =
      counts.size() > 1 && counts.back() == size.stages &&
      std::ranges::adjacent_find(counts, std::greater_equal()) == counts.end();
  return count == size.jobs && !numbers_stages && DwarfsTimes(rows.Numbers(), counts, 3);
}

absl::StatusOr<Instance> ReadMatrix(Rows rows, Layout layout) {
  ASSIGN_OR_RETURN(const ShopSize size, rows.TakeSize());
  InstanceData data = EmptyShop(size);
  const int expected = layout == Layout::kJobRows ? size.jobs : size.stages;
  if (rows.CountRemaining(expected + 1) > expected && StartsWithMachineCounts(rows, size)) {
    RETURN_IF_ERROR(TakeMachineCounts(rows, size, data));
  }
  RETURN_IF_ERROR(TakeMatrix(rows, size, layout, data));
  RETURN_IF_ERROR(rows.ExpectEnd(kTable));
  return rows.Finish(std::move(data));
}

bool StartsDataBlock(Rows rows) {
  if (!IsBlockLabel(rows)) return false;
  rows.Advance();
  return rows.Numbers().size() == 2 && rows.TakeSize().ok();
}

absl::StatusOr<std::vector<NamedInstance>> ReadDataBlocks(Rows rows, Layout layout) {
  const auto kind_of = [](absl::string_view label) {
    return label.substr(0, label.find_first_of("0123456789:"));
  };
  const absl::string_view kind = kind_of(rows.text());
  std::vector<NamedInstance> instances;
  while (!rows.done()) {
    std::string name = Printable(absl::StripSuffix(rows.text(), ":"));
    rows.Advance();
    ASSIGN_OR_RETURN(const ShopSize size, rows.TakeSize());
    InstanceData data = EmptyShop(size);
    RETURN_IF_ERROR(TakeMatrix(rows, size, layout, data));
    if (!IsBlockLabel(rows)) RETURN_IF_ERROR(rows.ExpectEnd(kTable));
    ASSIGN_OR_RETURN(Instance instance, rows.Finish(std::move(data)));
    instances.push_back({std::move(name), std::move(instance)});
    if (std::ssize(instances) > kMaxInstancesPerGrid) {
      return rows.Error("the file holds more than ", kMaxInstancesPerGrid, " instances");
    }
    while (!rows.done() && !(IsBlockLabel(rows) && kind_of(rows.text()) == kind)) rows.Advance();
  }
  return instances;
}

}  // namespace flowgrid

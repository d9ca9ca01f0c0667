// The figures that an RPD table can show.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/text/table.h"
#include "flowgrid/v1/experiments.pb.h"

namespace flowgrid {

struct Metric {
  enum class Better { kLower, kHigher, kNeither };

  // None without a done run, or where it is not defined.
  std::optional<double> Of(const v1::RpdTable::Cell& cell) const;
  bool is_objective_value() const { return decimals < 0; }

  const char* name;
  const char* heading;  // Beside other metrics.
  const char* title;
  const char* absolute_title;  // Null if it is not a deviation.
  int decimals;                // -1 for as many as the values need.
  Better better;
  double (*value)(const v1::RpdTable::Cell&);  // NaN if there is none.
};

std::span<const Metric> AllMetrics();
// The first of those: the ones that CSV and JSON have without being asked.
std::span<const Metric> StandardMetrics();
std::vector<std::string> MetricNames();

// "arpd", or "arpd+cpu_ms" for several that stand side by side in one table.
absl::StatusOr<std::vector<const Metric*>> ParseMetrics(const std::string& text);
absl::Status CheckMetrics(const std::vector<std::string>& metrics);
// Those that `texts`, which have passed CheckMetrics, name beyond the standard ones.
std::vector<const Metric*> FurtherMetrics(const std::vector<std::string>& texts);

bool IsTardiness(const v1::RpdTable::Section& section);

// The group's level of each key, as a number where it is one.
void AppendKeys(const v1::RpdTable& table, const v1::RpdTable::Group& group,
                std::vector<Cell>& row);

}  // namespace flowgrid

// Deviations and other figures by variant and group.
//
// Seeds are averaged first, so every instance weighs the same. Different problems never share a
// figure: each has a section of its own, or a row of its own if the table is by lambda.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "coordinator/analysis/experiment_results.h"

namespace flowgrid {

// proto/flowgrid/v1/experiments.proto defines each figure.
struct RpdFigures {
  double mean = 0;
  double best = 0;
  double worst = 0;
  std::optional<double> sd;
  double success_rate = 0;
  int bests = 0;
  double cpu_ms = 0;
  std::optional<double> gap;
  std::optional<double> se;
  std::optional<double> arpt;
  double value = 0;
  double best_value = 0;
  int records = 0;
  double rdi = 0;
};

struct RpdCell {
  std::optional<RpdFigures> figures;  // None without a done run.
  int instances = 0;                  // With a done run.
  int missing_instances = 0;
  RunCounts runs;
};

struct RpdGroup {
  std::vector<std::string> keys;
  std::optional<double> lambda;
  bool absolute = false;
  int instances = 0;
  std::vector<RpdCell> cells;  // One per column.
  std::optional<double> reference = {};
};

struct RpdSection {
  Problem problem;
  int instances = 0;
  int referenced_instances = 0;
  std::vector<std::string> variants;  // Their labels, without the parameters that make the rows.
  std::vector<RpdGroup> groups;
  std::optional<RpdGroup> overall;  // None if the rows are different problems.
  int zero_instances = 0;
  bool prefers_rdi = false;
  std::vector<std::string> records;
};

// `by` names the keys that make a group. See Key::Find.
absl::StatusOr<std::vector<RpdSection>> BuildRpdTable(const ExperimentResults& results,
                                                      const std::vector<std::string>& by);

}  // namespace flowgrid

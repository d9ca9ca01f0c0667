// A sheet with a row or a column for each job.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/read_options.h"
#include "common/formats/tables/vocabulary.h"
#include "common/shop/instance.h"
#include "common/text/sheets.h"

namespace flowgrid {

// Something by which a table of changeovers may know the jobs, such as their product family.
struct JobKey {
  std::string what;                 // For messages.
  std::vector<std::string> labels;  // [job]
};

// An instance that may still gain machines and changeovers.
struct ShopDraft {
  InstanceData data;
  ShopNames names = {};
  std::vector<JobKey> keys = {};
  const UnitWords* unit = nullptr;  // Of the times, if it is known.
  bool jobs_are_columns = false;
  Reading reading = {};
};

absl::StatusOr<ShopDraft> ReadJobTable(const Sheet& sheet, const ReadOptions& options);

// The cell as a time, multiplied by `factor`. The error of a date or an ambiguous number has
// advice.
absl::StatusOr<double> ReadTime(const Sheet& sheet, int row, int column, double factor = 1);

}  // namespace flowgrid

// Which sheets of a workbook hold the jobs, and which the changeovers.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/read_options.h"
#include "common/formats/tables/changeovers.h"
#include "common/text/sheets.h"

namespace flowgrid {

struct ChosenSheets {
  Sheet jobs;
  std::vector<ChangeoverSheet> changeovers = {};
  std::vector<std::string> left_out = {};
};

// `wanted` is the name or the position of the sheet of jobs, or empty.
absl::StatusOr<ChosenSheets> ChooseSheets(std::vector<Sheet> sheets, const std::string& wanted);

// The sheets that `options.setup_tables` stands for.
absl::StatusOr<std::vector<ChangeoverSheet>> LoadSetupTables(const ReadOptions& options);

// Splits "STAGE=FILE", unless a file has that whole name. The stage may be empty.
std::pair<std::string, std::string> SplitStageOfSetupTable(const std::string& text);

}  // namespace flowgrid

// Changeovers as a sheet has them: a matrix, or a list with the columns "from" and "to".
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/tables/vocabulary.h"
#include "common/text/sheets.h"

namespace flowgrid {

struct ChangeoverTable {
  const Sheet* sheet = nullptr;  // It must outlive the table.
  std::string title = {};        // It may name a stage.
  std::string caption = {};      // The text around it, which may too.
  // The labels before and after a change. In a matrix without any, they are 1, 2, 3 and so on.
  std::vector<std::string> previous = {};
  std::vector<std::string> next = {};
  bool labelled = true;
  // The row and the column in the sheet, for positions in `previous` and `next`.
  std::function<std::optional<std::pair<int, int>>(int, int)> cell = {};
  const UnitWords* unit = nullptr;
  const char* direction = "from row to column";
};

// A list may give a table for each stage. `name` is that of the sheet or the file.
absl::StatusOr<std::vector<ChangeoverTable>> ReadChangeoverTables(const Sheet& sheet,
                                                                  const std::string& name);

// By its content alone: the same labels on both sides, or a square with zeros on the diagonal.
bool LooksLikeChangeovers(const Sheet& sheet);

}  // namespace flowgrid

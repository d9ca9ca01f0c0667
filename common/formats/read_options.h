// What a user may say about an instance file, where its content does not tell.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "common/formats/layout.h"

namespace flowgrid {

// What a row or a column of a table holds.
enum class LineRole {
  kName,
  kJob,
  kStage,
  kDue,
  kRelease,
  kWeight,
  kFamily,
  kQuantity,
  kMachines,
  kIgnore,
};

const std::string& LineRoleName(LineRole role);

struct LineChoice {
  std::string line;  // Its label, its number, or a column's letter.
  LineRole role = LineRole::kIgnore;
};

struct ReadOptions {
  // Sets an option from its text, as a flag or a grid gives it. `key` is like "setup_table". Those
  // of `setup_table`, `column` and `row` add to the earlier ones.
  absl::Status Set(absl::string_view key, absl::string_view value);

  std::optional<Layout> layout = {};
  // The jobs of a table are its columns. In another file, jobs and stages change places.
  bool transpose = false;
  std::vector<int> machines = {};  // For each stage, or one number for all.
  // Each is FILE, FILE#SHEET or STAGE=FILE. They replace a workbook's own; "none" only drops those.
  std::vector<std::string> setup_tables = {};

  // These are for tables alone.
  std::string sheet = {};
  std::vector<LineChoice> columns = {};
  std::vector<LineChoice> rows = {};
  std::optional<bool> read_hidden = {};
  std::optional<char> decimal_mark = {};
};

// How a file was understood, for the user to check. Each entry is one line.
struct Reading {
  std::vector<std::string> notes = {};
  std::vector<std::string> warnings = {};
};

}  // namespace flowgrid

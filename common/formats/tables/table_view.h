// The part of a sheet that is a table, seen so that each job is a record and each of its
// properties a field, whichever way the sheet has them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/read_options.h"
#include "common/text/sheets.h"

namespace flowgrid {

// A number, or something in a number's place, such as a date or an error.
bool HoldsValue(const SheetCell& cell);
// Blank, or a sign for nothing, such as "-" or "NA".
bool HoldsNothing(const SheetCell& cell);
inline bool HoldsText(const SheetCell& cell) { return !HoldsValue(cell) && !HoldsNothing(cell); }

// A row or a column of the sheet.
struct TableLine {
  int index = 0;
  bool is_row = false;
  std::optional<LineRole> chosen = {};  // By the user.
};

struct TableView {
  const SheetCell& at(const TableLine& record, const TableLine& field) const;
  std::string Place(const TableLine& record, const TableLine& field) const;
  absl::StatusOr<double> Number(const TableLine& record, const TableLine& field) const;
  void Turn() { std::swap(records, fields); }

  // As the user counts rows or columns.
  int NumberOf(const TableLine& line) const;
  // "row 3" or "column C".
  std::string NameOf(const TableLine& line) const;
  // The name with the label, if any: `column C "Due"`.
  std::string NameOf(const TableLine& line, const std::string& label) const;
  // Like `--column C=ignore`.
  std::string FlagFor(const TableLine& line, LineRole role) const;
  // The error for a line that may be one of several things.
  absl::Status Doubt(const TableLine& line, const std::string& label, const std::string& cause,
                     const std::vector<LineRole>& roles) const;

  const Sheet* sheet = nullptr;  // It must outlive the view.
  std::vector<TableLine> records = {};
  std::vector<TableLine> fields = {};
  // The rows above the table, from the top.
  std::vector<TableLine> titles = {};
  // Those, and the footnotes below it.
  std::vector<TableLine> captions = {};
  std::vector<std::string> left_out = {};
};

// The rows become the records. Titles are set apart, and so is what the options say to ignore.
absl::StatusOr<TableView> FindTable(const Sheet& sheet, const ReadOptions& options);

// Whether the numbers are 0, 1, 2 and so on, or 1, 2, 3.
bool CountsUp(const std::vector<double>& numbers);

}  // namespace flowgrid

// A CSV, TSV or xlsx file as sheets of cells, whatever program and locale saved it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace flowgrid {

struct SheetCell {
  enum class Kind {
    kBlank,
    kMissing,  // The line of a text file ends before this column.
    kText,
    kNumber,
    kAmbiguous,     // Like 1,250, where nothing in the sheet shows the decimal mark.
    kDate,          // A calendar date, or a time on the clock.
    kError,         // Like #DIV/0!.
    kUncalculated,  // A formula whose value was not saved.
  };

  bool empty() const { return kind == Kind::kBlank || kind == Kind::kMissing; }

  Kind kind = Kind::kBlank;
  bool merged = false;  // It is covered by a merged cell that starts elsewhere.
  double number = 0;
  std::string text = {};  // Trimmed UTF-8 on one line. A number has its text too.
};

// A row or a column.
struct SheetLine {
  int number = 0;  // From 1, as the user sees it. In a text file, a row has its line's number.
  bool hidden = false;
};

// Rows and columns with nothing in them are left out, so the indices here are not their numbers.
struct Sheet {
  int height() const { return static_cast<int>(rows.size()); }
  int width() const { return static_cast<int>(columns.size()); }
  const SheetCell& at(int row, int column) const { return cells[row * columns.size() + column]; }

  // `plan.csv`, or `plan.xlsx, sheet "orders"`.
  std::string Place() const;
  // `plan.csv:3: column B`, or `plan.xlsx, sheet "orders", cell B3`.
  std::string Place(int row, int column) const;
  // For a cell that is no number, the error has the place, the cause and the way out.
  absl::StatusOr<double> Number(int row, int column) const;

  std::string file;
  std::string name = {};  // Empty for a text file.
  bool hidden = false;
  bool legacy_encoding = false;  // It was not Unicode, and was read as Windows-1252.
  char delimiter = 0;            // Of a text file. A space stands for any run of white space.
  std::vector<SheetLine> rows = {};
  std::vector<SheetLine> columns = {};
  std::vector<SheetCell> cells = {};  // [row][column]
};

// "A" for 1, and "AA" for 27.
std::string ColumnLetters(int number);

// Whether the bytes are those of a spreadsheet program's own file, of any kind, rather than text.
bool IsWorkbook(absl::string_view bytes);

// A text file gives one sheet. `max_bytes` limits the unpacked size. `decimal_mark` is '.' or ',';
// without it, each sheet's own numbers have to show it.
absl::StatusOr<std::vector<Sheet>> ParseSheets(std::string bytes, absl::string_view file,
                                               size_t max_bytes,
                                               std::optional<char> decimal_mark = {});
absl::StatusOr<std::vector<Sheet>> ReadSheets(const std::string& path, size_t max_bytes,
                                              std::optional<char> decimal_mark = {});

}  // namespace flowgrid

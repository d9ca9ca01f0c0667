// Collects scattered cells into a Sheet, within the limits.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "absl/status/status.h"
#include "common/base/limits.h"
#include "common/text/sheets.h"

namespace flowgrid {

// What the sheets of one file may still hold.
struct SheetAllowance {
  int64_t cells = kMaxTableCells;
  int64_t text_bytes = kMaxTableTextBytes;
};

// Rows and columns count from 1. The allowance must outlive the builder.
class SheetBuilder {
 public:
  struct Range {
    int top, left, bottom, right;
  };

  explicit SheetBuilder(SheetAllowance* allowance) : allowance_(allowance) {}

  // Tidies the text. A cell that has none is passed over.
  absl::Status Add(int row, int column, SheetCell cell);
  // The cells of the row after this column are missing rather than blank.
  void EndRow(int row, int column);
  // Call it before the cells of the row are added.
  void HideRow(int row) { hidden_row_ = row; }
  absl::Status HideColumns(int first, int last);
  absl::Status Merge(Range range);

  // Fills the rows, columns and cells of `sheet`.
  absl::Status Finish(Sheet& sheet) &&;

 private:
  struct Entry {
    int row, column;
    SheetCell cell;
  };

  absl::Status Spend(int64_t cells);
  absl::Status MarkMerged(Sheet& sheet);

  SheetAllowance* allowance_;
  std::vector<Entry> entries_;
  std::map<int, int> row_ends_;
  int hidden_row_ = 0;
  std::set<int> hidden_rows_;
  std::set<int> hidden_columns_;
  std::vector<Range> merged_;
};

}  // namespace flowgrid

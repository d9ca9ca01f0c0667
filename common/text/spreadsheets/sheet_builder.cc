#include "common/text/spreadsheets/sheet_builder.h"

#include <algorithm>
#include <utility>

#include "common/base/status.h"
#include "common/text/text_file.h"

namespace flowgrid {
namespace {

std::vector<SheetLine> LinesNumbered(const std::set<int>& numbers, const std::set<int>& hidden) {
  std::vector<SheetLine> lines;
  for (const int number : numbers) lines.push_back({number, hidden.contains(number)});
  return lines;
}

// The index of the first line with this number or a higher one.
size_t IndexFrom(const std::vector<SheetLine>& lines, int number) {
  return std::ranges::lower_bound(lines, number, {}, &SheetLine::number) - lines.begin();
}

}  // namespace

absl::Status SheetBuilder::Spend(int64_t cells) {
  allowance_->cells -= cells;
  if (allowance_->cells >= 0) return absl::OkStatus();
  return BadInput("the file has more than the limit of ", kMaxTableCells,
                  " cells; remove what is no part of the table");
}

absl::Status SheetBuilder::Add(int row, int column, SheetCell cell) {
  allowance_->text_bytes -= std::ssize(cell.text);
  if (allowance_->text_bytes < 0) {
    return BadInput("the cells hold more than the limit of ", kMaxTableTextBytes >> 20,
                    " MiB of text");
  }
  cell.text = OnOneLine(cell.text);
  if (cell.text.empty()) return absl::OkStatus();
  if (row == hidden_row_) hidden_rows_.insert(row);
  entries_.push_back({row, column, std::move(cell)});
  return Spend(1);
}

void SheetBuilder::EndRow(int row, int column) {
  if (!entries_.empty() && entries_.back().row == row) row_ends_[row] = column;
}

absl::Status SheetBuilder::HideColumns(int first, int last) {
  RETURN_IF_ERROR(Spend(std::max(0, last - first)));
  for (int column = first; column <= last; ++column) hidden_columns_.insert(column);
  return absl::OkStatus();
}

absl::Status SheetBuilder::Merge(Range range) {
  merged_.push_back(range);
  return Spend(1);
}

absl::Status SheetBuilder::MarkMerged(Sheet& sheet) {
  for (const Range& range : merged_) {
    const size_t left = IndexFrom(sheet.columns, range.left);
    const size_t right = IndexFrom(sheet.columns, range.right + 1);
    const size_t bottom = IndexFrom(sheet.rows, range.bottom + 1);
    for (size_t row = IndexFrom(sheet.rows, range.top); row < bottom && left < right; ++row) {
      RETURN_IF_ERROR(Spend(static_cast<int64_t>(right - left)));
      for (size_t column = left; column < right; ++column) {
        if (sheet.rows[row].number == range.top && sheet.columns[column].number == range.left) {
          continue;
        }
        sheet.cells[row * sheet.columns.size() + column] = {.merged = true};
      }
    }
  }
  return absl::OkStatus();
}

absl::Status SheetBuilder::Finish(Sheet& sheet) && {
  std::set<int> rows;
  std::set<int> columns;
  for (const Entry& entry : entries_) {
    rows.insert(entry.row);
    columns.insert(entry.column);
  }
  RETURN_IF_ERROR(Spend(std::ssize(rows) * std::ssize(columns) - std::ssize(entries_)));
  sheet.rows = LinesNumbered(rows, hidden_rows_);
  sheet.columns = LinesNumbered(columns, hidden_columns_);
  sheet.cells.resize(rows.size() * columns.size());
  for (Entry& entry : entries_) {
    sheet.cells[IndexFrom(sheet.rows, entry.row) * columns.size() +
                IndexFrom(sheet.columns, entry.column)] = std::move(entry.cell);
  }
  for (const auto& [number, end] : row_ends_) {
    const size_t first = IndexFrom(sheet.rows, number) * columns.size();
    for (size_t column = IndexFrom(sheet.columns, end + 1); column < columns.size(); ++column) {
      sheet.cells[first + column].kind = SheetCell::Kind::kMissing;
    }
  }
  return MarkMerged(sheet);
}

}  // namespace flowgrid

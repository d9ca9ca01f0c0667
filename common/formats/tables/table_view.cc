#include "common/formats/tables/table_view.h"

#include <algorithm>
#include <utility>

#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// A label is looked for this far from the edge of the sheet.
constexpr int kLabelDepth = 30;

const std::vector<SheetLine>& LinesOf(const Sheet& sheet, bool rows) {
  return rows ? sheet.rows : sheet.columns;
}

const SheetCell& CellAlong(const Sheet& sheet, const TableLine& line, int position) {
  return line.is_row ? sheet.at(line.index, position) : sheet.at(position, line.index);
}

// The lines that have this label nearest to the edge, or else the one with this number or letter.
std::vector<int> LinesCalled(const Sheet& sheet, bool rows, const std::string& name) {
  const std::vector<SheetLine>& lines = LinesOf(sheet, rows);
  const std::string wanted = Folded(name);
  const int depth = std::min(kLabelDepth, rows ? sheet.width() : sheet.height());
  std::vector<int> found;
  for (int position = 0; found.empty() && position < depth; ++position) {
    for (int index = 0; index < std::ssize(lines); ++index) {
      const TableLine line{index, rows};
      const SheetCell& cell = CellAlong(sheet, line, position);
      // In the first column, a single letter below the top is the name of a job.
      const bool may_be_name = !rows && index == 0 && position > 0 && name.size() == 1;
      if (HoldsText(cell) && !may_be_name && Folded(cell.text) == wanted) found.push_back(index);
    }
  }
  for (int index = 0; found.empty() && index < std::ssize(lines); ++index) {
    if (ParseInteger(name) == lines[index].number ||
        (!rows && absl::EqualsIgnoreCase(name, ColumnLetters(lines[index].number)))) {
      found.push_back(index);
    }
  }
  return found;
}

absl::StatusOr<std::vector<TableLine>> LinesWithChoices(const Sheet& sheet, bool rows,
                                                        const std::vector<LineChoice>& choices) {
  std::vector<TableLine> lines;
  for (int index = 0; index < std::ssize(LinesOf(sheet, rows)); ++index) {
    lines.push_back({index, rows});
  }
  for (const LineChoice& choice : choices) {
    const std::vector<int> found = LinesCalled(sheet, rows, choice.line);
    if (found.empty()) {
      return BadInput(sheet.Place(), ": there is no ", rows ? "row " : "column ",
                      Quoted(choice.line), "; give its label, or its ", rows ? "number" : "letter");
    }
    for (const int index : found) lines[index].chosen = choice.role;
  }
  return lines;
}

struct RowContent {
  int filled = 0;
  int values = 0;
};

RowContent ContentOf(const TableView& view, const TableLine& record) {
  RowContent content;
  for (const TableLine& field : view.fields) {
    content.filled += !view.at(record, field).empty();
    content.values += HoldsValue(view.at(record, field));
  }
  return content;
}

absl::Status DropIgnored(std::optional<bool> read_hidden, TableView& view) {
  std::vector<TableLine> kept;
  for (const TableLine& line : view.records) {
    const bool hidden = !line.chosen && LinesOf(*view.sheet, line.is_row)[line.index].hidden;
    if (hidden && !read_hidden && ContentOf(view, line).values > 0) {
      return BadInput(view.sheet->Place(), ": ", view.NameOf(line),
                      " is hidden or filtered out; say whether such rows and columns count, with "
                      "--hidden read or --hidden skip");
    }
    if (line.chosen == LineRole::kIgnore || (hidden && read_hidden == false)) {
      view.left_out.push_back(view.NameOf(line) + (hidden ? " (hidden)" : ""));
    } else {
      kept.push_back(line);
    }
  }
  view.records = std::move(kept);
  return absl::OkStatus();
}

// The median of the rows that have values.
RowContent UsualContent(const std::vector<RowContent>& rows) {
  std::vector<RowContent> valued;
  std::ranges::copy_if(rows, std::back_inserter(valued),
                       [](RowContent row) { return row.values > 0; });
  if (valued.empty()) return {};
  std::ranges::sort(valued, {}, [](RowContent row) { return std::pair(row.values, row.filled); });
  return valued[valued.size() / 2];
}

// Whether the row has a label for a field that the header below it leaves without one.
bool CompletesHeader(const TableView& view, size_t row) {
  return view.NumberOf(view.records[row]) + 1 == view.NumberOf(view.records[row + 1]) &&
         std::ranges::any_of(view.fields, [&](const TableLine& field) {
           return view.at(view.records[row + 1], field).empty() &&
                  HoldsText(view.at(view.records[row], field));
         });
}

// All that stands above a header of text is a title. Without such a header, lone texts are.
size_t CountTitles(const TableView& view) {
  std::vector<RowContent> rows;
  for (const TableLine& record : view.records) rows.push_back(ContentOf(view, record));
  const RowContent usual = UsualContent(rows);
  for (size_t row = 0; row < rows.size(); ++row) {
    if (view.records[row].chosen) return row;
    if (rows[row].values > 0 && rows[row].values >= usual.values) break;
    if (rows[row].values > 0 || rows[row].filled < std::max(2, usual.filled - 1)) continue;
    const auto is_full_text = [&](size_t next) {
      return next < rows.size() && rows[next].values == 0 && rows[next].filled >= rows[row].filled;
    };
    if (is_full_text(row + 1) &&
        view.NumberOf(view.records[row]) + 1 < view.NumberOf(view.records[row + 1]))
      continue;
    const bool two_rows = row > 0 && rows[row - 1].filled > 1 && rows[row - 1].values == 0 &&
                          CompletesHeader(view, row - 1);
    return row - two_rows;
  }
  size_t count = 0;
  while (count < rows.size() && rows[count].values == 0 && rows[count].filled < 2) ++count;
  return count - (count > 0 && usual.filled == 1);
}

}  // namespace

bool HoldsValue(const SheetCell& cell) {
  return !cell.empty() && cell.kind != SheetCell::Kind::kText;
}

bool HoldsNothing(const SheetCell& cell) {
  if (cell.kind != SheetCell::Kind::kText) return cell.empty();
  return std::ranges::any_of(
      std::initializer_list<const char*>{"-", "--", "–", "—", "NA", "n/a", "NaN", "null"},
      [&cell](const char* sign) { return absl::EqualsIgnoreCase(cell.text, sign); });
}

const SheetCell& TableView::at(const TableLine& record, const TableLine& field) const {
  return CellAlong(*sheet, record, field.index);
}

std::string TableView::Place(const TableLine& record, const TableLine& field) const {
  return record.is_row ? sheet->Place(record.index, field.index)
                       : sheet->Place(field.index, record.index);
}

absl::StatusOr<double> TableView::Number(const TableLine& record, const TableLine& field) const {
  return record.is_row ? sheet->Number(record.index, field.index)
                       : sheet->Number(field.index, record.index);
}

int TableView::NumberOf(const TableLine& line) const {
  return LinesOf(*sheet, line.is_row)[line.index].number;
}

std::string TableView::NameOf(const TableLine& line) const {
  return line.is_row ? absl::StrCat("row ", NumberOf(line))
                     : "column " + ColumnLetters(NumberOf(line));
}

std::string TableView::NameOf(const TableLine& line, const std::string& label) const {
  return label.empty() ? NameOf(line) : absl::StrCat(NameOf(line), " ", Quoted(label));
}

std::string TableView::FlagFor(const TableLine& line, LineRole role) const {
  std::string address = ColumnLetters(NumberOf(line));
  if (line.is_row || LinesCalled(*sheet, false, address) != std::vector{line.index}) {
    address = absl::StrCat(NumberOf(line));
  }
  return absl::StrCat(line.is_row ? "--row " : "--column ", address, "=", LineRoleName(role));
}

absl::Status TableView::Doubt(const TableLine& line, const std::string& label,
                              const std::string& cause, const std::vector<LineRole>& roles) const {
  std::vector<std::string> flags;
  for (const LineRole role : roles) flags.push_back(FlagFor(line, role));
  return BadInput(sheet->Place(), ": ", NameOf(line, label), " ", cause, "; say what it is with ",
                  ListOf(flags, "or"));
}

absl::StatusOr<TableView> FindTable(const Sheet& sheet, const ReadOptions& options) {
  TableView view{&sheet};
  ASSIGN_OR_RETURN(view.records, LinesWithChoices(sheet, true, options.rows));
  ASSIGN_OR_RETURN(view.fields, LinesWithChoices(sheet, false, options.columns));
  for (int side = 0; side < 2; ++side) {
    RETURN_IF_ERROR(DropIgnored(options.read_hidden, view));
    view.Turn();
  }
  std::erase_if(view.records,
                [&](const TableLine& row) { return ContentOf(view, row).filled == 0; });
  const auto first = view.records.begin() + static_cast<ptrdiff_t>(CountTitles(view));
  view.titles.assign(view.records.begin(), first);
  view.records.erase(view.records.begin(), first);
  view.captions = view.titles;
  for (auto row = view.records.rbegin();
       row != view.records.rend() && ContentOf(view, *row).values == 0; ++row)
    view.captions.push_back(*row);
  std::erase_if(view.fields, [&view](const TableLine& field) {
    return std::ranges::all_of(view.records,
                               [&](const TableLine& row) { return view.at(row, field).empty(); });
  });
  if (std::ranges::none_of(view.records,
                           [&](const TableLine& row) { return ContentOf(view, row).values > 0; })) {
    return BadInput(sheet.Place(),
                    ": there is no table of numbers; write each time as a plain number in a cell "
                    "of its own, and its unit in the header");
  }
  return view;
}

bool CountsUp(const std::vector<double>& numbers) {
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] != (numbers[0] == 0 ? 0 : 1) + static_cast<double>(i)) return false;
  }
  return !numbers.empty();
}

}  // namespace flowgrid

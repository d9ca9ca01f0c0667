#include "common/text/csv.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr int kMaxTitleLines = 100;

std::string Trimmed(absl::string_view cell) {
  const std::string plain =
      absl::StrReplaceAll(cell, {{"\u00a0", " "}, {"\u202f", " "}, {"\u200b", ""}, {"\ufeff", ""}});
  return std::string(absl::StripAsciiWhitespace(plain));
}

// Takes one record off `text`, counting its lines. Returns nothing if a quote is never closed.
std::optional<std::vector<std::string>> TakeRecord(absl::string_view& text, char delimiter,
                                                   int& line) {
  std::vector<std::string> cells;
  std::string cell;
  bool quoted = false;
  while (!text.empty()) {
    const char next = text.front();
    text.remove_prefix(1);
    if (next == '\n') ++line;
    if (quoted) {
      quoted = next != '"' || absl::ConsumePrefix(&text, "\"");
      if (quoted) cell += next;
    } else if (next == '\n') {
      break;
    } else if (next == delimiter) {
      cells.push_back(Trimmed(cell));
      cell.clear();
    } else if (next == '"' && absl::StripAsciiWhitespace(cell).empty()) {
      quoted = true;
    } else {
      cell += next;
    }
  }
  if (quoted) return std::nullopt;
  cells.push_back(Trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

}  // namespace

absl::StatusOr<CsvTable> CsvTable::Parse(absl::string_view text, absl::string_view file,
                                         const HeaderTest& is_header, absl::string_view expected) {
  CsvTable table;
  table.file_ = std::string(file);
  std::optional<char> delimiter;
  int line = 1;
  for (; !delimiter && !text.empty() && line <= kMaxTitleLines; ++line) {
    const absl::string_view candidate = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), candidate.size() + 1));
    const std::string lower = absl::AsciiStrToLower(candidate);
    for (const char choice : {',', ';', '\t', '|'}) {
      absl::string_view rest = lower;
      int unused = 0;
      const auto names = TakeRecord(rest, choice, unused);
      if (!delimiter && names && is_header(*names)) {
        delimiter = choice;
        table.header_ = {line, *names};
      }
    }
  }
  if (!delimiter) return BadInputAt(file, 1, "no header row was found; expected ", expected);

  const std::vector<std::string>& names = table.header_.cells;
  std::set<std::string> seen;
  for (const std::string& name : names) {
    if (!name.empty() && !seen.insert(name).second) {
      return BadInputAt(file, table.header_.line, "there are two columns named ", Quoted(name));
    }
  }
  while (!text.empty()) {
    const int first_line = line;
    auto cells = TakeRecord(text, *delimiter, line);
    if (!cells) return BadInputAt(file, first_line, "a quotation mark is never closed");
    if (cells->empty()) continue;
    if (cells->size() > names.size()) {
      return BadInputAt(file, first_line, "this row has ", cells->size(),
                        " cells but the header has ", names.size(),
                        *delimiter == ',' ? "; put quotes around a decimal comma" : "");
    }
    cells->resize(names.size());
    table.rows_.push_back({first_line, *std::move(cells)});
  }
  table.DetectDecimalMark(*delimiter);
  return table;
}

void CsvTable::DetectDecimalMark(char delimiter) {
  std::set<char> marks;
  for (const Row& row : rows_) {
    for (const std::string& cell : row.cells) {
      const bool point = ParseWithMark(cell, '.').has_value();
      if (point != ParseWithMark(cell, ',').has_value()) marks.insert(point ? '.' : ',');
    }
  }
  if (marks.size() == 1) decimal_mark_ = *marks.begin();
  // Only the locales that separate cells with semicolons group digits with a point.
  point_is_decimal_ = delimiter != ';';
}

std::optional<int> CsvTable::Column(absl::string_view name) const {
  const auto found = std::find(header_.cells.begin(), header_.cells.end(), name);
  if (found == header_.cells.end()) return std::nullopt;
  return static_cast<int>(found - header_.cells.begin());
}

absl::StatusOr<double> CsvTable::Number(const Row& row, int column) const {
  const std::string& cell = row.cells[column];
  const std::string& name = header_.cells[column];
  if (cell.empty()) return BadInputAt(file_, row.line, "the cell for ", Quoted(name), " is empty");
  const std::optional<double> with_point = ParseWithMark(cell, '.');
  const std::optional<double> with_comma = ParseWithMark(cell, ',');
  if (!with_point && !with_comma) {
    return BadInputAt(file_, row.line, Quoted(cell), " in column ", Quoted(name),
                      " is not a number");
  }
  if (!with_comma || with_point == with_comma) return *with_point;
  if (!with_point) return *with_comma;
  if (decimal_mark_) return *decimal_mark_ == '.' ? *with_point : *with_comma;
  if (point_is_decimal_ && absl::StrContains(cell, '.')) return *with_point;
  return BadInputAt(file_, row.line, Quoted(cell), " could mean ", FormatNumber(*with_point),
                    " or ", FormatNumber(*with_comma),
                    "; drop the thousands separator, or add a 0 after the decimals");
}

std::string CsvCell(absl::string_view text) {
  const absl::string_view visible = absl::StripLeadingAsciiWhitespace(text);
  const bool formula =
      !visible.empty() && absl::StrContains("=+-@", visible[0]) && !ParseNumber(text);
  std::string cell = absl::StrCat(formula ? "'" : "", text);
  if (cell.find_first_of(",;\t\"\n\r") == std::string::npos) return cell;
  return absl::StrCat("\"", absl::StrReplaceAll(cell, {{"\"", "\"\""}}), "\"");
}

}  // namespace flowgrid

#include "common/text/spreadsheets/cell_values.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using CellKind = SheetCell::Kind;

// 2024-03-01, 1/3/24, 01.03.2024 08:00, 1-Mar-24 or 8:30.
bool LooksLikeDate(absl::string_view text) {
  std::string shape;
  for (const char letter : text.substr(0, 24)) {
    const char kind =
        absl::ascii_isdigit(letter) ? '9' : (absl::ascii_isalpha(letter) ? 'a' : letter);
    if (shape.empty() || shape.back() != kind) shape += kind;
  }
  return std::ranges::any_of(
      std::initializer_list<const char*>{"9-9-9", "9/9/9", "9.9.9", "9:9", "9-a-9", "9 a 9"},
      [&shape](const char* start) { return absl::StartsWith(shape, start); });
}

bool LooksLikeError(absl::string_view text) {
  if (absl::StartsWith(text, "###") || absl::StartsWith(text, "Err:5")) return true;
  if (text.size() < 3 || text[0] != '#' || absl::StrContains(text, ' ')) return false;
  return text.back() == '!' || text.back() == '?' || text == "#N/A" || text == "#NV";
}

void Recognise(SheetCell& cell) {
  // East Asian keyboards type digits as wide as their letters.
  if (absl::StartsWith(cell.text, "\xef\xbc") && ParseNumber(Folded(cell.text)))
    cell.text = Folded(cell.text);
  const std::optional<double> point = ParseWithMark(cell.text, '.');
  const bool plain = cell.text.find_first_of(".,") == std::string::npos;
  const std::optional<double> comma = plain ? point : ParseWithMark(cell.text, ',');
  if (point || comma) {
    cell.kind = point && comma && point != comma ? CellKind::kAmbiguous : CellKind::kNumber;
    cell.number = point ? *point : *comma;
  } else if (LooksLikeDate(cell.text)) {
    cell.kind = CellKind::kDate;
  } else if (LooksLikeError(cell.text)) {
    cell.kind = CellKind::kError;
  }
}

// A spreadsheet writes 1,200 beside 480 only if the comma groups digits: with a decimal comma they
// would be 1,2 and 480, or 1,200 and 480,000.
std::optional<char> MarkShownByGroups(const Sheet& sheet, int column) {
  bool has_hundreds = false;
  std::optional<char> mark;
  for (int row = 0; row < sheet.height(); ++row) {
    const SheetCell& cell = sheet.at(row, column);
    has_hundreds |= cell.kind == CellKind::kNumber && cell.number >= 100 && cell.text.size() == 3;
    if (cell.kind == CellKind::kAmbiguous && cell.text.back() == '0') {
      mark = absl::StrContains(cell.text, ',') ? '.' : ',';
    }
  }
  return has_hundreds ? mark : std::nullopt;
}

// Only the locales that separate cells with semicolons group digits with a point. With tabs, the
// locale does not show, but a table full of such numbers has decimals.
bool PointIsDecimal(const Sheet& sheet) {
  if (sheet.delimiter == ';') return false;
  int64_t balance = 0;
  for (const SheetCell& cell : sheet.cells) {
    if (cell.kind == CellKind::kAmbiguous && absl::StrContains(cell.text, ',')) return false;
    balance += (cell.kind == CellKind::kAmbiguous) - (cell.kind == CellKind::kNumber);
  }
  return sheet.delimiter == ',' || balance > 0;
}

std::optional<char> InferMark(const Sheet& sheet, std::set<char> shown) {
  for (int column = 0; shown.empty() && column < sheet.width(); ++column) {
    if (const std::optional<char> mark = MarkShownByGroups(sheet, column)) shown.insert(*mark);
  }
  if (shown.size() == 1) return *shown.begin();
  return shown.empty() && PointIsDecimal(sheet) ? std::optional('.') : std::nullopt;
}

}  // namespace

void RecogniseValues(std::optional<char> decimal_mark, Sheet& sheet) {
  std::set<char> shown;
  for (SheetCell& cell : sheet.cells) {
    if (cell.kind != CellKind::kText) continue;
    Recognise(cell);
    if (cell.kind == CellKind::kNumber && cell.text.find_first_of(".,") != std::string::npos) {
      shown.insert(ParseWithMark(cell.text, '.') ? '.' : ',');
    }
  }
  if (!decimal_mark) decimal_mark = InferMark(sheet, std::move(shown));
  if (!decimal_mark) return;
  for (SheetCell& cell : sheet.cells) {
    if (cell.kind != CellKind::kAmbiguous) continue;
    cell.kind = CellKind::kNumber;
    cell.number = *ParseWithMark(cell.text, *decimal_mark);
  }
}

}  // namespace flowgrid

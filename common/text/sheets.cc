#include "common/text/sheets.h"

#include <utility>

#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/text/gzip.h"
#include "common/text/numbers.h"
#include "common/text/spreadsheets/cell_values.h"
#include "common/text/spreadsheets/delimited.h"
#include "common/text/spreadsheets/workbook.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr char kZipSignature[] = "PK\x03\x04";
constexpr char kCompoundFileSignature[] = "\xd0\xcf\x11\xe0";

absl::StatusOr<std::vector<Sheet>> SheetsOfText(std::string bytes, absl::string_view file,
                                                size_t max_bytes) {
  if (absl::StartsWith(bytes, kCompoundFileSignature)) {
    return BadInput(file,
                    ": this is an old .xls workbook, or one with a password; open it in Excel or "
                    "LibreOffice, and use Save As to make an .xlsx file without a password");
  }
  ASSIGN_OR_RETURN(const std::string text, DecodeText(std::move(bytes), file, max_bytes));
  std::vector<Sheet> sheets;
  ASSIGN_OR_RETURN(sheets.emplace_back(), ParseDelimited(text, file));
  return sheets;
}

std::string WhyNoNumber(const SheetCell& cell) {
  switch (cell.kind) {
    case SheetCell::Kind::kBlank:
      return cell.merged ? "the cell is merged with another; unmerge them, and fill in each"
                         : "the cell is empty; fill in a number";
    case SheetCell::Kind::kMissing:
      return "the line ends before this column; give it as many cells as the other lines have";
    case SheetCell::Kind::kAmbiguous:
      return absl::StrCat(Quoted(cell.text), " could mean ",
                          FormatNumber(*ParseWithMark(cell.text, '.')), " or ",
                          FormatNumber(*ParseWithMark(cell.text, ',')),
                          "; drop the thousands separator, or add a 0 after the decimals");
    case SheetCell::Kind::kDate:
      return absl::StrCat(Quoted(cell.text), " is a date or a clock time, not a plain number");
    case SheetCell::Kind::kError:
      return absl::StrCat("the cell holds the error ", Quoted(cell.text), "; mend its formula");
    case SheetCell::Kind::kUncalculated:
      return "the formula was saved without its value; open the workbook in Excel or LibreOffice, "
             "recalculate it and save it again";
    case SheetCell::Kind::kText:
    case SheetCell::Kind::kNumber:
      break;
  }
  return absl::StrCat(Quoted(cell.text), " is not a number");
}

}  // namespace

std::string Sheet::Place() const {
  return name.empty() ? file : absl::StrCat(file, ", sheet ", Quoted(name));
}

std::string Sheet::Place(int row, int column) const {
  const std::string letters = ColumnLetters(columns[column].number);
  if (name.empty()) return absl::StrCat(file, ":", rows[row].number, ": column ", letters);
  return absl::StrCat(Place(), ", cell ", letters, rows[row].number);
}

absl::StatusOr<double> Sheet::Number(int row, int column) const {
  const SheetCell& cell = at(row, column);
  if (cell.kind == SheetCell::Kind::kNumber) return cell.number;
  return BadInput(Place(row, column), ": ", WhyNoNumber(cell));
}

std::string ColumnLetters(int number) {
  std::string letters;
  for (; number > 0; number = (number - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (number - 1) % 26));
  }
  return letters;
}

bool IsWorkbook(absl::string_view bytes) {
  return absl::StartsWith(bytes, kZipSignature) || absl::StartsWith(bytes, kCompoundFileSignature);
}

absl::StatusOr<std::vector<Sheet>> ParseSheets(std::string bytes, absl::string_view file,
                                               size_t max_bytes, std::optional<char> decimal_mark) {
  if (IsGzip(bytes)) {
    ASSIGN_OR_RETURN(bytes, At(file, Gunzip(bytes, max_bytes)));
  }
  absl::StatusOr<std::vector<Sheet>> sheets = absl::StartsWith(bytes, kZipSignature)
                                                  ? ParseWorkbook(bytes, file, max_bytes)
                                                  : SheetsOfText(std::move(bytes), file, max_bytes);
  if (!sheets.ok()) return sheets;
  for (Sheet& sheet : *sheets) RecogniseValues(decimal_mark, sheet);
  return sheets;
}

absl::StatusOr<std::vector<Sheet>> ReadSheets(const std::string& path, size_t max_bytes,
                                              std::optional<char> decimal_mark) {
  ASSIGN_OR_RETURN(std::string bytes, ReadFileBytes(path, max_bytes));
  return ParseSheets(std::move(bytes), path, max_bytes, decimal_mark);
}

}  // namespace flowgrid

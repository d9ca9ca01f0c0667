#include "common/references/table_source.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/sheets.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

bool HasUsableHeader(absl::string_view text, const ReferenceChoice& choice) {
  bool found = false;
  const auto is_header = [&](std::vector<std::string> headings) {
    if (found || !IsReferenceHeader(headings, choice)) return found;
    std::erase(headings, "");
    found = std::set(headings.begin(), headings.end()).size() == headings.size();
    return true;
  };
  CsvTable::Parse(text, "", is_header, "").IgnoreError();
  return found;
}

std::string TextOfCell(const Sheet& sheet, int row, int column, bool has_commas) {
  const SheetCell& cell = sheet.at(row, column);
  if (cell.kind == SheetCell::Kind::kUncalculated) return "a formula saved without its value";
  if (cell.merged) {
    while (row > 0 && sheet.at(row, column).merged) --row;
    const SheetCell& top = sheet.at(row, column);
    return top.kind == SheetCell::Kind::kText ? top.text : "";
  }
  if (cell.kind != SheetCell::Kind::kNumber || sheet.name.empty()) return cell.text;
  // Beside a decimal comma, three decimals would pass for a group of digits.
  const std::string text = FormatNumber(cell.number);
  return has_commas && text.size() > 4 && text[text.size() - 4] == '.' ? text + "0" : text;
}

// Tables from papers repeat headings such as "time". They become "time 1" and "time 2".
void NumberRepeats(std::vector<std::string>& headings) {
  std::map<std::string, int> uses;
  for (const std::string& heading : headings) ++uses[absl::AsciiStrToLower(heading)];
  std::map<std::string, int> seen;
  for (std::string& heading : headings) {
    const std::string lower = absl::AsciiStrToLower(heading);
    if (!heading.empty() && uses[lower] > 1) absl::StrAppend(&heading, " ", ++seen[lower]);
  }
}

std::string AsDelimitedText(const Sheet& sheet, const ReferenceChoice& choice) {
  const bool has_commas = std::ranges::any_of(
      sheet.cells, [](const SheetCell& cell) { return cell.text.find(',') != std::string::npos; });
  std::string text;
  int line = 1;
  bool in_body = false;
  for (int row = 0; row < sheet.height(); ++row) {
    for (; line < sheet.rows[row].number; ++line) text += '\n';
    std::vector<std::string> cells(sheet.width());
    for (int column = 0; column < sheet.width(); ++column)
      cells[column] = TextOfCell(sheet, row, column, has_commas);
    if (!in_body) {
      NumberRepeats(cells);
      in_body = IsReferenceHeader(cells, choice);
    }
    for (std::string& cell : cells)
      cell = absl::StrCat("\"", absl::StrReplaceAll(cell, {{"\"", "\"\""}}), "\"");
    text += absl::StrJoin(cells, sheet.delimiter == ';' ? ";" : "\t");
  }
  return text;
}

absl::StatusOr<TableSource> ChooseSheet(const std::vector<Sheet>& sheets, const std::string& path,
                                        const ReferenceChoice& choice) {
  const std::string& wanted = choice.sheet;
  std::vector<std::string> names;
  std::vector<std::string> fitting;
  std::optional<TableSource> chosen;
  for (const Sheet& sheet : sheets) {
    names.push_back(sheet.name);
    if (wanted.empty() ? sheet.hidden : Folded(sheet.name) != Folded(wanted)) continue;
    TableSource source{sheet.Place(), AsDelimitedText(sheet, choice)};
    const bool fits = HasUsableHeader(source.text, choice);
    if (fits) fitting.push_back(Quoted(sheet.name));
    if (fits || !chosen) chosen = std::move(source);
  }
  if (fitting.size() > 1) {
    return BadInput(path, ": the values could be those of the sheet ", ListOf(fitting, "or"),
                    "; choose one, as in reference: {file: FILE, sheet: ", fitting[0], "}");
  }
  if (chosen) return *std::move(chosen);
  if (wanted.empty()) return BadInput(path, ": the workbook has no visible sheet with content");
  return BadInput(path, ": there is no sheet ", Quoted(wanted), Suggest(wanted, names));
}

}  // namespace

absl::StatusOr<TableSource> FindReferenceTable(const std::string& path,
                                               const ReferenceChoice& choice) {
  ASSIGN_OR_RETURN(const std::string bytes, ReadFileBytes(path, kMaxReferenceFileBytes));
  if (IsWorkbook(bytes)) {
    ASSIGN_OR_RETURN(const std::vector<Sheet> sheets,
                     ParseSheets(bytes, path, kMaxReferenceFileBytes));
    return ChooseSheet(sheets, path, choice);
  }
  if (!choice.sheet.empty())
    return BadInput(path, ": \"sheet\" goes with a workbook, and this is text");
  ASSIGN_OR_RETURN(std::string text, DecodeText(bytes, path, kMaxReferenceFileBytes));
  if (HasUsableHeader(text, choice)) return TableSource{path, std::move(text)};
  // The columns may be set apart by spaces, or a heading may be repeated.
  if (const auto sheets = ParseSheets(bytes, path, kMaxReferenceFileBytes); sheets.ok()) {
    std::string tidied = AsDelimitedText(sheets->front(), choice);
    if (HasUsableHeader(tidied, choice)) text = std::move(tidied);
  }
  return TableSource{path, std::move(text)};
}

}  // namespace flowgrid

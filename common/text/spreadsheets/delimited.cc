#include "common/text/spreadsheets/delimited.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/spreadsheets/sheet_builder.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using LineCells = std::vector<std::string>;

constexpr size_t kSampleBytes = size_t{1} << 16;

bool IsNumberInAnyLocale(absl::string_view text) {
  return !text.empty() && absl::ascii_isdigit(text.back()) &&
         (ParseWithMark(text, '.') || ParseWithMark(text, ','));
}

// Takes the rest of a quoted cell off `text`. Fails if the quote is never closed.
bool TakeQuoted(absl::string_view& text, std::string& cell) {
  for (size_t end = text.find('"'); end != absl::string_view::npos; end = text.find('"')) {
    cell.append(text.data(), end);
    text.remove_prefix(end + 1);
    if (!absl::ConsumePrefix(&text, "\"")) return true;
    cell += '"';
  }
  return false;
}

// Takes one record off `text`, or as much of it as shows that it is too long.
std::optional<LineCells> TakeCells(absl::string_view& text, char delimiter) {
  LineCells cells(1);
  bool started = false;
  while (!text.empty() && cells.size() <= kMaxTableColumns) {
    const char next = text.front();
    text.remove_prefix(1);
    const bool space = next == ' ' || next == '\t';
    if (next == '\n') break;
    if (delimiter == ' ' ? space && started : next == delimiter) {
      cells.emplace_back();
      started = false;
    } else if (next == '"' && (!started || cells.back() == "=")) {
      cells.back().clear();
      if (!TakeQuoted(text, cells.back())) return std::nullopt;
      started = true;
    } else if (started || !space) {
      cells.back() += next;
      started = true;
    }
  }
  if (delimiter == ' ' && !started) cells.pop_back();
  return cells;
}

std::vector<LineCells> SampleOf(absl::string_view text, char delimiter) {
  std::vector<LineCells> records;
  for (text = text.substr(0, kSampleBytes); !text.empty();) {
    std::optional<LineCells> cells = TakeCells(text, delimiter);
    if (!cells) break;
    if (cells->size() > 1) records.push_back(*std::move(cells));
  }
  return records;
}

// How many numbers the delimiter sets free, and then how many lines it splits.
std::pair<int64_t, size_t> FitOf(absl::string_view text, char delimiter) {
  const std::vector<LineCells> records = SampleOf(text, delimiter);
  int64_t numbers = 0;
  for (const LineCells& cells : records) {
    for (const std::string& cell : cells) numbers += IsNumberInAnyLocale(OnOneLine(cell));
  }
  return {numbers, numbers > 0 ? 0 : records.size()};
}

char ChooseDelimiter(absl::string_view text) {
  char best = ',';
  std::pair<int64_t, size_t> best_fit;
  for (const char delimiter : {'\t', ';', '|', ','}) {
    if (const auto fit = FitOf(text, delimiter); fit > best_fit) {
      best = delimiter;
      best_fit = fit;
    }
  }
  // Names such as "Job 1" give spaces a few numbers more than the true delimiter has.
  const int64_t margin = best == ',' ? 1 : 3;
  return FitOf(text, ' ').first > margin * best_fit.first ? ' ' : best;
}

// Excel's hint, as in "sep=;".
std::optional<char> TakeStatedDelimiter(absl::string_view& text) {
  const absl::string_view line = absl::StripPrefix(text.substr(0, text.find('\n')), "\"");
  if (line.size() < 5 || !absl::StartsWithIgnoreCase(line, "sep=")) return std::nullopt;
  text.remove_prefix(std::min(text.find('\n'), text.size()));
  return line[4];
}

// "M1: 25, 29" has a label and two numbers.
void SplitLabel(LineCells& cells) {
  const size_t colon = cells.empty() ? std::string::npos : cells[0].rfind(':');
  if (colon == std::string::npos || !absl::ascii_isalpha(cells[0][0])) return;
  std::string rest = OnOneLine(cells[0].substr(colon + 1));
  if (!IsNumberInAnyLocale(rest)) return;
  cells[0].resize(colon + 1);
  cells.insert(cells.begin() + 1, std::move(rest));
}

bool StartsNumberedLabel(const LineCells& cells, size_t index) {
  return index + 1 < cells.size() && !IsNumberInAnyLocale(cells[index]) &&
         cells[index].size() > 1 && cells[index] != "NA" &&
         ParseInteger(absl::StripSuffix(cells[index + 1], ":"));
}

// Between spaces, "Job 1" is one label if other lines start with "Job" too, and so is "Machine 1"
// if its line has more of the kind.
class LabelJoiner {
 public:
  explicit LabelJoiner(absl::string_view text) {
    for (const LineCells& cells : SampleOf(text, ' ')) {
      if (StartsNumberedLabel(cells, 0)) ++first_words_[cells[0]];
    }
  }

  LineCells Join(const LineCells& cells) const {
    std::map<std::string, int> uses;
    for (size_t i = 0; i < cells.size(); ++i) uses[cells[i]] += StartsNumberedLabel(cells, i);
    if (const auto first = first_words_.find(cells[0]); first != first_words_.end()) {
      uses[cells[0]] += first->second - 1;
    }
    LineCells joined;
    for (size_t i = 0; i < cells.size(); ++i) {
      joined.push_back(cells[i]);
      if (uses[cells[i]] > 1 && StartsNumberedLabel(cells, i)) joined.back() += " " + cells[++i];
    }
    return joined;
  }

 private:
  std::map<std::string, int> first_words_;
};

// The rule under the header of a Markdown table, or the like.
bool IsRule(absl::string_view line) {
  return absl::StrContains(line, "---") &&
         line.find_first_not_of("-+|: \n") == absl::string_view::npos;
}

absl::Status AddLines(absl::string_view text, const Sheet& sheet, SheetBuilder& builder) {
  const bool spaced = sheet.delimiter == ' ';
  const LabelJoiner joiner(spaced ? text : "");
  for (int next_line = 1; !text.empty();) {
    const absl::string_view before = text;
    const int line = next_line;
    std::optional<LineCells> cells = TakeCells(text, sheet.delimiter);
    if (!cells) return BadInputAt(sheet.file, line, "a quotation mark is never closed");
    if (cells->size() > kMaxTableColumns) {
      return BadInputAt(sheet.file, line, "more than the limit of ", kMaxTableColumns, " columns");
    }
    const absl::string_view taken = before.substr(0, before.size() - text.size());
    next_line += static_cast<int>(std::ranges::count(taken, '\n'));
    const bool comment = taken[0] == '#' && (spaced || cells->size() == 1);
    if (cells->empty() || comment || IsRule(taken)) continue;
    if (spaced) cells = joiner.Join(*cells);
    SplitLabel(*cells);
    int column = 0;
    for (std::string& cell : *cells) {
      RETURN_IF_ERROR(At(
          sheet.file,
          builder.Add(line, ++column, {.kind = SheetCell::Kind::kText, .text = std::move(cell)})));
    }
    builder.EndRow(line, column);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Sheet> ParseDelimited(absl::string_view text, absl::string_view file) {
  Sheet sheet{std::string(file)};
  std::string recoded;
  sheet.legacy_encoding = ValidUtf8Prefix(text) < text.size();
  if (sheet.legacy_encoding) text = recoded = FromWindows1252(text);
  const std::optional<char> stated = TakeStatedDelimiter(text);
  sheet.delimiter = stated ? *stated : ChooseDelimiter(text);
  SheetAllowance allowance;
  SheetBuilder builder(&allowance);
  RETURN_IF_ERROR(AddLines(text, sheet, builder));
  RETURN_IF_ERROR(At(file, std::move(builder).Finish(sheet)));
  return sheet;
}

}  // namespace flowgrid

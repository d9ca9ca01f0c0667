#include "common/text/spreadsheets/worksheet.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/time/civil_time.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr int kLastWorksheetRow = 1 << 24;

struct CellAddress {
  int row = 0;
  int column = 0;
};

std::optional<int> WholeUpTo(absl::string_view text, int most) {
  const std::optional<int64_t> number = ParseInteger(text);
  if (!number || *number < 1 || *number > most) return std::nullopt;
  return static_cast<int>(*number);
}

absl::StatusOr<CellAddress> ParseAddress(absl::string_view text) {
  CellAddress address;
  size_t letters = 0;
  for (; letters < std::min<size_t>(text.size(), 3) && absl::ascii_isalpha(text[letters]);
       ++letters) {
    address.column = address.column * 26 + (absl::ascii_toupper(text[letters]) - 'A' + 1);
  }
  address.row = WholeUpTo(text.substr(letters), kLastWorksheetRow).value_or(0);
  if (address.row > 0 && address.column > 0) return address;
  return BadInput("the workbook is damaged: there is no cell ", Quoted(text));
}

// A workbook counts days.
std::string DateText(double days, bool from_1904) {
  const int64_t minutes = std::llround(std::clamp(days, 0.0, 3e6) * 24 * 60);
  if (days < 32) return absl::StrFormat("%d:%02d", minutes / 60, minutes % 60);
  const absl::CivilMinute time =
      (from_1904 ? absl::CivilMinute(1904, 1, 1) : absl::CivilMinute(1899, 12, 30)) + minutes;
  if (minutes % (24 * 60) == 0) return absl::FormatCivilTime(absl::CivilDay(time));
  return absl::StrReplaceAll(absl::FormatCivilTime(time), {{"T", " "}});
}

// Spreadsheets show 15 digits, and save 17.
double AsShown(double value) {
  if (value == std::floor(value)) return value;
  return ParseNumber(absl::StrFormat("%.15g", value)).value_or(value);
}

class WorksheetVisitor final : public XmlVisitor {
 public:
  explicit WorksheetVisitor(WorkbookContext& context)
      : context_(context), builder_(&context.allowance) {}

  absl::Status Open(const XmlElement& element) override {
    const absl::string_view name = element.name();
    if (name == "c") return OpenCell(element);
    if (name == "row") return OpenRow(element);
    if (name == "col") return OpenColumns(element);
    if (name == "mergeCell") return OpenMerge(element.Attribute("ref"));
    has_formula_ |= name == "f";
    inline_text_.Open(name);
    return absl::OkStatus();
  }

  absl::Status Close(absl::string_view name, absl::string_view text) override {
    if (name == "v") value_ = std::string(text);
    inline_text_.Close(name, text);
    if (name != "c") return absl::OkStatus();
    ASSIGN_OR_RETURN(SheetCell cell, MakeCell());
    if (has_formula_ && value_ == "0" && context_.recalculates_on_load && type_ != "s") {
      cell = Uncalculated();
    }
    return builder_.Add(at_.row, at_.column, std::move(cell));
  }

  absl::Status Finish(Sheet& sheet) { return std::move(builder_).Finish(sheet); }

 private:
  static SheetCell Uncalculated() { return {.kind = SheetCell::Kind::kUncalculated, .text = "="}; }

  absl::Status OpenRow(const XmlElement& element) {
    // The anchors of drawings have elements of this name too, which no cell follows.
    at_ = {WholeUpTo(element.Attribute("r"), kLastWorksheetRow).value_or(at_.row + 1), 0};
    if (element.Flag("hidden")) builder_.HideRow(at_.row);
    return at_.row <= kLastWorksheetRow ? absl::OkStatus() : BadInput("there are too many rows");
  }

  absl::Status OpenColumns(const XmlElement& element) {
    const std::optional<int> first = WholeUpTo(element.Attribute("min"), kMaxTableColumns);
    if (!first || !element.Flag("hidden")) return absl::OkStatus();
    return builder_.HideColumns(
        *first, WholeUpTo(element.Attribute("max"), kMaxTableColumns).value_or(kMaxTableColumns));
  }

  absl::Status OpenMerge(absl::string_view range) {
    const size_t colon = range.find(':');
    if (colon == absl::string_view::npos) return absl::OkStatus();
    ASSIGN_OR_RETURN(const CellAddress first, ParseAddress(range.substr(0, colon)));
    ASSIGN_OR_RETURN(const CellAddress last, ParseAddress(range.substr(colon + 1)));
    return builder_.Merge({first.row, first.column, last.row, last.column});
  }

  absl::Status OpenCell(const XmlElement& element) {
    ++at_.column;
    if (const absl::string_view address = element.Attribute("r"); !address.empty()) {
      ASSIGN_OR_RETURN(at_, ParseAddress(address));
    }
    type_ = std::string(element.Attribute("t"));
    const int64_t style = ParseInteger(element.Attribute("s")).value_or(0);
    is_date_ =
        style >= 0 && style < std::ssize(context_.date_styles) && context_.date_styles[style];
    has_formula_ = false;
    value_.clear();
    inline_text_.Take();
    return at_.column <= kMaxTableColumns ? absl::OkStatus()
                                          : BadInput("there are too many columns");
  }

  absl::StatusOr<SheetCell> MakeCell() {
    using enum SheetCell::Kind;
    if (type_ == "inlineStr") return SheetCell{.kind = kText, .text = inline_text_.Take() + value_};
    if (type_ == "str") return SheetCell{.kind = kText, .text = value_};
    if (value_.empty()) return has_formula_ ? Uncalculated() : SheetCell();
    if (type_ == "e") return SheetCell{.kind = kError, .text = value_};
    if (type_ == "d") return SheetCell{.kind = kDate, .text = value_};
    if (type_ == "b") return SheetCell{.kind = kText, .text = value_ == "0" ? "FALSE" : "TRUE"};
    const std::optional<double> number = ParseNumber(absl::StripAsciiWhitespace(value_));
    if (!number || (type_ == "s" && (*number < 0 || *number >= context_.strings.size()))) {
      return BadInput("the workbook is damaged at cell ", ColumnLetters(at_.column), at_.row);
    }
    if (type_ == "s") {
      return SheetCell{.kind = kText, .text = context_.strings[static_cast<size_t>(*number)]};
    }
    if (is_date_)
      return SheetCell{.kind = kDate, .text = DateText(*number, context_.dates_from_1904)};
    const double shown = AsShown(*number);
    return SheetCell{.kind = kNumber, .number = shown, .text = FormatNumber(shown)};
  }

  WorkbookContext& context_;
  SheetBuilder builder_;
  CellAddress at_;
  std::string type_;
  std::string value_;
  RichText inline_text_;
  bool is_date_ = false;
  bool has_formula_ = false;
};

}  // namespace

void RichText::Close(absl::string_view name, absl::string_view text) {
  if (name == "t" && !phonetic_) absl::StrAppend(&text_, text);
  if (name == "rPh") phonetic_ = false;
}

std::string RichText::Take() {
  if (text_.empty()) return "";
  return absl::StrReplaceAll(
      std::exchange(text_, ""),
      {{"_x000D_", " "}, {"_x000A_", " "}, {"_x0009_", " "}, {"_x005F_", "_"}});
}

absl::Status ReadWorksheet(XmlArchive& archive, const std::string& part, WorkbookContext& context,
                           Sheet& sheet) {
  WorksheetVisitor visitor(context);
  RETURN_IF_ERROR(archive.Visit(part, visitor));
  return visitor.Finish(sheet);
}

}  // namespace flowgrid

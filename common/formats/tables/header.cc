#include "common/formats/tables/header.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

constexpr size_t kMostHeaderRecords = 6;

bool IsHeadingWord(const SheetCell& cell) {
  if (!HoldsText(cell)) return false;
  const Label label = ReadLabel(cell.text);
  return label.exact && !label.numbered && label.stem.size() > 1 &&
         (label.meaning == Meaning::kDue || label.meaning == Meaning::kJob ||
          label.meaning == Meaning::kStage || label.meaning == Meaning::kMachines ||
          label.meaning == Meaning::kItem || label.meaning == Meaning::kName ||
          label.meaning == Meaning::kNumber || label.meaning == Meaning::kFamily);
}

class HeaderFinder {
 public:
  explicit HeaderFinder(TableView& view) : view_(view) {
    for (const TableLine& line : view.fields) fields_.push_back({line});
  }

  absl::StatusOr<std::vector<Field>> Take() && {
    for (; taken_ + 1 < view_.records.size() && taken_ < kMostHeaderRecords; ++taken_) {
      const TableLine& record = view_.records[taken_];
      ASSIGN_OR_RETURN(const bool is_header, IsHeader(record));
      if (!is_header) break;
      for (Field& field : fields_) AddLabel(view_.at(record, field.line), field);
      ShareUnits(record);
    }
    if (taken_ == 1 && LacksCorner()) {
      for (size_t i = fields_.size() - 1; i > 0; --i) fields_[i].header = fields_[i - 1].header;
      fields_[0].header.clear();
    }
    view_.records.erase(view_.records.begin(),
                        view_.records.begin() + static_cast<ptrdiff_t>(taken_));
    for (Field& field : fields_) field.label = ReadLabel(field.header);
    ForgetLettersInRuns();
    return std::move(fields_);
  }

 private:
  absl::StatusOr<bool> IsHeader(const TableLine& record) const {
    if (record.chosen) return record.chosen == LineRole::kName || record.chosen == LineRole::kStage;
    std::vector<double> numbers;
    bool over_gap = taken_ == 0;
    bool like_times = false;
    for (const Field& field : fields_) {
      const SheetCell& cell = view_.at(record, field.line);
      if (HoldsValue(cell)) numbers.push_back(cell.number);
      over_gap |= HoldsValue(cell) && field.header.empty() && &field != fields_.data();
      like_times |= !cell.empty() && absl::ascii_isdigit(cell.text[0]);
    }
    if (numbers.empty()) return taken_ == 0 || !record.is_row || (!like_times && !IsLone(record));
    return over_gap ? IsHeaderOfNumbers(record, numbers) : false;
  }

  bool IsLone(const TableLine& record) const {
    return std::all_of(fields_.begin() + 1, fields_.end(), [&](const Field& field) {
      return HoldsNothing(view_.at(record, field.line));
    });
  }

  absl::StatusOr<bool> IsHeaderOfNumbers(const TableLine& record,
                                         const std::vector<double>& numbers) const {
    const SheetCell& corner = view_.at(record, fields_[0].line);
    const bool counts = numbers.size() > 1 && CountsUp(numbers);
    if (taken_ > 0) return counts && corner.empty();
    const bool distinct = std::set(numbers.begin(), numbers.end()).size() == numbers.size();
    const bool text_over_values =
        HoldsText(corner) && HoldsValue(view_.at(view_.records[1], fields_[0].line));
    const bool has_heading = std::ranges::any_of(fields_, [&](const Field& field) {
      const SheetCell& cell = view_.at(record, field.line);
      return IsHeadingWord(cell) &&
             (&field == fields_.data() || HoldsValue(view_.at(view_.records[1], field.line)));
    });
    if (has_heading && distinct) return true;
    if (counts) {
      if (HoldsText(corner) && ReadLabel(corner.text).numbered) return false;
      if (corner.empty() || text_over_values || CountsTooOrderly(record, numbers)) return true;
    } else if (!corner.empty() || !distinct ||
               HoldsValue(view_.at(view_.records[1], fields_[0].line))) {
      if (!has_heading) return false;
    }
    return view_.Doubt(record, "", "could label the stages, or hold the times of a job",
                       {LineRole::kName, LineRole::kJob});
  }

  // A first job "1 2 3" may also be job 1 with the times 2 and 3.
  bool CountsTooOrderly(const TableLine& record, const std::vector<double>& numbers) const {
    const SheetCell& corner = view_.at(record, fields_[0].line);
    const SheetCell& below = view_.at(view_.records[1], fields_[0].line);
    const bool numbers_jobs = HoldsValue(corner) && corner.number == 1 && below.number == 2;
    return !numbers_jobs && TooOrderlyForTimes(view_, numbers.size());
  }

  // A label reaches over the empty cells after it, as a merged cell does.
  void ShareUnits(const TableLine& record) {
    const UnitWords* unit = nullptr;
    for (Field& field : fields_) {
      const SheetCell& cell = view_.at(record, field.line);
      if (!cell.empty()) unit = UnitStatedIn(cell.text);
      if (IsFixedTime(unit)) field.shared_unit = unit;
    }
  }

  // A lower label replaces an upper one, unless it only adds a unit or a word such as "date".
  static void AddLabel(const SheetCell& cell, Field& field) {
    if (cell.empty()) return;
    const std::string text(absl::StripTrailingAsciiWhitespace(absl::StripSuffix(cell.text, ":")));
    const Label label = field.header.empty() ? Label() : ReadLabel(text);
    if (!field.header.empty() && UnitNamed(text) != nullptr &&
        (text.size() > 1 || text == "h" || text == "s")) {
      field.header += text[0] == '(' || text[0] == '[' ? " " + text : " (" + text + ")";
    } else if (label.IsJust(Meaning::kDate) || label.IsJust(Meaning::kDuration) ||
               label.IsJust(Meaning::kNumber) || IsAboutSetups(field.header)) {
      field.header += " " + text;
    } else {
      field.header = text;
    }
  }

  static bool IsAboutSetups(const std::string& header) {
    return !header.empty() && ReadLabel(header).meaning == Meaning::kChangeover;
  }

  // R writes no header over the names of its rows.
  bool LacksCorner() const {
    const TableLine& header = view_.records[0];
    const SheetCell& corner = view_.at(header, fields_[0].line);
    if (!header.is_row || corner.empty() ||
        view_.at(header, fields_.back().line).kind != SheetCell::Kind::kMissing) {
      return false;
    }
    std::vector<double> numbers;
    for (size_t i = 1; i < view_.records.size(); ++i) {
      if (view_.at(view_.records[i], fields_.back().line).kind == SheetCell::Kind::kMissing)
        return false;
      const SheetCell& name = view_.at(view_.records[i], fields_[0].line);
      if (HoldsValue(name)) numbers.push_back(name.number);
    }
    const Label first = ReadLabel(corner.text);
    if (first.numbered || first.meaning == Meaning::kProcess)
      return numbers.empty() || CountsUp(numbers);
    // A header that starts with "Job" fits only if the names are in the second column.
    return CountsUp(numbers) && fields_.size() > 2 &&
           HoldsText(view_.at(view_.records[1], fields_[1].line));
  }

  // Among machines A, B, C and D, the D is no due date.
  void ForgetLettersInRuns() {
    std::set<int> letters;
    for (const Field& field : fields_) {
      if (field.label.stem.size() == 1 && !field.label.numbered)
        letters.insert(field.label.stem[0]);
    }
    for (Field& field : fields_) {
      const std::string& stem = field.label.stem;
      if (stem.size() == 1 && !field.label.numbered &&
          (letters.contains(stem[0] - 1) || letters.contains(stem[0] + 1))) {
        field.label.meaning = Meaning::kUnknown;
      }
    }
  }

  TableView& view_;
  std::vector<Field> fields_;
  size_t taken_ = 0;
};

}  // namespace

absl::StatusOr<std::vector<Field>> TakeHeader(TableView& view) { return HeaderFinder(view).Take(); }

bool TooOrderlyForTimes(const TableView& view, size_t count) {
  constexpr double kLeastChance = 1e-4;
  constexpr size_t kRecordsSampled = 50;
  std::vector<double> numbers;
  for (size_t i = 0; i < std::min(view.records.size(), kRecordsSampled); ++i) {
    for (const TableLine& field : view.fields) {
      const SheetCell& cell = view.at(view.records[i], field);
      if (cell.kind == SheetCell::Kind::kNumber) numbers.push_back(cell.number);
    }
  }
  if (numbers.empty()) return false;
  std::ranges::sort(numbers);
  const double range = std::max(2 * numbers[numbers.size() / 2], 5.0);
  return std::pow(range, -static_cast<double>(count)) < kLeastChance;
}

}  // namespace flowgrid

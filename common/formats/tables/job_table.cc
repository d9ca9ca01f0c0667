#include "common/formats/tables/job_table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/shop_names.h"
#include "common/formats/tables/false_jobs.h"
#include "common/formats/tables/false_stages.h"
#include "common/formats/tables/field_roles.h"
#include "common/formats/tables/header.h"
#include "common/formats/tables/orientation.h"
#include "common/formats/tables/units.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr size_t kMostLinesShown = 12;

// Like "Packing (min/batch)".
bool IsPerBatch(const std::string& header) {
  const std::vector<std::string> words = LabelWords(header);
  return words.size() > 2 &&
         std::ranges::any_of(std::array{"batch", "lot", "order", "job"},
                             [&words](const char* word) { return words.back() == word; });
}

class DraftMaker {
 public:
  DraftMaker(const TableView& view, const std::vector<Field>& fields)
      : view_(view), fields_(fields) {}

  absl::StatusOr<ShopDraft> Make(const std::optional<TableLine>& machines) && {
    RETURN_IF_ERROR(ChooseUnit());
    RETURN_IF_ERROR(ReadList(LineRole::kQuantity, std::nullopt, quantities_));
    for (const Field& field : fields_) {
      if (field.role != LineRole::kStage) continue;
      ASSIGN_OR_RETURN(draft_.data.stages.emplace_back(), ReadStage(field, machines));
      draft_.names.stages.push_back(field.header);
    }
    RETURN_IF_ERROR(ReadList(LineRole::kDue, std::nullopt, draft_.data.due));
    RETURN_IF_ERROR(ReadList(LineRole::kRelease, 0, draft_.data.release));
    RETURN_IF_ERROR(ReadList(LineRole::kWeight, 1, draft_.data.weight));
    ReadNames();
    draft_.jobs_are_columns = !view_.records[0].is_row;
    Describe(machines);
    return std::move(draft_);
  }

 private:
  // Seconds, minutes and hours are brought to the smallest. The length of a day is the shop's own.
  absl::Status ChooseUnit() {
    const Field* finest = nullptr;
    const Field* coarsest = nullptr;
    std::vector<std::string> without;
    for (const Field& field : fields_) {
      if (!HoldsTimes(field)) continue;
      const double seconds = SecondsOf(field);
      if (seconds == 0) without.push_back(NameOf(field));
      if (seconds > 0 && (!finest || seconds < SecondsOf(*finest))) finest = &field;
      if (seconds > 0 && (!coarsest || seconds > SecondsOf(*coarsest))) coarsest = &field;
    }
    if (finest == nullptr) return absl::OkStatus();
    draft_.unit = finest->label.unit;
    if (coarsest->label.unit == draft_.unit) {
      if (!without.empty() && draft_.unit->seconds != 60) {
        draft_.reading.warnings.push_back(absl::StrCat(
            ListOf(without, "and", kMostLinesShown),
            without.size() > 1 ? " state no unit, so they are" : " states no unit, so it is",
            " taken to be in ", draft_.unit->name, " like ", NameOf(*finest)));
      }
      return absl::OkStatus();
    }
    if (!without.empty() || !IsFixedTime(coarsest->label.unit)) {
      return BadInput(view_.sheet->Place(), ": ", NameOf(*finest), " is in ", draft_.unit->name,
                      ", but ", NameOf(*coarsest), " is in ", coarsest->label.unit->name,
                      !without.empty() ? absl::StrCat(", and ", without[0], " states no unit")
                                       : ", whose working hours are not known",
                      "; give all times in one unit");
    }
    remarks_.push_back(absl::StrCat(
        "the labels state different units, so all times were converted to ", draft_.unit->name));
    return absl::OkStatus();
  }

  static double SecondsOf(const Field& field) {
    return field.label.unit != nullptr && HoldsTimes(field) ? field.label.unit->seconds : 0;
  }

  std::string NameOf(const Field& field) const { return view_.NameOf(field.line, field.header); }

  absl::StatusOr<double> Value(const TableLine& record, const Field& field,
                               double factor = 1) const {
    if (SecondsOf(field) > 0) factor *= SecondsOf(field) / draft_.unit->seconds;
    const absl::StatusOr<double> value =
        record.is_row ? ReadTime(*view_.sheet, record.index, field.line.index, factor)
                      : ReadTime(*view_.sheet, field.line.index, record.index, factor);
    const SheetCell& cell = view_.at(record, field.line);
    if (!value.ok() && cell.number < 0 && field.role == LineRole::kDue) {
      return BadInput(value.status().message(), ". For a job that is already overdue, write 0; ",
                      "its tardiness then counts from the start of the plan");
    }
    if (value.ok() ||
        !(HoldsText(cell) || cell.kind == SheetCell::Kind::kDate || field.role != LineRole::kStage))
      return value;
    return BadInput(value.status().message(), ". To do without ", NameOf(field), ", give ",
                    view_.FlagFor(field.line, LineRole::kIgnore));
  }

  static bool IsLeftBlank(const SheetCell& cell) {
    return HoldsNothing(cell) && !cell.merged && cell.kind != SheetCell::Kind::kMissing;
  }

  absl::StatusOr<StageData> ReadStage(const Field& field,
                                      const std::optional<TableLine>& machines) {
    if (!quantities_.empty() && IsPerBatch(field.header)) {
      return BadInput(
          view_.sheet->Place(), ": ", NameOf(field), " is not a time for one piece, ",
          "but a quantity multiplies the times of all stages; give each job's whole times");
    }
    StageData stage;
    for (const TableLine& record : view_.records) {
      const bool skipped = IsLeftBlank(view_.at(record, field.line));
      const double quantity = quantities_.empty() ? 1 : quantities_[stage.skipped.size()];
      stage.skipped.push_back(skipped);
      if (skipped)
        skips_.push_back(absl::StrCat(view_.NameOf(record), " at ", view_.NameOf(field.line)));
      ASSIGN_OR_RETURN(stage.processing.emplace_back(),
                       skipped ? 0.0 : Value(record, field, quantity));
    }
    if (!machines) return stage;
    ASSIGN_OR_RETURN(const double count, view_.Number(*machines, field.line));
    if (count < 1 || count > kMaxMachinesPerStage || count != std::floor(count)) {
      return BadInput(view_.Place(*machines, field.line),
                      ": a number of machines must be a whole number from 1 to ",
                      kMaxMachinesPerStage);
    }
    stage.machines = static_cast<int>(count);
    return stage;
  }

  absl::Status ReadList(LineRole role, std::optional<double> if_blank,
                        std::vector<double>& list) const {
    const auto field = std::ranges::find(fields_, role, &Field::role);
    if (field == fields_.end()) return absl::OkStatus();
    for (const TableLine& record : view_.records) {
      const bool blank = if_blank && IsLeftBlank(view_.at(record, field->line));
      ASSIGN_OR_RETURN(list.emplace_back(), blank ? *if_blank : Value(record, *field));
    }
    return absl::OkStatus();
  }

  std::vector<std::string> TextsOf(const Field& field) const {
    std::vector<std::string> texts;
    for (const TableLine& record : view_.records) {
      const SheetCell& cell = view_.at(record, field.line);
      const bool known = cell.kind != SheetCell::Kind::kUncalculated;
      texts.push_back(cell.merged && !texts.empty()
                          ? texts.back()
                          : std::string(absl::StripSuffix(known ? cell.text : "", ":")));
    }
    return texts;
  }

  // The best names are those that the user chose, then any but a count, then the most distinct.
  auto MeritAsNames(const Field& field) const {
    const std::vector<std::string> texts = TextsOf(field);
    const std::vector<double> numbers = NumbersIn(view_, field.line);
    const bool counts = numbers.size() == texts.size() && CountsUp(numbers);
    const bool named = field.role == LineRole::kName;
    return std::tuple(named && field.line.chosen, !counts,
                      std::set(texts.begin(), texts.end()).size(), named, numbers.empty(),
                      field.label.meaning != Meaning::kUnknown);
  }

  void ReadNames() {
    for (const Field& field : fields_) {
      const bool labels = field.role == LineRole::kName || field.role == LineRole::kFamily;
      if (labels || (field.role == LineRole::kIgnore && NumbersIn(view_, field.line).empty())) {
        draft_.keys.push_back({NameOf(field), TextsOf(field)});
      }
      const bool may_name = field.role == LineRole::kName ||
                            (labels && (&field == fields_.data() ||
                                        std::get<2>(MeritAsNames(field)) == view_.records.size()));
      if (may_name && (!names_ || MeritAsNames(field) > MeritAsNames(*names_))) names_ = &field;
    }
    draft_.names.stages = TidyNames(std::move(draft_.names.stages));
    if (std::ranges::all_of(fields_,
                            [](const Field& field) {
                              return field.role != LineRole::kStage || field.label.stem.empty();
                            }) &&
        !draft_.names.stages.empty() && draft_.names.stages[0] == "0") {
      draft_.names.stages.clear();
    }
    if (names_ == nullptr) return;
    const bool is_index =
        !std::get<1>(MeritAsNames(*names_)) && names_->label.meaning != Meaning::kJob;
    if (!is_index) draft_.names.jobs = TidyNames(TextsOf(*names_));
    if (std::get<2>(MeritAsNames(*names_)) < view_.records.size()) {
      remarks_.emplace_back(
          "some jobs share a name, so the later ones have (2), (3) and so on after it");
    }
  }

  void AddPart(const char* what, const std::vector<std::string>& lines,
               std::vector<std::string>& parts) const {
    if (!lines.empty())
      parts.push_back(absl::StrCat(what, ": ", ListOf(lines, "and", kMostLinesShown)));
  }

  std::vector<std::string> LinesOfRole(LineRole role) const {
    std::vector<std::string> lines;
    for (const Field& field : fields_) {
      const LineRole shown =
          &field == names_ && field.role == LineRole::kName ? LineRole::kJob : field.role;
      if (shown == role) lines.push_back(NameOf(field));
    }
    return lines;
  }

  void Describe(const std::optional<TableLine>& machines) {
    std::vector<std::string>& notes = draft_.reading.notes;
    notes.push_back(absl::StrCat(
        "jobs: ", view_.NameOf(view_.records.front()), " to ", view_.NameOf(view_.records.back()),
        view_.sheet->name.empty() ? "" : " of sheet " + Quoted(view_.sheet->name)));
    if (names_ != nullptr) AddPart("job names", {NameOf(*names_)}, notes);
    AddPart("stages", LinesOfRole(LineRole::kStage), notes);
    AddPart("due dates", LinesOfRole(LineRole::kDue), notes);
    AddPart("release dates", LinesOfRole(LineRole::kRelease), notes);
    AddPart("weights", LinesOfRole(LineRole::kWeight), notes);
    AddPart("product families", LinesOfRole(LineRole::kFamily), notes);
    AddPart("quantities, which multiply the times", LinesOfRole(LineRole::kQuantity), notes);
    if (machines) AddPart("numbers of machines", {view_.NameOf(*machines)}, notes);
    AddPart("blank, so the job skips the stage", skips_, notes);
    AddPart("other labels", LinesOfRole(LineRole::kName), notes);
    std::vector<std::string> unused = LinesOfRole(LineRole::kIgnore);
    unused.insert(unused.end(), view_.left_out.begin(), view_.left_out.end());
    for (const TableLine& title : view_.titles)
      unused.push_back(view_.NameOf(title) + " (a title)");
    AddPart("left out", unused, notes);
    if (view_.sheet->legacy_encoding)
      notes.emplace_back("the text is not UTF-8, so it was read as Windows-1252");
    notes.insert(notes.end(), remarks_.begin(), remarks_.end());
  }

  const TableView& view_;
  const std::vector<Field>& fields_;
  const Field* names_ = nullptr;
  std::vector<double> quantities_;
  std::vector<std::string> skips_;
  std::vector<std::string> remarks_;
  ShopDraft draft_;
};

absl::Status CheckTableSize(const TableView& view, const std::vector<Field>& fields) {
  const int64_t stages = std::ranges::count(fields, LineRole::kStage, &Field::role);
  if (stages == 0 || view.records.empty()) {
    return BadInput(view.sheet->Place(),
                    ": no processing times were found; the table needs a row for each job, and a "
                    "column of numbers for each stage");
  }
  return At(view.sheet->Place(), CheckShopSize(std::ssize(view.records), stages, false));
}

}  // namespace

absl::StatusOr<double> ReadTime(const Sheet& sheet, int row, int column, double factor) {
  const absl::StatusOr<double> number = sheet.Number(row, column);
  if (sheet.at(row, column).kind == SheetCell::Kind::kDate) {
    return BadInput(number.status().message(),
                    "; give durations in one unit, such as minutes, and dates as the working time "
                    "from the start of the plan");
  }
  if (sheet.at(row, column).kind == SheetCell::Kind::kAmbiguous) {
    return BadInput(number.status().message(),
                    ", or give --decimal-mark point or --decimal-mark comma");
  }
  RETURN_IF_ERROR(number.status());
  // Rounding makes 0.1 hours 6 minutes, and not a hair more.
  const double time =
      factor == 1 ? *number
                  : ParseNumber(absl::StrFormat("%.15g", *number * factor)).value_or(HUGE_VAL);
  if (const char* fault = TimeFault(time)) {
    return BadInput(sheet.Place(row, column), ": the value ", FormatNumber(time), " ", fault);
  }
  return time;
}

absl::StatusOr<ShopDraft> ReadJobTable(const Sheet& sheet, const ReadOptions& options) {
  ASSIGN_OR_RETURN(TableView view, FindTable(sheet, options));
  RETURN_IF_ERROR(Orient(options, view));
  if (view.records.size() > 10 * size_t{kMaxJobs}) {
    return At(sheet.Place(), CheckShopSize(std::ssize(view.records), 1, false));
  }
  ASSIGN_OR_RETURN(std::vector<Field> fields, TakeHeader(view));
  ASSIGN_OR_RETURN(const std::optional<TableLine> machines, DropLabelledRecords(view));
  RETURN_IF_ERROR(AssignRoles(view, fields));
  RETURN_IF_ERROR(FindJobNumbers(view, fields));
  if (std::ranges::count(fields, LineRole::kStage, &Field::role) == 0)
    return CheckTableSize(view, fields);
  RETURN_IF_ERROR(DropRecordsByTimes(fields, view));
  RETURN_IF_ERROR(CheckTableSize(view, fields));
  RETURN_IF_ERROR(CheckStages(view, fields));
  RETURN_IF_ERROR(InheritUnits(view, fields));
  return DraftMaker(view, fields).Make(machines);
}

}  // namespace flowgrid

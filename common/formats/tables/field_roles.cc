#include "common/formats/tables/field_roles.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

struct FieldContent {
  int values = 0;
  int dates = 0;
  int texts = 0;
  int texts_like_times = 0;  // Such as "25 min".
  bool varies = false;
};

// Like "25 min", "~25" or "€25".
bool IsDecoratedNumber(const std::string& text) {
  const size_t start = text.find_first_of("0123456789");
  if (start == std::string::npos) return false;
  const size_t end = std::min(text.find_first_not_of("0123456789., ", start), text.size());
  const auto is_decoration = [](const std::string& part) {
    const std::vector<std::string> words = LabelWords(part);
    return words.empty() || words[0] == "m" || UnitNamed(words[0]) != nullptr;
  };
  const std::string before = text.substr(0, start);
  return !absl::ascii_isalpha(before[0]) && is_decoration(before) &&
         is_decoration(text.substr(end));
}

FieldContent ContentOf(const TableView& view, const Field& field) {
  FieldContent content;
  for (const TableLine& record : view.records) {
    const SheetCell& cell = view.at(record, field.line);
    content.values += HoldsValue(cell);
    content.dates += cell.kind == SheetCell::Kind::kDate;
    content.texts += HoldsText(cell);
    content.texts_like_times += HoldsText(cell) && IsDecoratedNumber(cell.text);
    content.varies |= cell.text != view.at(view.records[0], field.line).text;
  }
  return content;
}

bool NamesJobs(const Label& label) {
  return label.IsJust(Meaning::kJob) || label.IsJust(Meaning::kItem) ||
         label.IsJust(Meaning::kName) || label.IsJust(Meaning::kNumber);
}

std::optional<LineRole> RoleByLabel(const Label& label) {
  const bool other_unit = label.unit != nullptr && label.unit->seconds == 0;
  if (label.IsJust(Meaning::kDue) && !other_unit) return LineRole::kDue;
  if (label.IsJust(Meaning::kRelease) && !other_unit) return LineRole::kRelease;
  if (label.IsJust(Meaning::kWeight) && label.unit == nullptr) return LineRole::kWeight;
  if (label.IsJust(Meaning::kTotal) || label.IsJust(Meaning::kRemark)) return LineRole::kIgnore;
  if (label.unit != nullptr) return std::nullopt;
  if (label.IsJust(Meaning::kFamily)) return LineRole::kFamily;
  return NamesJobs(label) ? std::optional(LineRole::kName) : std::nullopt;
}

class RoleFinder {
 public:
  RoleFinder(const TableView& view, const std::vector<Field>& fields)
      : view_(view), has_header_(std::ranges::any_of(fields, [](const Field& field) {
          return !field.header.empty();
        })) {}

  absl::StatusOr<LineRole> Next(const Field& field) {
    ASSIGN_OR_RETURN(const LineRole role, RoleOf(field));
    after_stage_ |= role == LineRole::kStage;
    first_ = false;
    return role;
  }

 private:
  absl::StatusOr<LineRole> RoleOf(const Field& field) const {
    if (field.line.chosen == LineRole::kMachines) {
      return BadInput(view_.sheet->Place(), ": ", view_.NameOf(field.line),
                      " has a cell for each job, so it cannot hold the machines of each stage");
    }
    if (field.line.chosen)
      return field.line.chosen == LineRole::kJob ? LineRole::kName : *field.line.chosen;
    const FieldContent content = ContentOf(view_, field);
    if (content.values + content.texts == 0) return LineRole::kIgnore;
    const std::optional<LineRole> role = RoleByLabel(field.label);
    if (role && role != LineRole::kName) return *role;
    if (role && (!after_stage_ || content.values == 0)) return *role;
    const bool named_as_stage = field.label.IsOneOf(Meaning::kStage) ||
                                (field.label.meaning == Meaning::kProcess && !first_);
    if (named_as_stage && field.label.exact && content.values > 0)
      return RoleOfNumbers(field, content);
    if (!first_ && 2 * content.texts_like_times > content.texts) {
      return LineRole::kStage;
    }
    if (content.values == 0 || (!after_stage_ && content.texts >= content.values)) {
      return RoleOfTexts(field, content);
    }
    return RoleOfNumbers(field, content);
  }

  absl::StatusOr<LineRole> RoleOfTexts(const Field& field, const FieldContent& content) const {
    const Meaning meaning = field.label.meaning;
    if (field.label.IsOneOf(Meaning::kStage)) return LineRole::kStage;
    if (meaning == Meaning::kRoute && content.varies) {
      return Doubt(field,
                   "gives the jobs different routes, as in a job shop, but in a flow shop all "
                   "visit the stages in one order",
                   {});
    }
    if (meaning == Meaning::kFamily) return LineRole::kFamily;
    const bool may_name = first_ || meaning >= Meaning::kJob;
    return may_name && !after_stage_ ? LineRole::kName : LineRole::kIgnore;
  }

  absl::StatusOr<LineRole> RoleOfNumbers(const Field& field, const FieldContent& content) const {
    using enum LineRole;
    const Label& label = field.label;
    if (field.header.empty() && has_header_) {
      if (first_) return kName;
      return Doubt(field, "has numbers but no label", {kStage, kDue});
    }
    if (label.unit != nullptr && label.unit->seconds == 0) {
      return Doubt(field, "is not in a unit of time", {kStage, kWeight});
    }
    if (content.dates == content.values &&
        (label.IsJust(Meaning::kDate) || label.meaning == Meaning::kRemark)) {
      return kIgnore;
    }
    switch (label.meaning) {
      case Meaning::kChangeover:
        return Doubt(field,
                     "seems to hold setups, which belong in the times of their stage or in a table "
                     "of changeovers",
                     {kStage});
      case Meaning::kDue:
      case Meaning::kDate:
        return Doubt(field, "may hold dates rather than times of a stage",
                     {kDue, kRelease, kStage});
      case Meaning::kDelivery:
        return Doubt(field, "may hold due dates or the times of a stage", {kDue, kStage});
      case Meaning::kRelease:
        return Doubt(field, "may hold release dates or the times of a stage", {kRelease, kStage});
      case Meaning::kQuantity:
        if (!content.varies && view_.at(view_.records[0], field.line).number == 1) return kIgnore;
        return Doubt(
            field,
            "seems to hold quantities, by which times for one piece would have to be multiplied",
            {kQuantity, kStage});
      case Meaning::kWeight:
      case Meaning::kFigure:
        if (label.meaning == Meaning::kFigure && label.numbered && !label.exact) return kStage;
        return Doubt(field, "does not seem to be a stage", {kWeight, kDue, kStage});
      case Meaning::kTotal:
      case Meaning::kRoute:
      case Meaning::kRemark:
        return Doubt(field, "does not seem to be a stage", {kStage});
      case Meaning::kMachines:
      case Meaning::kStage:
        if (label.numbered || !label.exact) return kStage;
        if (first_ && CountsUp(NumbersIn(view_, field.line))) return kName;
        return Doubt(field,
                     "seems to number machines, and a list of operations must first be made a "
                     "pivot table, with a row for each job and a column for each stage",
                     {kStage});
      case Meaning::kFamily:
      case Meaning::kJob:
      case Meaning::kItem:
      case Meaning::kName:
      case Meaning::kNumber:
        if (label.numbered || label.unit != nullptr) return kStage;
        if (first_ && label.meaning != Meaning::kFamily) return kName;
        return Doubt(field, "may number the jobs rather than hold times", {kName, kFamily, kStage});
      default:
        return kStage;
    }
  }

  absl::Status Doubt(const Field& field, const std::string& cause,
                     std::vector<LineRole> roles) const {
    roles.push_back(LineRole::kIgnore);
    return view_.Doubt(field.line, field.header, cause, roles);
  }

  const TableView& view_;
  bool has_header_;
  bool first_ = true;
  bool after_stage_ = false;
};

absl::Status CheckSingleRoles(const TableView& view, const std::vector<Field>& fields) {
  std::set<LineRole> seen;
  for (const Field& field : fields) {
    const bool single = field.role == LineRole::kDue || field.role == LineRole::kRelease ||
                        field.role == LineRole::kWeight || field.role == LineRole::kQuantity;
    if (single && !seen.insert(field.role).second) {
      return view.Doubt(
          field.line, field.header,
          absl::StrCat("is the second that reads as ", Quoted(LineRoleName(field.role))),
          {LineRole::kIgnore, LineRole::kStage});
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status AssignRoles(const TableView& view, std::vector<Field>& fields) {
  // What the user has chosen overrules a label that says the same.
  std::set<LineRole> chosen;
  for (const Field& field : fields) {
    if (field.line.chosen >= LineRole::kDue && field.line.chosen <= LineRole::kWeight) {
      chosen.insert(*field.line.chosen);
    }
  }
  RoleFinder finder(view, fields);
  for (Field& field : fields) {
    ASSIGN_OR_RETURN(field.role, finder.Next(field));
    if (!field.line.chosen && chosen.contains(field.role)) field.role = LineRole::kIgnore;
  }
  return CheckSingleRoles(view, fields);
}

std::vector<double> NumbersIn(const TableView& view, const TableLine& field) {
  std::vector<double> numbers;
  for (const TableLine& record : view.records) {
    const SheetCell& cell = view.at(record, field);
    if (cell.kind == SheetCell::Kind::kNumber) numbers.push_back(cell.number);
  }
  return numbers;
}

}  // namespace flowgrid

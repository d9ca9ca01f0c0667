#include "common/formats/tables/units.h"

#include <set>

#include "common/base/status.h"

namespace flowgrid {
namespace {

// Null unless the titles and footnotes state just one.
const UnitWords* UnitAroundTable(const TableView& view) {
  std::set<const UnitWords*> units;
  const Sheet& sheet = *view.sheet;
  for (const TableLine& caption : view.captions) {
    for (int column = 0; column < sheet.width(); ++column) {
      const SheetCell& cell = sheet.at(caption.index, column);
      const UnitWords* unit = HoldsText(cell) ? UnitStatedIn(cell.text) : nullptr;
      if (IsFixedTime(unit)) units.insert(unit);
    }
  }
  return units.size() == 1 ? *units.begin() : nullptr;
}

}  // namespace

bool HoldsTimes(const Field& field) {
  return field.role == LineRole::kStage || field.role == LineRole::kDue ||
         field.role == LineRole::kRelease;
}

absl::StatusOr<const UnitWords*> UnitInField(const TableView& view,
                                             std::span<const TableLine> records,
                                             const TableLine& field) {
  std::set<const UnitWords*> units;
  for (const TableLine& record : records) {
    const SheetCell& cell = view.at(record, field);
    const UnitWords* unit = UnitNamed(cell.text);
    if (!cell.empty() && !IsFixedTime(unit)) return nullptr;
    if (unit != nullptr) units.insert(unit);
  }
  if (units.size() < 2) return units.empty() ? nullptr : *units.begin();
  return BadInput(view.sheet->Place(), ": ", view.NameOf(field),
                  " gives several units of time; give all times in one unit");
}

absl::Status InheritUnits(const TableView& view, std::vector<Field>& fields) {
  const UnitWords* general = UnitAroundTable(view);
  const UnitWords* listed = nullptr;
  for (const Field& field : fields) {
    if (HoldsTimes(field) || field.line.chosen || field.label.meaning == Meaning::kFamily ||
        field.label.meaning == Meaning::kFigure)
      continue;
    ASSIGN_OR_RETURN(const UnitWords* unit, UnitInField(view, view.records, field.line));
    if (unit != nullptr) listed = unit;
  }
  for (Field& field : fields) {
    for (const UnitWords* unit : {field.shared_unit, listed, general}) {
      if (HoldsTimes(field) && field.label.unit == nullptr) field.label.unit = unit;
    }
  }
  return absl::OkStatus();
}

}  // namespace flowgrid

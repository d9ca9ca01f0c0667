#include "common/references/reference_columns.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using Headings = std::vector<std::string>;

std::optional<int> ColumnNamed(const Headings& headings, const std::string& name) {
  const auto found = std::ranges::find(headings, Folded(name), Folded);
  if (found == headings.end()) return std::nullopt;
  return static_cast<int>(found - headings.begin());
}

std::vector<int> NameColumns(const Headings& headings, const ReferenceChoice& choice) {
  if (!choice.instance.empty()) {
    const std::optional<int> chosen = ColumnNamed(headings, choice.instance);
    return chosen ? std::vector{*chosen} : std::vector<int>();
  }
  std::vector<int> columns;
  for (const ColumnRole role : {ColumnRole::kName, ColumnRole::kMaybeName}) {
    for (int i = 0; i < std::ssize(headings); ++i) {
      if (RoleOfColumn(headings[i]) == role) columns.push_back(i);
    }
    if (!columns.empty()) return columns;
  }
  // The index of a data frame has no heading.
  if (!headings.empty() && headings[0].empty()) columns.push_back(0);
  return columns;
}

std::vector<ValueColumn> OwnValueColumns(const Headings& headings) {
  const std::pair<const char*, ValueHeading> own[] = {
      {"value", {}},
      {"permutation_best_known", {Shop::kPermutation, Objective::kMakespan}},
      {"no_wait_best_known", {Shop::kNoWait, Objective::kMakespan}}};
  std::vector<ValueColumn> columns;
  for (const auto& [name, heading] : own) {
    if (const auto index = ColumnNamed(headings, name)) columns.push_back({*index, heading});
  }
  return columns;
}

std::vector<ValueColumn> ValueCandidates(const Headings& headings, const ReferenceChoice& choice) {
  std::vector<ValueColumn> columns = OwnValueColumns(headings);
  if (choice.value.empty() && !columns.empty() && ColumnNamed(headings, "instance")) return columns;
  for (int i = 0; i < std::ssize(headings); ++i) {
    const std::optional<ValueHeading> heading = ReadValueHeading(headings[i]);
    if ((heading || !choice.value.empty()) &&
        std::ranges::count(columns, i, &ValueColumn::index) == 0)
      columns.push_back({i, heading.value_or(ValueHeading())});
  }
  std::erase_if(columns, [&](const ValueColumn& column) {
    return !choice.value.empty() && Folded(headings[column.index]) != Folded(choice.value);
  });
  return columns;
}

// A column "Optimal" may hold 0 and 1, and a column "Objective" words.
bool HoldsValues(const CsvTable& table, int column) {
  const bool may_be_flag = table.header().cells[column].find("opt") != std::string::npos;
  return std::ranges::any_of(table.rows(), [&](const CsvTable::Row& row) {
    const std::string cell = WithoutMarks(row.cells[column]);
    const bool flag = cell == "0" || cell == "1" || cell == "0.0" || cell == "1.0";
    return !cell.empty() && absl::ascii_isdigit(cell[0]) && !(may_be_flag && flag);
  });
}

bool MayShareProblem(const ValueHeading& a, const ValueHeading& b) {
  return (!a.shop || !b.shop || a.shop == b.shop) &&
         (!a.objective || !b.objective || a.objective == b.objective);
}

absl::Status SettleValues(const CsvTable& table, std::vector<ValueColumn>& values) {
  const Headings& headings = table.header().cells;
  const std::string first = headings[values[0].index];
  std::erase_if(values, [&](const ValueColumn& each) { return !HoldsValues(table, each.index); });
  if (values.empty()) {
    return BadInput("the column ", Quoted(first), " holds no objective values; name the one that ",
                    "does, as in reference: {file: FILE, value: COLUMN}");
  }
  std::vector<std::string> rivals;
  for (const ValueColumn& column : values) {
    const auto overlaps = [&column](const ValueColumn& other) {
      return other.index != column.index && MayShareProblem(column.heading, other.heading);
    };
    if (std::ranges::any_of(values, overlaps)) rivals.push_back(Quoted(headings[column.index]));
  }
  if (rivals.empty()) return absl::OkStatus();
  return BadInput("the values could be those of the column ", ListOf(rivals, "or"),
                  "; choose one, as in reference: {file: FILE, value: ", rivals[0], "}");
}

}  // namespace

std::optional<int> ReferenceColumns::Find(ColumnRole role) const {
  for (int i = 0; i < std::ssize(headings); ++i) {
    const bool taken =
        std::ranges::count(values, i, &ValueColumn::index) > 0 || std::ranges::count(names, i) > 0;
    if (!taken && RoleOfColumn(headings[i]) == role) return i;
  }
  return std::nullopt;
}

bool IsReferenceHeader(const std::vector<std::string>& headings, const ReferenceChoice& choice) {
  return headings.size() > 1 && !NameColumns(headings, choice).empty() &&
         !ValueCandidates(headings, choice).empty();
}

absl::StatusOr<ReferenceColumns> ChooseColumns(const CsvTable& table,
                                               const ReferenceChoice& choice) {
  const Headings& headings = table.header().cells;
  ReferenceColumns columns{
      headings, NameColumns(headings, choice), ValueCandidates(headings, choice), {}};
  const std::optional<int> instance = ColumnNamed(headings, "instance");
  columns.own_layout = choice.instance.empty() && choice.value.empty() && instance &&
                       !OwnValueColumns(headings).empty();
  if (columns.own_layout) {
    columns.names = {*instance};
  } else if (choice.value.empty()) {
    RETURN_IF_ERROR(SettleValues(table, columns.values));
  }
  for (const auto& [name, texts] : choice.where) {
    const std::optional<int> column = ColumnNamed(headings, name);
    if (!column)
      return BadInput("\"where\" names the unknown column ", Quoted(name), Suggest(name, headings));
    columns.where[*column] = texts;
  }
  return columns;
}

}  // namespace flowgrid

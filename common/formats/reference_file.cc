#include "common/formats/reference_file.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_replace.h"
#include "common/base/status.h"
#include "common/text/csv.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Its first row of several cells stands in for the header, to say what is wrong with it.
absl::Status ExplainLackOfHeader(absl::string_view text, absl::string_view file,
                                 const ReferenceChoice& choice) {
  std::vector<std::string> headings;
  const auto keep_first = [&headings](const std::vector<std::string>& cells) {
    if (headings.size() < 2) headings = cells;
    return false;
  };
  CsvTable::Parse(text, file, keep_first, "").IgnoreError();
  for (std::string& heading : headings) heading = Quoted(heading);
  return BadInputAt(
      file, 1, "no header row was found with a column for the instance (",
      choice.instance.empty() ? "such as instance, name or path" : Quoted(choice.instance),
      ") and one for the value (",
      choice.value.empty() ? "such as value, BKS or UB, but no lower bound" : Quoted(choice.value),
      headings.size() < 2 ? ")" : "). The first row has " + ListOf(headings, "and", 12),
      "; add a header, or name its columns, as in reference: {file: FILE, instance: COLUMN, value: "
      "COLUMN}");
}

absl::StatusOr<CsvTable> ParseReferenceTable(absl::string_view text, absl::string_view file,
                                             const ReferenceChoice& choice) {
  bool found = false;
  const auto is_header = [&](const std::vector<std::string>& headings) {
    const bool fits = IsReferenceHeader(headings, choice);
    found |= fits;
    return fits;
  };
  absl::StatusOr<CsvTable> table = CsvTable::Parse(text, file, is_header, "");
  if (!found) return ExplainLackOfHeader(text, file, choice);
  return table;
}

bool IsMarkdownRule(const CsvTable::Row& row) {
  return std::ranges::all_of(row.cells, [](const std::string& cell) {
    return cell.find_first_not_of("-: ") == std::string::npos;
  });
}

// The text of "**ta001**" or "[ta001](ta001.txt)".
std::string WithoutMarkdown(const std::string& name) {
  const size_t link = name.find("](");
  if (name.starts_with('[') && name.ends_with(')') && link != std::string::npos)
    return name.substr(1, link - 1);
  return name.starts_with("**") ? WithoutMarks(name) : name;
}

absl::StatusOr<std::vector<CsvTable::Row>> RowsWanted(const CsvTable& table,
                                                      const ReferenceColumns& columns) {
  std::vector<CsvTable::Row> rows = table.rows();
  std::erase_if(rows, IsMarkdownRule);
  for (const auto& filter : columns.where) {
    std::set<std::string> seen;
    std::erase_if(rows, [&](const CsvTable::Row& row) {
      const std::string& cell = row.cells[filter.first];
      seen.insert(Quoted(cell));
      return std::ranges::none_of(filter.second, [&cell](const std::string& text) {
        return Folded(text) == Folded(cell) ||
               (ParseNumber(text) && ParseNumber(text) == ParseNumber(cell));
      });
    });
    if (rows.empty()) {
      return BadInput("no row is left by \"where\": the column ",
                      Quoted(columns.headings[filter.first]), " has ",
                      ListOf({seen.begin(), seen.end()}, "and", 12), ", but not ",
                      ListOf(filter.second, "or"));
    }
  }
  return rows;
}

class ReferenceRowReader {
 public:
  ReferenceRowReader(const CsvTable& table, const ReferenceColumns& columns, absl::string_view file)
      : table_(table), columns_(columns), file_(file) {}

  ReferenceRow Read(const CsvTable::Row& row, const ValueColumn& column) const {
    ReferenceRow read{.line = row.line,
                      .instance = WithoutMarkdown(row.cells[columns_.names[0]]),
                      .cells = row.cells};
    if (StandsForNoValue(row.cells[column.index])) read.kind = ReferenceRow::Kind::kBlank;
    read.problem = {column.heading.shop, column.heading.objective};
    absl::Status status;
    // flowgrid's own columns for two shops say all there is to say.
    if (!columns_.own_layout || !column.heading.shop) {
      ReadWords(column.heading, read);
      status = ReadLambda(row, read);
    }
    if (read.kind != ReferenceRow::Kind::kValue) return read;
    if (status.ok()) status = ReadValue(row, column.index, read);
    if (!status.ok()) read.kind = ReferenceRow::Kind::kFaulty;
    read.remark = std::string(status.message());
    return read;
  }

 private:
  // A word by which the user has chosen the rows needs no meaning of ours.
  template <typename Enum, typename Parser>
  std::string ReadWord(ColumnRole role, const Parser& parse, std::optional<Enum>& field,
                       ReferenceRow& read) const {
    const std::optional<int> column = columns_.Find(role);
    if (!column || StandsForNoValue(read.cells[*column])) return "";
    const std::string& word = read.cells[*column];
    const std::optional<Enum> meant = parse(word);
    if (!meant && (columns_.where.contains(*column) || IsSecondValue(role, word))) return "";
    if (!meant || field.value_or(*meant) != *meant) {
      read.kind = meant ? ReferenceRow::Kind::kBlank : ReferenceRow::Kind::kForeign;
      read.remark = word;
    }
    if (!field) field = meant;
    return word;
  }

  static bool IsSecondValue(ColumnRole role, const std::string& word) {
    return role == ColumnRole::kObjective && ParseNumber(word);
  }

  void ReadWords(const ValueHeading& heading, ReferenceRow& read) const {
    const auto setups_called = [](const std::string& word) {
      const absl::StatusOr<SetupMode> mode = ParseWord<SetupMode>(word);
      return mode.ok() ? std::optional(*mode) : std::nullopt;
    };
    ReadWord(ColumnRole::kShop, ShopCalled, read.problem.shop, read);
    ReadWord(ColumnRole::kSetups, setups_called, read.problem.setups, read);
    const std::string objective =
        ReadWord(ColumnRole::kObjective, ObjectiveCalled, read.problem.objective, read);
    read.flow_time = heading.flow_time || NamesFlowTime(objective);
  }

  absl::Status ReadLambda(const CsvTable::Row& row, ReferenceRow& read) const {
    const std::optional<int> column = columns_.Find(ColumnRole::kLambda);
    if (!column || StandsForNoValue(row.cells[*column])) return absl::OkStatus();
    ASSIGN_OR_RETURN(read.problem.lambda, table_.Number(row, *column));
    return At(absl::StrCat(file_, ":", row.line), CheckLambda(*read.problem.lambda));
  }

  absl::Status ReadValue(CsvTable::Row row, int column, ReferenceRow& read) const {
    std::string& cell = row.cells[column];
    cell = WithoutMarks(cell);
    const size_t mark = cell.find_first_of(",.");
    const auto whole = ParseInteger(absl::StrReplaceAll(cell, {{",", ""}, {".", ""}}));
    if (whole >= 1000 && mark <= 3 && cell.size() == mark + 4)
      read.if_grouped = static_cast<double>(*whole);
    ASSIGN_OR_RETURN(read.value, table_.Number(row, column));
    if (read.value < 0) return BadInputAt(file_, row.line, "the value ", cell, " is negative");
    return absl::OkStatus();
  }

  const CsvTable& table_;
  const ReferenceColumns& columns_;
  const absl::string_view file_;
};

}  // namespace

absl::StatusOr<std::vector<ReferenceRow>> ReadReferences(absl::string_view text,
                                                         absl::string_view file,
                                                         const ReferenceChoice& choice,
                                                         ReferenceColumns* columns) {
  ASSIGN_OR_RETURN(const CsvTable table, ParseReferenceTable(text, file, choice));
  const std::string place = absl::StrCat(file, ":", table.header().line);
  if (table.rows().empty()) return BadInput(place, ": no values follow the header");
  ASSIGN_OR_RETURN(ReferenceColumns chosen, At(place, ChooseColumns(table, choice)));
  ASSIGN_OR_RETURN(const std::vector<CsvTable::Row> rows, At(file, RowsWanted(table, chosen)));
  const ReferenceRowReader reader(table, chosen, file);
  std::vector<ReferenceRow> references;
  for (const CsvTable::Row& row : rows) {
    if (const std::string& name = row.cells[chosen.names[0]]; ValidUtf8Prefix(name) < name.size())
      return BadInputAt(file, row.line, Quoted(name), " is not UTF-8; save the file as UTF-8");
    for (const ValueColumn& column : chosen.values) references.push_back(reader.Read(row, column));
  }
  if (columns != nullptr) *columns = std::move(chosen);
  return references;
}

}  // namespace flowgrid

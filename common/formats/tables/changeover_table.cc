#include "common/formats/tables/changeover_table.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "absl/strings/str_split.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/formats/tables/label.h"
#include "common/formats/tables/table_view.h"
#include "common/formats/tables/units.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using LineSpan = std::span<const TableLine>;

// Without its titles, its footnotes, and a lone "From" beside it.
struct ChangeoverView {
  const SheetCell& at(size_t row, size_t column) const {
    return view.at(view.records[row], view.fields[column]);
  }

  TableView view;
  std::string side_caption = {};
  std::string titles = {};
  std::string footnotes = {};
};

// Drops the records that have a single text and nothing else, and returns the texts.
std::string DropLoneTexts(TableView& view) {
  std::string texts;
  if (view.fields.size() < 3) return texts;
  std::erase_if(view.records, [&](const TableLine& record) {
    std::vector<const SheetCell*> filled;
    for (const TableLine& field : view.fields) {
      if (!view.at(record, field).empty()) filled.push_back(&view.at(record, field));
    }
    if (filled.size() == 1 && HoldsText(*filled[0])) texts += filled[0]->text + " ";
    return filled.empty() || (filled.size() == 1 && HoldsText(*filled[0]));
  });
  return texts;
}

// Drops a row of captions above the labels, and brings labels on the right to the left.
void PutLabelsFirst(TableView& view) {
  const auto is_labels = [&view](const TableLine& row) {
    return std::ranges::none_of(
               view.fields,
               [&](const TableLine& field) { return HoldsValue(view.at(row, field)); }) &&
           HoldsText(view.at(row, view.fields.back()));
  };
  const auto has_names = [&view](const TableLine& field) {
    return std::all_of(view.records.begin() + 1, view.records.end(),
                       [&](const TableLine& row) { return HoldsText(view.at(row, field)); });
  };
  if (view.records.size() > 2 && is_labels(view.records[1]) &&
      view.at(view.records[0], view.fields.back()).empty()) {
    view.records.erase(view.records.begin());
  }
  if (has_names(view.fields.back()) && !has_names(view.fields[0]) &&
      view.records.size() == view.fields.size()) {
    std::rotate(view.fields.begin(), view.fields.end() - 1, view.fields.end());
  }
}

absl::StatusOr<ChangeoverView> FindChangeovers(const Sheet& sheet) {
  ASSIGN_OR_RETURN(TableView view, FindTable(sheet, {.read_hidden = true}));
  ChangeoverView found{std::move(view)};
  for (const TableLine& title : found.view.titles) {
    for (int column = 0; column < sheet.width(); ++column) {
      const std::string& text = sheet.at(title.index, column).text;
      if (!text.empty()) absl::StrAppend(&found.titles, found.titles.empty() ? "" : " ", text);
    }
  }
  found.footnotes = DropLoneTexts(found.view);
  found.view.Turn();
  found.side_caption = DropLoneTexts(found.view);
  found.view.Turn();
  if (found.view.records.empty() || found.view.fields.empty()) {
    return BadInput(sheet.Place(), ": there is no table of changeovers");
  }
  PutLabelsFirst(found.view);
  return found;
}

std::vector<std::string> LabelsAlong(const TableView& view, const TableLine& line,
                                     LineSpan across) {
  std::vector<std::string> labels;
  for (const TableLine& other : across) labels.push_back(view.at(line, other).text);
  return labels;
}

bool MostlyShared(const std::vector<std::string>& some, const std::vector<std::string>& others) {
  std::set<std::string> known;
  for (const std::string& label : others) known.insert(Folded(label));
  const size_t shared = std::ranges::count_if(some, [&known](const std::string& label) {
    return !label.empty() && known.erase(Folded(label)) > 0;
  });
  return 2 * shared > std::min(some.size(), others.size());
}

struct LabelledSides {
  bool top = false;
  bool left = false;
};

LabelledSides SidesOf(const ChangeoverView& found) {
  const size_t rows = found.view.records.size();
  const size_t columns = found.view.fields.size();
  const SheetCell& corner = found.at(0, 0);
  LabelledSides sides;
  std::vector<double> top;
  for (size_t column = 0; column < columns; ++column) {
    sides.top |= column > 0 && HoldsText(found.at(0, column));
    if (HoldsValue(found.at(0, column))) top.push_back(found.at(0, column).number);
  }
  for (size_t row = 1; row < rows; ++row) sides.left |= HoldsText(found.at(row, 0));
  if (sides.top || sides.left) {
    const bool shifted = found.at(0, columns - 1).kind == SheetCell::Kind::kMissing;
    const bool square = rows == columns;
    return {sides.top || square || corner.empty(),
            sides.left || square || shifted || corner.empty()};
  }
  if (rows == columns + 1 && CountsUp(top)) return {true, false};
  // A blank corner may also start the blank diagonal of a matrix without labels.
  const TableView& view = found.view;
  const bool numbered =
      HoldsText(corner) ||
      (corner.empty() && rows > 1 && columns > 1 && (CountsUp(top) || !found.at(1, 1).empty()) &&
       MostlyShared(LabelsAlong(view, view.records[0], LineSpan(view.fields).subspan(1)),
                    LabelsAlong(view, view.fields[0], LineSpan(view.records).subspan(1))));
  return {numbered, numbered};
}

// Like "Rows: next colour" or "from row to column". Nothing if it does not say.
std::optional<bool> SaysRowsAreNext(const std::string& text) {
  for (const absl::string_view clause : absl::StrSplit(text, absl::ByAnyChar(";,."))) {
    const std::vector<std::string> words = LabelWords(clause);
    for (size_t i = 0; i < words.size(); ++i) {
      const bool rows = words[i] == "row" || words[i] == "rows";
      if (!rows && words[i] != "column" && words[i] != "columns") continue;
      for (size_t near = i > 0 ? i - 1 : 0; near < words.size(); ++near) {
        if (FindWord(words[near], Meaning::kFrom)) return !rows;
        if (FindWord(words[near], Meaning::kTo)) return rows;
      }
    }
  }
  return std::nullopt;
}

absl::StatusOr<bool> RowsAreNext(const ChangeoverView& found) {
  const std::string corner = found.side_caption + found.at(0, 0).text;
  const std::optional<size_t> from = FindWord(corner, Meaning::kFrom);
  const std::optional<size_t> to = FindWord(corner, Meaning::kTo);
  if (to && from) return *to < *from;
  if (const auto said = SaysRowsAreNext(found.titles + "; " + found.footnotes)) return *said;
  if (!to || LabelWords(corner).size() > 2 || corner.size() == 1) return false;
  if (FindWord(found.titles, Meaning::kFrom) && !found.side_caption.empty()) return true;
  return BadInput(found.view.sheet->Place(), ": ", Quoted(corner),
                  " could label the rows or the columns; write From\\To in the corner if the rows "
                  "are the earlier jobs, and otherwise To\\From");
}

absl::StatusOr<ChangeoverTable> ReadChangeoverMatrix(const ChangeoverView& found) {
  const TableView& view = found.view;
  const LabelledSides sides = SidesOf(found);
  const std::vector rows(view.records.begin() + sides.top, view.records.end());
  const std::vector columns(view.fields.begin() + sides.left, view.fields.end());
  ChangeoverTable table{.sheet = view.sheet, .labelled = sides.top || sides.left};
  // R writes no corner.
  const bool shifted =
      sides.left && view.at(view.records[0], view.fields.back()).kind == SheetCell::Kind::kMissing;
  if (sides.top) {
    table.next = LabelsAlong(view, view.records[0],
                             LineSpan(view.fields).subspan(sides.left && !shifted, columns.size()));
  }
  if (sides.left) table.previous = LabelsAlong(view, view.fields[0], rows);
  if (!(sides.top && sides.left) && rows.size() != columns.size()) {
    return BadInput(view.sheet->Place(), ": the changeovers have ", Count(std::ssize(rows), "row"),
                    " and ", Count(std::ssize(columns), "column"),
                    "; give a square table, with the names of the jobs or their families above it "
                    "and on its left");
  }
  for (size_t i = 0; !table.labelled && i < rows.size(); ++i)
    table.next.push_back(absl::StrCat(i + 1));
  if (!sides.left) table.previous = table.next;
  if (!sides.top) table.next = table.previous;
  bool turned = false;
  if (sides.top && sides.left && !shifted) {
    ASSIGN_OR_RETURN(turned, RowsAreNext(found));
    table.caption = found.at(0, 0).text;
    table.unit = UnitStatedIn(table.caption);
  }
  if (turned) {
    std::swap(table.previous, table.next);
    table.direction = "from column to row";
  }
  table.cell = [rows, columns, turned](int previous, int next) {
    return std::pair(rows[turned ? next : previous].index, columns[turned ? previous : next].index);
  };
  return table;
}

struct ListColumns {
  std::optional<TableLine> from, to, stage;
  std::vector<TableLine> times;
  std::vector<TableLine> texts;
};

std::optional<ListColumns> ColumnsOfList(const TableView& view) {
  ListColumns list;
  for (const TableLine& field : view.fields) {
    const std::string& header = view.at(view.records[0], field).text;
    const bool from = header.size() > 1 && FindWord(header, Meaning::kFrom) == 0;
    const bool to = header.size() > 1 && FindWord(header, Meaning::kTo) == 0;
    if (from && !list.from && !FindWord(header, Meaning::kTo)) {
      list.from = field;
    } else if (to && !list.to && !FindWord(header, Meaning::kFrom)) {
      list.to = field;
    } else if (ReadLabel(header).IsJust(Meaning::kStage)) {
      list.stage = field;
    } else if (!header.empty() && HoldsValue(view.at(view.records.back(), field))) {
      list.times.push_back(field);
    } else {
      list.texts.push_back(field);
    }
  }
  if (!list.from || !list.to || list.times.empty()) return std::nullopt;
  return list;
}

// The rows of one stage in one column of times.
class ListedChangeovers {
 public:
  bool Add(const std::string& from, const std::string& to, int row) {
    return rows_.emplace(std::pair(IndexOf(from), IndexOf(to)), row).second;
  }

  ChangeoverTable Table(const Sheet& sheet, std::string title, int column) const {
    const auto cell = [rows = rows_, column](int from,
                                             int to) -> std::optional<std::pair<int, int>> {
      const auto found = rows.find({from, to});
      if (found == rows.end()) return std::nullopt;
      return std::pair(found->second, column);
    };
    return {&sheet, std::move(title), "", labels_, labels_, true, cell, nullptr, "as a list"};
  }

 private:
  int IndexOf(const std::string& label) {
    const auto [entry, added] = indices_.emplace(Folded(label), labels_.size());
    if (added) labels_.push_back(label);
    return entry->second;
  }

  std::vector<std::string> labels_;
  std::map<std::string, int> indices_;
  std::map<std::pair<int, int>, int> rows_;
};

bool IsAboutMoney(const std::string& header) {
  return std::ranges::any_of(LabelWords(header), [](const std::string& word) {
    return word.starts_with("cost") || word.starts_with("price") || word.ends_with("kosten") ||
           word.starts_with("cout");
  });
}

absl::StatusOr<std::vector<ChangeoverTable>> ReadChangeoverList(const TableView& view,
                                                                const ListColumns& list,
                                                                const std::string& name) {
  std::map<std::string, ListedChangeovers> stages;
  for (const TableLine& row : LineSpan(view.records).subspan(1)) {
    std::string stage = list.stage ? view.at(row, *list.stage).text : name;
    if (list.stage && HoldsValue(view.at(row, *list.stage))) stage.insert(0, "stage ");
    if (!stages[stage].Add(view.at(row, *list.from).text, view.at(row, *list.to).text, row.index)) {
      return BadInput(view.Place(row, *list.from), ": this changeover is listed twice");
    }
  }
  const UnitWords* unit = nullptr;
  for (const TableLine& field : list.texts) {
    ASSIGN_OR_RETURN(const UnitWords* its,
                     UnitInField(view, LineSpan(view.records).subspan(1), field));
    if (its != nullptr) unit = its;
  }
  std::vector<TableLine> all_times = list.times;
  std::erase_if(all_times, [&view](const TableLine& field) {
    const std::string& header = view.at(view.records[0], field).text;
    return IsAboutMoney(header) && !IsFixedTime(UnitStatedIn(header));
  });
  if (all_times.empty()) {
    return BadInput(view.Place(view.records[0], list.times[0]),
                    ": these are costs, and the changeovers must be times");
  }
  std::vector<ChangeoverTable> tables;
  for (const auto& [stage, listed] : stages) {
    for (const TableLine& times : all_times) {
      if (tables.size() > kMaxStages)
        return BadInput(view.sheet->Place(), ": there are too many stages");
      const std::string& header = view.at(view.records[0], times).text;
      tables.push_back(listed.Table(
          *view.sheet,
          list.stage ? stage : absl::StrCat(all_times.size() > 1 ? "" : name, " ", header),
          times.index));
      tables.back().unit = UnitStatedIn(header) != nullptr ? UnitStatedIn(header) : unit;
    }
  }
  return tables;
}

}  // namespace

absl::StatusOr<std::vector<ChangeoverTable>> ReadChangeoverTables(const Sheet& sheet,
                                                                  const std::string& name) {
  ASSIGN_OR_RETURN(const ChangeoverView found, FindChangeovers(sheet));
  std::vector<ChangeoverTable> tables;
  if (const std::optional<ListColumns> list = ColumnsOfList(found.view)) {
    ASSIGN_OR_RETURN(tables, ReadChangeoverList(found.view, *list, name));
  } else {
    ASSIGN_OR_RETURN(tables.emplace_back(), ReadChangeoverMatrix(found));
    tables[0].title = name;
  }
  for (ChangeoverTable& table : tables) {
    for (const std::string& text : {found.titles, found.footnotes, name}) {
      if (table.unit == nullptr) table.unit = UnitStatedIn(text);
    }
    absl::StrAppend(&table.caption, "; ", found.titles);
  }
  return tables;
}

bool LooksLikeChangeovers(const Sheet& sheet) {
  const absl::StatusOr<ChangeoverView> found = FindChangeovers(sheet);
  if (!found.ok() || found->view.records.size() < 2 || found->view.fields.size() < 2) return false;
  if (ColumnsOfList(found->view)) return true;
  const absl::StatusOr<ChangeoverTable> table = ReadChangeoverMatrix(*found);
  if (!table.ok() || table->next.size() < 2 || !MostlyShared(table->previous, table->next))
    return false;
  const LabelledSides sides = SidesOf(*found);
  if (sides.top && sides.left && HoldsText(found->at(0, 1))) return true;
  for (int i = 0; i < std::min(std::ssize(table->previous), std::ssize(table->next)); ++i) {
    const auto [row, column] = *table->cell(i, i);
    if (sheet.at(row, column).number != 0) return false;
  }
  return table->previous.size() == table->next.size();
}

}  // namespace flowgrid

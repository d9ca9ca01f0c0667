#include "common/formats/tables/orientation.h"

#include <algorithm>
#include <functional>

#include "common/base/status.h"
#include "common/formats/tables/label.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Labels stand in so many of the first rows or columns.
constexpr size_t kEdgeLines = 3;
constexpr size_t kMostLabelsRead = 600;

// The labels of the fields that hold values.
struct Edge {
  int Share(const std::function<bool(const Label&)>& test) const {
    return lines > 0 &&
           2 * std::ranges::count_if(labels, test) >= std::min<int>(lines, kMostLabelsRead);
  }
  int Many(Meaning meaning) const {
    return Share([meaning](const Label& label) { return label.IsOneOf(meaning); });
  }
  // A sign that these are the stages and the other properties of jobs.
  int Properties() const {
    return chosen_property || Many(Meaning::kStage) ||
           std::ranges::any_of(labels, [](const Label& label) {
             return label.stem.size() > 1 &&
                    (label.IsJust(Meaning::kDue) || label.IsJust(Meaning::kRelease) ||
                     label.IsJust(Meaning::kWeight));
           });
  }
  int Processes() const {
    return Share(
        [](const Label& label) { return label.meaning == Meaning::kProcess && label.exact; });
  }

  std::vector<Label> labels;
  int lines = 0;           // Of values, without one that counts the others.
  bool counts_up = false;  // The first record numbers the fields.
  bool chosen_property = false;
};

bool HasValues(const TableView& view, const TableLine& field) {
  return std::any_of(view.records.begin() + (view.records.size() > 1), view.records.end(),
                     [&](const TableLine& record) { return HoldsValue(view.at(record, field)); });
}

Edge EdgeOf(const TableView& view) {
  Edge edge;
  std::vector<double> numbers;
  for (const TableLine& field : view.fields) {
    edge.chosen_property |= field.chosen >= LineRole::kStage && field.chosen <= LineRole::kQuantity;
    if (!HasValues(view, field)) continue;
    ++edge.lines;
    if (const SheetCell& top = view.at(view.records[0], field); HoldsValue(top)) {
      numbers.push_back(top.number);
    }
    for (size_t depth = 0; depth < std::min(kEdgeLines, view.records.size()); ++depth) {
      const SheetCell& cell = view.at(view.records[depth], field);
      const bool corner = field.index == view.fields[0].index && depth > 0;
      if (HoldsValue(cell) || corner || edge.lines > static_cast<int>(kMostLabelsRead)) break;
      if (HoldsText(cell)) edge.labels.push_back(ReadLabel(cell.text));
    }
  }
  edge.counts_up = numbers.size() > 1 && CountsUp(numbers);
  return edge;
}

// 1 for a word for jobs, -1 for one for stages, and otherwise 0.
int SideNamedBy(absl::string_view text) {
  const Label label = ReadLabel(text);
  if (label.numbered) return 0;
  if (label.meaning == Meaning::kStage || label.meaning == Meaning::kMachines) return -1;
  return label.meaning == Meaning::kJob || label.meaning == Meaning::kItem ||
         label.meaning == Meaning::kFamily;
}

// A lone "Machines" or "Jobs" above the columns.
int SideOfCaption(const TableView& view) {
  if (view.titles.empty() || !view.at(view.titles.back(), view.fields[0]).empty()) return 0;
  for (const TableLine& field : view.fields) {
    const SheetCell& cell = view.at(view.titles.back(), field);
    if (HoldsText(cell)) return -SideNamedBy(cell.text);
  }
  return 0;
}

// The corner names the column below it, unless it starts a row such as "Job 1 2 3", or the table
// has been turned with it.
int SideOfCorner(const TableView& view, const Edge& top, const Edge& left) {
  const std::string& corner = view.at(view.records[0], view.fields[0]).text;
  if (const size_t slash = corner.find_first_of("\\/"); slash != std::string::npos) {
    const int rows = SideNamedBy(corner.substr(0, slash));
    if (rows == -SideNamedBy(corner.substr(slash + 1))) return rows;
  }
  const Label label = ReadLabel(corner);
  const bool names_rows = label.IsJust(Meaning::kName) || label.IsJust(Meaning::kNumber);
  const int side = names_rows && !top.counts_up ? 1 : SideNamedBy(corner);
  if (left.counts_up) return side;
  if (top.counts_up) return 0;
  const bool more_jobs = side > 0 ? left.lines >= top.lines : top.lines >= left.lines;
  return more_jobs || left.labels.size() <= 1 ||
                 left.Share([](const Label& row) { return row.numbered; })
             ? side
             : 0;
}

// Shops have more jobs than stages, and lists run downwards.
int SideOfShape(const TableView& view, const Edge& top, const Edge& left) {
  const bool labelled = !top.labels.empty() || !left.labels.empty();
  const int corner = SideNamedBy(view.at(view.records[0], view.fields[0]).text);
  const bool against_corner = top.counts_up ? corner > 0 : corner < 0;
  return labelled && !against_corner && left.lines > top.lines - left.counts_up;
}

// Above 0 if the jobs are rows, and below if they are columns.
int SideOfJobs(const TableView& view, const Edge& top, const Edge& left) {
  const int rows = top.Properties() || left.Many(Meaning::kJob);
  const int columns = left.Properties() || top.Many(Meaning::kJob);
  if (rows || columns) return rows - columns;
  for (const int side :
       {top.Processes() - left.Processes(), SideOfCaption(view), SideOfCorner(view, top, left),
        left.Many(Meaning::kFamily) - top.Many(Meaning::kFamily),
        left.Many(Meaning::kItem) - top.Many(Meaning::kItem)}) {
    if (side != 0) return side;
  }
  return SideOfShape(view, top, left);
}

}  // namespace

absl::Status Orient(const ReadOptions& options, TableView& view) {
  if (options.layout || options.transpose) {
    if ((options.layout == Layout::kMachineRows) != options.transpose) view.Turn();
    return absl::OkStatus();
  }
  const Edge top = EdgeOf(view);
  view.Turn();
  const Edge left = EdgeOf(view);
  view.Turn();
  const int side = SideOfJobs(view, top, left);
  if (side < 0) view.Turn();
  if (side != 0) return absl::OkStatus();
  const int rows = left.lines - top.counts_up;
  const int columns = top.lines - left.counts_up;
  return BadInput(view.sheet->Place(), ": the jobs could be the rows or the columns; give ",
                  "--layout job-rows for ", Count(rows, "job"), " on ", Count(columns, "machine"),
                  ", or --layout machine-rows for ", Count(columns, "job"), " on ",
                  Count(rows, "machine"));
}

}  // namespace flowgrid

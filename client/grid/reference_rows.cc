#include "client/grid/reference_rows.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/references/name_matching.h"
#include "common/rpc/messages.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using RowKind = ReferenceRow::Kind;

constexpr size_t kMostRowsNamed = 4;

std::string FirstFew(const std::set<std::string>& words) {
  return ListOf({words.begin(), words.end()}, "and", kMostRowsNamed);
}

// Whether every objective without a lambda has a whole value.
bool HasWholeValues(const Instance& instance) {
  const auto whole = [](double number) { return number == std::floor(number); };
  return instance.integral() && std::ranges::all_of(instance.data().due, whole) &&
         std::ranges::all_of(instance.data().weight, whole);
}

Time LongestJob(const Instance& instance) {
  Time longest = 0;
  for (int job = 0; job < instance.jobs(); ++job) {
    Time total = 0;
    for (int stage = 0; stage < instance.stages(); ++stage)
      total += instance.skips(stage, job) ? 0 : instance.processing_time(stage, job);
    longest = std::max(longest, total);
  }
  return longest;
}

// A mean over seeds may have three decimals, but only a tardiness can be shorter than a job.
bool MustBeGrouped(const ReferenceRow& row, const ListedInstance& listed) {
  const auto* instance = std::get_if<Instance>(&listed.content);
  if (!row.if_grouped || instance == nullptr || !HasWholeValues(*instance)) return false;
  return row.kind == RowKind::kFaulty ||
         (!instance->traits().due_dates && !instance->traits().parallel_machines &&
          row.value < LongestJob(*instance) && row.value != *row.if_grouped);
}

// Taillard's job shops have the names of his flow shops, and only their size tells them apart.
bool StatesOtherSize(const ReferenceColumns& columns, const ReferenceRow& row,
                     const Instance& instance) {
  const auto cell = [&](ColumnRole role) {
    const std::optional<int> column = columns.Find(role);
    return column ? row.cells[*column] : "";
  };
  std::pair<std::string, std::string> size = absl::StrSplit(
      absl::StrReplaceAll(cell(ColumnRole::kSize), {{"×", "x"}, {"X", "x"}, {"*", "x"}, {" ", ""}}),
      'x');
  if (size.second.empty()) size = {cell(ColumnRole::kJobs), cell(ColumnRole::kStages)};
  const int64_t jobs = ParseInteger(size.first).value_or(instance.jobs());
  const int64_t stages = ParseInteger(size.second).value_or(instance.stages());
  if (jobs == instance.stages() && stages == instance.jobs()) return false;
  return jobs != instance.jobs() ||
         (stages != instance.stages() && !instance.traits().parallel_machines);
}

// The sets with setups add them to Taillard's instances, and keep the names.
bool SpeaksOfSetups(const ReferenceRow& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    const std::string lower = absl::AsciiStrToLower(cell);
    return absl::StrContains(lower, "sdst") || absl::StrContains(lower, "ssd1") ||
           absl::StrContains(lower, "ssd5");
  });
}

class RowDealer {
 public:
  RowDealer(const std::string& place, const ReferenceColumns& columns,
            const std::vector<ReferenceRow>& rows, GridFile& file)
      : place_(place), columns_(columns), rows_(rows), file_(file) {}

  absl::Status Deal() {
    file_.grid.set_references_origin(place_);
    const std::vector<NameMatch> matches = Match();
    for (size_t i = 0; i < rows_.size(); ++i) {
      if (!matches[i].targets.empty()) RETURN_IF_ERROR(Take(rows_[i], matches[i]));
    }
    Summarise();
    WarnOfRowsLeftOut();
    WarnOfColumns();
    if (!file_.grid.references().empty() || (taken_.empty() && misfits_.empty()))
      return absl::OkStatus();
    return BadInput(
        place_, ": no row that names an instance of the grid has a value for it",
        foreign_.empty() ? "" : "; flowgrid does not know " + FirstFew(foreign_),
        misfits_.empty() ? "" : "; the size or the setups differ in " + FirstFew(misfits_));
  }

 private:
  std::vector<NameMatch> Match() {
    std::vector<std::vector<std::string>> names;
    for (const ReferenceRow& row : rows_) {
      std::vector<std::string>& own = names.emplace_back();
      for (const int column : columns_.names) own.push_back(row.cells[column]);
    }
    std::vector<NameMatchTarget> targets;
    for (const ListedInstance& listed : file_.instances)
      targets.push_back({listed.name, listed.spellings});
    return MatchNames(names, targets, [this](int row, int target, bool as_written) {
      return (as_written && columns_.own_layout) || Admits(rows_[row], file_.instances[target]);
    });
  }

  bool Admits(const ReferenceRow& row, const ListedInstance& listed) {
    const auto* instance = std::get_if<Instance>(&listed.content);
    if (instance == nullptr || !(StatesOtherSize(columns_, row, *instance) ||
                                 (SpeaksOfSetups(row) && instance->max_setup() == 0)))
      return true;
    misfits_.insert(absl::StrCat("line ", row.line, " (", row.instance, ")"));
    return false;
  }

  absl::Status Take(const ReferenceRow& row, const NameMatch& match) {
    const ListedInstance& listed = file_.instances[match.targets[0]];
    const ReferenceRow& first = *taken_.emplace(listed.name, &row).first->second;
    if (row.kind == RowKind::kForeign) foreign_.insert(Quoted(row.remark));
    if (row.kind == RowKind::kForeign || row.kind == RowKind::kBlank) return absl::OkStatus();
    RETURN_IF_ERROR(CheckUnique(row, match));
    const bool grouped = file_.grid.problem().lambdas().empty() && MustBeGrouped(row, listed);
    if (row.kind == RowKind::kFaulty && !grouped) return BadInput(row.remark);
    grouped_ += grouped ? 1 : 0;
    if (!match.as_written) loose_.insert(absl::StrCat(Quoted(row.instance), " as ", listed.name));
    used_.push_back(&row);
    v1::Reference& reference = *file_.grid.add_references();
    reference.set_instance(Printable(listed.name));
    reference.set_value(grouped ? *row.if_grouped : row.value);
    *reference.mutable_problem() = ChoiceToProto(row.problem);
    reference.set_origin(absl::StrCat(place_, ":", row.line));
    reference.set_flow_time(row.flow_time);
    reference.set_advice(HowToChoose(first, row));
    return absl::OkStatus();
  }

  absl::Status CheckUnique(const ReferenceRow& row, const NameMatch& match) const {
    std::set<std::string> names;
    for (const int target : match.targets) names.insert(file_.instances[target].name);
    if (names.size() == 1) return absl::OkStatus();
    return BadInputAt(
        place_, row.line, Quoted(row.instance), " could be ",
        ListOf({names.begin(), names.end()}, "or"), "; write the whole name",
        columns_.names.size() > 1
            ? ", or choose one column, as in reference: {file: FILE, instance: COLUMN}"
            : "");
  }

  std::string HowToChoose(const ReferenceRow& first, const ReferenceRow& row) const {
    for (size_t i = 0; i < row.cells.size(); ++i) {
      const bool is_value = std::ranges::count(columns_.values, i, &ValueColumn::index) > 0;
      if (is_value || first.cells[i] == row.cells[i] || ParseNumber(row.cells[i]) ||
          row.cells[i].empty())
        continue;
      const std::string heading = Quoted(columns_.headings[i]);
      return absl::StrCat(
          "; the column ", heading, " has ", Quoted(first.cells[i]), " and ", Quoted(row.cells[i]),
          ", so choose the rows, as in reference: {file: FILE, where: {", heading, ": TEXT}}");
    }
    return "";
  }

  void Summarise() {
    std::vector<std::string> names;
    for (const int column : columns_.names) names.push_back(Quoted(columns_.headings[column]));
    std::vector<std::string> values;
    for (const ValueColumn& column : columns_.values)
      values.push_back(Quoted(columns_.headings[column.index]));
    std::string note = absl::StrCat(place_, ": instances from the column ", ListOf(names, "and"),
                                    ", values from ", ListOf(values, "and"), "; ",
                                    Count(std::ssize(used_), "value"), " for the grid's instances");
    if (!loose_.empty()) absl::StrAppend(&note, ", reading ", FirstFew(loose_));
    if (grouped_ > 0)
      absl::StrAppend(&note, "; ", Count(grouped_, "value"), " read with a thousands separator");
    const auto tell = [&](RowKind kind, const char* noun, const char* rest) {
      if (const int64_t count = std::ranges::count(rows_, kind, &ReferenceRow::kind); count > 0)
        absl::StrAppend(&note, "; ", Count(count, noun), rest, " skipped");
    };
    tell(RowKind::kBlank, "blank value", "");
    tell(RowKind::kForeign, "row", " for other shops or objectives");
    file_.notes.push_back(std::move(note));
  }

  void Warn(const std::string& text) { file_.notes.push_back("warning: " + place_ + ": " + text); }

  void WarnOfRowsLeftOut() {
    if (used_.empty()) return;
    if (!foreign_.empty())
      Warn("flowgrid does not know " + FirstFew(foreign_) + ", so those rows are skipped");
    if (!misfits_.empty()) {
      Warn(
          "rows are skipped whose size or setups are not those of the instance that they "
          "name: " +
          FirstFew(misfits_));
    }
  }

  void WarnOfColumns() {
    for (int i = 0; i < std::ssize(columns_.headings); ++i) {
      const std::string& heading = columns_.headings[i];
      if (std::ranges::count(columns_.values, i, &ValueColumn::index) > 0 &&
          NamesLowerBound(heading))
        Warn(Quoted(heading) + " looks like a lower bound, which no schedule may reach");
      if (NamesKindOfProblem(heading) && !columns_.where.contains(i) &&
          std::ranges::count(columns_.names, i) == 0)
        TellKindOfProblem(i);
    }
  }

  void TellKindOfProblem(int column) {
    std::set<std::string> all;
    for (const ReferenceRow& row : rows_) all.insert(Quoted(row.cells[column]));
    std::set<std::string> used;
    for (const ReferenceRow* row : used_) used.insert(Quoted(row->cells[column]));
    if (used.empty()) return;
    const std::string text = absl::StrCat("the rows used have ", FirstFew(used), " in the column ",
                                          Quoted(columns_.headings[column]));
    if (all.size() == 1) return file_.notes.push_back(place_ + ": " + text);
    Warn(text + ", which has " + Count(std::ssize(all), "kind") +
         " of row; to be sure of the right ones, choose them with \"where\"");
  }

  const std::string& place_;
  const ReferenceColumns& columns_;
  const std::vector<ReferenceRow>& rows_;
  GridFile& file_;
  std::map<std::string, const ReferenceRow*> taken_;  // By instance: the first row that names it.
  std::vector<const ReferenceRow*> used_;
  int grouped_ = 0;
  std::set<std::string> loose_;
  std::set<std::string> foreign_;
  std::set<std::string> misfits_;
};

}  // namespace

absl::Status AddReferenceRows(const std::string& place, const ReferenceColumns& columns,
                              const std::vector<ReferenceRow>& rows, GridFile& file) {
  return RowDealer(place, columns, rows, file).Deal();
}

}  // namespace flowgrid

#include "common/formats/tables/changeovers.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/formats/tables/changeover_stages.h"
#include "common/formats/tables/changeover_table.h"
#include "common/formats/tables/label.h"
#include "common/formats/tables/table_view.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr size_t kMostNamesShown = 8;

// For each job, its positions in the labels of a table.
struct JobMatch {
  std::string by;
  std::vector<int> previous = {};
  std::vector<int> next = {};
  std::vector<std::string> missing = {};
  size_t labels_used = 0;
};

using LabelIndex = std::map<std::string, int>;

absl::StatusOr<LabelIndex> IndexLabels(const Sheet& sheet, const std::vector<std::string>& labels) {
  LabelIndex index;
  for (int i = 0; i < std::ssize(labels); ++i) {
    if (!labels[i].empty() && !index.emplace(Folded(labels[i]), i).second) {
      return BadInput(
          sheet.Place(), ": the changeovers have ", Quoted(labels[i]),
          " twice on one side; give each name once, and each table a sheet or a file of its own");
    }
  }
  return index;
}

JobMatch MatchBy(const JobKey& key, const LabelIndex& previous, const LabelIndex& next) {
  JobMatch match{key.what};
  std::set<std::string> seen;
  for (const std::string& label : key.labels) {
    const std::string folded = Folded(label);
    const bool known = previous.contains(folded) && next.contains(folded);
    if (seen.insert(folded).second) {
      match.labels_used += known;
      if (!known) match.missing.push_back(Quoted(label));
    }
    match.previous.push_back(known ? previous.at(folded) : 0);
    match.next.push_back(known ? next.at(folded) : 0);
  }
  return match;
}

// The jobs by their positions, spelled as the table does: 1, J1 or Job 0.
std::optional<JobKey> KeyOfPositions(const ChangeoverTable& table, size_t jobs) {
  std::map<int64_t, std::string> numbered;
  for (const std::string& text : table.next) {
    const Label label = ReadLabel(text);
    if (label.number && (label.stem.size() <= 1 || label.meaning == Meaning::kJob))
      numbered[*label.number] = text;
  }
  std::vector<double> numbers;
  JobKey key{"the order of the jobs", {}};
  for (const auto& [number, text] : numbered) {
    numbers.push_back(static_cast<double>(number));
    key.labels.push_back(text);
  }
  if (numbers.size() != jobs || table.next.size() != jobs || !CountsUp(numbers))
    return std::nullopt;
  return key;
}

// Positions mean nothing if the jobs carry other numbers: "J1" may be the job named "Job 1".
bool NumberedOutOfOrder(const std::vector<std::string>& names) {
  std::vector<double> numbers;
  for (const std::string& name : names)
    numbers.push_back(static_cast<double>(ReadLabel(name).number.value_or(-1)));
  if (CountsUp(numbers)) return false;
  std::ranges::sort(numbers);
  return CountsUp(numbers);
}

absl::StatusOr<JobMatch> MatchJobs(const ChangeoverTable& table, const ShopDraft& draft) {
  const size_t jobs = draft.data.stages[0].processing.size();
  const std::string place = table.sheet->Place();
  ASSIGN_OR_RETURN(const LabelIndex previous, IndexLabels(*table.sheet, table.previous));
  ASSIGN_OR_RETURN(const LabelIndex next, IndexLabels(*table.sheet, table.next));
  std::vector<JobMatch> matches;
  for (const JobKey& key : draft.keys) {
    if (table.labelled) matches.push_back(MatchBy(key, previous, next));
  }
  const auto merit = [](const JobMatch& match) {
    return std::pair(match.missing.empty(), match.labels_used);
  };
  std::ranges::stable_sort(matches, std::greater(), merit);
  if (!matches.empty() && matches[0].missing.empty()) {
    if (matches.size() > 1 && merit(matches[0]) == merit(matches[1]) &&
        matches[0].next != matches[1].next) {
      return BadInput(place, ": the changeovers fit both ", matches[0].by, " and ", matches[1].by,
                      " of the jobs; leave one out, with --column LETTER=ignore");
    }
    return matches[0];
  }
  const std::optional<JobKey> positions = KeyOfPositions(table, jobs);
  if (positions && (!table.labelled || !NumberedOutOfOrder(draft.names.jobs))) {
    if (JobMatch match = MatchBy(*positions, previous, next); match.missing.empty()) return match;
  }
  if (!table.labelled || matches.empty()) {
    return BadInput(place, ": the changeovers are for ", Count(std::ssize(table.next), "job"),
                    ", starting with ", Quoted(table.next[0]), ", but the instance has jobs 1 to ",
                    jobs, "; label the table with the jobs' numbers, names or families");
  }
  return BadInput(place, ": the changeovers lack a row or a column for ",
                  ListOf(matches[0].missing, "and", kMostNamesShown), " of ", matches[0].by,
                  "; they have ", Quoted(absl::StrJoin(table.next, ", ")));
}

class SetupMaker {
 public:
  SetupMaker(const ChangeoverTable& table, const JobMatch& match, double factor)
      : table_(table), match_(match), factor_(factor), jobs_(std::ssize(match.next)) {}

  absl::StatusOr<PackedNumbers> Setups() const {
    PackedNumbers setups;
    for (int from = 0; from < jobs_; ++from) {
      for (int to = 0; to < jobs_; ++to) {
        const bool alike = match_.next[from] == match_.next[to];
        ASSIGN_OR_RETURN(const double time,
                         from == to ? 0.0 : Read(match_.previous[from], to, alike));
        setups.push_back(time);
      }
    }
    return setups;
  }

  // From a row such as "Start" that is no job's.
  absl::StatusOr<std::vector<double>> InitialSetups() const {
    std::vector<double> times;
    for (int row = 0; row < std::ssize(table_.previous) && times.empty(); ++row) {
      const std::string& label = table_.previous[row];
      if (FindWord(label, Meaning::kInitial) != 0 || LabelWords(label).size() > 2 ||
          std::ranges::count(match_.previous, row) > 0) {
        continue;
      }
      for (int job = 0; job < jobs_; ++job) {
        ASSIGN_OR_RETURN(times.emplace_back(), Read(row, job, false));
      }
    }
    return times;
  }

 private:
  absl::StatusOr<double> Read(int previous, int job, bool may_be_blank) const {
    const auto cell = table_.cell(previous, match_.next[job]);
    if (may_be_blank &&
        (!cell || HoldsNothing(table_.sheet->at(cell->first, cell->second)) ||
         absl::EqualsIgnoreCase(table_.sheet->at(cell->first, cell->second).text, "x"))) {
      return 0.0;
    }
    if (cell) return ReadTime(*table_.sheet, cell->first, cell->second, factor_);
    return BadInput(table_.sheet->Place(), ": the changeover from ",
                    Quoted(table_.previous[previous]), " to ",
                    Quoted(table_.next[match_.next[job]]),
                    " is not listed; add it, with 0 if it takes no time");
  }

  const ChangeoverTable& table_;
  const JobMatch& match_;
  double factor_;
  int64_t jobs_;
};

absl::StatusOr<double> FactorOfUnits(const ChangeoverTable& table, ShopDraft& draft) {
  const UnitWords* own = table.unit;
  if (own == nullptr && draft.unit != nullptr) {
    (draft.unit->seconds == 60 ? draft.reading.notes : draft.reading.warnings)
        .push_back(absl::StrCat("the changeovers state no unit, so they are taken to be in ",
                                draft.unit->name, " like the jobs"));
  }
  if (own == nullptr || own == draft.unit || (own->seconds == 60 && draft.unit == nullptr))
    return 1.0;
  if (own->seconds > 0 && draft.unit == nullptr) {
    draft.reading.warnings.push_back(absl::StrCat(
        "the changeovers are in ", own->name, ", so the times of the jobs are taken to be too"));
    return 1.0;
  }
  if (!IsFixedTime(own) || !IsFixedTime(draft.unit)) {
    return BadInput(
        table.sheet->Place(),
        ": the changeovers are not in the unit of the jobs' times; give all times in one unit");
  }
  draft.reading.notes.push_back(
      absl::StrCat("the changeovers were converted from ", own->name, " to ", draft.unit->name));
  return own->seconds / draft.unit->seconds;
}

absl::Status ApplyTable(const ChangeoverTable& table, const std::vector<int>& stages,
                        ShopDraft& draft) {
  ASSIGN_OR_RETURN(const JobMatch match, MatchJobs(table, draft));
  ASSIGN_OR_RETURN(const double factor, FactorOfUnits(table, draft));
  const SetupMaker maker(table, match, factor);
  ASSIGN_OR_RETURN(const PackedNumbers setups, maker.Setups());
  ASSIGN_OR_RETURN(const std::vector<double> initial, maker.InitialSetups());
  for (const int index : stages) {
    StageData& stage = draft.data.stages[index];
    stage.setup = setups;
    if (!initial.empty()) stage.initial_setup.clear();
    for (int machine = 0; machine < stage.machines; ++machine) {
      stage.initial_setup.insert(stage.initial_setup.end(), initial.begin(), initial.end());
    }
  }
  const Sheet& sheet = *table.sheet;
  draft.reading.notes.push_back(
      absl::StrCat("changeovers of ", StagesNamed(draft, stages), ": ",
                   sheet.name.empty() ? Printable(sheet.file) : "sheet " + Quoted(sheet.name), ", ",
                   table.direction, ", matched by ", match.by,
                   initial.empty() ? "" : ", with setups before the first job"));
  return absl::OkStatus();
}

}  // namespace

absl::Status AddChangeovers(const std::vector<ChangeoverSheet>& sheets, ShopDraft& draft) {
  if (sheets.empty()) return absl::OkStatus();
  RETURN_IF_ERROR(
      At(sheets[0].sheet.Place(), CheckShopSize(std::ssize(draft.data.stages[0].processing),
                                                std::ssize(draft.data.stages), true)));
  std::vector<std::pair<ChangeoverTable, std::string>> given;
  for (const auto& [sheet, stage] : sheets) {
    const std::string name =
        sheet.name.empty() ? std::filesystem::path(sheet.file).stem().string() : sheet.name;
    ASSIGN_OR_RETURN(std::vector<ChangeoverTable> tables, ReadChangeoverTables(sheet, name));
    for (ChangeoverTable& table : tables) given.emplace_back(std::move(table), stage);
  }
  ASSIGN_OR_RETURN(const std::vector<const ChangeoverTable*> tables, MatchStages(given, draft));
  std::map<const ChangeoverTable*, std::vector<int>> stages;
  for (int stage = 0; stage < std::ssize(tables); ++stage) stages[tables[stage]].push_back(stage);
  for (const auto& [table, chosen] : given) {
    if (stages.contains(&table)) RETURN_IF_ERROR(ApplyTable(table, stages[&table], draft));
  }
  if (stages.contains(nullptr)) {
    draft.reading.notes.push_back("no table of changeovers for " +
                                  StagesNamed(draft, stages[nullptr]));
  }
  return absl::OkStatus();
}

}  // namespace flowgrid

#include "common/formats/tables/false_jobs.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "common/base/status.h"

namespace flowgrid {
namespace {

// The first text of a record, if no number stands before it.
std::string CaptionOf(const TableView& view, const TableLine& record) {
  for (const TableLine& field : view.fields) {
    const SheetCell& cell = view.at(record, field);
    if (HoldsText(cell)) return cell.text;
    if (HoldsValue(cell)) break;
  }
  return "";
}

int64_t CountCells(const TableView& view, const TableLine& record, bool (*test)(const SheetCell&)) {
  return std::ranges::count_if(
      view.fields, [&](const TableLine& field) { return test(view.at(record, field)); });
}

bool NamesAProperty(const Label& label) {
  const bool may_name_job = label.meaning == Meaning::kFamily ||
                            label.meaning == Meaning::kProcess ||
                            label.meaning == Meaning::kDelivery || label.meaning >= Meaning::kItem;
  return label.exact && !label.numbered && label.stem.size() > 2 && !may_name_job;
}

absl::Status DoubtJob(const TableView& view, const TableLine& record, const std::string& cause) {
  return view.Doubt(record, CaptionOf(view, record), cause, {LineRole::kIgnore, LineRole::kJob});
}

class RecordChecker {
 public:
  RecordChecker(const TableView& view, const std::vector<Field>& fields) : view_(view) {
    for (const Field& field : fields) {
      if (field.role == LineRole::kStage) stages_.push_back(field.line);
      if (field.role == LineRole::kName) names_.push_back(field.line);
      if (field.role == LineRole::kDue) due_ = field.line;
    }
    sums_.resize(stages_.size());
    group_sums_.resize(stages_.size());
    for (size_t i = 1; i < view.records.size(); ++i) usual_step_ = std::min(usual_step_, StepTo(i));
  }

  absl::StatusOr<bool> IsJob(size_t position) {
    const TableLine& record = view_.records[position];
    if (!record.chosen) {
      if (CountTimes(record) == 0) return IsJobWithoutTimes(record);
      const Label label = ReadLabel(CaptionOf(view_, record));
      const bool sums = (jobs_ > 1 && Matches(record, sums_)) || Matches(record, group_sums_);
      if (label.meaning == Meaning::kTotal && sums) {
        std::ranges::fill(group_sums_, 0);
        group_jobs_ = 0;
        return false;
      }
      RETURN_IF_ERROR(Check(position, label));
    }
    for (size_t stage = 0; stage < stages_.size(); ++stage) {
      sums_[stage] += view_.at(record, stages_[stage]).number;
      group_sums_[stage] += view_.at(record, stages_[stage]).number;
    }
    ++jobs_;
    ++group_jobs_;
    named_jobs_ += IsNamed(record);
    return true;
  }

 private:
  int StepTo(size_t position) const {
    return view_.NumberOf(view_.records[position]) - view_.NumberOf(view_.records[position - 1]);
  }

  size_t CountTimes(const TableLine& record) const {
    return std::ranges::count_if(stages_, [&](const TableLine& stage) {
      return !HoldsNothing(view_.at(record, stage)) || view_.at(record, stage).merged;
    });
  }

  bool IsNamed(const TableLine& record) const {
    return std::ranges::any_of(names_, [&](const TableLine& name) {
      return !view_.at(record, name).empty() || view_.at(record, name).merged;
    });
  }

  bool Matches(const TableLine& record, const std::vector<double>& sums) const {
    for (size_t stage = 0; stage < stages_.size(); ++stage) {
      const double expected = sums[stage];
      const SheetCell& cell = view_.at(record, stages_[stage]);
      if (cell.kind == SheetCell::Kind::kDate || std::abs(cell.number - expected) > 1e-3 * expected)
        return false;
    }
    return true;
  }

  absl::StatusOr<bool> IsJobWithoutTimes(const TableLine& record) const {
    if (!due_ || HoldsNothing(view_.at(record, *due_))) return false;
    return DoubtJob(view_, record, "has a due date but no times");
  }

  bool OthersAreNumberedJobs(size_t position) const {
    constexpr size_t kFewestRecords = 4;
    for (size_t i = 0; i < view_.records.size(); ++i) {
      const Label label = ReadLabel(CaptionOf(view_, view_.records[i]));
      if (i == position ? label.numbered : !label.IsOneOf(Meaning::kJob)) return false;
    }
    return view_.records.size() >= kFewestRecords;
  }

  // Like "4 3 170" above 4 jobs on 3 machines.
  bool StatesSize(const TableLine& record) const {
    if (view_.fields.size() < 2 || !names_.empty() || !record.is_row) return false;
    return view_.at(record, view_.fields[0]).number + 1 ==
               static_cast<double>(view_.records.size()) &&
           view_.at(record, view_.fields[1]).number == static_cast<double>(stages_.size());
  }

  absl::Status Check(size_t position, const Label& label) {
    const TableLine& record = view_.records[position];
    const bool last = position + 1 == view_.records.size();
    if (label.IsOneOf(Meaning::kJob) && names_.size() == 1) {
      if (numbered_jobs_.insert(CaptionOf(view_, record)).second ||
          StepTo(position) == usual_step_) {
        return absl::OkStatus();
      }
      return DoubtJob(view_, record, "repeats a job, and may start another table");
    }
    if (position == 0 && StatesSize(record))
      return DoubtJob(view_, record, "may state the size of the shop");
    if (last && jobs_ > 1 && stages_.size() > 1 && Matches(record, sums_)) {
      return DoubtJob(view_, record, "is the sum of the jobs before it");
    }
    if (group_jobs_ > 1 && stages_.size() > (names_.empty() ? 2 : 1) &&
        Matches(record, group_sums_))
      return DoubtJob(view_, record, "is the sum of the jobs just before it");
    if ((position == 0 || last) && IsNamed(record) && OthersAreNumberedJobs(position))
      return DoubtJob(view_, record, "is not named like the numbered jobs");
    if (last && label.meaning == Meaning::kTotal) return DoubtJob(view_, record, "may hold totals");
    if (!IsNamed(record) && jobs_ > 0 && named_jobs_ == jobs_ &&
        (last || Matches(record, group_sums_))) {
      return DoubtJob(view_, record, "has no name, unlike the jobs before it");
    }
    if (position > 0 && StepTo(position) > usual_step_ && CountTimes(record) == 1 &&
        stages_.size() > 1) {
      return DoubtJob(view_, record, "stands apart from the table, and has a single number");
    }
    return absl::OkStatus();
  }

  const TableView& view_;
  std::vector<TableLine> stages_;
  std::vector<TableLine> names_;
  std::optional<TableLine> due_;
  std::vector<double> sums_;
  std::vector<double> group_sums_;  // Since the last subtotal.
  std::set<std::string> numbered_jobs_;
  int usual_step_ = std::numeric_limits<int>::max();
  int jobs_ = 0;
  int group_jobs_ = 0;
  int named_jobs_ = 0;
};

// The position after the last record that has a value.
size_t EndOfValues(const TableView& view) {
  size_t end = view.records.size();
  while (end > 0 && CountCells(view, view.records[end - 1], HoldsValue) == 0) --end;
  return end;
}

}  // namespace

absl::StatusOr<std::optional<TableLine>> DropLabelledRecords(TableView& view) {
  std::optional<TableLine> machines;
  std::vector<TableLine> kept;
  const size_t end = EndOfValues(view);
  for (size_t i = 0; i < view.records.size(); ++i) {
    const TableLine& record = view.records[i];
    const std::string caption = CaptionOf(view, record);
    const Label label = record.chosen ? Label() : ReadLabel(caption);
    const bool wordy = !record.chosen && CountCells(view, record, HoldsValue) == 0;
    const bool footnote = i >= end && end > 0 &&
                          view.NumberOf(record) - view.NumberOf(view.records[end - 1]) >
                              static_cast<int>(i - end + 1);
    if (!machines && !wordy &&
        (record.chosen == LineRole::kMachines || label.IsJust(Meaning::kMachines))) {
      machines = record;
    } else if (record.chosen && record.chosen != LineRole::kJob) {
      return BadInput(view.sheet->Place(), ": ", view.NameOf(record),
                      " lies among the jobs, so it can be job, machines or ignore, but not ",
                      LineRoleName(*record.chosen));
    } else if (label.IsJust(Meaning::kTotal) ||
               (wordy && (footnote || label.IsJust(Meaning::kRemark)))) {
      view.left_out.push_back(view.NameOf(record, caption));
    } else if (i < end &&
               (NamesAProperty(label) || (wordy && label.meaning <= Meaning::kRelease))) {
      return DoubtJob(view, record,
                      wordy
                          ? "may start another table, which belongs in a sheet or a file of its own"
                          : "does not seem to be a job");
    } else if (wordy && CountCells(view, record, HoldsText) <= 1) {
      view.left_out.push_back(view.NameOf(record, caption) + " (no times)");
    } else {
      kept.push_back(record);
    }
  }
  view.records = std::move(kept);
  return machines;
}

absl::Status DropRecordsByTimes(const std::vector<Field>& fields, TableView& view) {
  RecordChecker checker(view, fields);
  std::vector<TableLine> kept;
  for (size_t position = 0; position < view.records.size(); ++position) {
    const TableLine& record = view.records[position];
    ASSIGN_OR_RETURN(const bool is_job, checker.IsJob(position));
    if (is_job) {
      kept.push_back(record);
    } else {
      view.left_out.push_back(view.NameOf(record, CaptionOf(view, record)));
    }
  }
  view.records = std::move(kept);
  return absl::OkStatus();
}

}  // namespace flowgrid

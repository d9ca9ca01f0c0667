#include "common/formats/tables/false_stages.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "common/base/status.h"
#include "common/formats/tables/field_roles.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Neither the user nor its label vouches for it.
bool IsUnproven(const Field& field) {
  const Meaning meaning = field.label.meaning;
  return !field.line.chosen && meaning != Meaning::kStage && meaning != Meaning::kProcess;
}

double MeanOf(const std::vector<double>& numbers) {
  return numbers.empty() ? 0 : std::reduce(numbers.begin(), numbers.end()) / numbers.size();
}

bool LookLikeOrderNumbers(std::vector<double> numbers) {
  const size_t count = numbers.size();
  if (count < 3 || std::ranges::any_of(numbers, [](double x) { return x != std::floor(x); })) {
    return false;
  }
  const bool rising = std::ranges::is_sorted(numbers);
  std::ranges::sort(numbers);
  if (std::ranges::adjacent_find(numbers) != numbers.end()) return false;
  bool even_steps = true;
  for (size_t i = 2; i < count; ++i)
    even_steps &= numbers[i] - numbers[i - 1] == numbers[1] - numbers[0];
  const bool near_together = numbers[0] >= 100 && numbers.back() < 1.1 * numbers[0];
  return (rising && count >= 6) || (even_steps && (count >= 5 || (rising && count == 4))) ||
         (near_together && (rising || count >= 4));
}

// A label in a code page other than Windows-1252 becomes a run of accented letters.
bool IsGarbled(const std::string& text) {
  constexpr int kBytesOfThreeLetters = 6;
  int run = 0;
  return std::ranges::any_of(text, [&run](char byte) {
    run = static_cast<uint8_t>(byte) >= 0x80 ? run + 1 : 0;
    return run >= kBytesOfThreeLetters;
  });
}

class StageChecker {
 public:
  StageChecker(const TableView& view, const std::vector<Field>& fields)
      : view_(view), totals_(view.records.size()) {
    for (const Field& field : fields) {
      if (field.role == LineRole::kDue || field.role == LineRole::kRelease)
        dates_.push_back(&field);
      if (field.role != LineRole::kStage) continue;
      stages_.push_back(&field);
      means_.push_back(MeanOf(NumbersIn(view, field.line)));
      for (size_t job = 0; job < totals_.size(); ++job) totals_[job] += Time(job, field);
      if (field.label.numbered && field.label.meaning != Meaning::kProcess)
        ++series_[field.label.stem];
    }
  }

  absl::Status Check() const {
    RETURN_IF_ERROR(CheckForPairs());
    for (const Field* field : dates_) RETURN_IF_ERROR(CheckDates(*field));
    std::set<std::string> headers;
    for (size_t stage = 0; stage < stages_.size(); ++stage) {
      const Field& field = *stages_[stage];
      if (!field.header.empty() && !headers.insert(field.header).second && !field.line.chosen) {
        return Doubt(field, "has the label of an earlier stage", {});
      }
      const bool in_series = field.label.numbered && series_.contains(field.label.stem) &&
                             series_.at(field.label.stem) > 1;
      if (IsUnproven(field) && (!in_series || field.label.stem.size() <= 1)) {
        RETURN_IF_ERROR(CheckUnproven(stage));
      }
    }
    return absl::OkStatus();
  }

 private:
  double Time(size_t job, const Field& field) const {
    return view_.at(view_.records[job], field.line).number;
  }

  absl::Status CheckUnproven(size_t stage) const {
    using enum LineRole;
    const Field& field = *stages_[stage];
    if (view_.sheet->legacy_encoding && !field.label.numbered && IsGarbled(field.header)) {
      return Doubt(field, "is in an unknown code page, unlike a file saved as CSV UTF-8", {kDue});
    }
    if (IsSumOfOthers(field)) return Doubt(field, "is the sum of the other stages", {});
    if (stage == 0 && stages_.size() > 1 && LookLikeOrderNumbers(NumbersIn(view_, field.line))) {
      return Doubt(field, "looks like numbers of jobs, or dates, rather than times",
                   {kName, kDue, kRelease});
    }
    if (DwarfsOthers(stage)) {
      return Doubt(field,
                   "is far larger than the other stages, as due dates or order numbers would be",
                   {kDue, kRelease, kName});
    }
    if (!field.header.empty() && LooksLikeWeights(stage)) {
      return Doubt(field, "is far smaller than the other stages, as weights or quantities would be",
                   {kWeight, kQuantity});
    }
    if (!field.label.numbered && !field.header.empty() && OthersAreSeries()) {
      return Doubt(field, "is not labelled like the numbered stages",
                   {kDue, kRelease, kWeight, kName});
    }
    return absl::OkStatus();
  }

  bool IsSumOfOthers(const Field& field) const {
    for (size_t job = 0; job < totals_.size(); ++job) {
      if (std::abs(2 * Time(job, field) - totals_[job]) > 1e-6 * totals_[job]) return false;
    }
    return stages_.size() > 2 && totals_.size() > 1;
  }

  // Due dates mostly leave a job the time for its work, and reach well into the schedule.
  bool DwarfsOthers(size_t stage) const {
    constexpr double kFarLarger = 8;
    std::vector<double> others = means_;
    others.erase(others.begin() + static_cast<ptrdiff_t>(stage));
    if (others.empty() || totals_.size() < 2) return false;
    std::ranges::sort(others);
    const double work = std::reduce(others.begin(), others.end());
    const double usual = others[others.size() / 2];
    if (means_[stage] > kFarLarger * usual && means_[stage] >= others.back() / 2) return true;
    const std::vector<double> numbers = NumbersIn(view_, stages_[stage]->line);
    const bool at_edge = stage == 0 || stage + 1 == stages_.size();
    return at_edge && means_[stage] > std::max(work, 2.5 * usual) &&
           std::ranges::max(numbers) > others.back() * totals_.size() / 2;
  }

  bool LooksLikeWeights(size_t stage) const {
    constexpr double kLargestUsualWeight = 10;
    constexpr double kFarSmaller = 6;
    if (stages_[stage]->label.numbered || stages_.size() < 3 ||
        (stage > 0 && stage + 1 < stages_.size()))
      return false;
    const auto is_larger = [&](double mean) { return mean > kFarSmaller * means_[stage]; };
    return std::ranges::count_if(means_, is_larger) + 1 == std::ssize(means_) &&
           std::ranges::all_of(NumbersIn(view_, stages_[stage]->line), [](double number) {
             return number <= kLargestUsualWeight && number == std::floor(number);
           });
  }

  // A spreadsheet keeps 1 March 2026 as 46082, and people write it as 20260301.
  absl::Status CheckDates(const Field& field) const {
    constexpr double kDaysUntil2000 = 36526;
    constexpr double kFarLater = 5;
    const std::vector<double> dates = NumbersIn(view_, field.line);
    if (field.line.chosen || dates.empty()) return absl::OkStatus();
    const auto [first, last] = std::ranges::minmax(dates);
    const double work = std::reduce(totals_.begin(), totals_.end());
    if (first < kDaysUntil2000 || last > 1.1 * first || first < kFarLater * work)
      return absl::OkStatus();
    return view_.Doubt(
        field.line, field.header,
        "seems to hold calendar dates as numbers, rather than times from the start of the plan",
        {field.role, LineRole::kIgnore});
  }

  bool OthersAreSeries() const {
    return std::ranges::any_of(series_, [this](const auto& series) {
      return series.second > 1 && 2 * series.second >= stages_.size();
    });
  }

  // Every second field is a machine's number: the same in a flow shop, and shuffled in a job shop.
  absl::Status CheckForPairs() const {
    if (stages_.size() < 4 || stages_.size() % 2 == 1 || totals_.size() < 3 ||
        stages_[0]->line.chosen) {
      return absl::OkStatus();
    }
    for (size_t job = 0; job < totals_.size(); ++job) {
      std::vector<double> machines;
      for (size_t i = 0; i < stages_.size(); i += 2) machines.push_back(Time(job, *stages_[i]));
      std::ranges::sort(machines);
      if (!CountsUp(machines)) return absl::OkStatus();
    }
    return Doubt(*stages_[0],
                 "and every second one after it seem to number machines, as in the layout pairs, "
                 "which needs a first line with the numbers of jobs and machines",
                 {});
  }

  absl::Status Doubt(const Field& field, const std::string& cause,
                     std::vector<LineRole> roles) const {
    roles.insert(roles.end(), {LineRole::kStage, LineRole::kIgnore});
    return view_.Doubt(field.line, field.header, cause, roles);
  }

  const TableView& view_;
  std::vector<const Field*> stages_;
  std::vector<const Field*> dates_;
  std::vector<double> means_;
  std::vector<double> totals_;
  std::map<std::string, size_t> series_;  // How many stages are numbered after each word.
};

std::map<std::string, size_t> UsesOfTexts(const TableView& view, const Field& field) {
  std::map<std::string, size_t> uses;
  for (const TableLine& record : view.records) ++uses[view.at(record, field.line).text];
  return uses;
}

// In a list of operations, two fields together have each job with each machine once.
absl::Status CheckForOperations(const TableView& view, const std::vector<Field>& fields) {
  constexpr size_t kLeadingFields = 4;
  const size_t count = std::min(fields.size(), kLeadingFields);
  const bool one_time = std::ranges::count(fields, LineRole::kStage, &Field::role) == 1;
  for (size_t second = 1; second < count && second + 1 < fields.size(); ++second) {
    const Field& jobs = fields[second - 1];
    const Field& machines = fields[second];
    const size_t job_count = UsesOfTexts(view, jobs).size();
    const size_t machine_count = UsesOfTexts(view, machines).size();
    std::set<std::pair<std::string, std::string>> pairs;
    for (const TableLine& record : view.records) {
      pairs.emplace(view.at(record, jobs.line).text, view.at(record, machines.line).text);
    }
    const bool named_so =
        machines.label.IsJust(Meaning::kStage) || jobs.label.IsJust(Meaning::kStage);
    const bool crossed =
        pairs.size() == view.records.size() && pairs.size() == job_count * machine_count &&
        (one_time || (fields.size() <= 4 && pairs.size() >= 6)) && IsUnproven(machines);
    if (job_count > 1 && machine_count > 1 && !machines.line.chosen && !jobs.line.chosen &&
        (crossed || (named_so && std::max(job_count, machine_count) < view.records.size()))) {
      return BadInput(view.sheet->Place(),
                      ": this seems to list operations, one for each job and machine; make a pivot "
                      "table of it, with a row for each job and a column for each stage");
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status FindJobNumbers(const TableView& view, std::vector<Field>& fields) {
  const auto first = std::ranges::find(fields, LineRole::kStage, &Field::role);
  if (first == fields.end() || !IsUnproven(*first) || first->label.numbered ||
      std::ranges::count(fields, LineRole::kStage, &Field::role) < 2) {
    return absl::OkStatus();
  }
  const std::vector<double> numbers = NumbersIn(view, first->line);
  if (numbers.size() < 2 || !CountsUp(numbers)) return absl::OkStatus();
  if (!TooOrderlyForTimes(view, numbers.size()) && !(first + 1)->label.numbered) {
    return view.Doubt(first->line, first->header, "could number the jobs, or hold times",
                      {LineRole::kName, LineRole::kStage});
  }
  first->role = LineRole::kName;
  return absl::OkStatus();
}

absl::Status CheckStages(const TableView& view, const std::vector<Field>& fields) {
  RETURN_IF_ERROR(CheckForOperations(view, fields));
  return StageChecker(view, fields).Check();
}

}  // namespace flowgrid

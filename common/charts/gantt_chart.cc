#include "common/charts/gantt_chart.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/charts/axis.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr double kGanttTop = 52;
constexpr double kMachineRow = 26;
constexpr double kJobRow = 18;
constexpr double kAxisHeight = 50;
constexpr double kWidestName = 260;
constexpr int kMostJobRows = 200;
constexpr size_t kMostTooltips = 3000;
// The time axis reaches due dates up to so many makespans. Later ones are only written.
constexpr double kFarthestDueDate = 1.3;
// The lighter colours of Okabe and Ito, on which dark numbers can be read.
constexpr const char* kJobFills[] = {"#56b4e9", "#e69f00", "#009e73", "#f0e442", "#cc79a7"};
constexpr char kLateColour[] = "#c00000";

std::string Moment(Time time) { return absl::StrFormat("%.10g", time); }

std::string ShortenedTo(double width, const std::string& text) {
  if (TextWidth(text) <= width) return text;
  absl::string_view rest = text;
  size_t kept = 0;
  while (TextWidth(text.substr(0, text.size() - rest.size()) + "...") <= width) {
    kept = text.size() - rest.size();
    TakeCharacter(rest);
  }
  return text.substr(0, kept) + "...";
}

class Gantt {
 public:
  Gantt(const Instance& instance, const ShopNames& names, const CheckedSchedule& checked)
      : instance_(instance),
        names_(names),
        checked_(checked),
        starts_(checked.completions),
        fills_(instance.jobs()) {
    size_t filled = 0;  // In the order of first appearance, so that neighbours differ.
    for (const Operation& operation : checked.operations) {
      rows_[{operation.stage, operation.machine}] = 0;
      starts_[operation.job] = std::min(starts_[operation.job], operation.start);
      if (fills_[operation.job] == nullptr)
        fills_[operation.job] = kJobFills[filled++ % std::size(kJobFills)];
    }
    for (double row = 0.5; auto& [machine, y] : rows_) y = kGanttTop + kMachineRow * row++;
    const bool listed = (named() || due_dates()) && instance.jobs() <= kMostJobRows;
    for (int job = 0; listed && job < instance.jobs(); ++job) listed_.push_back(job);
    std::ranges::stable_sort(listed_, {}, [this](int job) { return starts_[job]; });
  }

  Drawing Draw(const std::string& title) const {
    double left = 0;
    double right = 0;
    Time last = std::max(checked_.score.makespan, 1.0);
    for (const auto& [machine, y] : rows_) left = std::max(left, TextWidth(MachineLabel(machine)));
    for (const int job : listed_) {
      left = std::max(left, TextWidth(JobLabel(job)));
      right = std::max(right, TextWidth(Verdict(job)) + 10);
      if (ShowsDueDate(job)) last = std::max(last, instance_.due(job));
    }
    left += 20;
    const double width = named() ? 1100 : 820;
    const Axis x = Axis::Linear(0, last, left, left + width);
    const double middle = kGanttTop + kMachineRow * static_cast<double>(rows_.size());
    const double jobs_top = middle + kAxisHeight + 6;
    const double bottom =
        listed_.empty() ? middle : jobs_top + kJobRow * static_cast<double>(listed_.size());
    Drawing drawing(
        left + std::max(width + std::max(right, x.WidestLabel() / 2), TextWidth(title)) + 12,
        bottom + kAxisHeight, title);
    drawing.Text({left, 12}, title, Anchor::kStart);
    DrawLegend(drawing, left);
    x.DrawBelow(drawing, kGanttTop, middle, "Time");
    for (const auto& [machine, y] : rows_)
      drawing.Text({left - 10, y}, MachineLabel(machine), Anchor::kEnd);
    for (const Operation& operation : checked_.operations) DrawOperation(drawing, x, operation);
    if (!listed_.empty()) x.DrawBelow(drawing, jobs_top, bottom, "Time");
    for (double row = 0.5; const int job : listed_) {
      const double y = jobs_top + kJobRow * row++;
      drawing.Text({left - 10, y}, JobLabel(job), Anchor::kEnd, ColourOf(job));
      DrawJob(drawing, x, y, job);
      if (due_dates())
        drawing.Text({left + width + 10, y}, Verdict(job), Anchor::kStart, ColourOf(job));
    }
    return drawing;
  }

 private:
  bool named() const { return !names_.jobs.empty(); }
  bool due_dates() const { return instance_.traits().due_dates; }
  bool ShowsDueDate(int job) const {
    return due_dates() && instance_.due(job) <= kFarthestDueDate * checked_.score.makespan;
  }
  Time Tardiness(int job) const { return TardinessOf(instance_, job, checked_.completions[job]); }
  const char* ColourOf(int job) const { return Tardiness(job) > 0 ? kLateColour : kInk; }

  // Among names, which may be numbers themselves, a job's number carries a sign.
  std::string Key(int job) const { return absl::StrCat(named() ? "#" : "", job + 1); }
  std::string JobLabel(int job) const {
    return named() ? absl::StrCat(ShortenedTo(kWidestName, names_.Job(job)), " (", Key(job), ")")
                   : "Job " + Key(job);
  }
  std::string MachineLabel(std::pair<int, int> row) const {
    const auto [stage, machine] = row;
    const bool parallel = instance_.traits().parallel_machines;
    if (names_.stages.empty()) {
      return parallel ? absl::StrCat("Stage ", stage + 1, ", machine ", machine + 1)
                      : absl::StrCat("Machine ", stage + 1);
    }
    const std::string name = ShortenedTo(kWidestName, names_.Stage(stage));
    return instance_.machines(stage) > 1 ? absl::StrCat(name, ", machine ", machine + 1) : name;
  }
  std::string Verdict(int job) const {
    if (!due_dates()) return "";
    return absl::StrCat("due ", Moment(instance_.due(job)),
                        Tardiness(job) > 0 ? ", late by " + Moment(Tardiness(job)) : "");
  }

  static void DrawDueDate(Drawing& drawing, Point at) {
    drawing.Line({at.x, at.y - 8}, {at.x, at.y + 8}, "#000000", 2);
  }

  void DrawLegend(Drawing& drawing, double left) const {
    drawing.Rectangle({left, 26}, 24, 16, kJobFills[0]);
    drawing.Text({left + 30, 34}, "Job", Anchor::kStart);
    drawing.Rectangle({left + 80, 30}, 24, 8, kInk);
    drawing.Text({left + 110, 34}, "Setup", Anchor::kStart);
    if (!due_dates()) return;
    DrawLateFrame(drawing, {left + 170, 26}, 24, 16);
    drawing.Text({left + 200, 34}, "Late job", Anchor::kStart);
    if (listed_.empty()) return;
    DrawDueDate(drawing, {left + 280, 34});
    drawing.Text({left + 290, 34}, "Due date", Anchor::kStart);
    drawing.Rectangle({left + 370, 31}, 24, 6, kLateColour);
    drawing.Text({left + 400, 34}, "Time past the due date", Anchor::kStart);
  }

  static void DrawLateFrame(Drawing& drawing, Point corner, double width, double height) {
    const auto [x, y] = corner;
    const std::vector<Point> frame = {
        corner, {x + width, y}, {x + width, y + height}, {x, y + height}, corner};
    drawing.Line(frame, kLateColour, std::clamp(width / 4, 0.5, 2.0));
  }

  void DrawOperation(Drawing& drawing, const Axis& x, const Operation& operation) const {
    const auto& [job, stage, machine, setup_start, start, end] = operation;
    const double y = rows_.at({stage, machine});
    if (start > setup_start)
      drawing.Rectangle({x(setup_start), y - 4}, x(start) - x(setup_start), 8, kInk);
    const double width = x(end) - x(start);
    const std::string name = names_.Job(job);
    drawing.Rectangle({x(start), y - 10}, width, 20, fills_[job], nullptr,
                      checked_.operations.size() <= kMostTooltips
                          ? absl::StrCat(named() ? "" : "Job ", name, ": ", Moment(start), " to ",
                                         Moment(end), due_dates() ? "; " : "", Verdict(job))
                          : "");
    if (Tardiness(job) > 0 && width > 2)
      DrawLateFrame(drawing, {x(start) + 1, y - 10}, width - 2, 20);
    if (Tardiness(job) > 0 && width <= 2)
      drawing.Rectangle({x(start), y - 10}, width, 20, kLateColour);
    const std::string label = width >= TextWidth(name) + 1 ? name : Key(job);
    if (width >= TextWidth(label) + 1)
      drawing.Text({x(start) + width / 2, y}, label, Anchor::kMiddle, "#000000");
  }

  void DrawJob(Drawing& drawing, const Axis& x, double y, int job) const {
    const double end = x(checked_.completions[job]);
    if (fills_[job] != nullptr)
      drawing.Rectangle({x(starts_[job]), y - 6}, end - x(starts_[job]), 12, fills_[job]);
    if (!ShowsDueDate(job)) return;
    const double due = x(instance_.due(job));
    if (Tardiness(job) > 0) drawing.Rectangle({due, y - 3}, end - due, 6, kLateColour);
    DrawDueDate(drawing, {due, y});
  }

  const Instance& instance_;
  const ShopNames& names_;
  const CheckedSchedule& checked_;
  std::map<std::pair<int, int>, double> rows_;  // The centre of each stage's machines.
  std::vector<Time> starts_;                    // By job.
  std::vector<const char*> fills_;              // By job; null if it has no operation.
  Sequence listed_;                             // The jobs that have a row.
};

}  // namespace

Drawing GanttChart(const Instance& instance, const ShopNames& names, const CheckedSchedule& checked,
                   const std::string& title) {
  return Gantt(instance, names, checked).Draw(title);
}

std::string GanttTitle(const std::string& instance, const Problem& problem,
                       const CheckedSchedule& checked) {
  return absl::StrFormat("%s: %s %.12g", instance, Word(problem.objective), checked.score.value);
}

}  // namespace flowgrid

#include "client/output/schedule_output.h"

#include <algorithm>
#include <iostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/output/schedule_summary.h"
#include "client/output/timetable_tables.h"
#include "common/base/status.h"
#include "common/charts/figure_file.h"
#include "common/charts/gantt_chart.h"
#include "common/text/file_names.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Without --format, a longer timetable would push the summary off any screen.
constexpr size_t kMostOperationsUnasked = 200;
constexpr int kLeastNameWidth = 17;

using SummaryLines = std::vector<ScheduleSummary::Line>;

void PrintLines(std::ostream& out, const SummaryLines& lines) {
  int width = kLeastNameWidth;
  for (const auto& [name, text] : lines) width = std::max(width, static_cast<int>(name.size()));
  for (const auto& [name, text] : lines)
    out << absl::StrFormat("%-*s %s\n", width, name, Printable(text));
}

// The order of the jobs is in the next table, and would make this one too wide.
TitledTable SummaryTable(const std::string& title, const SummaryLines& lines) {
  TitledTable table{title, {"", ""}, {}, {}};
  for (const auto& [name, text] : lines) {
    if (name == "note") table.notes.push_back(text);
    if (name != "note" && name != "sequence" && name != "by name")
      table.rows.push_back({name, text});
  }
  return table;
}

}  // namespace

void ScheduleOutput::Declare(Flags& flags) {
  DeclareParsed(flags, "--format", "FORMAT", "Print the timetable: " + ListOf(FormatNames(), "or"),
                ParseFormat, &format_);
  flags.Switch("--json", "The same as --format json", &json_);
  DeclareOutput(flags, "--gantt", "Draw the schedule, as .svg or .pdf", "a chart", FigureFormats(),
                &gantt_);
}

absl::Status ScheduleOutput::Check() const {
  if (!json_ || format_.value_or(Format::kJson) == Format::kJson) return absl::OkStatus();
  return BadInput("give either --json or --format");
}

void ScheduleOutput::Print(std::ostream& out, const PosedProblem& posed, const Sequence& sequence,
                           const CheckedSchedule& checked, const RunOutcome* outcome,
                           int threads) const {
  const Instance& instance = posed.located.instance;
  const ShopNames& names = posed.located.names;
  const ScheduleSummary summary(posed, sequence, checked, outcome);
  if (json_ || format_ == Format::kJson) {
    out << summary.Json();
    for (const std::string& note : summary.Notes()) std::cerr << "note: " << note << "\n";
    return;
  }
  SummaryLines lines = summary.Lines();
  if (threads > 1)
    lines.emplace_back("threads",
                       absl::StrCat(threads, ", whose CPU times and iterations are added up"));
  if (format_ == Format::kCsv) {
    PrintLines(std::cerr, lines);
    return WriteTables(out, Format::kCsv, {OperationRecords(instance, names, checked)});
  }
  if (!format_) {
    const bool for_a_planner = names != ShopNames() || instance.traits().due_dates;
    const bool too_long = checked.operations.size() > kMostOperationsUnasked;
    if (for_a_planner && too_long)
      lines.emplace_back("timetable", "add --format table to see it, or --format csv");
    if (!for_a_planner || too_long) return PrintLines(out, lines);
  }
  std::vector tables = {JobTable(instance, names, sequence, checked),
                        MachineTable(instance, names, checked)};
  const Format format = format_.value_or(Format::kTable);
  if (format == Format::kTable) {
    PrintLines(out, lines);
    out << "\n";
  } else {
    tables.insert(tables.begin(), SummaryTable(posed.located.name, lines));
  }
  WriteTables(out, format, tables);
}

absl::Status ScheduleOutput::Draw(const PosedProblem& posed, const CheckedSchedule& checked) const {
  if (gantt_.empty()) return absl::OkStatus();
  const std::string title = GanttTitle(posed.located.name, posed.problem, checked);
  const Drawing chart = GanttChart(posed.located.instance, posed.located.names, checked, title);
  return WriteFile(gantt_, FigureFile(chart, ExtensionOf(gantt_)));
}

}  // namespace flowgrid

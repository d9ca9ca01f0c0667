#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/dashboard/pages.h"
#include "common/base/status.h"
#include "common/charts/gantt_chart.h"
#include "common/charts/xy_chart.h"
#include "common/rpc/messages.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// By RunEnding.
constexpr std::array kEndings = {"", "the solver gave its final answer", "the solver was stopped",
                                 "the solver was stopped, and output in a buffer was lost",
                                 "the solver's last answer could not be used"};
static_assert(kEndings.size() == kRunEndingNames.size());

std::string ValueText(double value) { return absl::StrFormat("%.12g", value); }

TitledTable FactsOf(const v1::GetRunResponse& run, const RunSpec& spec) {
  TitledTable table{"", {"", ""}, {}, {}};
  const auto add = [&table](const char* name, const std::string& text) {
    if (!text.empty()) table.rows.push_back({std::string(name), text});
  };
  add("status", run.status());
  add("instance", run.instance());
  add("problem", Describe(spec.problem));
  add("variant", run.variant());
  if (spec.seed >= 0) add("seed", absl::StrCat(spec.seed));
  if (spec.budget.kind != BudgetKind::kNone) {
    add("budget", FormatNumber(spec.budget.amount) +
                      (spec.budget.kind == BudgetKind::kCpuMs ? " ms of CPU time" : " iterations"));
  }
  add("worker", run.worker());
  if (!run.has_outcome()) return table;
  const RunOutcome outcome = FromProto(run.outcome());
  add("value", ValueText(outcome.value) + (outcome.optimal ? " (optimal)" : ""));
  if (outcome.lower_bound) add("lower bound", ValueText(*outcome.lower_bound));
  add("CPU time", Rounded(outcome.cpu_ms, 2) + " ms");
  add("iterations", absl::StrCat(outcome.iterations));
  add("at the end of the budget", kEndings.at(static_cast<size_t>(outcome.ending)));
  return table;
}

void AddConvergence(const RunOutcome& outcome, const Problem& problem, Page& section) {
  section.Heading(2, "Convergence");
  if (outcome.trace.empty())
    return section.Paragraph("This algorithm builds one schedule, and does not search.", "note");
  // A value holds until the next improvement.
  Series steps{"", {}, Series::Style::kCurve};
  for (const TracePoint& point : outcome.trace) {
    const double time = std::log10(std::max(point.cpu_ms, 0.001));
    if (!steps.points.empty()) steps.points.push_back({time, steps.points.back().y});
    steps.points.push_back({time, point.value});
  }
  XyChart chart{"Convergence", "CPU time (ms)", Word(problem.objective), {steps}};
  chart.logarithmic = true;
  if (outcome.trace[0].value == 0) chart.y_range = {0, 1};
  section.Chart("convergence", "The best value so far", chart.Draw());
  section.Paragraph(absl::StrCat("A run keeps at most ", kMaxTracePoints, " of its improvements."),
                    "note");
}

absl::StatusOr<std::string> GanttHtml(const Client& client, int64_t id,
                                      const v1::GetRunResponse& run, const RunSpec& spec) {
  int64_t operations = 0;
  RETURN_IF_ERROR(
      client.Query(absl::StrCat("SELECT jobs * stages FROM results WHERE run_id = ", id),
                   [&operations](const v1::Rows& part) {
                     if (!part.rows().empty()) operations = part.rows(0).values(0).integer();
                     return true;
                   }));
  Page section;
  if (operations > kMostOperationsOnAPage) {
    section.Paragraph(
        "The schedule has too many operations to draw here. flowgrid evaluate --gantt can draw it.",
        "note");
    return section.body();
  }
  ASSIGN_OR_RETURN(const Instance instance, client.GetInstance(spec.instance_digest));
  ASSIGN_OR_RETURN(const CheckedSchedule checked,
                   CheckSchedule(instance, spec.problem, FromProto(run.outcome()).schedule));
  const ShopNames names{{run.job_names().begin(), run.job_names().end()},
                        {run.stage_names().begin(), run.stage_names().end()}};
  section.Chart(
      "gantt", "Gantt chart",
      GanttChart(instance, names, checked, GanttTitle(run.instance(), spec.problem, checked)));
  return section.body();
}

void AddLog(const v1::GetRunResponse& run, Page& section) {
  section.Heading(2, "Log");
  for (const auto& [name, text] :
       {std::pair{"Standard output", &run.log().out()}, {"Standard error", &run.log().err()}}) {
    if (text->empty()) continue;
    section.Heading(3, name);
    section.Preformatted(*text);
  }
}

// The gist of a run. Its Gantt chart costs more, and is a part of its own.
absl::Status AddRun(int64_t id, View& view) {
  ASSIGN_OR_RETURN(const v1::GetRunResponse run, view.now.client->GetRun(id));
  ASSIGN_OR_RETURN(const RunSpec spec, FromProto(run.spec()));
  Page section;
  section.Links({{run.experiment(), view.addresses.Experiment(run.experiment())}});
  section.Tables({FactsOf(run, spec)});
  if (!run.error().empty()) {
    section.Heading(2, "Error");
    section.Preformatted(run.error());
  }
  if (run.has_outcome()) {
    AddConvergence(FromProto(run.outcome()), spec.problem, section);
    section.Heading(2, "Schedule");
  }
  view.Add(section);
  if (run.has_outcome()) {
    // The id of a dropped run may be used again, so the key covers the run's content.
    const size_t content = std::hash<std::string>()(
        absl::StrCat(spec.instance_digest, run.instance(), Describe(spec.problem),
                     run.outcome().SerializeAsString()));
    view.AddPart(
        "The chart",
        {.key = absl::StrCat("gantt ", id, " ", content),
         .make = [=, client = *view.now.client] { return GanttHtml(client, id, run, spec); },
         .exact = true});
  }
  if (Page log; run.has_log()) {
    AddLog(run, log);
    view.Add(log);
  }
  return absl::OkStatus();
}

}  // namespace

void ShowRun(int64_t id, View& view) {
  view.title = absl::StrCat("Run ", id);
  if (!view.now.trouble.ok()) return;
  const absl::Status status = AddRun(id, view);
  view.found = !absl::IsNotFound(status);
  if (!status.ok()) view.AddParagraph(std::string(status.message()), "warning");
}

}  // namespace flowgrid

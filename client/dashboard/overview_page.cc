#include <algorithm>
#include <map>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/dashboard/pages.h"
#include "client/output/progress_bar.h"
#include "common/rpc/run_counts.h"
#include "common/text/markup.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr size_t kMostWorkersShown = 100;

struct WorkerRow {
  const v1::WorkerStatus* worker;
  std::string complaint;
};

// By worker: the algorithms that failed there, in runs that other workers then did.
std::map<std::string, std::map<std::string, int64_t>> FaultsOf(
    const v1::GetStatusResponse& status) {
  std::map<std::string, std::map<std::string, int64_t>> faults;
  for (const v1::ExperimentStatus& experiment : status.experiments()) {
    for (const v1::WorkerFault& fault : experiment.worker_faults())
      faults[fault.worker()][fault.algorithm()] += fault.runs();
  }
  return faults;
}

// Those with a complaint come first.
std::vector<WorkerRow> WorkerRows(const v1::GetStatusResponse& status) {
  auto faults = FaultsOf(status);
  std::vector<WorkerRow> rows;
  for (const v1::WorkerStatus& worker : status.workers()) {
    std::vector<std::string> complaints;
    if (!worker.sick_for().empty())
      complaints.push_back("sick: gets no more runs of " + absl::StrJoin(worker.sick_for(), ", "));
    for (const auto& [algorithm, runs] : faults[worker.name()]) {
      complaints.push_back(absl::StrCat(Count(runs, "run"), " of ", algorithm,
                                        " failed here and succeeded elsewhere"));
    }
    rows.push_back({&worker, absl::StrJoin(complaints, "; ")});
  }
  std::ranges::stable_partition(rows, [](const WorkerRow& row) { return !row.complaint.empty(); });
  return rows;
}

}  // namespace

void AddProgress(const v1::ExperimentStatus& experiment, View& view) {
  const Work work = WorkOf(experiment);
  const int64_t total = work.ended_runs + work.open_runs;
  const v1::RunCounts& runs = experiment.runs();
  const Outlook& outlook = view.now.outlooks.at(experiment.name());
  const bool current = view.now.trouble.ok();
  std::string text =
      absl::StrCat(runs.done(), " of ", experiment.runs_to_come() > 0 ? "up to " : "",
                   Count(total, "run"), " done");
  if (const std::string rest = FromProto(runs).DescribeNotDone(); !rest.empty())
    absl::StrAppend(&text, " (", rest, ")");
  absl::StrAppend(&text,
                  ". CPU time used: ", BriefDuration(absl::Milliseconds(experiment.spent_cpu_ms())),
                  ".");
  if (experiment.runs_to_come() > 0) text += " Any runs on test instances come on top.";
  std::string state = current || work.open_runs == 0 ? outlook.state : "Unknown";
  if (current && outlook.time_left) {
    absl::StrAppend(&state, ", ETA ", BriefDuration(*outlook.time_left),
                    experiment.runs_to_come() > 0 ? " for the race" : "");
  }
  view.sections.push_back(absl::StrCat("<progress aria-label=\"Runs that have ended\" class=\"",
                                       work.ended_runs > runs.done() ? "flawed" : "", "\" max=\"",
                                       std::max<int64_t>(total, 1), "\" value=\"", work.ended_runs,
                                       "\"></progress>\n<p class=\"progress\"><b>", XmlText(state),
                                       ".</b> ", XmlText(text), "</p>\n"));
}

void AddWorkers(View& view) {
  Page section;
  section.Heading(2, "Workers");
  const std::vector<WorkerRow> rows = WorkerRows(view.now.status);
  if (!view.now.knows_workers) {
    section.Paragraph(
        "A database does not tell which workers are connected. To see them, give the dashboard "
        "--coordinator in place of --db.",
        "note");
  } else if (!view.now.trouble.ok()) {
    section.Paragraph("Unknown while the coordinator does not answer.", "note");
  } else if (rows.empty()) {
    section.Paragraph("No worker is connected.");
  } else {
    TitledTable table{"", {"worker", "health", "slots", "processor"}, {}, {}};
    int64_t slots = 0;
    for (const auto& [worker, complaint] : rows) {
      slots += worker->slots();
      if (table.rows.size() == kMostWorkersShown) continue;
      table.rows.push_back({worker->name(), complaint.empty() ? "healthy" : complaint,
                            int64_t{worker->slots()}, worker->cpu_model()});
    }
    table.title = absl::StrCat(Count(std::ssize(rows), "worker"), " with ", Count(slots, "slot"));
    if (rows.size() > table.rows.size()) {
      table.notes.push_back(absl::StrCat("These are the first ", table.rows.size(),
                                         ", starting with any that are not healthy."));
    }
    section.Tables({table});
  }
  view.Add(section);
}

void ShowOverview(View& view) {
  view.title = "Experiments";
  const auto& all = view.now.status.experiments();
  if (all.empty()) view.AddParagraph("There is no experiment yet.");
  // Unfinished ones first, and then the newest.
  std::vector<const v1::ExperimentStatus*> experiments(all.pointer_begin(), all.pointer_end());
  std::ranges::reverse(experiments);
  std::ranges::stable_partition(
      experiments, [](const v1::ExperimentStatus* each) { return WorkOf(*each).open_runs > 0; });
  for (const v1::ExperimentStatus* experiment : experiments) {
    // A section of its own, so that the link is not replaced in the middle of a click.
    view.sections.push_back(absl::StrCat("<h3><a href=\"",
                                         XmlText(view.addresses.Experiment(experiment->name())),
                                         "\">", XmlText(experiment->name()), "</a></h3>\n"));
    AddProgress(*experiment, view);
    if (const int count = experiment->warnings_size() + experiment->missing_solvers_size() +
                          experiment->worker_faults_size();
        count > 0)
      view.AddParagraph(absl::StrCat("Its page has ", Count(count, "warning"), "."), "warning");
  }
  AddWorkers(view);
}

}  // namespace flowgrid

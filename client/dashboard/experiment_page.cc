#include "absl/strings/str_cat.h"
#include "client/dashboard/pages.h"
#include "client/remote/experiment_steps.h"
#include "common/base/status.h"
#include "common/rpc/rpd_presentation.h"
#include "common/rpc/table_messages.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// A larger table has no row for each size.
constexpr int64_t kMostCellsBySize = 4000;
constexpr int kMostSurvivorsShown = 20;

TitledTable SurvivorsOf(const v1::TuningResult& race) {
  TitledTable table{
      absl::StrCat("Survivors: ", 1 + race.ties_size()),
      {"configuration", "standing", "runs"},
      {},
      {"A survivor is the best configuration so far, or one that the race cannot tell "
       "from it. The most promising come first."}};
  const auto add = [&table](const v1::Configuration& each, const char* standing) {
    table.rows.push_back({each.label() + (each.is_defaults() ? " (the defaults)" : ""),
                          std::string(standing), each.runs()});
  };
  add(race.winner(), race.finished() ? "winner" : "leader");
  for (const v1::Configuration& each : race.ties()) {
    if (table.rows.size() < kMostSurvivorsShown) add(each, "tied");
  }
  if (race.ties_size() >= kMostSurvivorsShown)
    table.notes.push_back(absl::StrCat("These are the first ", kMostSurvivorsShown, "."));
  return table;
}

std::string RaceHtml(const v1::TuningResult& race) {
  Page section;
  for (const std::string& warning : race.warnings()) section.Paragraph(warning, "warning");
  for (int i = 0; i < race.conclusions_size(); ++i)
    section.Paragraph(race.conclusions(i), i == 0 ? "conclusion" : "");
  if (race.has_winner()) section.Tables({SurvivorsOf(race)});
  // These speak of the winner, and of which parameters matter, so they wait for the end.
  if (race.finished()) {
    for (const v1::Table& table : race.tables()) section.Tables({FromProto(table)});
  }
  return section.body();
}

absl::StatusOr<std::string> ResultsHtml(const Client& client, const std::string& experiment) {
  const absl::StatusOr<v1::TuningResult> race = client.GetTuning(experiment);
  if (race.ok()) return RaceHtml(*race);
  if (!absl::IsInvalidArgument(race.status()) && !absl::IsUnimplemented(race.status()))
    return race.status();
  ASSIGN_OR_RETURN(v1::RpdTable table, client.GetRpdTable(experiment, {"jobs", "stages"}));
  int64_t cells = 0;
  for (const v1::RpdTable::Section& problem : table.sections())
    cells += int64_t{problem.groups_size()} * problem.variants_size();
  if (cells > kMostCellsBySize) {
    ASSIGN_OR_RETURN(table, client.GetRpdTable(experiment, {}));
  }
  Page section;
  section.Tables(RpdTablesForPeople(table, {}));
  section.Paragraph(
      "RPD is the relative percentage deviation of a result from the best value for its instance, "
      "and ARPD is its average. Lower is better. The full report tests whether the differences are "
      "significant.",
      "note");
  return section.body();
}

}  // namespace

void ShowExperiment(const v1::ExperimentStatus& experiment, View& view) {
  view.title = experiment.name();
  Page links;
  links.Links({{"Full report", view.addresses.Report(experiment.name())},
               {"All runs", view.addresses.Runs(experiment.name(), "")}});
  view.Add(links);
  AddProgress(experiment, view);

  v1::ExperimentStatus without_errors = experiment;
  without_errors.clear_errors();
  Page warnings;
  for (const std::string& trouble : TroublesOf(without_errors))
    warnings.Paragraph(trouble, "warning");
  for (const std::string& warning : experiment.warnings()) warnings.Paragraph(warning, "warning");
  warnings.Heading(2, WorkOf(experiment).open_runs > 0 ? "Results so far" : "Results");
  view.Add(warnings);
  if (experiment.runs().done() == 0) {
    view.AddParagraph("No run has a result.");
  } else {
    view.AddPart("This summary", OrderAbout(experiment, "results",
                                            [client = *view.now.client, name = experiment.name()] {
                                              return ResultsHtml(client, name);
                                            }));
  }
  AddFailures(experiment, view);
  AddBestRuns(experiment, view);
  AddWorkers(view);
}

}  // namespace flowgrid

#include "coordinator/report/report.h"

#include <algorithm>
#include <set>
#include <utility>

#include "common/base/status.h"
#include "common/references/deviation_index.h"
#include "common/rpc/rpd_presentation.h"
#include "coordinator/analysis/design.h"
#include "coordinator/analysis/headline.h"
#include "coordinator/analysis/selection.h"
#include "coordinator/report/comparison_section.h"
#include "coordinator/report/dataset_figures.h"
#include "coordinator/report/provenance_section.h"
#include "coordinator/report/race_section.h"
#include "coordinator/report/rpd_message.h"
#include "coordinator/report/run_figures.h"

namespace flowgrid {
namespace {

constexpr size_t kMostSizes = 40;
constexpr size_t kMostValues = 5000;
// A problem's section is at most about 3 MB.
constexpr size_t kNoMoreSectionsAfter = size_t{5} << 20;

// Of the best variants, and of some that were set apart or have no result.
absl::Status AddRpdTables(const ExperimentResults& results, const Ranking* ranking, Page& page) {
  const std::vector<int> all = ShownVariants(results);
  const std::vector<int> best =
      ranking != nullptr ? ranking->Best(kMostVariantsShown) : std::vector<int>();
  std::set<int> shown(best.begin(), best.end());
  for (size_t i = 0; i < all.size() && shown.size() < kMostVariantsShown; ++i) shown.insert(all[i]);
  const ExperimentResults part =
      Subset(results, [&shown](const CellResults& cell) { return shown.contains(cell.variant); });
  ASSIGN_OR_RETURN(const Key sizes, Key::Find(part, "size"));
  ASSIGN_OR_RETURN(const v1::RpdTable table, RpdMessage(part, sizes.levels().size() <= kMostSizes
                                                                  ? std::vector<std::string>{"size"}
                                                                  : std::vector<std::string>{}));
  page.Heading(3, "Deviations");
  if (shown.size() < all.size())
    page.Paragraph(
        absl::StrCat("These tables show the best ", shown.size(), " of ", all.size(), " variants."),
        "note");
  page.Tables(RpdTablesForPeople(table, {}));
  page.FoldedTables(
      "Standard error, best and worst runs, spread, success rate, number of bests, CPU time and "
      "gap to the bound",
      RpdTablesForPeople(table,
                         {"se", "best", "worst", "sd", "success_rate", "bests", "cpu_ms", "gap"}));
  if (part.cells.size() > kMostValues) return absl::OkStatus();
  ASSIGN_OR_RETURN(const v1::RpdTable values, RpdMessage(part, {"instance"}));
  page.FoldedTables("Objective values by instance", RpdTablesForPeople(values, {"best_value"}));
  return absl::OkStatus();
}

// Returns the conclusions. Where every search was run at several budgets, each budget has its own.
absl::StatusOr<std::vector<std::string>> AddConclusions(const ExperimentResults& results,
                                                        const Ranking& overall, Page& page) {
  std::vector<Ranking> by_budget;
  if (AreBudgetsCrossed(results) && Key::Find(results, "budget")->is_budget()) {
    ASSIGN_OR_RETURN(by_budget, Ranking::Of(results, {"budget"}));
  }
  if (by_budget.empty() || by_budget[0].contest().entrants.size() < 2) {
    AddStandings(results, overall, page);
    return std::vector{Headline(overall.contest(), overall.standings, kReportAlpha)};
  }
  std::vector<std::string> conclusions;
  for (const Ranking& ranking : by_budget) {
    page.Heading(3, "With the budget " + ranking.data.group[0]);
    AddStandings(results, ranking, page);
    conclusions.push_back(
        absl::StrCat("With the budget ", ranking.data.group[0], ": ",
                     Headline(ranking.contest(), ranking.standings, kReportAlpha)));
  }
  return conclusions;
}

// `results` has one problem. Returns its conclusions.
absl::StatusOr<std::vector<std::string>> AddProblem(StoreReader& store,
                                                    const ExperimentResults& results,
                                                    const ReportOptions& options, Page& page) {
  page.Heading(2, Describe(results.problems[results.cells[0].problem]));
  ASSIGN_OR_RETURN(const std::vector<Ranking> rankings, Ranking::Of(results));
  if (rankings.empty()) {
    RETURN_IF_ERROR(AddRpdTables(results, nullptr, page));
    const bool any =
        std::ranges::any_of(results.cells, [](const CellResults& cell) { return cell.done() > 0; });
    return std::vector<std::string>{
        any ? "There are too many variants and instances to rank them; narrow them with --where."
            : "There are no results yet."};
  }
  const Ranking& ranking = rankings[0];
  if (ranking.data.response == "rdi") {
    page.Paragraph(absl::StrCat("Some best values are 0, where RPD is undefined. So the variants "
                                "are ranked by their RDI, on all instances. ",
                                kRdiDefinition),
                   "note");
  }
  ASSIGN_OR_RETURN(std::vector<std::string> conclusions, AddConclusions(results, ranking, page));
  RETURN_IF_ERROR(AddRpdTables(results, &ranking, page));
  AddCalibration(results, ranking, page);
  RETURN_IF_ERROR(AddQualityAndTime(results, ranking, page));
  RETURN_IF_ERROR(AddTimeFigures(store, results, ranking, options.target, page));
  RETURN_IF_ERROR(AddGantt(store, results, page));
  AddClassicalTests(results, ranking, page);
  return conclusions;
}

// Those of the runs shown, which may be only some of the experiment's.
void NarrowWarnings(const ExperimentResults& results, Progress& progress) {
  progress.runs = {};
  for (const CellResults& cell : results.cells) progress.runs += cell.runs;
  progress.warnings = results.WarningsOf(results.AllCells());
  if (!results.selection.empty())
    progress.warnings.insert(progress.warnings.begin(), results.selection);
}

}  // namespace

absl::StatusOr<std::vector<ReportFile>> BuildReport(StoreReader& store,
                                                    const ExperimentResults& results,
                                                    const ReportOptions& options) {
  ASSIGN_OR_RETURN(const std::vector<Progress> progress, store.ReadProgress(results.name));
  ASSIGN_OR_RETURN(const Provenance provenance, store.ReadProvenance(results.name));
  if (results.is_race && results.selection.empty()) {
    ASSIGN_OR_RETURN(const RaceResult race, RaceResult::Read(store, results.name));
    Page page;
    AddRace(race, page);
    AddWarnings(progress[0], provenance, page);
    AddProvenance(progress[0], provenance, page);
    return page.Finish(results.name, options.figure_formats);
  }
  std::set<int> problems;
  for (const CellResults& cell : results.cells) problems.insert(cell.problem);
  Page page;
  Page sections;
  size_t left = problems.size();
  for (const int problem : problems) {
    if (sections.bytes() > kNoMoreSectionsAfter) {
      page.Paragraph(
          absl::StrCat("To keep this file small, the last ", left, " of ", problems.size(),
                       " problems are left out. Choose them with --where."),
          "warning");
      break;
    }
    --left;
    const auto of_problem = [problem](const CellResults& cell) { return cell.problem == problem; };
    ASSIGN_OR_RETURN(const std::vector<std::string> conclusions,
                     problems.size() == 1
                         ? AddProblem(store, results, options, sections)
                         : AddProblem(store, Subset(results, of_problem), options, sections));
    for (const std::string& conclusion : conclusions)
      page.Paragraph(problems.size() == 1 ? conclusion
                                          : Describe(results.problems[problem]) + ": " + conclusion,
                     "conclusion");
  }
  for (const std::string& notice : RecordNotices(results.YardsticksOf(results.AllCells())))
    page.Paragraph(notice, "conclusion");
  Progress shown = progress[0];
  NarrowWarnings(results, shown);
  AddWarnings(shown, provenance, page);
  page.Append(sections);
  AddProvenance(progress[0], provenance, page);
  return page.Finish(results.name, options.figure_formats);
}

}  // namespace flowgrid

#include "coordinator/report/comparison_section.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "common/base/status.h"
#include "common/charts/front_chart.h"
#include "common/charts/level_charts.h"
#include "common/rpc/rpd_presentation.h"
#include "common/text/words.h"
#include "coordinator/analysis/anova.h"
#include "coordinator/analysis/design.h"
#include "coordinator/analysis/experiment_dataset.h"
#include "coordinator/analysis/factor_notes.h"
#include "coordinator/analysis/headline.h"
#include "coordinator/analysis/pareto.h"
#include "coordinator/report/dataset_figures.h"
#include "coordinator/report/rpd_message.h"

namespace flowgrid {
namespace {

struct VariantData {
  Dataset data;  // With the variant as its only factor.
  Factor sizes;
};

// Of the first `count` ranked variants, which must be at least one.
VariantData DataOfBest(const ExperimentResults& results, const Ranking& ranking, size_t count) {
  Dataset data =
      BuildDatasets(ranking.CommonResults(results, count), {{"variant", "size"}}).value()[0];
  Factor sizes = std::move(data.factors[1]);
  data.factors.pop_back();
  return {std::move(data), std::move(sizes)};
}

std::string MeasureTitle(const Contest& contest) {
  return contest.unit.empty() ? contest.measure : contest.measure + " (" + contest.unit + ")";
}

TitledTable PairedTable(const Ranking& ranking) {
  TitledTable table = StandingsTable(ranking.contest(), ranking.standings, kReportAlpha);
  table.columns[0] = "variant";
  table.columns[2] = ranking.contest().measure;
  table.decimals[table.columns[2]] = table.decimals["mean"];
  const size_t ranked = ranking.standings.ranked.size();
  const size_t rows = table.rows.size();
  if (ranked > kMostVariantsShown)
    table.rows.erase(table.rows.begin() + kMostVariantsShown,
                     table.rows.begin() + static_cast<int64_t>(ranked));
  table.rows.resize(std::min(table.rows.size(), 2 * kMostVariantsShown));
  if (table.rows.size() < rows)
    table.notes.push_back(absl::StrCat("flowgrid analyze --test leader lists all ", rows, "."));
  return table;
}

// Variants that are off the front and far behind it get a second figure, folded away.
void AddFrontCharts(const std::vector<FrontPoint>& points, const Ranking& ranking, Page& page) {
  const auto draw = [&](const std::string& caption, const std::vector<FrontPoint>& shown) {
    page.Chart("pareto", caption,
               FrontChart(shown, "ARPT: CPU time over the mean of all variants",
                          MeasureTitle(ranking.contest())));
  };
  const double least = points.front().quality;
  double reach = ranking.standings.ranked[ranking.contenders() - 1].summary.mean - least;
  for (const FrontPoint& point : points)
    reach = std::max(reach, point.on_front ? point.quality - least : 0);
  std::vector<FrontPoint> near = points;
  std::erase_if(near, [&](const FrontPoint& point) {
    return point.quality - least > 2 * reach + kRoundingOfDeviations;
  });
  if (near.size() == points.size())
    return draw("Quality against time, with the Pareto front", points);
  draw("Quality against time, for the variants on or near the Pareto front", near);
  page.BeginFold("The same with the variants that are far behind");
  draw("Quality against time, with the Pareto front", points);
  page.EndFold();
}

}  // namespace

void AddStandings(const ExperimentResults& results, const Ranking& ranking, Page& page) {
  const Contest& contest = ranking.contest();
  const std::vector<Standing>& ranked = ranking.standings.ranked;
  if (contest.entrants.size() < 2) return;
  page.Tables({PairedTable(ranking)});
  if (ranked.size() < 2) return;
  std::vector<GapRow> rows;
  std::vector<std::string> beyond;
  const size_t contenders = ranking.contenders();
  for (const Standing& standing : ranked) {
    const std::string& name = contest.entrants[standing.entrant].name;
    if (rows.size() == contenders) {
      beyond.push_back(name);
      continue;
    }
    rows.push_back({name, standing.difference.mean, standing.difference.margin.value_or(0),
                    standing.verdict == Verdict::kBehind});
  }
  const std::string shown = beyond.empty() ? "the variants" : "the contenders";
  page.Chart("differences", "How far " + shown + " are behind the leader, with 95% intervals",
             GapChart(rows, MeasureTitle(contest) + " minus the leader's"));
  if (!beyond.empty())
    page.Paragraph("Further behind, and not drawn: " + ListOf(beyond, "and", 10) + ".", "note");
  const auto [data, sizes] = DataOfBest(results, ranking, contenders);
  if (data.values.empty()) return;
  AddBoxChart(data, shown, page);
  AddInteractionChart(data, sizes, data.factors[0], page);
}

absl::Status AddQualityAndTime(const ExperimentResults& results, const Ranking& ranking,
                               Page& page) {
  if (ranking.standings.ranked.size() < 2) return absl::OkStatus();
  // The quickest variants may be the worst, so the front is that of all.
  ASSIGN_OR_RETURN(v1::RpdTable all, RpdMessage(ranking.CommonResults(results, SIZE_MAX), {}));
  v1::RpdTable::Section& section = *all.mutable_sections(0);
  const v1::RpdTable::Section whole = section;
  const auto& cells = whole.groups(0).cells();
  const bool by_index = ranking.data.response == "rdi";
  std::vector<TimeAndQuality> points;
  for (const v1::RpdTable::Cell& cell : cells)
    points.push_back({std::max(cell.arpt(), 1e-9), by_index ? cell.rdi() : cell.mean()});
  const std::vector<bool> on_front = ParetoFront(points);
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](int i) { return std::pair(!on_front[i], points[i].quality); });
  order.resize(std::min(order.size(), kMostVariantsShown));
  std::ranges::stable_sort(order, {}, [&points](int i) { return points[i].quality; });

  std::vector<FrontPoint> drawn;
  section.clear_variants();
  section.mutable_groups(0)->clear_cells();
  for (const int i : order) {
    section.add_variants(whole.variants(i));
    *section.mutable_groups(0)->add_cells() = cells[i];
    drawn.push_back({whole.variants(i), points[i].time, points[i].quality, on_front[i]});
  }
  section.clear_records();
  page.Heading(3, "Quality against time");
  page.Tables(RpdTablesForPeople(all, {by_index ? "rdi+cpu_ms+arpt" : "arpd+se+cpu_ms+arpt"}));
  AddFrontCharts(drawn, ranking, page);
  page.Paragraph(
      absl::StrCat(
          "A variant is on the front if none is better and no slower. Times within ",
          Percent(kSameTime - 1),
          " count as equal. The front goes by the means, and is no test. It is drawn from the ",
          Count(ranking.standings.blocks, "instance"), " that all ranked variants have."),
      "note");
  return absl::OkStatus();
}

void AddCalibration(const ExperimentResults& results, const Ranking& ranking, Page& page) {
  constexpr int kMostInteractionCharts = 10;
  if (CalibratedFactors(results).empty() || ranking.standings.ranked.size() < 2) return;
  std::optional<Dataset> without_those_apart;
  if (!ranking.standings.apart.empty())
    without_those_apart = BuildDatasets(ranking.CommonResults(results, SIZE_MAX), {}).value()[0];
  const Dataset& data = without_those_apart ? *without_those_apart : ranking.data;
  page.Heading(3, "Calibration");
  int interactions = 2;
  absl::StatusOr<LinearFit> fit = FitForTests(data, interactions);
  if (!fit.ok()) fit = FitForTests(data, --interactions);
  if (!fit.ok()) return NoteWhyNot("ANOVA", fit.status(), page);
  for (const std::string& note :
       NotesOnFactors(data, *fit, &ranking.contest(), ranking.standings, kReportAlpha))
    page.Paragraph(note);
  // Means over a third factor would be over other levels of it for each point.
  double combinations = 1;
  for (const Factor& factor : data.factors) combinations *= factor.size();
  const bool comparable = data.factors.size() <= 2 || Crossed(data.factors).size() == combinations;
  if (!comparable)
    page.Paragraph(
        "There are no interaction plots, since not every combination of the levels was run.",
        "note");
  int charts = 0;
  for (const Term& term : fit->terms()) {
    if (!comparable || term.size() != 2 || ++charts > kMostInteractionCharts) continue;
    const auto [fewer, more] =
        std::ranges::minmax(data.factors[term[0]], data.factors[term[1]], {}, &Factor::size);
    AddInteractionChart(data, more, fewer, page);
  }
  page.BeginFold("ANOVA of the parameters, and the means of their levels");
  AddAnovaTables(data, interactions, page);
  for (int index = 0; index < std::ssize(data.factors); ++index)
    AddMeansChart(data, *fit, index, "the levels of " + data.factors[index].name, page);
  page.EndFold();
}

void AddClassicalTests(const ExperimentResults& results, const Ranking& ranking, Page& page) {
  const size_t ranked = ranking.standings.ranked.size();
  if (ranked < 2) return;
  const size_t shown = std::min(ranked, kMostVariantsShown);
  const std::string all =
      shown < ranked ? absl::StrCat("the best ", shown, " variants") : "all variants";
  const Dataset data = DataOfBest(results, ranking, shown).data;
  const absl::StatusOr<LinearFit> fit = FitForTests(data, 1);
  page.Heading(3, "Other tests and diagnostics");
  if (shown < ranked) {
    page.Paragraph(absl::StrCat("These are of the best ", shown, " of ", ranked,
                                " variants. Those were picked by their results, so the p-values "
                                "here are only a guide."),
                   "note");
  }
  page.BeginFold("ANOVA, and means with LSD and Tukey intervals");
  AddAnovaTables(data, 1, page);
  if (fit.ok()) AddMeansChart(data, *fit, 0, all, page);
  if (ranking.contenders() < shown) {
    const Dataset near = DataOfBest(results, ranking, ranking.contenders()).data;
    if (const auto near_fit = FitForTests(near, 1); near_fit.ok())
      AddMeansChart(near, *near_fit, 0, "the contenders alone", page);
    AddBoxChart(data, all, page);
  }
  page.EndFold();
  page.BeginFold("Friedman's ranks");
  AddRanks(data, page);
  page.EndFold();
  if (!fit.ok()) return;
  page.BeginFold("Residuals of the ANOVA");
  AddResidualCharts(data, *fit, page);
  page.EndFold();
}

}  // namespace flowgrid

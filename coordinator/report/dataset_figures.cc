#include "coordinator/report/dataset_figures.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "absl/strings/str_format.h"
#include "common/charts/level_charts.h"
#include "common/charts/xy_chart.h"
#include "common/text/words.h"
#include "coordinator/analysis/comparisons.h"
#include "coordinator/analysis/distributions.h"
#include "coordinator/analysis/model_tables.h"
#include "coordinator/analysis/rank_tests.h"

namespace flowgrid {
namespace {

constexpr size_t kMostDots = 600;
constexpr int kMostCategories = 16;

std::string AxisTitle(const Dataset& data) {
  if (data.response == "rdi") return "RDI";
  return data.response == "rpd" ? "RPD (%)" : data.response;
}

std::vector<std::vector<double>> ValuesByLevel(const Dataset& data, const Factor& factor) {
  std::vector<std::vector<double>> values(factor.size());
  for (size_t row = 0; row < data.values.size(); ++row)
    values[factor.codes[row]].push_back(data.values[row]);
  return values;
}

double Mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// Best first.
std::vector<int> LevelsByMean(const Dataset& data, const Factor& factor) {
  std::vector<double> means;
  for (const std::vector<double>& values : ValuesByLevel(data, factor))
    means.push_back(Mean(values));
  std::vector<int> levels(factor.size());
  std::iota(levels.begin(), levels.end(), 0);
  std::ranges::stable_sort(levels, {}, [&means](int level) { return means[level]; });
  return levels;
}

}  // namespace

void NoteWhyNot(const std::string& what, const absl::Status& status, Page& page) {
  page.Paragraph(absl::StrCat("No ", what, ": ", status.message(), "."), "note");
}

void AddMeansChart(const Dataset& data, const LinearFit& fit, int index, const std::string& of_what,
                   Page& page) {
  const auto lsd = CompareLevels(data, fit, index, Method::kLsd, kReportAlpha);
  const auto tukey = CompareLevels(data, fit, index, Method::kTukey, kReportAlpha);
  if (!lsd.ok() || !tukey.ok()) return NoteWhyNot("means plot", tukey.status(), page);
  const Factor& factor = data.factors[index];
  std::vector<MeanRow> rows;
  for (int level = 0; level < factor.size(); ++level)
    rows.push_back({factor.levels[level], lsd->means[level].mean, lsd->means[level].margin,
                    tukey->means[level].margin});
  if (factor.name == "variant") std::ranges::stable_sort(rows, {}, &MeanRow::mean);
  page.Chart("means", "Means of " + of_what + ", with 95% intervals",
             MeansChart(rows, AxisTitle(data)));
  page.Paragraph(
      "These intervals pool the variance of all levels, so they can overlap where the paired test "
      "finds a difference.",
      "note");
  for (const std::string& note : tukey->notes) page.Paragraph(note, "note");
}

void AddBoxChart(const Dataset& data, const std::string& of_what, Page& page) {
  const Factor& factor = data.factors[0];
  const std::vector<std::vector<double>> values = ValuesByLevel(data, factor);
  std::vector<BoxRow> boxes;
  for (const int level : LevelsByMean(data, factor))
    boxes.push_back({factor.levels[level], values[level]});
  page.Chart("boxes",
             "The spread of " + of_what + " over the instances, each averaged over its seeds",
             BoxChart(std::move(boxes), AxisTitle(data)));
}

void AddInteractionChart(const Dataset& data, const Factor& along, const Factor& lines,
                         Page& page) {
  if (along.size() < 2) return;
  if (along.size() > kMostCategories)
    return page.Paragraph(
        absl::StrCat("No interaction plot: ", along.name, " has too many levels."), "note");
  std::map<std::pair<int, int>, std::vector<double>> cells;
  for (size_t row = 0; row < data.values.size(); ++row)
    cells[{lines.codes[row], along.codes[row]}].push_back(data.values[row]);
  std::vector<int> levels = LevelsByMean(data, lines);
  std::string caption = absl::StrCat("Interaction of ", lines.name, " and ", along.name);
  if (levels.size() > kMaxSeries)
    absl::StrAppend(&caption, ", for the best ", kMaxSeries, " of ", levels.size());
  levels.resize(std::min<size_t>(levels.size(), kMaxSeries));
  XyChart chart{caption, along.name, "Mean " + AxisTitle(data), {}, along.levels};
  for (const int level : levels) {
    Series& series = chart.series.emplace_back(
        Series{(lines.name == "variant" ? "" : lines.name + "=") + lines.levels[level], {}});
    for (int x = 0; x < along.size(); ++x) {
      if (const auto cell = cells.find({level, x}); cell != cells.end())
        series.points.push_back({1.0 * x, Mean(cell->second)});
    }
  }
  page.Chart("interaction", caption, chart.Draw());
}

void AddResidualCharts(const Dataset& data, const LinearFit& fit, Page& page) {
  const std::vector<double>& residuals = fit.residuals();
  std::vector<double> sorted = residuals;
  std::ranges::sort(sorted);
  const size_t dots = std::min(sorted.size(), kMostDots);
  Series quantiles{"", {}, Series::Style::kDots};
  Series against_fit = quantiles;
  Series in_order = quantiles;
  for (size_t dot = 0; dot < dots; ++dot) {
    const size_t i = dot * (sorted.size() - 1) / (dots - 1);
    const auto place = static_cast<double>(i);
    quantiles.points.push_back(
        {-NormalCritical((place + 0.5) / static_cast<double>(sorted.size())), sorted[i]});
    against_fit.points.push_back({data.values[i] - residuals[i], residuals[i]});
    in_order.points.push_back({place + 1, residuals[i]});
  }
  const double deviation =
      std::sqrt(fit.residual_sum_sq() / static_cast<double>(sorted.size() - 1));
  const double z = quantiles.points.back().x;
  const Series normal{"", {{-z, -z * deviation}, {z, z * deviation}}, Series::Style::kGuide};
  const std::string sample =
      dots < sorted.size() ? absl::StrCat(" (", dots, " of ", sorted.size(), ")") : "";
  const auto add = [&](const char* name, const std::string& caption, const char* x_title,
                       std::vector<Series> series) {
    page.Chart(name, caption + sample,
               XyChart{caption, x_title, "Residual", std::move(series)}.Draw());
  };
  add("residual-quantiles", "Residuals against normal quantiles", "Normal quantile",
      {quantiles, normal});
  add("residuals-by-fit", "Residuals against fitted values", "Fitted value", {against_fit});
  add("residuals-in-order", "Residuals in the order of dealing", "Observation", {in_order});
}

void AddAnovaTables(const Dataset& data, int interactions, Page& page) {
  const auto tables = ModelTables(data, {"anova", interactions, kReportAlpha}, nullptr, {});
  if (!tables.ok()) return NoteWhyNot("ANOVA", tables.status(), page);
  page.Tables({tables->front(), tables->back()});
}

void AddRanks(const Dataset& data, Page& page) {
  const absl::StatusOr<Friedman> friedman = FriedmanTest(data, kReportAlpha);
  if (!friedman.ok()) return NoteWhyNot("ranks", friedman.status(), page);
  std::vector<RankRow> rows;
  for (size_t i = 0; i < friedman->treatments.size(); ++i)
    rows.push_back({friedman->treatments[i], friedman->mean_ranks[i]});
  page.Chart("critical-difference",
             absl::StrFormat("Mean ranks over %s, where 1 is the best (Friedman: p = %.2g). A bar "
                             "joins those that Nemenyi's test cannot tell apart.",
                             Count(friedman->blocks, "instance"), friedman->p),
             CriticalDifferenceChart(rows, friedman->critical_difference));
  for (const std::string& note : friedman->notes) page.Paragraph(note, "note");
  if (const auto pairs = RunTest(data, {"wilcoxon"}); pairs.ok())
    page.FoldedTables("Wilcoxon tests of all pairs", pairs->tables);
}

}  // namespace flowgrid

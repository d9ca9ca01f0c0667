#include "coordinator/report/race_section.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/charts/axis.h"
#include "common/charts/xy_chart.h"
#include "coordinator/races/race_presentation.h"

namespace flowgrid {
namespace {

constexpr size_t kMostRaceRows = 30;
constexpr size_t kMostSearchDots = 1500;
constexpr double kRaceColumns = 200;

// For each configuration, how many runs the race had started before each of its own.
std::vector<std::vector<double>> StartsByConfiguration(const RaceResult& result) {
  std::map<Params, size_t> numbers;
  for (const Params& each : result.evidence.configurations()) numbers.emplace(each, numbers.size());
  std::vector<std::vector<double>> starts(numbers.size());
  double runs = 0;
  for (const Round& round : result.history.rounds) {
    for (const Params& entrant : round.entrants) starts[numbers.at(entrant)].push_back(runs);
    runs += static_cast<double>(round.entrants.size());
  }
  return starts;
}

// The winner and the defaults, and then those that ran most; all in the order of their estimates.
std::vector<size_t> RaceRows(const RaceResult& result, size_t winner,
                             const std::vector<std::vector<double>>& starts) {
  std::vector<size_t> rows(starts.size());
  for (size_t each = 0; each < rows.size(); ++each) rows[each] = each;
  std::ranges::stable_sort(rows, std::greater(), [&](size_t each) {
    return each == winner || each == 0 ? SIZE_MAX : starts[each].size();
  });
  rows.resize(std::min(rows.size(), kMostRaceRows));
  std::ranges::stable_sort(rows, {}, [&](size_t each) {
    return each == winner ? -HUGE_VAL : result.verdict.estimates[each];
  });
  return rows;
}

Drawing RaceChart(const RaceResult& result, size_t winner,
                  const std::vector<std::vector<double>>& starts) {
  constexpr double kTop = 10;
  constexpr double kRow = 17;
  constexpr double kWidth = 480;
  const std::vector<size_t> rows = RaceRows(result, winner, starts);
  const std::vector<int> crashes = result.evidence.Crashes();
  const std::vector<size_t>& ties = result.verdict.ties;
  std::vector<std::string> labels;
  std::vector<const char*> fates;
  for (const size_t each : rows) {
    const std::string label = result.space().Label(result.Configuration(each));
    labels.push_back((each == 0 ? "defaults:" : "") +
                     label.substr(result.space().spec().name.size()));
    fates.push_back(each == winner                       ? (result.finished ? "winner" : "leader")
                    : crashes[each] > 0                  ? "crashed"
                    : std::ranges::count(ties, each) > 0 ? "ties"
                                                         : "");
  }
  const auto runs = static_cast<double>(result.history.runs.size());
  // With room for a wider font than the one asked for.
  const double left = 1.1 * WidestOf(labels) + 16;
  const double bottom = kTop + kRow * static_cast<double>(rows.size());
  const Axis x = Axis::Linear(0, runs, left, left + kWidth);
  Drawing drawing(left + kWidth + 70, bottom + 50, "When each configuration ran");
  x.DrawBelow(drawing, kTop, bottom, "Runs started so far");
  for (size_t row = 0; row < rows.size(); ++row) {
    const double y = kTop + kRow * (static_cast<double>(row) + 0.5);
    drawing.Text({left - 8, y}, labels[row], Anchor::kEnd);
    drawing.Text({left + kWidth + 8, y}, fates[row], Anchor::kStart);
    std::set<double> columns;
    for (const double start : starts[rows[row]])
      columns.insert(std::floor(start / runs * kRaceColumns));
    for (const double column : columns)
      drawing.Rectangle({x(column * runs / kRaceColumns), y - 5}, 2, 10,
                        kPalette[rows[row] == winner ? 1 : 0]);
  }
  return drawing;
}

XyChart SearchChart(const RaceResult& result, size_t winner, const Dimension& dimension,
                    const std::vector<std::vector<double>>& starts) {
  XyChart chart{"The levels of " + dimension.name + " that were run",
                dimension.name,
                "Runs started so far",
                {{"Others", {}, Series::Style::kDots}, {"Winner", {}, Series::Style::kDots}}};
  chart.logarithmic = dimension.logarithmic;
  const bool by_rank = std::ranges::any_of(dimension.levels, std::not_fn(NumberIn));
  for (size_t i = 0; by_rank && i < dimension.levels.size(); ++i)
    chart.categories.push_back(FormatParam(dimension.levels[i]));
  const size_t stride = result.history.runs.size() / kMostSearchDots + 1;
  for (size_t each = 0, seen = 0; each < starts.size(); ++each) {
    const ParamValue& level = result.Configuration(each).at(dimension.name);
    const auto rank = std::ranges::find(dimension.levels, level) - dimension.levels.begin();
    const std::optional<double> number = by_rank ? std::optional<double>(rank) : NumberIn(level);
    if (!number || (by_rank && rank == std::ssize(dimension.levels)) ||
        (chart.logarithmic && *number <= 0) ||
        !result.space().Counts(result.Configuration(each), dimension.name))
      continue;
    for (const double start : starts[each]) {
      if (seen++ % stride == 0)
        chart.series[each == winner ? 1 : 0].points.push_back(
            {chart.logarithmic ? std::log10(*number) : *number, start});
    }
  }
  std::erase_if(chart.series, [](const Series& series) { return series.points.empty(); });
  return chart;
}

}  // namespace

void AddRace(const RaceResult& result, Page& page) {
  for (const std::string& sentence : ConclusionsOf(result)) page.Paragraph(sentence, "conclusion");
  for (const std::string& warning : WarningsOf(result)) page.Paragraph(warning, "warning");
  if (result.verdict.winner) {
    page.Paragraph("To use it, put this under algorithms in a grid:");
    page.Preformatted("- " +
                      result.space().GridEntry(result.Configuration(*result.verdict.winner)));
  }
  page.Tables(TablesOf(result));
  if (!result.verdict.winner) return;
  const size_t winner = *result.verdict.winner;
  const std::vector<std::vector<double>> starts = StartsByConfiguration(result);
  page.Heading(2, "The race");
  page.Chart("race",
             absl::StrCat("A mark for each run of the ", std::min(starts.size(), kMostRaceRows),
                          " configurations that ran most, the most promising at the top. One that "
                          "falls behind gets no more runs"),
             RaceChart(result, winner, starts));
  page.Heading(2, "Where the search went");
  for (int number = 1; const Dimension& dimension : result.space().dimensions()) {
    const XyChart chart = SearchChart(result, winner, dimension, starts);
    if (!chart.series.empty())
      page.Chart(absl::StrCat("search-", number++),
                 chart.title + ", from the first run at the bottom to the last at the top",
                 chart.Draw());
  }
}

}  // namespace flowgrid

#include "coordinator/report/run_figures.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "absl/strings/str_format.h"
#include "common/base/infinity.h"
#include "common/base/status.h"
#include "common/charts/gantt_chart.h"
#include "common/charts/xy_chart.h"
#include "common/formats/instance_reader.h"
#include "common/shop/checker.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

constexpr size_t kMostTracedInstances = 200;
constexpr int kCurvePoints = 60;

// A run's deviation over the logarithm of its CPU time per job and stage. Empty for a failed run.
using Curve = std::vector<Point>;

constexpr char kTimeTitle[] = "CPU milliseconds per job and stage";

struct TracedVariant {
  std::string label;
  bool searches = false;
  std::vector<Curve> curves = {};
};

// The runs of the variant on some of the instances, spread evenly over all.
absl::StatusOr<TracedVariant> ReadCurves(StoreReader& store, const ExperimentResults& results,
                                         int variant, bool absolute) {
  std::vector<const CellResults*> cells;
  for (const CellResults& cell : results.cells) {
    if (cell.variant == variant) cells.push_back(&cell);
  }
  std::ranges::sort(cells, {}, &CellResults::instance);
  TracedVariant traced{results.variants[variant].label,
                       !results.variants[variant].budget_level.empty()};
  const size_t taken = std::min(cells.size(), kMostTracedInstances);
  for (size_t i = 0; i < taken; ++i) {
    const CellResults& cell = *cells[i * cells.size() / taken];
    const InstanceInfo& instance = results.instances[cell.instance];
    ASSIGN_OR_RETURN(const std::vector<Trace> traces, store.ReadTraces(cell.first_run));
    for (const Trace& trace : traces) {
      Curve& curve = traced.curves.emplace_back();
      for (const auto& [cpu_ms, value] : trace) {
        curve.push_back({std::log10(std::max(cpu_ms, 1e-3) / (instance.jobs * instance.stages)),
                         cell.Deviation(value, absolute)});
      }
    }
  }
  return traced;
}

// It starts once every run has a schedule, and ends with the longest run.
Curve MeanOf(std::vector<Curve> curves) {
  std::erase_if(curves, [](const Curve& curve) { return curve.empty(); });
  if (curves.empty()) return {};
  double start = curves[0].front().x;
  double end = start;
  for (const Curve& curve : curves) {
    start = std::max(start, curve.front().x);
    end = std::max(end, curve.back().x);
  }
  Curve mean(kCurvePoints);
  for (int i = 0; i < kCurvePoints; ++i) {
    mean[i].x = std::lerp(start, end, i / (kCurvePoints - 1.0));
    for (const Curve& curve : curves) {
      mean[i].y += std::prev(std::ranges::upper_bound(curve, mean[i].x, {}, &Point::x))->y /
                   static_cast<double>(curves.size());
    }
  }
  return mean;
}

void AddTimeToTarget(const std::vector<TracedVariant>& variants, double target, bool absolute,
                     Page& page) {
  constexpr size_t kMostSteps = 150;
  std::vector<std::vector<double>> times;
  double first = kInfinity;
  double last = -kInfinity;
  for (const TracedVariant& variant : variants) {
    std::vector<double>& reached = times.emplace_back();
    for (const Curve& curve : variant.curves) {
      const auto hit = std::ranges::find_if(curve, [target](const Point& point) {
        return point.y <= target + kRoundingOfDeviations;
      });
      if (hit != curve.end()) first = std::min(first, reached.emplace_back(hit->x));
      if (!curve.empty()) last = std::max(last, curve.back().x);
    }
    std::ranges::sort(reached);
  }
  const std::string goal = target == 0 ? "the best value"
                                       : absl::StrCat("a deviation of ", FormatNumber(target),
                                                      absolute ? "" : "%", " or less");
  if (first > last)
    return page.Paragraph("No run reached " + goal + ". Set another target with --target.", "note");
  XyChart chart{"Time to target", kTimeTitle, "Runs that have reached " + goal + " (%)"};
  chart.logarithmic = true;
  chart.y_range = {0, 100};
  for (size_t i = 0; i < variants.size(); ++i) {
    Curve steps = {{first, 0}};
    const size_t count = std::min(times[i].size(), kMostSteps);
    for (size_t step = 1; step <= count; ++step) {
      const size_t runs = step * times[i].size() / count;
      steps.push_back({times[i][runs - 1], steps.back().y});
      steps.push_back({steps.back().x, 100.0 * static_cast<double>(runs) /
                                           static_cast<double>(variants[i].curves.size())});
    }
    steps.push_back({last, steps.back().y});
    chart.series.push_back({variants[i].label, std::move(steps), Series::Style::kCurve});
  }
  page.Chart("time-to-target", "Time to target: the share of the runs that have reached " + goal,
             chart.Draw());
  page.Paragraph(
      absl::StrCat(
          "A run that failed or never got there counts as not having reached it. A run keeps at "
          "most ",
          kMaxTracePoints,
          " of its improvements, so it may have got there a little sooner. The curves use up to ",
          kMostTracedInstances, " instances and ten seeds."),
      "note");
}

}  // namespace

absl::Status AddTimeFigures(StoreReader& store, const ExperimentResults& results,
                            const Ranking& ranking, std::optional<double> target, Page& page) {
  const bool absolute = results.AbsoluteProblems()[results.cells[0].problem];
  const ExperimentResults common = ranking.CommonResults(results, kMaxSeries);
  std::vector<TracedVariant> variants;
  XyChart chart{"Convergence", kTimeTitle, absolute ? "Mean absolute deviation" : "ARPD (%)"};
  chart.logarithmic = true;
  for (const int variant : ranking.Best(kMaxSeries)) {
    ASSIGN_OR_RETURN(variants.emplace_back(), ReadCurves(store, common, variant, absolute));
    if (variants.size() > ranking.contenders() || !variants.back().searches) continue;
    if (Curve mean = MeanOf(variants.back().curves); !mean.empty())
      chart.series.push_back({variants.back().label, std::move(mean), Series::Style::kCurve});
  }
  if (std::ranges::none_of(variants, &TracedVariant::searches)) return absl::OkStatus();
  page.Heading(3, "Convergence");
  if (ranking.standings.ranked.size() > variants.size())
    page.Paragraph(
        absl::StrCat("These figures show no more than the best ", variants.size(), " variants."),
        "note");
  if (!chart.series.empty())
    page.Chart("convergence", "The best schedule so far, for the contenders that search",
               chart.Draw());
  AddTimeToTarget(variants, target.value_or(absolute ? 0 : 1), absolute, page);
  return absl::OkStatus();
}

absl::Status AddGantt(StoreReader& store, const ExperimentResults& results, Page& page) {
  const auto operations = [&results](const CellResults& cell) {
    return results.instances[cell.instance].jobs * results.instances[cell.instance].stages;
  };
  const CellResults& cell =
      *std::ranges::min_element(results.cells, {}, [&](const CellResults& each) {
        return std::tuple(each.done() == 0, operations(each), each.instance, each.least,
                          each.variant);
      });
  if (cell.done() == 0) return absl::OkStatus();
  page.Heading(3, "A best schedule");
  if (operations(cell) > kMostOperationsOnAPage) {
    page.Paragraph("Even the smallest instance has too many operations to draw here.", "note");
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(const StoredRun run, store.ReadRun(cell.least_run));
  ASSIGN_OR_RETURN(const StoredResult result, store.ReadResult(run.id));
  const std::string& digest = run.spec.instance_digest;
  ASSIGN_OR_RETURN(std::string document, store.ReadPackedInstance(digest));
  ASSIGN_OR_RETURN(const Instance instance, ReadInstanceDocument(std::move(document), digest));
  ASSIGN_OR_RETURN(const CheckedSchedule checked,
                   CheckSchedule(instance, run.spec.problem, result.outcome.schedule));
  ASSIGN_OR_RETURN(const ShopNames names, store.ReadNames(run.cell));
  page.Chart(
      "gantt",
      absl::StrCat("The best schedule for the smallest instance: run ", run.id, ", by ",
                   result.variant),
      GanttChart(instance, names, checked, GanttTitle(result.instance, run.spec.problem, checked)));
  return absl::OkStatus();
}

}  // namespace flowgrid

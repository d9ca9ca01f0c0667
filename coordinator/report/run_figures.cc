#include "coordinator/report/run_figures.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "common/base/status.h"
#include "common/charts/gantt_chart.h"
#include "common/charts/xy_chart.h"
#include "common/formats/instance_reader.h"
#include "common/shop/checker.h"

namespace flowgrid {
namespace {

constexpr size_t kMostTracedInstances = 200;
constexpr int kCurvePoints = 60;
constexpr int kMostOperations = 20'000;

// A run's deviation over the logarithm of its CPU time per job and stage.
using Curve = std::vector<Point>;

// The runs of the variant on some instances, spread evenly over all.
absl::StatusOr<std::vector<Curve>> ReadCurves(StoreReader& store, const ExperimentResults& results,
                                              int variant, bool absolute) {
  const size_t stride = 1 + results.instances.size() / kMostTracedInstances;
  std::vector<Curve> curves;
  for (const CellResults& cell : results.cells) {
    if (cell.variant != variant || cell.done() == 0 || cell.instance % stride != 0) continue;
    const InstanceInfo& instance = results.instances[cell.instance];
    ASSIGN_OR_RETURN(const std::vector<Trace> traces, store.ReadTraces(cell.first_run));
    for (const Trace& trace : traces) {
      Curve& curve = curves.emplace_back();
      for (const auto& [cpu_ms, value] : trace) {
        curve.push_back({std::log10(std::max(cpu_ms, 1e-3) / (instance.jobs * instance.stages)),
                         cell.Deviation(value, absolute)});
      }
    }
  }
  return curves;
}

// It starts once every run has a schedule, and ends with the longest run.
Curve MeanOf(const std::vector<Curve>& curves) {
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

}  // namespace

absl::Status AddConvergence(StoreReader& store, const ExperimentResults& results,
                            const std::vector<int>& best_first, Page& page) {
  const bool absolute = results.AbsoluteProblems()[0];
  XyChart chart{"Convergence", "CPU milliseconds per job and stage",
                absolute ? "Mean absolute deviation" : "ARPD (%)"};
  chart.logarithmic = true;
  for (const int variant : best_first) {
    if (chart.series.size() == kMaxSeries) break;
    ASSIGN_OR_RETURN(const std::vector<Curve> curves,
                     ReadCurves(store, results, variant, absolute));
    if (!curves.empty())
      chart.series.push_back(
          {results.variants[variant].label, MeanOf(curves), Series::Style::kCurve});
  }
  if (chart.series.empty()) return absl::OkStatus();
  page.Heading(3, "Convergence");
  page.Chart("convergence",
             absl::StrCat("The best schedule so far, for ",
                          chart.series.size() == kMaxSeries ? "the best of " : "",
                          "the variants that search"),
             chart.Draw());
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
  if (operations(cell) > kMostOperations) {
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
  page.Chart("gantt",
             absl::StrCat("The best schedule for the smallest instance: run ", run.id, ", by ",
                          result.variant),
             GanttChart(instance, checked.operations,
                        absl::StrCat(result.instance, ": ", Word(run.spec.problem.objective), " ",
                                     checked.score.value)));
  return absl::OkStatus();
}

}  // namespace flowgrid

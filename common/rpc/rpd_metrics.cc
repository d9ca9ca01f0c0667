#include "common/rpc/rpd_metrics.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/shop/objective.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using Figures = v1::RpdTable::Cell;
using enum Metric::Better;

double IfHas(bool has, double value) { return has ? value : std::nan(""); }

constexpr size_t kStandardMetrics = 8;
constexpr Metric kMetrics[] = {
    {"arpd", "ARPD", "ARPD (%)", "mean absolute deviation", 2, kLower,
     [](const Figures& cell) { return cell.mean(); }},
    {"best", "best", "RPD (%) of the best run", "absolute deviation of the best run", 2, kLower,
     [](const Figures& cell) { return cell.best(); }},
    {"worst", "worst", "RPD (%) of the worst run", "absolute deviation of the worst run", 2, kLower,
     [](const Figures& cell) { return cell.worst(); }},
    {"sd", "SD", "standard deviation of the RPD (%)",
     "standard deviation of the absolute deviation", 2, kLower,
     [](const Figures& cell) { return IfHas(cell.has_sd(), cell.sd()); }},
    {"success_rate", "success", "success rate (%): runs that reach the best value", nullptr, 1,
     kHigher, [](const Figures& cell) { return cell.success_rate(); }},
    {"bests", "bests", "instances on which no variant did better", nullptr, 0, kHigher,
     [](const Figures& cell) { return 1.0 * cell.bests(); }},
    {"cpu_ms", "ms", "mean CPU time (ms)", nullptr, 1, kLower,
     [](const Figures& cell) { return cell.cpu_ms(); }},
    {"gap", "gap", "mean gap (%) to the lower bound", nullptr, 2, kLower,
     [](const Figures& cell) { return IfHas(cell.has_gap(), cell.gap()); }},
    {"se", "SE", "standard error of the ARPD (%)", "standard error of the mean absolute deviation",
     2, kNeither, [](const Figures& cell) { return IfHas(cell.has_se(), cell.se()); }},
    {"arpt", "ARPT", "ARPT (CPU time over the mean of all variants)", nullptr, 3, kLower,
     [](const Figures& cell) { return IfHas(cell.has_arpt(), cell.arpt()); }},
    {"value", "mean", "mean objective value", nullptr, -1, kLower,
     [](const Figures& cell) { return cell.value(); }},
    {"best_value", "best run", "objective value of the best run", nullptr, -1, kLower,
     [](const Figures& cell) { return cell.best_value(); }},
    {"records", "records", "instances with a run below the reference value", nullptr, 0, kNeither,
     [](const Figures& cell) { return 1.0 * cell.records(); }},
    {"rdi", "RDI", "mean relative deviation index (RDI)", nullptr, 2, kLower,
     [](const Figures& cell) { return IfHas(cell.has_rdi(), cell.rdi()); }}};

}  // namespace

std::optional<double> Metric::Of(const v1::RpdTable::Cell& cell) const {
  if (!cell.has_mean() || std::isnan(value(cell))) return std::nullopt;
  return value(cell);
}

std::span<const Metric> AllMetrics() { return kMetrics; }
std::span<const Metric> StandardMetrics() { return AllMetrics().first(kStandardMetrics); }

std::vector<std::string> MetricNames() {
  std::vector<std::string> names;
  for (const Metric& metric : kMetrics) names.emplace_back(metric.name);
  return names;
}

absl::StatusOr<std::vector<const Metric*>> ParseMetrics(const std::string& text) {
  std::vector<const Metric*> metrics;
  for (absl::string_view name : absl::StrSplit(text, '+')) {
    name = absl::StripAsciiWhitespace(name);
    const auto* found = std::ranges::find_if(
        kMetrics, [name](const Metric& metric) { return metric.name == name; });
    if (found == std::end(kMetrics))
      return BadInput("unknown metric ", Quoted(name), Suggest(name, MetricNames()));
    metrics.push_back(found);
  }
  return metrics;
}

absl::Status CheckMetrics(const std::vector<std::string>& metrics) {
  for (const std::string& text : metrics) RETURN_IF_ERROR(ParseMetrics(text).status());
  return absl::OkStatus();
}

std::vector<const Metric*> FurtherMetrics(const std::vector<std::string>& texts) {
  std::vector<const Metric*> further;
  for (const Metric& metric : AllMetrics().subspan(StandardMetrics().size())) {
    const auto names_it = [&metric](const std::string& text) {
      return std::ranges::count(ParseMetrics(text).value(), &metric) > 0;
    };
    if (std::ranges::any_of(texts, names_it)) further.push_back(&metric);
  }
  return further;
}

bool IsTardiness(const v1::RpdTable::Section& section) {
  const std::optional<Objective> objective = ObjectiveCalled(section.problem().objective());
  return objective && PartsOf(*objective).job_cost == JobCost::kTardiness;
}

void AppendKeys(const v1::RpdTable& table, const v1::RpdTable::Group& group,
                std::vector<Cell>& row) {
  for (int i = 0; i < group.keys_size(); ++i) {
    const bool counted = table.by(i) == "jobs" || table.by(i) == "stages";
    const std::optional<int64_t> number = counted ? ParseInteger(group.keys(i)) : std::nullopt;
    row.push_back(number ? Cell(*number) : Cell(group.keys(i)));
  }
}

}  // namespace flowgrid

#include "common/rpc/rpd_presentation.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/rpc/run_counts.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using Figures = v1::RpdTable::Cell;
using Group = v1::RpdTable::Group;
using Section = v1::RpdTable::Section;

// With more variants than this, and than groups, a table is turned on its side.
constexpr int kMostColumns = 10;

struct Metric {
  const char* name;
  const char* title;
  const char* absolute_title;  // Null if it is not a deviation.
  int decimals;
  bool higher_is_better;
  double (*value)(const Figures&);  // NaN if there is none.
};

constexpr Metric kMetrics[] = {
    {"arpd", "ARPD (%)", "mean absolute deviation", 2, false,
     [](const Figures& cell) { return cell.mean(); }},
    {"best", "RPD (%) of the best run", "absolute deviation of the best run", 2, false,
     [](const Figures& cell) { return cell.best(); }},
    {"worst", "RPD (%) of the worst run", "absolute deviation of the worst run", 2, false,
     [](const Figures& cell) { return cell.worst(); }},
    {"sd", "standard deviation of the RPD (%)", "standard deviation of the absolute deviation", 2,
     false, [](const Figures& cell) { return cell.has_sd() ? cell.sd() : std::nan(""); }},
    {"success_rate", "success rate (%): runs that reach the best value", nullptr, 1, true,
     [](const Figures& cell) { return cell.success_rate(); }},
    {"bests", "instances on which no variant did better", nullptr, 0, true,
     [](const Figures& cell) { return 1.0 * cell.bests(); }},
    {"cpu_ms", "mean CPU time (ms)", nullptr, 1, false,
     [](const Figures& cell) { return cell.cpu_ms(); }},
    {"gap", "mean gap (%) to the lower bound", nullptr, 2, false,
     [](const Figures& cell) { return cell.has_gap() ? cell.gap() : std::nan(""); }}};

const Metric& MetricNamed(const std::string& name) {
  return *std::ranges::find_if(kMetrics,
                               [&name](const Metric& metric) { return metric.name == name; });
}

std::optional<double> ValueOf(const Metric& metric, const Figures& cell) {
  if (!cell.has_mean() || std::isnan(metric.value(cell))) return std::nullopt;
  return metric.value(cell);
}

void AppendKeys(const v1::RpdTable& table, const Group& group, std::vector<Cell>& row) {
  for (int i = 0; i < group.keys_size(); ++i) {
    const bool counted = table.by(i) == "jobs" || table.by(i) == "stages";
    const std::optional<int64_t> number = counted ? ParseInteger(group.keys(i)) : std::nullopt;
    row.push_back(number ? Cell(*number) : Cell(group.keys(i)));
  }
}

bool IsComplete(const Figures& cell) {
  return cell.missing_instances() == 0 && cell.runs().done() == FromProto(cell.runs()).total();
}

// Where the rows are levels of lambda, the section has none.
std::string DescribeProblem(const Section& section) {
  v1::Problem message = section.problem();
  const bool by_lambda = !section.has_overall();
  if (by_lambda) message.set_lambda_weight(1);
  const absl::StatusOr<Problem> problem = FromProto(message);
  if (!problem.ok()) return message.shop();
  return by_lambda ? absl::StrReplaceAll(Describe(*problem), {{", lambda 1", ""}})
                   : Describe(*problem);
}

std::string Title(const Section& section, const Metric& metric) {
  if (metric.absolute_title == nullptr)
    return absl::StrCat(DescribeProblem(section), ": ", metric.title);
  const int referenced = section.referenced_instances();
  std::string against = referenced == 0 ? "the best found" : "the reference values";
  if (referenced > 0 && referenced < section.instances()) {
    absl::StrAppend(&against, " (", referenced, " of ", section.instances(),
                    " instances; else the best found)");
  }
  const bool absolute = std::ranges::all_of(section.groups(), &Group::absolute);
  const bool counts_jobs =
      section.problem().has_lambda_weight() && section.problem().lambda_weight() == 0;
  return absl::StrCat(
      DescribeProblem(section), ": ", absolute ? metric.absolute_title : metric.title, " from ",
      against,
      absolute && !counts_jobs && section.has_overall() ? ", since a best value is 0" : "");
}

std::vector<std::string> NotesOnMissing(const Section& section) {
  std::vector<std::string> notes;
  for (int i = 0; i < section.variants_size(); ++i) {
    RunCounts runs;
    int missing = 0;
    for (const Group& group : section.groups()) {
      runs += FromProto(group.cells(i).runs());
      missing += group.cells(i).missing_instances();
    }
    const std::string not_done = runs.DescribeNotDone();
    if (missing == 0 && not_done.empty()) continue;
    const std::string lacking =
        missing > 0 ? " has no result in " + Count(missing, "case") : " is incomplete";
    notes.push_back(absl::StrCat("* ", section.variants(i), lacking,
                                 not_done.empty() ? "" : "; runs left out: ", not_done));
  }
  return notes;
}

// One per variant.
std::vector<Cell> FiguresOf(const Group& group, const Metric& metric, bool mark_absolute) {
  const double scale = std::pow(10, metric.decimals);
  const auto shown = [&](const Figures& cell) -> std::optional<double> {
    const std::optional<double> value = ValueOf(metric, cell);
    return value ? std::optional(std::round(*value * scale) / scale + 0.0)
                 : std::nullopt;  // Never "-0.00".
  };
  std::optional<double> best;
  for (const Figures& cell : group.cells()) {
    if (const auto value = shown(cell);
        value && (!best || (metric.higher_is_better ? *value > *best : *value < *best)))
      best = value;
  }
  std::vector<Cell> cells;
  for (const Figures& cell : group.cells()) {
    const std::optional<double> value = shown(cell);
    cells.emplace_back(
        Figure{absl::StrCat(IsComplete(cell) ? "" : "*",
                            value ? absl::StrFormat("%.*f", metric.decimals, *value) : "-",
                            value && mark_absolute ? " a" : ""),
               value && value == best && group.cells_size() > 1});
  }
  return cells;
}

TitledTable SectionTable(const v1::RpdTable& table, const Section& section, const Metric& metric) {
  TitledTable result{Title(section, metric), {}, {}, NotesOnMissing(section)};
  for (const std::string& warning : table.warnings()) result.notes.push_back("Warning: " + warning);
  std::vector<const Group*> groups;
  for (const Group& group : section.groups()) groups.push_back(&group);
  if (section.has_overall() && groups.size() > 1) groups.push_back(&section.overall());
  const bool mixed = metric.absolute_title != nullptr &&
                     std::ranges::any_of(groups, &Group::absolute) &&
                     !std::ranges::all_of(groups, &Group::absolute);
  if (mixed)
    result.notes.emplace_back("a: an absolute deviation, since lambda or a best value is 0");

  if (section.variants_size() > std::max(kMostColumns, section.groups_size())) {
    result.columns = {table.by().empty() ? "variant"
                                         : "variant by " + absl::StrJoin(table.by(), ", ")};
    for (const std::string& variant : section.variants()) result.rows.push_back({variant});
    for (const Group* group : groups) {
      result.columns.push_back(group->keys().empty() ? "all" : absl::StrJoin(group->keys(), ", "));
      const std::vector<Cell> cells = FiguresOf(*group, metric, mixed && group->absolute());
      for (size_t i = 0; i < cells.size(); ++i) result.rows[i].push_back(cells[i]);
    }
    return result;
  }
  result.columns.assign(table.by().begin(), table.by().end());
  result.columns.emplace_back("instances");
  result.columns.insert(result.columns.end(), section.variants().begin(), section.variants().end());
  for (const Group* group : groups) {
    std::vector<Cell>& row = result.rows.emplace_back(table.by_size() - group->keys_size());
    if (!row.empty()) row[0] = Figure{"all"};
    AppendKeys(table, *group, row);
    row.emplace_back(int64_t{group->instances()});
    for (const Cell& cell : FiguresOf(*group, metric, mixed && group->absolute()))
      row.push_back(cell);
  }
  return result;
}

void AppendRecord(const Group& group, const Figures& cell, std::vector<Cell>& row) {
  const Cell mean = cell.has_mean() ? Cell(cell.mean()) : Cell();
  row.insert(row.end(), {group.absolute() ? Cell() : mean, group.absolute() ? mean : Cell()});
  for (const Metric& metric : std::span(kMetrics).subspan(1)) {
    const std::optional<double> value = ValueOf(metric, cell);
    row.push_back(value ? Cell(*value) : Cell());
  }
  row.insert(row.end(), {int64_t{cell.instances()}, int64_t{cell.missing_instances()}});
  AppendCounts(cell.runs(), row);
}

}  // namespace

std::vector<std::string> MetricNames() {
  std::vector<std::string> names;
  for (const Metric& metric : kMetrics) names.emplace_back(metric.name);
  return names;
}

absl::Status CheckMetrics(const std::vector<std::string>& metrics) {
  const std::vector<std::string> names = MetricNames();
  for (const std::string& metric : metrics) {
    if (std::ranges::count(names, metric) == 0)
      return BadInput("unknown metric ", Quoted(metric), Suggest(metric, names));
  }
  return absl::OkStatus();
}

std::vector<TitledTable> RpdTablesForPeople(const v1::RpdTable& table,
                                            const std::vector<std::string>& metrics) {
  std::vector<TitledTable> tables;
  for (const Section& section : table.sections()) {
    for (const std::string& metric : metrics)
      tables.push_back(SectionTable(table, section, MetricNamed(metric)));
  }
  return tables;
}

TitledTable RpdRecords(const v1::RpdTable& table) {
  const bool hybrid = std::ranges::any_of(table.sections(), [](const Section& section) {
    return section.problem().shop() == "hybrid";
  });
  TitledTable records{"", {"shop", "objective", "lambda"}, {}, {}};
  std::vector<std::string>& columns = records.columns;
  if (hybrid) columns.insert(columns.end(), {"setups", "job_order"});
  const int64_t first_key = std::ssize(columns);
  columns.insert(columns.end(), {"variant", "arpd", "mean_deviation"});
  for (const Metric& metric : std::span(kMetrics).subspan(1)) columns.emplace_back(metric.name);
  columns.insert(columns.end(), {"instances", "missing_instances"});
  AppendCountColumns(columns);
  for (int i = 0; i < table.by_size(); ++i) {
    const bool taken = std::ranges::count(columns, table.by(i)) > 0;
    columns.insert(columns.begin() + first_key + i, (taken ? "by_" : "") + table.by(i));
  }
  for (const Section& section : table.sections()) {
    const v1::Problem& problem = section.problem();
    for (const Group& group : section.groups()) {
      std::vector<Cell> start = {problem.shop(), problem.objective(),
                                 group.has_lambda_weight() ? Cell(group.lambda_weight()) : Cell()};
      if (hybrid) start.insert(start.end(), {problem.setups(), problem.order()});
      AppendKeys(table, group, start);
      for (int i = 0; i < group.cells_size(); ++i) {
        if (FromProto(group.cells(i).runs()).total() == 0 &&
            group.cells(i).missing_instances() == 0)
          continue;
        records.rows.emplace_back(start).emplace_back(section.variants(i));
        AppendRecord(group, group.cells(i), records.rows.back());
      }
    }
  }
  return records;
}

}  // namespace flowgrid

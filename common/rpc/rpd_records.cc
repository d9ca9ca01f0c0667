#include "common/rpc/rpd_records.h"

#include <algorithm>

#include "common/rpc/rpd_metrics.h"
#include "common/rpc/run_counts.h"

namespace flowgrid {
namespace {

void AppendRecord(const v1::RpdTable::Group& group, const v1::RpdTable::Cell& cell,
                  const std::vector<const Metric*>& further, std::vector<Cell>& row) {
  const auto value_of = [&cell](const Metric& metric) {
    const std::optional<double> value = metric.Of(cell);
    return value ? Cell(*value) : Cell();
  };
  const Cell mean = value_of(StandardMetrics()[0]);
  row.insert(row.end(), {group.absolute() ? Cell() : mean, group.absolute() ? mean : Cell()});
  for (const Metric& metric : StandardMetrics().subspan(1)) row.push_back(value_of(metric));
  row.insert(row.end(), {int64_t{cell.instances()}, int64_t{cell.missing_instances()}});
  AppendCounts(cell.runs(), row);
  for (const Metric* metric : further) row.push_back(value_of(*metric));
}

}  // namespace

TitledTable RpdRecords(const v1::RpdTable& table, const std::vector<std::string>& metrics) {
  const bool adds_rdi = metrics.empty() && std::ranges::any_of(table.sections(), IsTardiness);
  const std::vector<const Metric*> further =
      FurtherMetrics(adds_rdi ? std::vector<std::string>{"rdi"} : metrics);
  const bool has_values = std::ranges::any_of(further, &Metric::is_objective_value);
  const bool hybrid = std::ranges::any_of(
      table.sections(),
      [](const v1::RpdTable::Section& section) { return section.problem().shop() == "hybrid"; });
  TitledTable records{"", {"shop", "objective", "lambda"}, {}, {}};
  std::vector<std::string>& columns = records.columns;
  if (hybrid) columns.insert(columns.end(), {"setups", "job_order"});
  const int64_t first_key = std::ssize(columns);
  columns.insert(columns.end(), {"variant", "arpd", "mean_deviation"});
  for (const Metric& metric : StandardMetrics().subspan(1)) columns.emplace_back(metric.name);
  columns.insert(columns.end(), {"instances", "missing_instances"});
  AppendCountColumns(columns);
  for (const Metric* metric : further) columns.emplace_back(metric->name);
  if (has_values) columns.emplace_back("reference");
  for (int i = 0; i < table.by_size(); ++i) {
    const bool taken = std::ranges::count(columns, table.by(i)) > 0;
    columns.insert(columns.begin() + first_key + i, (taken ? "by_" : "") + table.by(i));
  }
  for (const v1::RpdTable::Section& section : table.sections()) {
    const v1::Problem& problem = section.problem();
    for (const v1::RpdTable::Group& group : section.groups()) {
      std::vector<Cell> start = {problem.shop(), problem.objective(),
                                 group.has_lambda_weight() ? Cell(group.lambda_weight()) : Cell()};
      if (hybrid) start.insert(start.end(), {problem.setups(), problem.order()});
      AppendKeys(table, group, start);
      for (int i = 0; i < group.cells_size(); ++i) {
        if (FromProto(group.cells(i).runs()).total() == 0 &&
            group.cells(i).missing_instances() == 0)
          continue;
        std::vector<Cell>& row = records.rows.emplace_back(start);
        row.emplace_back(section.variants(i));
        AppendRecord(group, group.cells(i), further, row);
        if (has_values) row.push_back(group.has_reference() ? Cell(group.reference()) : Cell());
      }
    }
  }
  return records;
}

}  // namespace flowgrid

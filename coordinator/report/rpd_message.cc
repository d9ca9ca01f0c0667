#include "coordinator/report/rpd_message.h"

#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/rpc/run_counts.h"
#include "coordinator/analysis/rpd_table.h"

namespace flowgrid {
namespace {

void Fill(const RpdFigures& figures, v1::RpdTable::Cell& message) {
  message.set_mean(figures.mean);
  message.set_best(figures.best);
  message.set_worst(figures.worst);
  if (figures.sd) message.set_sd(*figures.sd);
  message.set_success_rate(figures.success_rate);
  message.set_bests(figures.bests);
  message.set_cpu_ms(figures.cpu_ms);
  if (figures.gap) message.set_gap(*figures.gap);
  if (figures.se) message.set_se(*figures.se);
  if (figures.arpt) message.set_arpt(*figures.arpt);
  message.set_value(figures.value);
  message.set_best_value(figures.best_value);
  message.set_records(figures.records);
  message.set_rdi(figures.rdi);
}

void Fill(const RpdGroup& group, v1::RpdTable::Group& message) {
  message.mutable_keys()->Add(group.keys.begin(), group.keys.end());
  message.set_instances(group.instances);
  message.set_absolute(group.absolute);
  if (group.lambda) message.set_lambda_weight(*group.lambda);
  if (group.reference) message.set_reference(*group.reference);
  for (const RpdCell& cell : group.cells) {
    v1::RpdTable::Cell& entry = *message.add_cells();
    if (cell.figures) Fill(*cell.figures, entry);
    entry.set_instances(cell.instances);
    entry.set_missing_instances(cell.missing_instances);
    *entry.mutable_runs() = ToProto(cell.runs);
  }
}

}  // namespace

absl::StatusOr<v1::RpdTable> RpdMessage(const ExperimentResults& results,
                                        const std::vector<std::string>& by) {
  ASSIGN_OR_RETURN(const std::vector<RpdSection> sections, BuildRpdTable(results, by));
  v1::RpdTable table;
  table.mutable_by()->Add(by.begin(), by.end());
  table.set_selection(results.selection);
  for (const std::string& warning : results.WarningsOf(results.AllCells()))
    table.add_warnings(warning);
  for (const RpdSection& section : sections) {
    v1::RpdTable::Section& entry = *table.add_sections();
    *entry.mutable_problem() = ToProto(section.problem);
    entry.set_instances(section.instances);
    entry.set_referenced_instances(section.referenced_instances);
    entry.set_zero_instances(section.zero_instances);
    entry.set_prefers_rdi(section.prefers_rdi);
    entry.mutable_records()->Add(section.records.begin(), section.records.end());
    entry.mutable_variants()->Add(section.variants.begin(), section.variants.end());
    for (const RpdGroup& group : section.groups) Fill(group, *entry.add_groups());
    if (section.overall) {
      Fill(*section.overall, *entry.mutable_overall());
    } else {
      entry.mutable_problem()->clear_lambda_weight();
    }
  }
  return table;
}

}  // namespace flowgrid

#include "client/output/experiment_output.h"

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "client/cli/shared_flags.h"
#include "client/remote/experiment_steps.h"
#include "common/base/status.h"
#include "common/rpc/rpd_metrics.h"
#include "common/rpc/rpd_presentation.h"
#include "common/rpc/rpd_records.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

absl::Status CheckHasRdi(const v1::RpdTable& table, const std::vector<std::string>& metrics) {
  if (std::ranges::count(FurtherMetrics(metrics), ParseMetrics("rdi").value()[0]) == 0)
    return absl::OkStatus();
  for (const v1::RpdTable::Section& section : table.sections()) {
    for (const v1::RpdTable::Cell& cell : section.groups(0).cells()) {
      if (cell.has_mean() && !cell.has_rdi())
        return absl::FailedPreconditionError("the coordinator lacks the metric rdi; upgrade it");
    }
  }
  return absl::OkStatus();
}

}  // namespace

void DeclareReportFile(Flags& flags, const std::string& name, const std::string& help,
                       std::string* path, Flags::Presence presence) {
  DeclareOutput(flags, name, help, "the report", {"html", "htm"}, path, presence);
}

absl::Status WriteReport(const Client& client, const std::string& experiment,
                         v1::GetReportRequest request, const std::string& path,
                         const std::string& figures) {
  request.set_experiment(Printable(experiment));
  request.set_figures(!figures.empty());
  ASSIGN_OR_RETURN(const auto files, client.GetReport(request));
  if (std::error_code error;
      !figures.empty() && !std::filesystem::create_directories(figures, error) && error) {
    return BadInput(figures, ": cannot make the folder: ", error.message());
  }
  for (const auto& [name, content] : files) {
    if (name == "report.html") {
      RETURN_IF_ERROR(WriteFile(path, content));
    } else if (!figures.empty()) {
      RETURN_IF_ERROR(WriteFile(figures / std::filesystem::path(name).filename(), content));
    }
  }
  return absl::OkStatus();
}

void RpdTableFlags::Declare(Flags& flags) {
  flags.List("--by", "KEYS",
             "Rows of the table: jobs, stages, size, instance, lambda, budget, tags or parameters",
             &by);
  flags.List("--metrics", "NAMES",
             "A table for each of " + ListOf(MetricNames(), "and") +
                 "; by default arpd, and rdi where a best tardiness is 0. Those joined by + stand "
                 "side by side",
             &metrics);
  DeclareWhere(flags, "The runs to show", &where);
  DeclareFormat(flags, &format);
}

absl::Status RpdTableFlags::Report(const Client& client, const std::string& experiment,
                                   const std::string& path) const {
  v1::GetReportRequest request;
  AddConditions(where, *request.mutable_where());
  return WriteReport(client, experiment, request, path);
}

absl::Status RpdTableFlags::Check(const Client& client, const std::string& experiment) const {
  RETURN_IF_ERROR(CheckMetrics(metrics));
  if (by == RpdTableFlags().by && where.empty()) return absl::OkStatus();
  return client.GetRpdTable(experiment, by, where).status();
}

absl::Status RpdTableFlags::Print(const Client& client, const std::string& experiment) const {
  RETURN_IF_ERROR(CheckMetrics(metrics));
  if (!FurtherMetrics(metrics).empty())
    RETURN_IF_ERROR(client.RefuseFirstRelease("some of these metrics"));
  ASSIGN_OR_RETURN(const v1::RpdTable table, client.GetRpdTable(experiment, by, where));
  RETURN_IF_ERROR(CheckHasRdi(table, metrics));
  WriteTables(std::cout, format,
              IsForPeople(format) ? RpdTablesForPeople(table, metrics)
                                  : std::vector{RpdRecords(table, metrics)});
  if (IsForPeople(format)) return absl::OkStatus();
  for (const std::string& warning : table.warnings())
    std::cerr << "warning: " << Printable(warning) << "\n";
  for (const v1::RpdTable::Section& section : table.sections()) {
    for (const std::string& notice : section.records()) std::cerr << Printable(notice) << "\n";
  }
  return absl::OkStatus();
}

absl::Status RpdTableFlags::Conclude(const Client& client, const std::string& experiment) const {
  RETURN_IF_ERROR(Print(client, experiment));
  ASSIGN_OR_RETURN(const v1::GetStatusResponse status, client.GetStatus(experiment));
  for (const std::string& trouble : TroublesOf(status.experiments(0)))
    std::cerr << Printable(trouble) << "\n";
  return Verdict(status);
}

}  // namespace flowgrid

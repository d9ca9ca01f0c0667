#include "client/output/experiment_output.h"

#include <filesystem>
#include <iostream>

#include "client/cli/shared_flags.h"
#include "client/remote/experiment_steps.h"
#include "common/base/status.h"
#include "common/rpc/rpd_presentation.h"
#include "common/text/text_file.h"
#include "common/text/words.h"

namespace flowgrid {

absl::Status WriteReport(const Client& client, const std::string& experiment,
                         const std::string& path, const std::string& figures) {
  ASSIGN_OR_RETURN(const auto files, client.GetReport(experiment, !figures.empty()));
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
             "Rows of the table: jobs, stages, size, instance, lambda, tags or parameters", &by);
  flags.List("--metrics", "NAMES",
             "A table for each of " + ListOf(MetricNames(), "and") + "; by default arpd", &metrics);
  DeclareFormat(flags, &format);
}

absl::Status RpdTableFlags::Check(const Client& client, const std::string& experiment) const {
  RETURN_IF_ERROR(CheckMetrics(metrics));
  return by == RpdTableFlags().by ? absl::OkStatus() : client.GetRpdTable(experiment, by).status();
}

absl::Status RpdTableFlags::Print(const Client& client, const std::string& experiment) const {
  RETURN_IF_ERROR(CheckMetrics(metrics));
  ASSIGN_OR_RETURN(const v1::RpdTable table, client.GetRpdTable(experiment, by));
  WriteTables(
      std::cout, format,
      IsForPeople(format) ? RpdTablesForPeople(table, metrics) : std::vector{RpdRecords(table)});
  if (IsForPeople(format)) return absl::OkStatus();
  for (const std::string& warning : table.warnings())
    std::cerr << "warning: " << Printable(warning) << "\n";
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

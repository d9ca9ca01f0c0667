// An experiment's results as its RPD table, or as the files of its report.
#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/cli/command.h"
#include "client/remote/client.h"
#include "common/text/table.h"

namespace flowgrid {

// A flag that names the report's file.
void DeclareReportFile(Flags& flags, const std::string& name, const std::string& help,
                       std::string* path, Flags::Presence presence = Flags::kOptional);

// `figures` is a folder for the figures' files, or empty.
absl::Status WriteReport(const Client& client, const std::string& experiment,
                         v1::GetReportRequest request, const std::string& path,
                         const std::string& figures = "");

// --by, --metrics, --where and --format, and the table that they shape.
struct RpdTableFlags {
  void Declare(Flags& flags);
  absl::Status Print(const Client& client, const std::string& experiment) const;
  // The report of the same runs.
  absl::Status Report(const Client& client, const std::string& experiment,
                      const std::string& path) const;
  // Finds a misspelt key or metric once the grid is stored, rather than after its runs.
  absl::Status Check(const Client& client, const std::string& experiment) const;
  // Prints the table and the causes of failures, and returns the verdict.
  absl::Status Conclude(const Client& client, const std::string& experiment) const;

  std::vector<std::string> by = {"jobs", "stages"};
  std::vector<std::string> metrics;  // Empty for those that suit each problem.
  Conditions where;
  Format format = Format::kTable;
};

}  // namespace flowgrid

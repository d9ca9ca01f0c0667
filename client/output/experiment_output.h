// An experiment's results as its RPD table, or as the files of its report.
#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "client/cli/command.h"
#include "client/remote/client.h"
#include "common/text/table.h"

namespace flowgrid {

// `figures` is a folder for the SVG files, or empty.
absl::Status WriteReport(const Client& client, const std::string& experiment,
                         const std::string& path, const std::string& figures);

// --by, --metrics and --format, and the table that they shape.
struct RpdTableFlags {
  void Declare(Flags& flags);
  absl::Status Print(const Client& client, const std::string& experiment) const;
  // Finds a misspelt key or metric once the grid is stored, rather than after its runs.
  absl::Status Check(const Client& client, const std::string& experiment) const;
  // Prints the table and the causes of failures, and returns the verdict.
  absl::Status Conclude(const Client& client, const std::string& experiment) const;

  std::vector<std::string> by = {"jobs", "stages"};
  std::vector<std::string> metrics = {"arpd"};
  Format format = Format::kTable;
};

}  // namespace flowgrid

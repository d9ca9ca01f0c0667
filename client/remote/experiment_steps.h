// Submitting a grid, and following its runs.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/grid/grid_file.h"
#include "client/remote/client.h"

namespace flowgrid {

// Prints the warnings and a summary. For a dry run the summary is the result, so it goes to
// standard output.
absl::Status SubmitGrid(const Client& client, const GridFile& file, bool dry_run);

struct WaitOptions {
  // Waiting ends with its error.
  std::function<absl::Status()> health = {};
  // Called after 5 seconds, and then ever more rarely.
  std::function<void(const v1::GetStatusResponse&)> interim = {};
  // No further worker can come, so runs whose solver is missing are not waited for.
  bool pool_is_fixed = false;
};

// Shows progress until no run is pending or running; an empty name waits for all experiments. It
// outlasts a restart of the coordinator. It gives up with kCancelled on an interrupt.
absl::Status WaitForRuns(const Client& client, const std::string& experiment,
                         const WaitOptions& options = {});

// The solvers that runs are waiting for, the workers on which solvers fail, and the first failures.
std::vector<std::string> TroublesOf(const v1::ExperimentStatus& experiment);

// Not OK if any run ended without a result.
absl::Status Verdict(const v1::GetStatusResponse& status);

}  // namespace flowgrid

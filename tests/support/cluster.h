#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "client/remote/client.h"
#include "common/rpc/run_counts.h"
#include "tests/support/program.h"

namespace flowgrid {

// A coordinator of the database r.db, as a process of its own.
class ClusterTest : public ProgramTest {
 protected:
  // Kills the one before, and takes its port.
  void StartCoordinator(std::vector<std::string> flags = {}) {
    flags.insert(flags.begin(), {"coordinator", "--db", "r.db", "--listen", address_});
    coordinator_.reset();
    address_ = coordinator_.emplace(folder_, flags).Address();
  }

  // `yaml` lacks only the name, which is "e".
  void Submit(const std::string& yaml) {
    folder_.Write("grid.yaml", "name: e\n" + yaml);
    Output({"submit", "grid.yaml", "--coordinator", address_});
  }

  v1::RunCounts Counts() {
    return Must(Must(Client::Connect({address_})).GetStatus("e")).experiments(0).runs();
  }

  // The external solver ext, as a shell script in a folder of its own. Returns its manifest.
  std::string WriteSolver(const std::string& folder, const std::string& script) {
    folder_.Write(folder + "/s.sh", script);
    return folder_.Write(folder + "/m.yaml", "name: ext\ncommand: [sh, s.sh, '{seed}']");
  }

  static void AwaitLog(const Process& process, const std::string& phrase) {
    Eventually([&] { return absl::StrContains(process.err(), phrase); });
  }

  std::string address_ = "127.0.0.1:0";
  std::optional<Process> coordinator_;
};

}  // namespace flowgrid

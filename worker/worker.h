// A worker: slots that execute runs, and a connection that brings them. It needs no disk, and may
// be started, stopped or killed at any time.
#pragma once

#include <memory>
#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "common/rpc/security.h"
#include "worker/leisure.h"
#include "worker/solvers/catalog.h"

namespace flowgrid {

struct WorkerOptions {
  Endpoint coordinator;
  int slots = 1;
  std::string name = {};  // By default, the host name and the process id.
  Catalog catalog = BuiltInCatalog();
  bool quiet = false;
  // A run has hung if it uses no CPU time for this long, or this much beyond twice its budget.
  absl::Duration patience = absl::Minutes(5);
  // The CPU time after which a run without a budget in CPU time fails.
  absl::Duration run_limit = absl::InfiniteDuration();
  // How long a solver has to stop when told to.
  absl::Duration stop_time = absl::Seconds(10);
};

class Worker {
 public:
  // Starts working, and keeps trying while the coordinator is away.
  explicit Worker(WorkerOptions options);
  // Stops the solvers, and delivers the results of the runs that had finished. The coordinator
  // deals the others again. If a solver does not stop, its thread cannot be ended, so this then
  // ends the process with status 1.
  ~Worker();

  // How long it has had nothing to execute.
  absl::Duration idle_time() const;
  // Time without a coordinator never counts as time without work. Call it often.
  Leisure CheckLeisure(absl::Duration no_work, absl::Duration outage) const;
  // Not OK once its token or a solver was refused, a hung solver has kept its slot, an instance was
  // damaged, or the machine could not start an external solver. It should then be ended.
  absl::Status health() const;

 private:
  class Slots;
  std::unique_ptr<Slots> slots_;
};

}  // namespace flowgrid

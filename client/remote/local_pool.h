// A coordinator, a worker and a client in one process, talking over gRPC as they would apart.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "client/cli/command.h"
#include "client/dashboard/dashboard.h"
#include "client/grid/grid_file.h"
#include "client/remote/client.h"
#include "client/remote/security_flags.h"
#include "client/solvers/solver_flags.h"

namespace flowgrid {

// --db, --slots, --listen, --solver and --dashboard, and what they start.
class LocalPool {
 public:
  using Step = std::function<absl::Status(const Client&)>;

  void Declare(Flags& flags);
  // Whether any flag of the local workers was given.
  bool is_configured() const { return slots_ || !listen_.empty() || solvers_.given(); }
  const std::string& database() const { return database_; }
  const std::string& token_file() const { return guard_.token_file(); }
  // Null without --dashboard.
  absl::StatusOr<std::unique_ptr<Dashboard>> BindDashboard() const;
  // Checks the flags, and reads the manifests.
  absl::Status Load(const Catalog& own);

  absl::Status DryRun(const GridFile& file) const;
  // Submits the grid, calls `check`, executes the runs, and calls `conclude`. A database that it
  // has made for a grid that is refused is removed again.
  absl::Status Run(GridFile file, const Step& check, const Step& conclude) const;

 private:
  absl::StatusOr<std::unique_ptr<Coordinator>> StartCoordinator(
      const std::string& experiment) const;
  absl::Status Execute(const Coordinator& coordinator, const Client& client,
                       const std::string& experiment) const;

  std::string database_;
  std::optional<int64_t> slots_;
  std::string listen_;
  GuardFlags guard_;
  SolverFlags solvers_;
  DashboardFlags dashboard_;
  Catalog catalog_;
};

}  // namespace flowgrid

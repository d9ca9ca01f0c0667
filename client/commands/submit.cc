#include "client/cli/command.h"
#include "client/cli/interrupt.h"
#include "client/output/experiment_output.h"
#include "client/remote/experiment_steps.h"
#include "client/remote/security_flags.h"
#include "worker/solvers/catalog.h"

namespace flowgrid {
namespace {

class SubmitCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("GRID", "", "The grid file", &grid_path_, Flags::kRequired);
    coordinator_.Declare(flags);
    flags.Switch("--wait", "Follow the runs to their end, and print the RPD table", &wait_);
    flags.Switch("--dry-run", "Count the runs and the CPU hours, and store nothing", &dry_run_);
    overrides_.Declare(flags);
    table_.Declare(flags);
  }

  absl::Status Run() override {
    if (!coordinator_.given() && !dry_run_)
      return BadInput("give the coordinator: --coordinator ADDR");
    CatchInterrupts();
    OutliveClosedPipes();
    ASSIGN_OR_RETURN(GridFile file, ReadGridFile(grid_path_, overrides_, GridUse::kEither));
    if (wait_ && file.grid.has_tuning())
      return BadInput("to wait for a tuning and see its result, use flowgrid tune --coordinator");
    ASSIGN_OR_RETURN(const Client client, coordinator_.OpenOrEmpty(SpecsOf(*own_catalog)));
    RETURN_IF_ERROR(SubmitGrid(client, file, dry_run_));
    if (!wait_ || dry_run_) return absl::OkStatus();
    const std::string experiment = file.grid.name();
    file = {};
    RETURN_IF_ERROR(table_.Check(client, experiment));
    const absl::Status waited = WaitForRuns(client, experiment);
    if (absl::IsCancelled(waited)) return absl::CancelledError("stopped waiting; the runs go on");
    RETURN_IF_ERROR(waited);
    return table_.Conclude(client, experiment);
  }

 private:
  std::string grid_path_;
  EndpointFlags coordinator_;
  bool wait_ = false;
  bool dry_run_ = false;
  GridOverrides overrides_;
  RpdTableFlags table_;
};

}  // namespace

std::unique_ptr<Command> MakeSubmitCommand() { return std::make_unique<SubmitCommand>(); }

}  // namespace flowgrid

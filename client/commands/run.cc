#include <utility>

#include "client/cli/command.h"
#include "client/cli/interrupt.h"
#include "client/output/experiment_output.h"
#include "client/remote/local_pool.h"

namespace flowgrid {
namespace {

class RunCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("GRID", "", "The grid file", &grid_path_, Flags::kRequired);
    pool_.Declare(flags);
    DeclareReportFile(flags, "--report", "Write the HTML report at the end", &report_);
    flags.Switch("--dry-run", "Count the runs and the CPU hours, and store nothing", &dry_run_);
    overrides_.Declare(flags);
    table_.Declare(flags);
  }

  absl::Status Run() override {
    if (pool_.database().empty() && !dry_run_)
      return BadInput("give the database for the results: --db FILE");
    RETURN_IF_ERROR(pool_.Load(*own_catalog));
    CatchInterrupts();
    OutliveClosedPipes();
    ASSIGN_OR_RETURN(GridFile file, ReadGridFile(grid_path_, overrides_));
    if (dry_run_) return pool_.DryRun(file);
    const std::string experiment = file.grid.name();
    const auto check = [&](const Client& client) { return table_.Check(client, experiment); };
    return pool_.Run(std::move(file), check, [&](const Client& client) {
      absl::Status verdict = table_.Conclude(client, experiment);
      if (!report_.empty()) verdict.Update(table_.Report(client, experiment, report_));
      return verdict;
    });
  }

 private:
  std::string grid_path_;
  LocalPool pool_;
  std::string report_;
  bool dry_run_ = false;
  GridOverrides overrides_;
  RpdTableFlags table_;
};

}  // namespace

std::unique_ptr<Command> MakeRunCommand() { return std::make_unique<RunCommand>(); }

}  // namespace flowgrid

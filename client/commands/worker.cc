#include "worker/worker.h"

#include "absl/time/clock.h"
#include "client/cli/command.h"
#include "client/cli/interrupt.h"
#include "client/remote/security_flags.h"
#include "client/solvers/solver_flags.h"
#include "common/base/limits.h"
#include "common/base/log.h"
#include "common/base/status.h"
#include "common/text/words.h"
#include "worker/machine.h"

namespace flowgrid {
namespace {

class WorkerCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    coordinator_.Declare(flags, Flags::kRequired);
    flags.Integer("--slots", "Runs at once; by default, one per processor", 1, kMaxSlots, &slots_);
    solvers_.Declare(flags);
    flags.Number("--idle-exit", "SECONDS", "Exit after this long without a run", &idle_seconds_);
    flags.Number("--run-limit", "SECONDS",
                 "Fail a run without a CPU budget after this much CPU time", &limit_seconds_);
    flags.Text("--name", "NAME", "Stored with its results; by default, host and process id",
               &name_);
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const Endpoint endpoint, coordinator_.Load());
    RETURN_IF_ERROR(CheckName("the name of the worker", name_));
    ASSIGN_OR_RETURN(Catalog catalog, solvers_.Load(*own_catalog));
    CatchInterrupts();
    const auto slots = static_cast<int>(slots_.value_or(DefaultSlots()));
    Log("worker ", name_, " has ", Count(slots, "slot"), " and uses ",
        SimdLevelName(DefaultSimdLevel()));
    WorkerOptions options{endpoint, slots, name_, std::move(catalog)};
    if (limit_seconds_) options.run_limit = absl::Seconds(*limit_seconds_);
    const Worker worker(std::move(options));
    const absl::Duration patience =
        idle_seconds_ ? absl::Seconds(*idle_seconds_) : absl::InfiniteDuration();
    do {
      absl::SleepFor(absl::Milliseconds(50));
      RETURN_IF_ERROR(worker.health());
    } while (!Interrupted() && worker.idle_time() <= patience);
    Log(Interrupted() ? "stopping" : "stopping, for lack of work");
    return absl::OkStatus();
  }

 private:
  EndpointFlags coordinator_;
  SolverFlags solvers_;
  std::optional<int64_t> slots_;
  std::optional<double> idle_seconds_;
  std::optional<double> limit_seconds_;
  std::string name_ = DefaultWorkerName();
};

}  // namespace

std::unique_ptr<Command> MakeWorkerCommand() { return std::make_unique<WorkerCommand>(); }

}  // namespace flowgrid

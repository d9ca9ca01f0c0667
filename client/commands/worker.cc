#include "worker/worker.h"

#include <algorithm>
#include <utility>

#include "absl/time/clock.h"
#include "client/cli/command.h"
#include "client/cli/interrupt.h"
#include "client/remote/security_flags.h"
#include "client/solvers/solver_flags.h"
#include "common/base/descriptors.h"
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
    flags.Number("--outage-exit", "SECONDS",
                 "Fail after this long without a run or a coordinator; by default ten times "
                 "--idle-exit, and at least 30",
                 &outage_seconds_);
    flags.Integer("--outage-status", "The exit status for that; by default 1", 1, 125,
                  &outage_status_);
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
    OutliveClosedPipes();
    AllowManyDescriptors();
    const auto slots = static_cast<int>(slots_.value_or(DefaultSlots()));
    Log("worker ", name_, " has ", Count(slots, "slot"), " and uses ",
        SimdLevelName(DefaultSimdLevel()));
    WorkerOptions options{endpoint, slots, name_, std::move(catalog)};
    if (limit_seconds_) options.run_limit = absl::Seconds(*limit_seconds_);
    return Work(std::move(options));
  }

 private:
  absl::Status Work(WorkerOptions options) {
    const std::string address = options.coordinator.address;
    const absl::Duration no_work =
        idle_seconds_ ? absl::Seconds(*idle_seconds_) : absl::InfiniteDuration();
    const absl::Duration outage = outage_seconds_ ? absl::Seconds(*outage_seconds_)
                                                  : std::max(10 * no_work, absl::Seconds(30));
    const Worker worker(std::move(options));
    Leisure leisure = Leisure::kNotYet;
    while (!Interrupted() && leisure == Leisure::kNotYet) {
      absl::SleepFor(absl::Milliseconds(20));
      RETURN_IF_ERROR(worker.health());
      if (idle_seconds_ || outage_seconds_) leisure = worker.CheckLeisure(no_work, outage);
    }
    if (leisure == Leisure::kOutage) {
      failure_status = static_cast<int>(outage_status_.value_or(1));
      return absl::UnavailableError(absl::StrCat("the coordinator at ", address,
                                                 " has been away for ",
                                                 absl::FormatDuration(outage), "; giving up"));
    }
    Log(leisure == Leisure::kNoWork ? "stopping, for lack of work" : "stopping");
    return absl::OkStatus();
  }

  EndpointFlags coordinator_;
  SolverFlags solvers_;
  std::optional<int64_t> slots_;
  std::optional<double> idle_seconds_;
  std::optional<double> outage_seconds_;
  std::optional<int64_t> outage_status_;
  std::optional<double> limit_seconds_;
  std::string name_ = DefaultWorkerName();
};

}  // namespace

std::unique_ptr<Command> MakeWorkerCommand() { return std::make_unique<WorkerCommand>(); }

}  // namespace flowgrid

#include "coordinator/coordinator.h"

#include "absl/time/clock.h"
#include "client/cli/command.h"
#include "client/cli/interrupt.h"
#include "client/dashboard/dashboard.h"
#include "client/remote/security_flags.h"
#include "common/base/log.h"
#include "common/base/status.h"
#include "common/rpc/transport.h"
#include "worker/solvers/catalog.h"

namespace flowgrid {
namespace {

class CoordinatorCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("--db", "FILE", "The database to create or to carry on with", &database_,
               Flags::kRequired);
    flags.Text("--listen", "ADDR", "HOST:PORT; by default " + listen_, &listen_);
    guard_.Declare(flags);
    flags.Number("--lease", "SECONDS", "How long a silent worker keeps its runs; by default 30",
                 &lease_seconds_);
    flags.Number("--query-seconds", "SECONDS", "The longest query; by default 30", &query_seconds_);
    flags.Integer("--query-rows", "The most rows of a query; by default 1000000", 1, INT64_MAX,
                  &query_rows_);
    dashboard_.Declare(flags);
  }

  absl::Status Run() override {
    CatchInterrupts();
    OutliveClosedPipes();
    CoordinatorOptions options{
        .database = database_, .catalog = SpecsOf(*own_catalog), .listen = listen_};
    RETURN_IF_ERROR(guard_.Load(options));
    if (lease_seconds_) options.lease_time = absl::Seconds(*lease_seconds_);
    if (options.lease_time < absl::Seconds(5))
      return BadInput("--lease must be at least 5, since a worker reports every 3 seconds");
    if (query_seconds_) options.query_limits.time = absl::Seconds(*query_seconds_);
    if (query_rows_) options.query_limits.rows = *query_rows_;
    ASSIGN_OR_RETURN(auto dashboard, dashboard_.Bind(guard_));
    ASSIGN_OR_RETURN(const auto coordinator, Coordinator::Start(std::move(options)));
    Log("listening on ", coordinator->address());
    if (dashboard) dashboard->Serve(database_, *coordinator);
    while (!Interrupted() && coordinator->health().ok()) absl::SleepFor(absl::Milliseconds(50));
    Log("stopping");
    dashboard.reset();
    const absl::Status health = coordinator->health();
    if (!health.ok()) return health;
    return coordinator->Stop();
  }

 private:
  std::string database_;
  std::string listen_ = kDefaultAddress;
  GuardFlags guard_;
  DashboardFlags dashboard_;
  std::optional<double> lease_seconds_;
  std::optional<double> query_seconds_;
  std::optional<int64_t> query_rows_;
};

}  // namespace

std::unique_ptr<Command> MakeCoordinatorCommand() { return std::make_unique<CoordinatorCommand>(); }

}  // namespace flowgrid

#include "client/dashboard/dashboard.h"

#include "absl/time/clock.h"
#include "client/cli/command.h"
#include "client/cli/interrupt.h"
#include "client/remote/source_flags.h"
#include "common/base/log.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

class DashboardCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    source_.DeclareBeside(flags, guard_.token_file());
    flags.Text("--listen", "ADDR", "HOST:PORT; by default " + listen_, &listen_);
    guard_.Declare(flags);
    DeclareAllowedHosts(flags, &further_hosts_);
  }

  absl::Status Run() override {
    CatchInterrupts();
    OutliveClosedPipes();
    ASSIGN_OR_RETURN(const Admission admission, guard_.Load());
    ASSIGN_OR_RETURN(const auto dashboard, Dashboard::Bind(listen_, admission, further_hosts_));
    ASSIGN_OR_RETURN(const Client client, source_.Open());
    // A coordinator may start later, but a wrong token will stay wrong.
    if (const absl::Status status = client.GetStatus("").status(); absl::IsUnavailable(status)) {
      Log(status.message(), "; waiting for it");
    } else {
      RETURN_IF_ERROR(status);
    }
    dashboard->Serve({source_.name(), [this] { return source_.Open(); }, source_.is_coordinator()});
    while (!Interrupted()) absl::SleepFor(absl::Milliseconds(50));
    return absl::OkStatus();
  }

 private:
  GuardFlags guard_;
  SourceFlags source_;
  std::string listen_ = kDefaultDashboardAddress;
  std::vector<std::string> further_hosts_;
};

}  // namespace

std::unique_ptr<Command> MakeDashboardCommand() { return std::make_unique<DashboardCommand>(); }

}  // namespace flowgrid

#include "client/remote/local_pool.h"

#include <filesystem>
#include <utility>

#include "client/remote/experiment_steps.h"
#include "common/base/limits.h"
#include "common/base/log.h"
#include "worker/machine.h"
#include "worker/worker.h"

namespace flowgrid {

void LocalPool::Declare(Flags& flags) {
  flags.Text("--db", "FILE", "The database to create or to add to", &database_);
  flags.Integer("--slots", "Runs at once; by default, one per processor", 0, kMaxSlots, &slots_);
  flags.Text("--listen", "ADDR", "Let other workers join at HOST:PORT", &listen_);
  guard_.Declare(flags);
  solvers_.Declare(flags);
  dashboard_.Declare(flags);
}

absl::StatusOr<std::unique_ptr<Dashboard>> LocalPool::BindDashboard() const {
  return dashboard_.Bind(guard_);
}

absl::Status LocalPool::Load(const Catalog& own) {
  if (slots_ == 0 && listen_.empty())
    return BadInput("with --slots 0, other workers need --listen");
  ASSIGN_OR_RETURN(catalog_, solvers_.Load(own));
  return absl::OkStatus();
}

absl::Status LocalPool::DryRun(const GridFile& file) const {
  std::error_code ignored;
  const bool exists = std::filesystem::exists(database_, ignored);
  ASSIGN_OR_RETURN(const Client client, Client::Open(exists ? database_ : "", SpecsOf(catalog_)));
  return SubmitGrid(client, file, /*dry_run=*/true);
}

absl::Status LocalPool::Run(GridFile file, const Step& check, const Step& conclude) const {
  std::error_code ignored;
  const bool existed = std::filesystem::exists(database_, ignored);
  const std::string experiment = file.grid.name();
  std::unique_ptr<Coordinator> coordinator;  // It outlives the dashboard.
  ASSIGN_OR_RETURN(auto dashboard, BindDashboard());
  ASSIGN_OR_RETURN(coordinator, StartCoordinator(experiment));
  ASSIGN_OR_RETURN(const Client client, Client::Connect(coordinator->own_endpoint()));
  if (absl::Status submitted = SubmitGrid(client, file, /*dry_run=*/false); !submitted.ok()) {
    const auto status = client.GetStatus("");
    coordinator.reset();
    if (!existed && status.ok() && status->experiments().empty())
      std::filesystem::remove(database_, ignored);
    return submitted;
  }
  file = {};
  if (check) RETURN_IF_ERROR(check(client));
  RETURN_IF_ERROR(client.Control(experiment, v1::ControlRequest::RESUME).status());
  if (!listen_.empty()) Log("listening on ", coordinator->address());
  if (dashboard) dashboard->Serve(database_, *coordinator);
  RETURN_IF_ERROR(Execute(*coordinator, client, experiment));
  absl::Status verdict = conclude(client);
  if (dashboard) dashboard->SeeOff();
  dashboard.reset();
  absl::Status stopped = coordinator->Stop();
  if (stopped.ok()) return verdict;
  if (!verdict.ok()) Log(verdict.message());
  return stopped;
}

absl::StatusOr<std::unique_ptr<Coordinator>> LocalPool::StartCoordinator(
    const std::string& experiment) const {
  CoordinatorOptions options{.database = database_,
                             .catalog = SpecsOf(catalog_),
                             .listen = listen_,
                             .only_experiment = experiment,
                             .log_workers = !listen_.empty(),
                             .has_own_worker = true};
  RETURN_IF_ERROR(guard_.Load(options));
  if (listen_.empty()) {
    // Other users of this machine can reach loopback.
    ASSIGN_OR_RETURN(options.token, RandomToken());
  }
  return Coordinator::Start(std::move(options));
}

absl::Status LocalPool::Execute(const Coordinator& coordinator, const Client& client,
                                const std::string& experiment) const {
  std::optional<Worker> worker;
  if (const auto slots = static_cast<int>(slots_.value_or(DefaultSlots())); slots > 0) {
    worker.emplace(WorkerOptions{.coordinator = coordinator.own_endpoint(),
                                 .slots = slots,
                                 .catalog = catalog_,
                                 .quiet = true});
  }
  const auto health = [&] {
    if (worker) RETURN_IF_ERROR(worker->health());
    return coordinator.health();
  };
  return WaitForRuns(client, experiment, {.health = health, .pool_is_fixed = listen_.empty()});
}

}  // namespace flowgrid

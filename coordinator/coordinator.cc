#include "coordinator/coordinator.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <unistd.h>

#include <chrono>
#include <utility>

#include "common/base/descriptors.h"
#include "common/base/log.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/rpc/transport.h"
#include "coordinator/dispatch/engine.h"
#include "coordinator/grid/known_solvers.h"
#include "coordinator/races/tuner.h"
#include "coordinator/service/client_services.h"
#include "coordinator/service/listener.h"
#include "coordinator/service/worker_service.h"

namespace flowgrid {
namespace {

std::shared_ptr<grpc::ServerCredentials> CredentialsOf(const TlsIdentity& tls) {
  if (tls.key.empty()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({tls.key, tls.certificates});
  return grpc::SslServerCredentials(options);
}

absl::Status LearnOwnSolvers(StoreWriter& store, const CoordinatorOptions& options) {
  google::protobuf::RepeatedPtrField<v1::Algorithm> own;
  for (const AlgorithmSpec& spec : options.catalog) {
    if (!spec.built_in) *own.Add() = ToProto(spec);
  }
  if (own.empty()) return absl::OkStatus();
  return store.Transact([&]() -> absl::Status {
    ASSIGN_OR_RETURN(const Learning learning,
                     LearnSolvers(store, own, nullptr, options.only_experiment));
    if (!learning.refusal) return absl::OkStatus();
    return At(options.database, absl::FailedPreconditionError(*learning.refusal));
  });
}

// For a command that is given the database while this coordinator has it.
std::string LockAdvice(const CoordinatorOptions& options, const std::string& address) {
  const std::string process = absl::StrCat(" (process ", getpid(), "); ");
  if (!options.listen.empty()) {
    return absl::StrCat(process, "give the command --coordinator ", address,
                        " in place of --db, or for a grid use submit");
  }
  if (!options.has_own_worker) return process + "wait for it to end";
  return absl::StrCat(process,
                      "it is a flowgrid run, which takes no commands without --listen. Stop "
                      "it with Ctrl-C or kill ",
                      getpid(),
                      ": finished runs are kept, and the same "
                      "command carries on");
}

// Both are settings of the process, and neither needs a token.
bool EnableHealthAndReflection() {
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  return true;
}

}  // namespace

// In the order of construction: each part may use those above it.
struct Coordinator::Parts {
  std::unique_ptr<Engine> engine;
  std::unique_ptr<ReaderPool> readers;
  std::unique_ptr<Tuner> tuner;
  Backend backend;
  std::vector<std::unique_ptr<grpc::Service>> services;
  std::unique_ptr<grpc::Server> server;
  std::vector<std::unique_ptr<Listener>> listeners;
  std::string address;
  Endpoint own_endpoint;
};

absl::StatusOr<std::unique_ptr<Coordinator>> Coordinator::Start(CoordinatorOptions options) {
  if (!options.listen.empty())
    RETURN_IF_ERROR(CheckListening(options.listen, options.token, options.allow_no_token));
  [[maybe_unused]] static const bool kEnabled = EnableHealthAndReflection();
  if (!options.listen.empty() || options.has_own_worker) AllowManyDescriptors();
  auto parts = std::make_unique<Parts>();
  if (options.read_only) {
    parts->readers = ReaderPool::OfForeignStore(options.database);
    RETURN_IF_ERROR(parts->readers->Read([](StoreReader&) { return absl::OkStatus(); }));
  } else {
    ASSIGN_OR_RETURN(auto store, StoreWriter::Open(options.database, options.has_own_worker));
    RETURN_IF_ERROR(LearnOwnSolvers(*store, options));
    parts->engine = std::make_unique<Engine>(
        std::move(store), PoolOptions{options.lease_time, options.only_experiment,
                                      options.log_workers, !options.listen.empty()});
    parts->readers = ReaderPool::OfOwnStore(options.database);
    parts->services.push_back(std::make_unique<WorkerService>(*parts->engine, options.token));
  }
  parts->backend = {options.database,     std::move(options.catalog),
                    parts->readers.get(), parts->engine.get(),
                    options.token,        options.query_limits};
  parts->services.push_back(MakeExperimentService(parts->backend));
  parts->services.push_back(MakeInstanceService(parts->backend));

  grpc::ServerBuilder builder;
  ConfigureServer(builder);
  for (const auto& service : parts->services) builder.RegisterService(service.get());
  if (!options.listen.empty()) {
    ASSIGN_OR_RETURN(parts->listeners.emplace_back(),
                     Listener::Bind(options.listen, CredentialsOf(options.tls), builder));
    parts->address = parts->listeners.back()->address();
  }
  if (options.has_own_worker) {
    ASSIGN_OR_RETURN(parts->listeners.emplace_back(),
                     Listener::Bind("127.0.0.1:0", CredentialsOf({}), builder));
    parts->own_endpoint = {parts->listeners.back()->address(), options.token};
  }
  parts->server = builder.BuildAndStart();
  if (!parts->server) return absl::InternalError("cannot start the gRPC server");
  for (const auto& listener : parts->listeners) listener->Start();
  std::unique_ptr<Coordinator> coordinator(new Coordinator(std::move(parts)));
  if (Engine* engine = coordinator->parts_->engine.get()) {
    RETURN_IF_ERROR(engine->Apply([&](StoreWriter& store) {
      return store.SetLockAdvice(LockAdvice(options, coordinator->address()));
    }));
    // A command that only edits a database starts no round.
    if (!options.listen.empty() || options.has_own_worker) {
      coordinator->parts_->tuner =
          std::make_unique<Tuner>(*engine, *coordinator->parts_->readers, options.only_experiment);
    }
  }
  return coordinator;
}

Coordinator::Coordinator(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Coordinator::~Coordinator() {
  if (const absl::Status stopped = Stop(); !stopped.ok()) Log("warning: ", stopped.message());
}

absl::Status Coordinator::Stop() {
  if (!parts_->readers) return absl::OkStatus();
  parts_->listeners.clear();
  if (parts_->engine) parts_->engine->Close();
  // Calls may never end by themselves, so there is no point in waiting for them.
  parts_->server->Shutdown(std::chrono::system_clock::now());
  parts_->server->Wait();
  parts_->tuner.reset();
  parts_->readers.reset();
  return parts_->engine ? parts_->engine->Stop() : absl::OkStatus();
}

const std::string& Coordinator::address() const { return parts_->address; }

const Endpoint& Coordinator::own_endpoint() const { return parts_->own_endpoint; }

std::shared_ptr<grpc::Channel> Coordinator::InProcessChannel() const {
  return DialInProcess(*parts_->server, parts_->backend.token);
}

absl::Status Coordinator::health() const {
  return parts_->engine ? parts_->engine->health() : absl::OkStatus();
}

}  // namespace flowgrid

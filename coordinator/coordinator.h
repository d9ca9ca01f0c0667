// A running coordinator: the store, the engine and the gRPC server.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "common/algorithm/spec.h"
#include "common/rpc/security.h"
#include "coordinator/service/backend.h"

namespace grpc {
class Channel;
}

namespace flowgrid {

struct CoordinatorOptions {
  std::string database;  // A read-only coordinator takes an empty path for an empty store.
  std::vector<AlgorithmSpec> catalog;
  bool read_only = false;
  std::string listen = {};           // HOST:PORT. Without it, only this process can call.
  std::string only_experiment = {};  // If set, the runs of other experiments are not dealt.
  bool log_workers = true;
  absl::Duration lease_time = absl::Seconds(30);
  std::string token = {};
  bool allow_no_token = false;  // On an address other than loopback.
  TlsIdentity tls = {};
  QueryLimits query_limits = {};
  // This process executes runs too. See own_endpoint, and count_losses in StoreWriter::Open.
  bool has_own_worker = false;
};

class Coordinator {
 public:
  static absl::StatusOr<std::unique_ptr<Coordinator>> Start(CoordinatorOptions options);
  // Logs the error of Stop, unless that was called.
  ~Coordinator();

  // Says goodbye to the workers, ends all calls, stores the results that have arrived, and closes
  // the store. It fails if the database file does not then hold everything by itself.
  absl::Status Stop();

  // Where it listens, with the actual port if 0 was asked for.
  const std::string& address() const;
  // With has_own_worker: a loopback port without TLS.
  const Endpoint& own_endpoint() const;
  // Its calls carry the token.
  std::shared_ptr<grpc::Channel> InProcessChannel() const;
  // Not OK once it cannot store results. It should then be shut down.
  absl::Status health() const;

 private:
  struct Parts;
  explicit Coordinator(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace flowgrid

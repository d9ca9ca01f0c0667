// Accepts the connections of a gRPC server. The listener of gRPC 1.51 goes deaf for good when the
// process runs out of descriptors once. This one turns callers away until there are some again, and
// keeps a few for the store.
#pragma once

#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>

#include <memory>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "common/rpc/listening_sockets.h"

namespace flowgrid {

class Listener {
 public:
  // `address` is HOST:PORT. Callers wait until Start.
  static absl::StatusOr<std::unique_ptr<Listener>> Bind(
      const std::string& address, std::shared_ptr<grpc::ServerCredentials> credentials,
      grpc::ServerBuilder& builder);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  // Destroy it before the server is shut down.
  ~Listener();

  // Call it once the server has started.
  void Start();
  // With the actual port if 0 was asked for.
  const std::string& address() const { return sockets_->address(); }

 private:
  Listener() = default;

  void Loop(const std::stop_token& stop);

  std::unique_ptr<ListeningSockets> sockets_;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor_;
  std::jthread thread_;
};

}  // namespace flowgrid

// The gRPC settings that both ends must agree on, and statuses across the wire.
#pragma once

#include <grpcpp/support/status.h>

#include <cstddef>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "common/rpc/security.h"

namespace grpc {
class Channel;
class Server;
class ServerBuilder;
}  // namespace grpc

namespace flowgrid {

inline constexpr char kDefaultAddress[] = "127.0.0.1:7420";

// Instances, rows and results travel in messages of about this size.
inline constexpr size_t kChunkBytes = size_t{1} << 20;

// HOST:PORT. Port 0, which asks for any free one, is allowed.
absl::Status CheckAddress(absl::string_view address, absl::string_view example = kDefaultAddress);
// Also refuses to serve other machines without a token, unless that is allowed.
absl::Status CheckListening(absl::string_view address, const std::string& token,
                            bool allow_no_token);

// Shares no connection with other channels, so a new one resolves the address afresh. Every call on
// it carries the token.
std::shared_ptr<grpc::Channel> Dial(const Endpoint& endpoint);
// The same, but it waits up to three seconds for a connection. A coordinator that a script has just
// started needs a moment, and on Debian 13 gRPC now and then fails a first try without cause.
std::shared_ptr<grpc::Channel> DialAndWait(const Endpoint& endpoint);
// As Dial, to a server of this process.
std::shared_ptr<grpc::Channel> DialInProcess(grpc::Server& server, const std::string& token);

void ConfigureServer(grpc::ServerBuilder& builder);

grpc::Status ToGrpc(const absl::Status& status);
absl::Status FromGrpc(const grpc::Status& status);

}  // namespace flowgrid

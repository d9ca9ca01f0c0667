#include "common/rpc/transport.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <grpcpp/support/client_interceptor.h>

#include <chrono>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// A server drops clients that ping more often than it allows.
constexpr int kPingEveryMs = 10'000;
constexpr int kLeastPingGapMs = kPingEveryMs / 2;
constexpr int kPingTimeoutMs = 20'000;

// The largest messages are a grid with 100,000 instances and a schedule with all its operations.
constexpr int kMaxMessageBytes = 128 << 20;

// gRPC's own call credentials work only over TLS.
class TokenSender final : public grpc::experimental::ClientInterceptorFactoryInterface {
 public:
  explicit TokenSender(const std::string& token) : header_("Bearer " + token) {}

  grpc::experimental::Interceptor* CreateClientInterceptor(
      grpc::experimental::ClientRpcInfo*) override {
    return new Call(header_);
  }

 private:
  struct Call final : grpc::experimental::Interceptor {
    explicit Call(std::string value) : header(std::move(value)) {}

    void Intercept(grpc::experimental::InterceptorBatchMethods* batch) override {
      if (batch->QueryInterceptionHookPoint(
              grpc::experimental::InterceptionHookPoints::PRE_SEND_INITIAL_METADATA))
        batch->GetSendInitialMetadata()->emplace("authorization", header);
      batch->Proceed();
    }

    std::string header;
  };

  const std::string header_;
};

auto SendersOf(const std::string& token) {
  std::vector<std::unique_ptr<grpc::experimental::ClientInterceptorFactoryInterface>> senders;
  if (!token.empty()) senders.push_back(std::make_unique<TokenSender>(token));
  return senders;
}

}  // namespace

absl::Status CheckAddress(absl::string_view address, absl::string_view example) {
  const size_t colon = address.rfind(':');
  uint32_t port = 0;
  if (colon != absl::string_view::npos && colon > 0 &&
      address.find('/') == absl::string_view::npos &&
      absl::SimpleAtoi(address.substr(colon + 1), &port) && port <= UINT16_MAX) {
    return absl::OkStatus();
  }
  return BadInput("the address ", Quoted(address), " is not HOST:PORT, such as ", example);
}

absl::Status CheckListening(absl::string_view address, const std::string& token,
                            bool allow_no_token) {
  RETURN_IF_ERROR(CheckAddress(address));
  if (IsLoopback(address) || !token.empty() || allow_no_token) return absl::OkStatus();
  return BadInput("other machines can reach ", address,
                  ", so it needs a token: give --token-file FILE or set FLOWGRID_TOKEN, or admit "
                  "anyone with --no-token");
}

std::shared_ptr<grpc::Channel> Dial(const Endpoint& endpoint) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 2000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kPingEveryMs);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kPingTimeoutMs);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetMaxReceiveMessageSize(kMaxMessageBytes);
  return grpc::experimental::CreateCustomChannelWithInterceptors(
      endpoint.address,
      endpoint.tls_roots.empty() ? grpc::InsecureChannelCredentials()
                                 : grpc::SslCredentials({endpoint.tls_roots, "", ""}),
      arguments, SendersOf(endpoint.token));
}

std::shared_ptr<grpc::Channel> DialAndWait(const Endpoint& endpoint) {
  std::shared_ptr<grpc::Channel> channel = Dial(endpoint);
  channel->WaitForConnected(std::chrono::system_clock::now() + std::chrono::seconds(3));
  return channel;
}

std::shared_ptr<grpc::Channel> DialInProcess(grpc::Server& server, const std::string& token) {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return server.experimental().InProcessChannelWithInterceptors(arguments, SendersOf(token));
}

void ConfigureServer(grpc::ServerBuilder& builder) {
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                             kLeastPingGapMs);
  builder.SetMaxReceiveMessageSize(kMaxMessageBytes);
}

grpc::Status ToGrpc(const absl::Status& status) {
  // The message travels in a header, and headers are limited to 8 KiB.
  constexpr size_t kLongestMessage = 2000;
  return {static_cast<grpc::StatusCode>(status.code()),
          std::string(status.message().substr(0, kLongestMessage))};
}

absl::Status FromGrpc(const grpc::Status& status) {
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

}  // namespace flowgrid

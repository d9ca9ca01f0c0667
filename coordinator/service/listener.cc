#include "coordinator/service/listener.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "absl/time/clock.h"
#include "common/base/log.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

constexpr rlim_t kDescriptorsToKeep = 4;
constexpr absl::Duration kComplainEvery = absl::Minutes(1);

// The lowest free descriptor is given out first, so all below this one are in use.
bool IsAmongTheLast(int descriptor) {
  rlimit files{};
  return getrlimit(RLIMIT_NOFILE, &files) == 0 && descriptor + kDescriptorsToKeep >= files.rlim_cur;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Listener>> Listener::Bind(
    const std::string& address, std::shared_ptr<grpc::ServerCredentials> credentials,
    grpc::ServerBuilder& builder) {
  std::unique_ptr<Listener> listener(new Listener);
  ASSIGN_OR_RETURN(listener->sockets_, ListeningSockets::Bind(address));
  listener->acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
      grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
      std::move(credentials));
  return listener;
}

Listener::~Listener() {
  thread_.request_stop();
  if (sockets_) sockets_->Shut();
}

void Listener::Start() {
  thread_ = std::jthread([this](const std::stop_token& stop) { Loop(stop); });
}

void Listener::Loop(const std::stop_token& stop) {
  for (absl::Time next_complaint = absl::InfinitePast(); !stop.stop_requested();) {
    for (const int socket : sockets_->AwaitCallers()) {
      if (stop.stop_requested()) return;
      grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters connection;
      connection.listener_fd = socket;
      connection.fd = accept4(socket, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK);
      if (connection.fd < 0 && (errno == EAGAIN || errno == ECONNABORTED || errno == EINTR))
        continue;
      if (connection.fd >= 0 && !IsAmongTheLast(connection.fd)) {
        const int on = 1;
        setsockopt(connection.fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        acceptor_->HandleNewConnection(&connection);
        continue;
      }
      if (connection.fd >= 0) close(connection.fd);
      if (absl::Now() > next_complaint) {
        next_complaint = absl::Now() + kComplainEvery;
        Log("turning connections away, for lack of file descriptors; raise ulimit -n");
      }
      absl::SleepFor(absl::Milliseconds(10));
    }
  }
}

}  // namespace flowgrid

#include "coordinator/service/listener.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "absl/strings/strip.h"
#include "absl/time/clock.h"
#include "common/base/log.h"

namespace flowgrid {
namespace {

constexpr rlim_t kDescriptorsToKeep = 4;
constexpr absl::Duration kComplainEvery = absl::Minutes(1);

void SetOption(int socket, int level, int option, int value) {
  setsockopt(socket, level, option, &value, sizeof value);
}

// The port is in the same place in both families.
in_port_t& PortOf(sockaddr_storage& address) {
  return reinterpret_cast<sockaddr_in&>(address).sin_port;
}

// A socket for each address of the host that can be bound. A `port` of 0 is replaced.
std::vector<int> ListenOn(const std::string& host, int& port) {
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  std::vector<int> sockets;
  if (getaddrinfo(host.c_str(), nullptr, &hints, &found) != 0) return sockets;
  for (const addrinfo* entry = found; entry != nullptr; entry = entry->ai_next) {
    const int listener = socket(entry->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener < 0) continue;
    SetOption(listener, SOL_SOCKET, SO_REUSEADDR, 1);
    if (entry->ai_family == AF_INET6) SetOption(listener, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    sockaddr_storage address{};
    socklen_t size = entry->ai_addrlen;
    std::memcpy(&address, entry->ai_addr, size);
    PortOf(address) = htons(port);
    auto* const name = reinterpret_cast<sockaddr*>(&address);
    if (bind(listener, name, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, name, &size) == 0) {
      port = ntohs(PortOf(address));
      sockets.push_back(listener);
    } else {
      close(listener);
    }
  }
  freeaddrinfo(found);
  return sockets;
}

// The lowest free descriptor is given out first, so all below this one are in use.
bool IsAmongTheLast(int descriptor) {
  rlimit files{};
  return getrlimit(RLIMIT_NOFILE, &files) == 0 && descriptor + kDescriptorsToKeep >= files.rlim_cur;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Listener>> Listener::Bind(
    const std::string& address, std::shared_ptr<grpc::ServerCredentials> credentials,
    grpc::ServerBuilder& builder) {
  const size_t colon = address.rfind(':');
  const std::string host(
      absl::StripSuffix(absl::StripPrefix(absl::string_view(address).substr(0, colon), "["), "]"));
  std::unique_ptr<Listener> listener(new Listener);
  listener->port_ = std::stoi(address.substr(colon + 1));
  // Either wildcard stands for both families, where the machine has both.
  const bool everywhere = host == "0.0.0.0" || host == "::";
  listener->sockets_ = ListenOn(everywhere ? "::" : host, listener->port_);
  if (everywhere && listener->sockets_.empty())
    listener->sockets_ = ListenOn("0.0.0.0", listener->port_);
  if (listener->sockets_.empty()) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen on ", address, ": the port is taken, or the host is not this machine"));
  }
  listener->acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
      grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
      std::move(credentials));
  return listener;
}

Listener::~Listener() {
  thread_.request_stop();
  for (const int socket : sockets_) shutdown(socket, SHUT_RDWR);  // Ends the poll.
  thread_ = {};
  for (const int socket : sockets_) close(socket);
}

void Listener::Start() {
  thread_ = std::jthread([this](const std::stop_token& stop) { Loop(stop); });
}

void Listener::Loop(const std::stop_token& stop) {
  std::vector<pollfd> waiting;
  for (const int socket : sockets_) waiting.push_back({socket, POLLIN, 0});
  for (absl::Time next_complaint = absl::InfinitePast(); !stop.stop_requested();) {
    poll(waiting.data(), waiting.size(), /*timeout=*/1000);
    for (const pollfd& socket : waiting) {
      if (socket.revents == 0 || stop.stop_requested()) continue;
      grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters connection;
      connection.listener_fd = socket.fd;
      connection.fd = accept4(socket.fd, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK);
      if (connection.fd < 0 && (errno == EAGAIN || errno == ECONNABORTED || errno == EINTR))
        continue;
      if (connection.fd >= 0 && !IsAmongTheLast(connection.fd)) {
        SetOption(connection.fd, IPPROTO_TCP, TCP_NODELAY, 1);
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

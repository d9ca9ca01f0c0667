#include "common/rpc/listening_sockets.h"

#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstring>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"

namespace flowgrid {
namespace {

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

}  // namespace

absl::StatusOr<std::unique_ptr<ListeningSockets>> ListeningSockets::Bind(
    const std::string& address) {
  const size_t colon = address.rfind(':');
  const std::string host(
      absl::StripSuffix(absl::StripPrefix(absl::string_view(address).substr(0, colon), "["), "]"));
  int port = std::stoi(address.substr(colon + 1));
  std::unique_ptr<ListeningSockets> bound(new ListeningSockets);
  // Either wildcard stands for both families, where the machine has both.
  const bool everywhere = host == "0.0.0.0" || host == "::";
  bound->sockets_ = ListenOn(everywhere ? "::" : host, port);
  if (everywhere && bound->sockets_.empty()) bound->sockets_ = ListenOn("0.0.0.0", port);
  if (bound->sockets_.empty()) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen on ", address, ": the port is taken, or the host is not this machine"));
  }
  bound->address_ = absl::StrCat(address.substr(0, colon), ":", port);
  return bound;
}

ListeningSockets::~ListeningSockets() {
  for (const int socket : sockets_) close(socket);
}

std::vector<int> ListeningSockets::AwaitCallers() const {
  std::vector<pollfd> waiting;
  for (const int socket : sockets_) waiting.push_back({socket, POLLIN, 0});
  poll(waiting.data(), waiting.size(), /*timeout=*/1000);
  std::vector<int> called;
  for (const pollfd& socket : waiting) {
    if (socket.revents != 0) called.push_back(socket.fd);
  }
  return called;
}

void ListeningSockets::Shut() const {
  for (const int socket : sockets_) shutdown(socket, SHUT_RDWR);
}

}  // namespace flowgrid

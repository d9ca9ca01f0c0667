#include "tests/support/proxy.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <stdexcept>
#include <vector>

namespace flowgrid {
namespace {

sockaddr_in Loopback(int port) { return {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}}; }

int NewSocket() {
  const int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const int on = 1;
  setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return descriptor;
}

}  // namespace

Proxy::Proxy(const std::string& target, int bytes_per_second) : listener_(NewSocket()) {
  sockaddr_in own = Loopback(0);
  socklen_t size = sizeof own;
  auto* const name = reinterpret_cast<sockaddr*>(&own);
  if (bind(listener_, name, size) != 0 || listen(listener_, 64) != 0 ||
      getsockname(listener_, name, &size) != 0)
    throw std::runtime_error("the proxy cannot listen");
  address_ = "127.0.0.1:" + std::to_string(ntohs(own.sin_port));
  const int port = std::stoi(target.substr(target.rfind(':') + 1));
  thread_ =
      std::jthread([=, this](const std::stop_token& stop) { Serve(stop, port, bytes_per_second); });
}

Proxy::~Proxy() {
  thread_ = {};
  close(listener_);
}

// After the listener come pairs of a caller and its connection to the target. A pair whose reader
// has no room is cut, so that a stopped process holds up no other.
void Proxy::Serve(const std::stop_token& stop, int target_port, int bytes_per_second) {
  std::vector<pollfd> ends = {{listener_, POLLIN, 0}};
  std::array<char, 16384> buffer;
  while (!stop.stop_requested() || ends.size() > 1) {
    poll(ends.data(), ends.size(), 5);
    const bool cut = cut_.exchange(false) || stop.stop_requested();
    for (int first = static_cast<int>(ends.size()) - 2; first > 0; first -= 2) {
      bool open = !cut;
      for (int side = 0; side < 2 && open; ++side) {
        if (ends[first + side].revents == 0) continue;
        const ssize_t size = read(ends[first + side].fd, buffer.data(), buffer.size());
        open = size > 0 && send(ends[first + 1 - side].fd, buffer.data(), size,
                                MSG_NOSIGNAL | MSG_DONTWAIT) == size;
        if (open && side == 1 && bytes_per_second > 0)
          std::this_thread::sleep_for(
              std::chrono::microseconds(1'000'000 * size / bytes_per_second));
      }
      if (open) continue;
      for (int side = 0; side < 2; ++side) close(ends[first + side].fd);
      ends.erase(ends.begin() + first, ends.begin() + first + 2);
    }
    if (ends[0].revents == 0) continue;
    ends.push_back({accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC), POLLIN, 0});
    ends.push_back({NewSocket(), POLLIN, 0});
    const sockaddr_in target = Loopback(target_port);
    if (connect(ends.back().fd, reinterpret_cast<const sockaddr*>(&target), sizeof target) != 0)
      shutdown(ends[ends.size() - 2].fd, SHUT_RDWR);
  }
}

}  // namespace flowgrid

#pragma once

#include <atomic>
#include <string>
#include <thread>

namespace flowgrid {

// Passes TCP connections on to a loopback port, and cuts them on request.
class Proxy {
 public:
  // With `bytes_per_second`, the answers of all connections together are that slow.
  explicit Proxy(const std::string& target, int bytes_per_second = 0);
  Proxy(const Proxy&) = delete;
  Proxy& operator=(const Proxy&) = delete;
  ~Proxy();

  const std::string& address() const { return address_; }
  void CutAll() { cut_ = true; }

 private:
  void Serve(const std::stop_token& stop, int target_port, int bytes_per_second);

  int listener_;
  std::string address_;
  std::atomic<bool> cut_ = false;
  std::jthread thread_;
};

}  // namespace flowgrid

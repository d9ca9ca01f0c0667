#pragma once

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace flowgrid {

// The sockets that listen on one address: one for each IP address of its host. None blocks.
class ListeningSockets {
 public:
  // `address` has passed CheckAddress.
  static absl::StatusOr<std::unique_ptr<ListeningSockets>> Bind(const std::string& address);
  ListeningSockets(const ListeningSockets&) = delete;
  ListeningSockets& operator=(const ListeningSockets&) = delete;
  ~ListeningSockets();

  // HOST:PORT, with the actual port if 0 was asked for.
  const std::string& address() const { return address_; }
  // Those that have a caller waiting. It waits for one for up to a second.
  std::vector<int> AwaitCallers() const;
  // Refuses further callers, and ends the wait of another thread.
  void Shut() const;

 private:
  ListeningSockets() = default;

  std::vector<int> sockets_;
  std::string address_;
};

}  // namespace flowgrid

#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "client/cli/command.h"
#include "client/remote/client.h"
#include "common/rpc/security.h"
#include "coordinator/coordinator.h"

namespace flowgrid {

// --coordinator, and what it takes to be let in.
class EndpointFlags {
 public:
  void Declare(Flags& flags, Flags::Presence presence = Flags::kOptional);
  // For a command that has GuardFlags too, whose token then serves both.
  void DeclareBeside(Flags& flags, const std::string& token_file);
  bool given() const { return !address_.empty(); }
  const std::string& address() const { return address_; }
  absl::StatusOr<Endpoint> Load() const;
  // Without the flag, a client of an empty store in this process.
  absl::StatusOr<Client> OpenOrEmpty(std::vector<AlgorithmSpec> catalog = {}) const;

 private:
  std::string address_;
  std::string token_file_;
  const std::string* shared_token_file_ = nullptr;
  std::string roots_file_;
};

// Who may call a coordinator or a dashboard.
class GuardFlags {
 public:
  void Declare(Flags& flags);
  absl::StatusOr<Admission> Load() const;
  absl::Status Load(CoordinatorOptions& options) const;
  const std::string& token_file() const { return token_file_; }

 private:
  std::string token_file_;
  bool no_token_ = false;
  std::string certificate_file_;
  std::string key_file_;
};

}  // namespace flowgrid

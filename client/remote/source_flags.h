#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "client/cli/command.h"
#include "client/remote/client.h"
#include "client/remote/security_flags.h"

namespace flowgrid {

// --db or --coordinator, for the commands that work on stored experiments.
class SourceFlags {
 public:
  void Declare(Flags& flags);
  // For a command that has GuardFlags too, whose token then serves both.
  void DeclareBeside(Flags& flags, const std::string& token_file);
  bool is_coordinator() const { return coordinator_.given(); }
  const std::string& name() const { return is_coordinator() ? coordinator_.address() : database_; }
  absl::StatusOr<Client> Open(Client::Access access = Client::Access::kRead) const;

 private:
  std::string database_;
  EndpointFlags coordinator_;
};

}  // namespace flowgrid

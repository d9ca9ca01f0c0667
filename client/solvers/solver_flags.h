#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/command.h"
#include "worker/solvers/catalog.h"

namespace flowgrid {

// --solver, any number of times.
class SolverFlags {
 public:
  void Declare(Flags& flags);
  bool given() const { return !paths_.empty(); }

  // The program's own algorithms, and then the external ones, from the highest version down. With
  // `echo`, their logs go to standard error.
  absl::StatusOr<Catalog> Load(const Catalog& own, bool echo = false) const;

 private:
  std::vector<std::string> paths_;
};

}  // namespace flowgrid

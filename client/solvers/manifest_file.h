#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "worker/external/external_solver.h"

namespace flowgrid {

// Also finds the program, and the files that the command names.
absl::StatusOr<Manifest> ReadManifestFile(const std::string& path);

}  // namespace flowgrid

#pragma once

#include <functional>
#include <string>

#include "absl/status/status.h"
#include "coordinator/store/reader.h"
#include "flowgrid/v1/experiments.pb.h"

namespace flowgrid {

// The copy is made in `folder` before anything is sent, and removed again. `send` returns false
// once the client has gone.
absl::Status SendBackup(StoreReader& store, const std::string& folder,
                        const std::function<bool(const v1::BackupChunk&)>& send);

}  // namespace flowgrid

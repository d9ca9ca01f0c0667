// Benchmark files of problems that are not flow shops, but look much like them.
#pragma once

#include "absl/status/status.h"
#include "common/formats/rows.h"

namespace flowgrid {

// For a file that no layout reads. Fails if it is a distributed flow shop or a job shop.
absl::Status CheckForOtherShops(Rows rows);

}  // namespace flowgrid

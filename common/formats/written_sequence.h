// Job orders as people write them. Programs keep to ParseSequence, which is strict.
#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/shop/instance.h"
#include "common/shop/schedule.h"

namespace flowgrid {

enum class JobsBy { kName, kPosition };

struct WrittenSequence {
  Sequence sequence;
  std::string note = {};  // How it was read, where the writer may have meant something else.
};

// Reads "[1, 2, 3]", "0 1 2", "1-2-3", "J1 -> J2 -> J3", or the names of the jobs. Without `by`, it
// fails where names and positions give different orders. Whether every job is there is left to
// the checker.
absl::StatusOr<WrittenSequence> ReadWrittenSequence(absl::string_view text, int jobs,
                                                    const ShopNames& names,
                                                    std::optional<JobsBy> by = {});

}  // namespace flowgrid

#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "common/formats/layout.h"
#include "common/shop/instance.h"

namespace flowgrid {

// Fails if the layout has no place for some of the instance's data. Only JSON keeps the names of
// jobs and stages.
absl::StatusOr<std::string> WriteInstance(const NamedInstance& named, Layout layout);

}  // namespace flowgrid

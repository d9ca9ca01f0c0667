// The project's own instance format, which covers every model.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/shop/instance.h"

namespace flowgrid {

absl::StatusOr<NamedInstance> ReadJsonInstance(absl::string_view text, absl::string_view file);

// Reads back as exactly the same instance. An empty name is left out. Documents for workers
// and solvers get no `names`, which earlier releases refuse.
std::string WriteJsonInstance(const Instance& instance, absl::string_view name,
                              const ShopNames& names = {});

}  // namespace flowgrid

#pragma once

#include <string>

#include "client/dashboard/feed.h"

namespace flowgrid {

// In the text format of Prometheus. A figure that is not known just now is left out.
std::string MetricsOf(const Snapshot& now);

}  // namespace flowgrid

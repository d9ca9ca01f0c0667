// A user's query. It runs on a thread of its own, for two reasons. A client may be slow, and an
// open read keeps the store's log from being folded in. And SQLite cannot be interrupted inside a
// function, so only another thread can keep a limit on time.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "coordinator/service/backend.h"
#include "flowgrid/v1/experiments.pb.h"

namespace flowgrid {

// Sends nothing if the query passes one of the limits. `send` returns false once the client has
// gone.
absl::Status SendQuery(const std::string& database, const std::string& sql,
                       const std::optional<QueryLimits>& limits,
                       const std::function<bool()>& cancelled,
                       const std::function<bool(const v1::Rows&)>& send);

}  // namespace flowgrid

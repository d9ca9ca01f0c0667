#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "coordinator/store/database.h"

namespace flowgrid {

// Holds documents for a while, such as the instances of a submission until the whole grid is known
// to be valid. Large ones spill to a temporary file, which vanishes with the spool or the process.
class Spool {
 public:
  absl::Status Put(const std::string& key, const std::string& document);
  absl::StatusOr<std::string> Get(const std::string& key);
  // The same, and removes it.
  absl::StatusOr<std::string> Take(const std::string& key);

 private:
  absl::Status OpenOnce();

  std::unique_ptr<Database> database_;
};

}  // namespace flowgrid

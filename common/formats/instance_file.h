// Reads an instance file of any kind, as the user's options say.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/formats/read_options.h"
#include "common/shop/instance.h"

namespace flowgrid {

struct UnderstoodInstance {
  NamedInstance named;
  Reading reading = {};
};

// A text layout, JSON, a table or a workbook. Only `options.setup_tables` are read from disk.
absl::StatusOr<std::vector<UnderstoodInstance>> ReadInstanceFile(std::string bytes,
                                                                 absl::string_view file,
                                                                 const ReadOptions& options = {});

// For an instance that comes from no file. `place` is its name in errors.
absl::StatusOr<UnderstoodInstance> ApplyReadOptions(NamedInstance named, absl::string_view place,
                                                    const ReadOptions& options);

}  // namespace flowgrid

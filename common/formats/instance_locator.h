// Finds instances by what a user writes: a path, path#NAME, path#K or taillard:51.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/layout.h"
#include "common/formats/read_options.h"
#include "common/shop/instance.h"

namespace flowgrid {

struct LocatedInstance {
  // The file's name without its extension. In a file of several: the name it gives the instance,
  // or else FILE#K.
  std::string name;
  std::string declared_name;  // The name inside the file, if any.
  std::string path;           // Empty for a generated instance.
  Instance instance;
  ShopNames names = {};
  Reading reading = {};
};

// Splits "path#selector", unless a file has that whole name. The selector may be empty.
std::pair<std::string, std::string> SplitSelector(const std::string& locator);

// All instances of the file, or the one selected.
absl::StatusOr<std::vector<LocatedInstance>> LoadInstances(const std::string& locator,
                                                           std::optional<Layout> layout = {});

// Fails if `locator` stands for more than one.
absl::StatusOr<LocatedInstance> LoadInstance(const std::string& locator,
                                             std::optional<Layout> layout = {});

// The same two, with all the options. In a workbook, the selector is the sheet of jobs.
absl::StatusOr<std::vector<LocatedInstance>> LoadInstancesWith(const std::string& locator,
                                                               const ReadOptions& options);
absl::StatusOr<LocatedInstance> LoadInstanceWith(const std::string& locator,
                                                 const ReadOptions& options);

}  // namespace flowgrid

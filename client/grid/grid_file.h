// Reads a grid file, and the instance and reference files that it names. Algorithms and their
// parameters are the coordinator's to check, since it has the catalog.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/grid/grid_overrides.h"
#include "client/grid/instance_list.h"
#include "flowgrid/v1/grid.pb.h"

namespace flowgrid {

struct GridFile {
  v1::Grid grid;
  std::vector<ListedInstance> instances;  // In the order of grid.instances().
  std::vector<std::string> notes = {};    // What was understood of its files, for the user.
};

// Whether the file must have `algorithms` or `tune`.
enum class GridUse { kRun, kTune, kEither };

absl::StatusOr<GridFile> ReadGridFile(const std::string& path, const GridOverrides& overrides = {},
                                      GridUse use = GridUse::kRun);

}  // namespace flowgrid

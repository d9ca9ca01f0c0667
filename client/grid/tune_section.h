#pragma once

#include "absl/status/status.h"
#include "client/yaml/yaml_document.h"
#include "flowgrid/v1/grid.pb.h"

namespace flowgrid {

// All of a grid file's `tune` but its algorithm and its test instances. Whether the parameters fit
// the algorithm is the coordinator's to check.
absl::Status ReadTuneSection(const YamlNode& node, v1::Tuning& tuning);

}  // namespace flowgrid

// The `reference` of a grid file.
#pragma once

#include <filesystem>

#include "absl/status/status.h"
#include "client/grid/grid_file.h"
#include "client/yaml/yaml_document.h"

namespace flowgrid {

// Asks for the built-in values, or adds those rows of a table that name one of the file's
// instances. A row that could name two is an error. Paths are relative to `folder`.
absl::Status AddReferences(const YamlNode& reference, const std::filesystem::path& folder,
                           GridFile& file);

}  // namespace flowgrid

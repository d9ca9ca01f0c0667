// The `instances` of a grid file: found, read and named.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "client/yaml/yaml_document.h"
#include "common/generators/families.h"
#include "common/shop/instance.h"

namespace flowgrid {

struct ListedInstance {
  // The instance as a file. One that is generated is drawn only now, so that a grid of them needs
  // little memory.
  absl::StatusOr<std::string> Document() const;

  std::string name;
  // Ever longer ways to name it, as in ta001, SSD10/ta001, data/SSD10/ta001; then the same with
  // the file's extension.
  std::vector<std::string> spellings;
  std::map<std::string, std::string> tags;
  std::string origin;
  std::string digest;  // Empty for a generated one.
  std::variant<Draw, Instance> content;
  ShopNames names = {};
};

// Adds to `instances`. Paths are relative to `folder`. Different instances that would share a name
// get the shortest spelling that tells them apart. How the files were understood is summed up on
// standard error.
absl::StatusOr<std::vector<ListedInstance>> ReadInstanceList(
    const YamlNode& list, const std::filesystem::path& folder,
    std::vector<ListedInstance> instances = {});

}  // namespace flowgrid

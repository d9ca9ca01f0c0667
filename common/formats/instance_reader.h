// Reads instances in JSON or any text layout, recognised by content.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/formats/layout.h"
#include "common/formats/rows.h"
#include "common/shop/instance.h"

namespace flowgrid {

// `text` comes from DecodeText. An instance has a name only if the text gives it one.
absl::StatusOr<std::vector<NamedInstance>> ReadInstances(absl::string_view text,
                                                         absl::string_view file,
                                                         std::optional<Layout> layout = {});

struct TextInstances {
  std::vector<NamedInstance> instances;
  Layout layout = Layout::kJson;
  bool turned = false;  // The text gave its size as "machines jobs".
};

// The same. With `may_turn`, a text that fails is tried again with the size the other way round.
absl::StatusOr<TextInstances> ReadTextInstances(absl::string_view text, absl::string_view file,
                                                std::optional<Layout> layout, bool may_turn);

// For a text that they fail on: whether it starts as a layout does, so that it is no table.
bool ClaimsTextLayout(Rows rows);

// Reads the bytes of a file that must hold exactly one instance.
absl::StatusOr<Instance> ReadInstanceDocument(std::string bytes, absl::string_view name);

// The compact form in which instances are stored and sent to workers: gzipped JSON.
std::string PackInstanceDocument(const Instance& instance);

}  // namespace flowgrid

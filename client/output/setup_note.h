// In a line, a setup may run before its job arrives. In a hybrid shop it waits for the job, unless
// the user says otherwise. So one more machine can make a schedule worse, and that must be said.
#pragma once

#include <algorithm>
#include <string>

#include "absl/strings/str_cat.h"
#include "common/shop/instance.h"

namespace flowgrid {

inline bool HasSetups(const Instance& instance) {
  return std::ranges::any_of(instance.data().stages, [](const StageData& stage) {
    return !stage.setup.empty() || !stage.initial_setup.empty();
  });
}

// `remedy` is how the user asks for anticipatory setups.
inline std::string AttachedByDefault(const Instance& instance, absl::string_view remedy) {
  const InstanceTraits& traits = instance.traits();
  const char* cause = traits.skips ? "with skipped stages " : "";
  return absl::StrCat(
      traits.parallel_machines ? "with parallel machines " : cause,
      "this is a hybrid shop, whose setups are attached by default: each waits until its job has "
      "arrived. In a permutation shop they are anticipatory, and may be done while the job is "
      "still "
      "at the stage before. For that, give ",
      remedy);
}

}  // namespace flowgrid

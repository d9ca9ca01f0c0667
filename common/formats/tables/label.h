// What the label of a row, a column or a sheet says.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "common/formats/tables/vocabulary.h"

namespace flowgrid {

struct Label {
  // It means this and nothing more: "Due date", but neither "Due diligence" nor "Due 2".
  bool IsJust(Meaning wanted) const { return meaning == wanted && exact && !numbered; }
  // Like "M1", "Machine A" or "Job 7".
  bool IsOneOf(Meaning wanted) const { return meaning == wanted && numbered; }

  Meaning meaning = Meaning::kUnknown;
  bool exact = false;     // It has no unknown words.
  bool numbered = false;  // It has a number, or ends in a single letter.
  std::optional<int64_t> number = {};
  std::string stem = {};  // Its words, without the number and the unit.
  const UnitWords* unit = nullptr;
};

Label ReadLabel(absl::string_view text);

// In lower case and without accents. "dueDate_2" gives "due", "date" and "2".
std::vector<std::string> LabelWords(absl::string_view text);

// For kFrom, kTo and kInitial: the position of the first word of `text` that means this.
std::optional<size_t> FindWord(absl::string_view text, Meaning meaning);

// The unit that `text` is, as in "min" or "(h)"; or null.
const UnitWords* UnitNamed(absl::string_view text);

// The unit that `text` is or states, as in "Minutes" or "All times in minutes, from Monday"; or
// null.
const UnitWords* UnitStatedIn(absl::string_view text);

// Seconds, minutes or hours. The length of a day is the shop's own.
inline bool IsFixedTime(const UnitWords* unit) {
  return unit != nullptr && unit->seconds > 0 && unit->seconds <= 3600;
}

}  // namespace flowgrid

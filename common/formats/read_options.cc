#include "common/formats/read_options.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

const std::vector<std::string>& LineRoleNames() {
  static const auto* const kNames =
      new std::vector<std::string>{"name",   "job",    "stage",    "due",      "release",
                                   "weight", "family", "quantity", "machines", "ignore"};
  return *kNames;
}

absl::StatusOr<size_t> PositionAmong(absl::string_view word,
                                     const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, absl::AsciiStrToLower(word));
  if (found != words.end()) return found - words.begin();
  return BadInput("unknown word ", Quoted(word), Suggest(word, words));
}

absl::StatusOr<LineChoice> ParseLineChoice(absl::string_view text) {
  const size_t mark = text.rfind('=');
  if (mark == absl::string_view::npos || mark == 0) {
    return BadInput("expected LABEL=ROLE, as in Priority=weight, not ", Quoted(text));
  }
  ASSIGN_OR_RETURN(
      const size_t role,
      PositionAmong(absl::StripAsciiWhitespace(text.substr(mark + 1)), LineRoleNames()));
  return LineChoice{std::string(absl::StripAsciiWhitespace(text.substr(0, mark))),
                    static_cast<LineRole>(role)};
}

absl::StatusOr<std::vector<int>> ParseMachineCounts(absl::string_view text) {
  std::vector<int> counts;
  for (const absl::string_view word :
       absl::StrSplit(text, absl::ByAnyChar(", "), absl::SkipEmpty())) {
    counts.push_back(static_cast<int>(
        std::clamp<int64_t>(ParseInteger(word).value_or(0), 0, kMaxMachinesPerStage + 1)));
  }
  const auto valid = [](int count) { return count >= 1 && count <= kMaxMachinesPerStage; };
  if (!counts.empty() && std::ranges::all_of(counts, valid)) return counts;
  return BadInput("expected numbers of machines from 1 to ", kMaxMachinesPerStage,
                  ", as in 2,1,2, not ", Quoted(text));
}

}  // namespace

const std::string& LineRoleName(LineRole role) {
  return LineRoleNames()[static_cast<size_t>(role)];
}

absl::Status ReadOptions::Set(absl::string_view key, absl::string_view value) {
  if (value.empty()) return BadInput("the value is empty");
  if (key == "layout") {
    ASSIGN_OR_RETURN(layout, ParseLayout(value));
  } else if (key == "transpose") {
    ASSIGN_OR_RETURN(const size_t word, PositionAmong(value, {"false", "true", "no", "yes"}));
    transpose = word % 2 == 1;
  } else if (key == "machines") {
    ASSIGN_OR_RETURN(machines, ParseMachineCounts(value));
  } else if (key == "setup_table") {
    setup_tables.emplace_back(value);
  } else if (key == "sheet") {
    sheet = std::string(value);
  } else if (key == "column" || key == "row") {
    ASSIGN_OR_RETURN(LineChoice choice, ParseLineChoice(value));
    (key == "row" ? rows : columns).push_back(std::move(choice));
  } else if (key == "hidden") {
    ASSIGN_OR_RETURN(const size_t word, PositionAmong(value, {"skip", "read"}));
    read_hidden = word == 1;
  } else if (key == "decimal_mark") {
    ASSIGN_OR_RETURN(const size_t word, PositionAmong(value, {"point", "comma"}));
    decimal_mark = word == 0 ? '.' : ',';
  } else {
    return BadInput("unknown option ", Quoted(key));
  }
  return absl::OkStatus();
}

}  // namespace flowgrid

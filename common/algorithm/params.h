// Typed parameters, with ranges and defaults.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace flowgrid {

// The alternative held is the parameter's type.
using ParamValue = std::variant<bool, int64_t, double, std::string>;
using Params = std::map<std::string, ParamValue>;
using ParamTexts = std::map<std::string, std::string>;

struct ParamSpec {
  static ParamSpec Flag(std::string name, bool fallback, std::string help);
  static ParamSpec Integer(std::string name, int64_t fallback, double min, double max,
                           std::string help);
  static ParamSpec Real(std::string name, double fallback, double min, double max,
                        std::string help);
  // The first choice is the default.
  static ParamSpec Choice(std::string name, std::vector<std::string> choices, std::string help);

  // A number, or by default the word "auto", which leaves the value to the algorithm.
  static ParamSpec RealOrAuto(std::string name, double min, double max, std::string help);
  // A set of numbers as one value: text such as "0 0.5 1", kept as "0,0.5,1".
  static ParamSpec Set(std::string name, std::string fallback, double min, double max,
                       std::string help, bool whole = false);

  bool is_set() const {
    return std::holds_alternative<std::string>(default_value) && choices.empty() && min < max;
  }

  bool takes_auto() const { return !choices.empty() && min < max; }

  absl::StatusOr<ParamValue> Parse(absl::string_view text) const;

  // "bool", "int", "float", "string", "int-set" or "float-set".
  std::string TypeName() const;
  // Gives it that type and that default. Its range and its choices must be set already.
  absl::Status Define(absl::string_view type, absl::string_view fallback);

  std::string name;
  ParamValue default_value;
  std::string help;
  double min = 0;
  double max = 0;
  bool whole_members = false;
  std::vector<std::string> choices = {};         // A text parameter without choices takes any text.
  std::vector<std::string> seeded_choices = {};  // With these, a deterministic algorithm is not.
  bool unused = false;  // The command of an external solver does not pass it on.
};

// With Greek letters as their names: α is alpha.
std::string SpelledOut(absl::string_view name);

// The levels that a user lists for some parameters.
class ParamLevels {
 public:
  // Checks the name and the levels against the `specs` of `owner`.
  absl::Status Add(absl::string_view owner, const std::vector<ParamSpec>& specs,
                   absl::string_view name, const std::vector<std::string>& texts);

  // Every combination, with defaults filled in. The first of `specs` varies slowest.
  absl::StatusOr<std::vector<Params>> Cross(const std::vector<ParamSpec>& specs, int most) const;

 private:
  std::map<std::string, std::vector<ParamValue>> levels_;
};

// The members of a set that ParamSpec::Parse has accepted.
std::vector<double> MembersOf(absl::string_view set);

std::string FormatParam(const ParamValue& value);

// A JSON object with sorted keys: equal parameters give equal text.
std::string ParamsJson(const Params& params);

}  // namespace flowgrid

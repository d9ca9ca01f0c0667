#include "coordinator/races/tuned_space.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "common/algorithm/conditions.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr int kMostTunedParams = 50;
constexpr int kMostTunedLevels = 1000;
// A parameter that counts in none of so many configurations is taken never to count.
constexpr int kDrawsToSeeItCount = 3000;

absl::Status ReadTunedList(const v1::TunedParameter& tuned, const ParamSpec& param,
                           Dimension& list) {
  if (tuned.has_min() || tuned.has_max() || tuned.logarithmic() || tuned.whole())
    return BadInput(param.name, " has both a list of levels and a range; give one of them");
  if (tuned.levels_size() > kMostTunedLevels)
    return BadInput(param.name, " has more than ", kMostTunedLevels, " levels; give a range");
  for (const std::string& text : tuned.levels()) {
    ASSIGN_OR_RETURN(ParamValue level, param.Parse(text));
    if (std::ranges::count(list.levels, level) == 0) list.levels.push_back(std::move(level));
  }
  return absl::OkStatus();
}

absl::Status ReadTunedRange(const v1::TunedParameter& tuned, const ParamSpec& param,
                            Dimension& range) {
  if (!NumberIn(param.default_value) && !param.takes_auto()) {
    return BadInput(param.name, " is not a number, so it has no range; give a list of its levels",
                    param.choices.empty() ? "" : ", from " + ListOf(param.choices, "and"));
  }
  if (!tuned.has_min() || !tuned.has_max())
    return BadInput("the range of ", param.name, " needs both \"min\" and \"max\"");
  range.min = tuned.min();
  range.max = tuned.max();
  range.logarithmic = tuned.logarithmic();
  range.whole = tuned.whole() || std::holds_alternative<int64_t>(param.default_value);
  if (!std::isfinite(range.max - range.min))
    return BadInput("the range of ", param.name, " is too wide");
  if (range.min >= range.max) {
    return BadInput("the range of ", param.name, " is empty: min must be below max, but they are ",
                    FormatNumber(range.min), " and ", FormatNumber(range.max),
                    range.min == range.max ? "; to fix it, give just that number" : "");
  }
  if (range.logarithmic && range.min <= 0) {
    return BadInput("the range of ", param.name, " is logarithmic, so min must be above 0, not ",
                    FormatNumber(range.min));
  }
  for (const double end : {range.min, range.max}) {
    RETURN_IF_ERROR(param.Parse(FormatNumber(end)).status());
    if (range.whole && end != std::floor(end))
      return BadInput("the range of ", param.name, " is of whole numbers, and ", FormatNumber(end),
                      " is not one");
  }
  return absl::OkStatus();
}

absl::Status AddConditionsOf(const v1::TunedParameter& tuned, AlgorithmSpec& spec) {
  for (const v1::TunedParameter::Condition& given : tuned.conditions()) {
    ParamCondition condition{SpelledOut(tuned.name()), SpelledOut(given.on()), {}, given.negated()};
    for (const std::string& text : given.levels()) {
      ASSIGN_OR_RETURN(condition.levels.emplace_back(), ConditionLevel(spec, condition.on, text));
    }
    spec.conditions.push_back(std::move(condition));
  }
  return CheckConditions(spec);
}

absl::StatusOr<Dimension> ReadDimension(const v1::TunedParameter& tuned, AlgorithmSpec& spec) {
  Dimension dimension{SpelledOut(tuned.name())};
  const auto param = std::ranges::find(spec.params, dimension.name, &ParamSpec::name);
  // For its message about an unknown name.
  if (param == spec.params.end()) return spec.ResolveParams({{tuned.name(), ""}}).status();
  RETURN_IF_ERROR(tuned.levels().empty() ? ReadTunedRange(tuned, *param, dimension)
                                         : ReadTunedList(tuned, *param, dimension));
  if (dimension.levels.size() == 1 && !tuned.conditions().empty())
    return BadInput(dimension.name, " has a single level, so it is fixed and takes no condition");
  RETURN_IF_ERROR(AddConditionsOf(tuned, spec));
  return dimension;
}

absl::Status CheckEachCounts(const v1::Tuning& tuning, const Space& space) {
  Random random(1);
  const std::vector<Params> drawn = space.Spread(kDrawsToSeeItCount, random);
  for (const v1::TunedParameter& tuned : tuning.params()) {
    const std::string name = SpelledOut(tuned.name());
    for (const v1::TunedParameter::Condition& condition : tuned.conditions()) {
      const auto on =
          std::ranges::find(space.dimensions(), SpelledOut(condition.on()), &Dimension::name);
      if (on != space.dimensions().end() && on->is_range() && !on->whole) {
        return At(
            tuned.origin(),
            BadInput(name, " depends on single levels of ", on->name,
                     ", which a range hardly ever hits; give a list of levels for ", on->name));
      }
    }
    const auto counts = [&](const Params& each) { return space.Counts(each, name); };
    if (std::ranges::count(space.dimensions(), name, &Dimension::name) == 0 ||
        std::ranges::any_of(drawn, counts))
      continue;
    return At(tuned.origin(), BadInput(WhyIdle(space.spec(), name), ", so it has no effect in any ",
                                       "configuration of this space"));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Space> ReadTunedSpace(const v1::Tuning& tuning, AlgorithmSpec spec,
                                     const std::vector<Problem>& problems) {
  ASSIGN_OR_RETURN(Params defaults, spec.ResolveParams({}));
  std::vector<Dimension> dimensions;
  std::set<std::string> names;
  for (const v1::TunedParameter& tuned : tuning.params()) {
    ASSIGN_OR_RETURN(Dimension dimension, At(tuned.origin(), ReadDimension(tuned, spec)));
    if (!names.insert(dimension.name).second)
      return At(tuned.origin(), BadInput(dimension.name, " is given twice"));
    if (dimension.levels.size() == 1) {
      defaults[dimension.name] = dimension.levels[0];
    } else {
      dimensions.push_back(std::move(dimension));
    }
  }
  if (dimensions.empty() || dimensions.size() > kMostTunedParams) {
    return At(tuning.origin(), BadInput("a tuning needs from 1 to ", kMostTunedParams,
                                        " parameters with a range or several levels"));
  }
  // The order in the file must not change the race.
  std::ranges::sort(dimensions, {}, &Dimension::name);
  Space space(std::move(spec), std::move(dimensions), std::move(defaults), problems);
  RETURN_IF_ERROR(CheckEachCounts(tuning, space));
  return space;
}

}  // namespace flowgrid

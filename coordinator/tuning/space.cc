#include "coordinator/tuning/space.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/algorithm/conditions.h"
#include "common/text/json.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

constexpr int kIdleKind = -1;
constexpr int kUnlistedKind = -2;
// A range has at least so many levels to draw from, unless it is of whole numbers.
constexpr double kLeastSteps = 100;
// Crossing more than this takes too long, even if most combinations turn out equal.
constexpr double kMostCrossed = 20'000;

double RoundedToPowerOfTen(double value, double most) {
  const int exponent = static_cast<int>(std::floor(std::log10(most)));
  // Through text, so that the level prints as short as it is meant.
  const double steps = std::round(value / std::pow(10.0, exponent));
  return ParseNumber(absl::StrFormat("%.0fe%d", steps, exponent)).value_or(value);
}

// A whole number owns the half unit on either side of it.
std::pair<double, double> EndsOf(const Dimension& range) {
  const double margin = range.whole ? 0.5 : 0;
  if (!range.logarithmic) return {range.min - margin, range.max + margin};
  return {std::log(range.min - margin), std::log(range.max + margin)};
}

double NumberAt(const Dimension& range, double share) {
  const auto [low, high] = EndsOf(range);
  const double along = low + share * (high - low);
  const double value = range.logarithmic ? std::exp(along) : along;
  const double step = (high - low) / kLeastSteps * (range.logarithmic ? value : 1);
  return std::clamp(range.whole && step < 10 ? std::round(value) : RoundedToPowerOfTen(value, step),
                    range.min, range.max);
}

Coordinate CoordinateInRange(const Dimension& range, const ParamValue& level) {
  const std::optional<double> number = NumberIn(level);
  if (!number || (range.logarithmic && *number <= 0)) return {.kind = kUnlistedKind};
  const auto [low, high] = EndsOf(range);
  const double along = range.logarithmic ? std::log(*number) : *number;
  return {std::clamp((along - low) / (high - low), -1.0, 2.0)};
}

// The numbers of a list are taken to be evenly apart, as their author thought them.
Coordinate CoordinateInList(const Dimension& list, const ParamValue& level) {
  const auto found = std::ranges::find(list.levels, level);
  const std::optional<double> number = NumberIn(level);
  double numbers = 0;
  double below = 0;
  for (const ParamValue& other : list.levels) {
    numbers += NumberIn(other) ? 1 : 0;
    below += number && NumberIn(other) && NumberIn(other) < number ? 1 : 0;
  }
  if (number && numbers > 1)
    return {(found != list.levels.end() ? below : below - 0.5) / (numbers - 1)};
  if (found == list.levels.end()) return {.kind = kUnlistedKind};
  return {.kind = static_cast<int>(found - list.levels.begin()) + 1};
}

// The share at which LevelAt gives the level, or one near it.
double ShareOf(const Dimension& dimension, const ParamValue& level, Random& random) {
  if (dimension.is_range()) {
    const Coordinate at = CoordinateInRange(dimension, level);
    return at.kind == 0 ? std::clamp(at.x, 0.0, 1.0) : random.Unit();
  }
  const auto found = std::ranges::find(dimension.levels, level);
  if (found == dimension.levels.end()) return random.Unit();
  return (static_cast<double>(found - dimension.levels.begin()) + 0.5) /
         static_cast<double>(dimension.levels.size());
}

double CountLevels(const Dimension& dimension) {
  if (!dimension.is_range()) return static_cast<double>(dimension.levels.size());
  return dimension.whole ? dimension.max - dimension.min + 1 : HUGE_VAL;
}

std::string YamlScalar(const std::string& text) {
  const auto plain = [](char letter) {
    return absl::ascii_isalnum(letter) || letter == '-' || letter == '_' || letter == '.';
  };
  const bool is_plain = !text.empty() && std::ranges::all_of(text, plain) && text != "-" &&
                        absl::AsciiStrToLower(text) != "null";
  return is_plain ? text : JsonString(text);
}

}  // namespace

std::optional<double> NumberIn(const ParamValue& value) {
  if (const auto* whole = std::get_if<int64_t>(&value)) return static_cast<double>(*whole);
  const auto* real = std::get_if<double>(&value);
  return real != nullptr ? std::optional(*real) : std::nullopt;
}

double DrawNormal(Random& random) {
  // Four uniform values have a variance of a third.
  const uint64_t bits = random.Next();
  const uint64_t sum =
      (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
  return (static_cast<double>(sum) / 0xffff - 2) * std::sqrt(3.0);
}

Space::Space(AlgorithmSpec spec, std::vector<Dimension> dimensions, Params defaults,
             std::vector<Problem> problems)
    : spec_(std::move(spec)),
      dimensions_(std::move(dimensions)),
      defaults_(std::move(defaults)),
      problems_(std::move(problems)) {
  for (Dimension& dimension : dimensions_) {
    std::ranges::stable_sort(dimension.levels, {}, [](const ParamValue& level) {
      return NumberIn(level).value_or(HUGE_VAL);
    });
  }
}

bool Space::Counts(const Params& configuration, const std::string& param) const {
  return !IdleParams(spec_, TextsOf(configuration), problems_).contains(param);
}

Params Space::Settled(Params configuration) const {
  if (spec_.conditions.empty()) return configuration;
  for (const std::string& param : IdleParams(spec_, TextsOf(configuration), problems_))
    configuration[param] = defaults_.at(param);
  return configuration;
}

Place Space::PlaceOf(const Params& configuration) const {
  const std::set<std::string> idle = spec_.conditions.empty()
                                         ? std::set<std::string>()
                                         : IdleParams(spec_, TextsOf(configuration), problems_);
  Place place;
  for (const Dimension& dimension : dimensions_) {
    const ParamValue& level = configuration.at(dimension.name);
    if (idle.contains(dimension.name)) {
      place.push_back({.kind = kIdleKind});
    } else {
      place.push_back(dimension.is_range() ? CoordinateInRange(dimension, level)
                                           : CoordinateInList(dimension, level));
    }
  }
  return place;
}

ParamValue Space::LevelAt(const Dimension& dimension, double share) const {
  if (!dimension.is_range()) {
    const auto count = static_cast<double>(dimension.levels.size());
    return dimension.levels[static_cast<size_t>(std::clamp(share * count, 0.0, count - 1))];
  }
  const double number = NumberAt(dimension, std::clamp(share, 0.0, 1.0)) + 0.0;
  if (std::holds_alternative<int64_t>(defaults_.at(dimension.name)))
    return static_cast<int64_t>(number);
  return number;
}

std::vector<Params> Space::Spread(int count, Random& random) const {
  std::vector<Params> drawn(count, defaults_);
  std::vector<int> strata(count);
  std::iota(strata.begin(), strata.end(), 0);
  for (const Dimension& dimension : dimensions_) {
    random.Shuffle(strata);
    for (int i = 0; i < count; ++i)
      drawn[i][dimension.name] = LevelAt(dimension, (strata[i] + random.Unit()) / count);
  }
  for (Params& configuration : drawn) configuration = Settled(std::move(configuration));
  return drawn;
}

Params Space::Near(const Params& configuration, double radius, Random& random) const {
  // About so many parameters move.
  constexpr double kMoved = 2.5;
  const Place place = PlaceOf(configuration);
  const int surely = random.Below(static_cast<int>(dimensions_.size()));
  Params near = configuration;
  for (size_t index = 0; index < dimensions_.size(); ++index) {
    const Dimension& dimension = dimensions_[index];
    ParamValue& level = near[dimension.name];
    const bool moves = static_cast<int>(index) == surely ||
                       random.Chance((kMoved - 1) / static_cast<double>(dimensions_.size()));
    // A default outside the dimension is for the defaults alone.
    const bool is_within =
        dimension.is_range() ? NumberIn(level) >= dimension.min && NumberIn(level) <= dimension.max
                             : std::ranges::count(dimension.levels, level) > 0;
    if (!moves && is_within && place[index].kind != kIdleKind) continue;
    const double step = std::max(radius, 1 / CountLevels(dimension)) * DrawNormal(random);
    level = LevelAt(dimension, place[index].kind == 0 ? ShareOf(dimension, level, random) + step
                                                      : random.Unit());
  }
  return Settled(std::move(near));
}

Params Space::With(Params configuration, size_t dimension, double share) const {
  configuration[dimensions_[dimension].name] = LevelAt(dimensions_[dimension], share);
  return Settled(std::move(configuration));
}

std::optional<std::vector<Params>> Space::All(size_t most) const {
  double crossed = 1;
  for (const Dimension& dimension : dimensions_) crossed *= CountLevels(dimension);
  if (crossed > kMostCrossed) return std::nullopt;
  std::vector<Params> all;
  std::set<Params> seen;
  for (int number = 0; number < crossed; ++number) {
    Params configuration = defaults_;
    for (int rest = number; const Dimension& dimension : dimensions_) {
      const int count = static_cast<int>(CountLevels(dimension));
      const int index = std::exchange(rest, rest / count) % count;
      const Dimension just{.name = dimension.name,
                           .min = dimension.min + index,
                           .max = dimension.min + index,
                           .whole = true};
      configuration[dimension.name] =
          dimension.is_range() ? LevelAt(just, 0.5) : dimension.levels[index];
    }
    configuration = Settled(std::move(configuration));
    if (seen.insert(configuration).second) all.push_back(std::move(configuration));
    if (all.size() > most) return std::nullopt;
  }
  return all;
}

Params Space::Stated(const Params& configuration) const {
  Params stated;
  for (const ParamSpec& param : spec_.params) {
    const ParamValue& level = configuration.at(param.name);
    const bool tuned = std::ranges::count(dimensions_, param.name, &Dimension::name) > 0;
    if (level != param.default_value || (tuned && Counts(configuration, param.name)))
      stated[param.name] = level;
  }
  return stated;
}

std::string Space::Label(const Params& configuration) const {
  std::string label = spec_.name;
  for (const auto& [name, level] : Stated(configuration))
    absl::StrAppend(&label, " ", name, "=", FormatParam(level));
  return label;
}

std::string Space::GridEntry(const Params& configuration) const {
  const auto pair = [](std::string* text, const auto& entry) {
    absl::StrAppend(text, YamlScalar(entry.first), ": ", YamlScalar(FormatParam(entry.second)));
  };
  return absl::StrCat("{name: ", YamlScalar(spec_.name), ", params: {",
                      absl::StrJoin(Stated(configuration), ", ", pair), "}}");
}

}  // namespace flowgrid

#include "common/algorithm/conditions.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

const ParamSpec* ParamNamed(const AlgorithmSpec& spec, const std::string& name) {
  const auto found = std::ranges::find(spec.params, name, &ParamSpec::name);
  return found != spec.params.end() ? &*found : nullptr;
}

// `problem` may be null.
std::set<std::string> IdleIn(const AlgorithmSpec& spec, ParamTexts levels, const Problem* problem) {
  if (problem != nullptr)
    levels.insert({{"shop", Word(problem->shop)}, {"objective", Word(problem->objective)}});
  std::set<std::string> idle;
  for (bool grown = true; grown;) {
    grown = false;
    for (const auto& [param, on, listed, negated] : spec.conditions) {
      const auto level = levels.find(on);
      if (level == levels.end()) continue;
      if (idle.contains(on) || (std::ranges::count(listed, level->second) > 0) == negated)
        grown |= idle.insert(param).second;
    }
  }
  // A wrapper may have a parameter only to switch others on, so such a one counts.
  for (const ParamSpec& param : spec.params) {
    if (param.unused && std::ranges::count(spec.conditions, param.name, &ParamCondition::on) == 0)
      idle.insert(param.name);
  }
  return idle;
}

absl::Status CheckNoCircle(const AlgorithmSpec& spec) {
  std::vector<ParamCondition> open = spec.conditions;
  while (!open.empty()) {
    std::set<std::string> waiting;
    for (const ParamCondition& condition : open) waiting.insert(condition.param);
    const auto is_settled = [&waiting](const ParamCondition& each) {
      return !waiting.contains(each.on);
    };
    // Nothing waits for these, so they at most hang on a circle.
    std::set<std::string> awaited;
    for (const ParamCondition& condition : open) awaited.insert(condition.on);
    const auto is_loose = [&awaited](const ParamCondition& each) {
      return !awaited.contains(each.param);
    };
    if (std::erase_if(open, is_settled) + std::erase_if(open, is_loose) == 0) {
      return BadInput("the conditions of ", ListOf({waiting.begin(), waiting.end()}, "and"),
                      " depend on each other in a circle");
    }
  }
  return absl::OkStatus();
}

}  // namespace

std::set<std::string> IdleParams(const AlgorithmSpec& spec, const ParamTexts& levels,
                                 std::span<const Problem> problems) {
  std::set<std::string> idle = IdleIn(spec, levels, problems.empty() ? nullptr : problems.data());
  for (size_t i = 1; i < problems.size() && !idle.empty(); ++i) {
    const std::set<std::string> here = IdleIn(spec, levels, &problems[i]);
    std::erase_if(idle, [&here](const std::string& param) { return !here.contains(param); });
  }
  return idle;
}

ParamTexts TextsOf(const Params& params) {
  ParamTexts texts;
  for (const auto& [name, value] : params) texts[name] = FormatParam(value);
  return texts;
}

std::string DescribeConditions(const AlgorithmSpec& spec, absl::string_view param) {
  std::vector<std::string> parts;
  for (const ParamCondition& condition : spec.conditions) {
    if (condition.param != param) continue;
    parts.push_back(absl::StrCat(condition.on, condition.negated ? "!=" : "=",
                                 absl::StrJoin(condition.levels, ",")));
  }
  return absl::StrJoin(parts, " and ");
}

std::string WhyIdle(const AlgorithmSpec& spec, const std::string& param) {
  const std::string conditions = DescribeConditions(spec, param);
  if (conditions.empty() || ParamNamed(spec, param)->unused)
    return absl::StrCat("the command of ", spec.name, " has no {", param, "}");
  return absl::StrCat(param, " of ", spec.name, " counts only when ", conditions);
}

absl::StatusOr<std::string> ConditionLevel(const AlgorithmSpec& spec, const std::string& on,
                                           const std::string& text) {
  if (const ParamSpec* param = ParamNamed(spec, on)) {
    ASSIGN_OR_RETURN(const ParamValue value, param->Parse(text));
    return FormatParam(value);
  }
  if (on == "shop") {
    ASSIGN_OR_RETURN(const Shop shop, ParseWord<Shop>(text));
    return Word(shop);
  }
  if (on == "objective") {
    ASSIGN_OR_RETURN(const Objective objective, ParseWord<Objective>(text));
    return Word(objective);
  }
  std::vector<std::string> names = {"shop", "objective"};
  for (const ParamSpec& param : spec.params) names.push_back(param.name);
  return BadInput("a condition cannot be on ", Quoted(on), Suggest(on, names));
}

absl::Status CheckConditions(const AlgorithmSpec& spec) {
  for (const ParamCondition& condition : spec.conditions) {
    if (ParamNamed(spec, condition.param) == nullptr)
      return BadInput("there is a condition for ", Quoted(condition.param),
                      ", but no such parameter");
    if (condition.levels.empty())
      return BadInput("a condition of ", condition.param, " has no level");
    for (const std::string& level : condition.levels) {
      ASSIGN_OR_RETURN(const std::string spelled, ConditionLevel(spec, condition.on, level));
      if (spelled != level) {
        return BadInput("a condition of ", condition.param, " must write ", Quoted(level), " as ",
                        Quoted(spelled));
      }
    }
  }
  return CheckNoCircle(spec);
}

}  // namespace flowgrid

#include "client/yaml/yaml_values.h"

#include <cstdint>

#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {

absl::StatusOr<std::vector<BudgetRule>> ReadBudgetLevels(const YamlNode& node,
                                                         YamlNode::HomeFinder home_of) {
  if (node.kind == YamlNode::Kind::kList)
    return node.Error("a budget is like {cpu_ms: n*m*15}, and several like {cpu_ms: [100, 200]}");
  RETURN_IF_ERROR(node.CheckMap("a budget", {"cpu_ms", "iterations"}, home_of));
  if (node.children.size() != 1) return node.Error("a budget has either cpu_ms or iterations");
  const YamlNode& rule = node.children[0];
  ASSIGN_OR_RETURN(const std::vector<std::string> expressions, rule.Scalars());
  std::vector<BudgetRule> levels;
  for (const std::string& expression : expressions)
    levels.push_back(
        {rule.key == "cpu_ms" ? BudgetKind::kCpuMs : BudgetKind::kIterations, expression});
  return levels;
}

absl::StatusOr<int> ReadVersion(const YamlNode* node, int if_absent) {
  if (node == nullptr) return if_absent;
  ASSIGN_OR_RETURN(const std::string text, node->Scalar());
  const int64_t version = ParseInteger(text).value_or(0);
  if (version < 1 || version > INT32_MAX)
    return node->Error("the version must be a whole number from 1 up, not ", Quoted(text));
  return static_cast<int>(version);
}

absl::Status ForEachCondition(
    const YamlNode& param,
    const std::function<absl::Status(const YamlNode&, ParamCondition)>& take) {
  const YamlNode* when = param.Find("when");
  if (when == nullptr) return absl::OkStatus();
  if (when->kind != YamlNode::Kind::kMap || when->children.empty())
    return when->Error("\"when\" must be like {cooling: geometric}");
  for (const YamlNode& node : when->children) {
    const bool negated = node.kind == YamlNode::Kind::kMap;
    if (negated && (node.children.size() != 1 || node.Find("not") == nullptr))
      return node.Error("a condition has a level, a list of levels, or {not: LEVELS}");
    ParamCondition condition{SpelledOut(param.key), SpelledOut(node.key), {}, negated};
    ASSIGN_OR_RETURN(const auto levels, (negated ? node.children[0] : node).Entries());
    for (const YamlNode* level : levels) {
      ASSIGN_OR_RETURN(condition.levels.emplace_back(), level->AnyText());
    }
    RETURN_IF_ERROR(take(node, std::move(condition)));
  }
  return absl::OkStatus();
}

}  // namespace flowgrid

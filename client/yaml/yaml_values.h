// Values that both grids and manifests have.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/yaml/yaml_document.h"
#include "common/algorithm/budget.h"
#include "common/algorithm/spec.h"
#include "common/shop/problem.h"

namespace flowgrid {

// The node's only child has an expression or a list of them. They are not checked.
absl::StatusOr<std::vector<BudgetRule>> ReadBudgetLevels(const YamlNode& node,
                                                         YamlNode::HomeFinder home_of);

absl::StatusOr<int> ReadVersion(const YamlNode* node, int if_absent);

// Reads a parameter's `when`, if it has one: {cooling: geometric}, {cooling: [geometric, linear]}
// or {rate: {not: 0}}. The levels are as they were written.
absl::Status ForEachCondition(
    const YamlNode& param,
    const std::function<absl::Status(const YamlNode&, ParamCondition)>& take);

template <typename Enum>
absl::StatusOr<std::vector<Enum>> ReadWords(const YamlNode& node) {
  ASSIGN_OR_RETURN(const std::vector<std::string> texts, node.Scalars());
  std::vector<Enum> values;
  for (const std::string& text : texts) {
    ASSIGN_OR_RETURN(values.emplace_back(), At(node.place, ParseWord<Enum>(text)));
  }
  return values;
}

}  // namespace flowgrid

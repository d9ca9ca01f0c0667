#include "client/grid/tune_section.h"

#include <cmath>

#include "client/yaml/yaml_values.h"
#include "common/text/key_homes.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

absl::StatusOr<double> NumberOfTuning(const YamlNode& node) {
  ASSIGN_OR_RETURN(const std::string text, node.Scalar());
  const std::optional<double> number = ParseNumber(text);
  if (!number) return node.Error(Quoted(node.key), " must be a number, not ", Quoted(text));
  return *number;
}

absl::StatusOr<int64_t> CountOfTuning(const YamlNode* node, int64_t least) {
  if (node == nullptr) return 0;
  ASSIGN_OR_RETURN(const double number, NumberOfTuning(*node));
  if (number < static_cast<double>(least) || number > 1e15 || number != std::floor(number))
    return node->Error(Quoted(node->key), " must be a whole number from ", least, " up, not ",
                       node->text);
  return static_cast<int64_t>(number);
}

absl::StatusOr<bool> SwitchOfTuning(const YamlNode* node) {
  if (node == nullptr) return false;
  ASSIGN_OR_RETURN(const std::string text, node->Scalar());
  ASSIGN_OR_RETURN(const ParamValue value,
                   At(node->place, ParamSpec::Flag(node->key, false, "").Parse(text)));
  return std::get<bool>(value);
}

absl::Status ReadTunedLevels(const YamlNode& node, v1::TunedParameter& param) {
  ASSIGN_OR_RETURN(const std::vector<const YamlNode*> levels, node.Entries());
  for (const YamlNode* level : levels) {
    ASSIGN_OR_RETURN(*param.add_levels(), level->AnyText());
  }
  return absl::OkStatus();
}

absl::Status ReadTunedParameter(const YamlNode& node, v1::TunedParameter& param) {
  param.set_name(node.key);
  param.set_origin(node.place);
  if (node.kind != YamlNode::Kind::kMap) return ReadTunedLevels(node, param);
  RETURN_IF_ERROR(node.CheckMap("a tuned parameter",
                                {"min", "max", "log", "integer", "levels", "when"}, HomeInTuning));
  if (const YamlNode* levels = node.Find("levels"))
    RETURN_IF_ERROR(ReadTunedLevels(*levels, param));
  if (const YamlNode* min = node.Find("min")) {
    ASSIGN_OR_RETURN(const double number, NumberOfTuning(*min));
    param.set_min(number);
  }
  if (const YamlNode* max = node.Find("max")) {
    ASSIGN_OR_RETURN(const double number, NumberOfTuning(*max));
    param.set_max(number);
  }
  ASSIGN_OR_RETURN(const bool logarithmic, SwitchOfTuning(node.Find("log")));
  ASSIGN_OR_RETURN(const bool whole, SwitchOfTuning(node.Find("integer")));
  param.set_logarithmic(logarithmic);
  param.set_whole(whole);
  return ForEachCondition(node, [&param](const YamlNode&, const ParamCondition& given) {
    v1::TunedParameter::Condition& condition = *param.add_conditions();
    condition.set_on(given.on);
    condition.mutable_levels()->Add(given.levels.begin(), given.levels.end());
    condition.set_negated(given.negated);
    return absl::OkStatus();
  });
}

}  // namespace

absl::Status ReadTuneSection(const YamlNode& node, v1::Tuning& tuning) {
  RETURN_IF_ERROR(node.CheckMap(
      "\"tune\"",
      {"algorithm", "runs", "cpu_hours", "params", "test_instances", "parallel", "seed"},
      HomeInTuning));
  for (const char* key : {"algorithm", "params"}) {
    if (node.Find(key) == nullptr) return node.Error("\"tune\" lacks ", Quoted(key));
  }
  const YamlNode* runs = node.Find("runs");
  const YamlNode* hours = node.Find("cpu_hours");
  if (runs == nullptr && hours == nullptr)
    return node.Error(R"("tune" needs either "runs" or "cpu_hours")");
  if (runs != nullptr && hours != nullptr)
    return hours->Error(R"("tune" has both "runs" and "cpu_hours"; give one of them)");
  tuning.set_origin(node.place);
  tuning.set_budget_origin((runs != nullptr ? runs : hours)->place);
  if (hours != nullptr) {
    ASSIGN_OR_RETURN(const double number, NumberOfTuning(*hours));
    tuning.set_cpu_hours(number);
  }
  ASSIGN_OR_RETURN(const int64_t count, CountOfTuning(runs, 1));
  ASSIGN_OR_RETURN(const int64_t parallel, CountOfTuning(node.Find("parallel"), 2));
  ASSIGN_OR_RETURN(const int64_t seed, CountOfTuning(node.Find("seed"), 0));
  tuning.set_runs(count);
  tuning.set_parallel(parallel);
  tuning.set_seed(seed);
  const YamlNode& params = *node.Find("params");
  if (params.kind != YamlNode::Kind::kMap)
    return params.Error("\"params\" must be like {alpha: {min: 0.1, max: 0.5}}");
  for (const YamlNode& param : params.children)
    RETURN_IF_ERROR(ReadTunedParameter(param, *tuning.add_params()));
  return absl::OkStatus();
}

}  // namespace flowgrid

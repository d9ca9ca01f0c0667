#include "client/solvers/manifest_file.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "client/yaml/yaml_document.h"
#include "client/yaml/yaml_values.h"
#include "common/algorithm/conditions.h"
#include "common/base/limits.h"
#include "common/text/key_homes.h"
#include "common/text/numbers.h"
#include "common/text/text_file.h"
#include "common/text/words.h"
#include "worker/external/command_template.h"

namespace flowgrid {
namespace {

namespace fs = std::filesystem;
using Kind = YamlNode::Kind;

// Leaves the target alone if the map lacks the key.
absl::Status ReadText(const YamlNode& map, const char* key, std::string& text) {
  if (const YamlNode* node = map.Find(key)) {
    ASSIGN_OR_RETURN(text, node->Scalar());
  }
  return absl::OkStatus();
}

absl::Status ReadNumber(const YamlNode& map, const char* key, double& number) {
  const YamlNode* node = map.Find(key);
  if (node == nullptr) return absl::OkStatus();
  const std::optional<double> parsed = ParseNumber(node->text);
  if (!parsed) return node->Error(Quoted(key), " must be a number");
  number = *parsed;
  return absl::OkStatus();
}

absl::StatusOr<ParamSpec> ReadParam(const YamlNode& node) {
  ParamSpec param{SpelledOut(node.key), {}, ""};
  if (!IsPlaceholderName(param.name))
    return node.Error("a parameter's name is a letter, and then letters, digits, _ or -");
  if (std::ranges::count(RunPlaceholders(), param.name) > 0)
    return node.Error("{", param.name, "} is taken; give the parameter another name");
  RETURN_IF_ERROR(node.CheckMap(
      "a parameter", {"type", "default", "min", "max", "choices", "help", "when"}, HomeInManifest));
  const YamlNode* fallback = node.Find("default");
  if (node.Find("type") == nullptr || fallback == nullptr)
    return node.Error(param.name, " needs a \"type\" and a \"default\"");
  ASSIGN_OR_RETURN(const std::string type, node.Find("type")->Scalar());
  const std::vector<std::string> types = {"int", "float", "bool", "string"};
  if (std::ranges::count(types, type) == 0)
    return node.Error("unknown type ", Quoted(type), Suggest(type, types));
  if (type == "int" || type == "float") {
    RETURN_IF_ERROR(node.CheckMap("a number", {"type", "default", "min", "max", "help", "when"},
                                  HomeInManifest));
    param.max = type == "int" ? 1e15 : 1e300;
    param.min = -param.max;
    RETURN_IF_ERROR(ReadNumber(node, "min", param.min));
    RETURN_IF_ERROR(ReadNumber(node, "max", param.max));
  } else if (node.Find("min") != nullptr || node.Find("max") != nullptr) {
    return node.Error("only numbers have a \"min\" and a \"max\"");
  } else if (const YamlNode* choices = node.Find("choices")) {
    if (type == "bool") return choices->Error("only strings have \"choices\"");
    ASSIGN_OR_RETURN(param.choices, choices->Scalars());
  }
  RETURN_IF_ERROR(ReadText(node, "help", param.help));
  ASSIGN_OR_RETURN(const std::string text, fallback->AnyText());
  RETURN_IF_ERROR(At(fallback->place, param.Define(type, text)));
  return param;
}

absl::Status ReadConditions(const YamlNode& param, AlgorithmSpec& spec) {
  return ForEachCondition(param, [&spec](const YamlNode& node, ParamCondition condition) {
    for (std::string& level : condition.levels) {
      ASSIGN_OR_RETURN(level, At(node.place, ConditionLevel(spec, condition.on, level)));
    }
    spec.conditions.push_back(std::move(condition));
    return At(node.place, CheckConditions(spec));
  });
}

absl::Status ReadSpec(const YamlNode& root, AlgorithmSpec& spec) {
  RETURN_IF_ERROR(ReadText(root, "name", spec.name));
  RETURN_IF_ERROR(ReadText(root, "summary", spec.summary));
  RETURN_IF_ERROR(ReadText(root, "source", spec.source));
  ASSIGN_OR_RETURN(spec.version, ReadVersion(root.Find("version"), 1));
  if (const YamlNode* shops = root.Find("shops")) {
    ASSIGN_OR_RETURN(spec.shops, ReadWords<Shop>(*shops));
  }
  if (const YamlNode* objectives = root.Find("objectives")) {
    ASSIGN_OR_RETURN(spec.objectives, ReadWords<Objective>(*objectives));
  }
  if (const YamlNode* node = root.Find("deterministic")) {
    const ParamSpec flag = ParamSpec::Flag(node->key, false, "");
    ASSIGN_OR_RETURN(const ParamValue value, At(node->place, flag.Parse(node->text)));
    spec.deterministic = std::get<bool>(value);
  }
  if (const YamlNode* budget = root.Find("budget")) {
    ASSIGN_OR_RETURN(const auto levels, ReadBudgetLevels(*budget, HomeInManifest));
    if (levels.size() > 1)
      return budget->Error("a manifest has one budget; list others in the grid");
    spec.default_budget = levels[0];
  }
  if (const YamlNode* params = root.Find("params"); params && params->kind != Kind::kEmpty) {
    if (params->kind != Kind::kMap)
      return params->Error("\"params\" must be like {depth: {type: int, default: 3}}");
    for (const YamlNode& param : params->children) {
      ASSIGN_OR_RETURN(spec.params.emplace_back(), ReadParam(param));
    }
    for (const YamlNode& param : params->children) RETURN_IF_ERROR(ReadConditions(param, spec));
  }
  return At(root.place, CheckSpec(spec));
}

absl::Status ReadLimits(const YamlNode* node, Manifest& manifest) {
  if (node == nullptr) return absl::OkStatus();
  RETURN_IF_ERROR(
      node->CheckMap("\"limits\"", {"memory_mb", "output_mb", "wall_seconds"}, HomeInManifest));
  for (const YamlNode& limit : node->children) {
    const double number = ParseNumber(limit.text).value_or(0);
    if (number <= 0) return limit.Error(Quoted(limit.key), " must be a number above 0");
    if (limit.key == "memory_mb") manifest.memory_mb = number;
    if (limit.key == "output_mb") manifest.output_mb = number;
    if (limit.key == "wall_seconds") manifest.wall_seconds = number;
  }
  return absl::OkStatus();
}

// Empty if there is none. Links are kept, since a virtual environment's python is one.
std::string FileIn(const fs::path& folder, const std::string& word) {
  std::error_code ignored;
  const fs::path path = fs::absolute(folder / word, ignored);
  return fs::is_regular_file(path, ignored) ? path.string() : "";
}

// The file or folder beside the manifest that a word like "classes", "--config=conf.txt", "Main"
// or "package.module" may stand for. Empty if there is none.
std::string FileMeantBy(const fs::path& folder, absl::string_view word) {
  for (const absl::string_view piece :
       absl::StrSplit(word, absl::ByAnyChar("=: "), absl::SkipEmpty())) {
    if (piece[0] == '/' || piece == "." || piece == "..") continue;
    const std::string name(piece);
    for (const std::string& file :
         {name, name + ".py", name + ".class", name.substr(0, name.find('.'))}) {
      if (std::error_code ignored; !file.empty() && fs::exists(folder / file, ignored)) return file;
    }
  }
  return "";
}

absl::StatusOr<std::string> FindProgram(const fs::path& folder, const Manifest& manifest,
                                        YamlNode word) {
  const std::vector<std::string> names = PlaceholdersIn(word.text);
  const bool is_param =
      std::ranges::count(manifest.spec.params, kManifestDir, &ParamSpec::name) > 0;
  if (std::ssize(names) > (is_param ? 0 : std::ranges::count(names, kManifestDir)))
    return word.Error("the program cannot be a placeholder, since a grid may not choose it");
  if (!names.empty()) word.text = FillIn(word.text, {{kManifestDir, manifest.folder}});
  if (const std::string beside = FileIn(folder, word.text); !beside.empty()) {
    if (access(beside.c_str(), X_OK) == 0) return beside;
    return word.Error(Quoted(word.text),
                      " is not executable; use chmod +x, or put its interpreter first");
  }
  const char* const search = absl::StrContains(word.text, '/') ? nullptr : std::getenv("PATH");
  for (const absl::string_view entry :
       absl::StrSplit(absl::NullSafeStringView(search), ':', absl::SkipEmpty())) {
    const std::string path = FileIn(std::string(entry), word.text);
    if (!path.empty() && access(path.c_str(), X_OK) == 0) return path;
  }
  return word.Error("there is no program ", Quoted(word.text),
                    " beside the manifest or on the PATH");
}

absl::Status ReadCommand(const YamlNode& node, const fs::path& folder, Manifest& manifest) {
  if (node.kind != Kind::kList || node.children.empty())
    return node.Error(
        "\"command\" must be a list of words, like [python3, solver.py, \"{instance}\"]");
  std::vector<std::string> known = RunPlaceholders();
  known.emplace_back(kManifestDir);
  std::set<std::string> used;
  for (const ParamSpec& param : manifest.spec.params) known.push_back(param.name);
  for (const YamlNode& word : node.children) {
    if (word.kind != Kind::kScalar)
      return word.Error("a word of the command must be text; put a placeholder in quotes");
    const std::vector<std::string> names = PlaceholdersIn(word.text);
    for (const std::string& name : names) {
      if (std::ranges::count(known, name) == 0) {
        return word.Error("unknown placeholder {", name, "}", Suggest(name, known),
                          " (for that text, write {{", name, "}})");
      }
      manifest.spec.counts_iterations |= name == "iterations";
      used.insert(name);
    }
    manifest.command.push_back(word.text);
    manifest.paths.push_back(names.empty() ? FileIn(folder, word.text) : "");
    if (manifest.paths.size() > 1 && manifest.paths.back().empty() &&
        manifest.overlooked_file.empty())
      manifest.overlooked_file = FileMeantBy(folder, word.text);
  }
  if (used.contains(kManifestDir)) manifest.overlooked_file.clear();
  for (ParamSpec& param : manifest.spec.params) param.unused = !used.contains(param.name);
  if (!manifest.spec.Takes(manifest.spec.default_budget.kind))
    return node.Error("with a budget in iterations, the command needs \"{iterations}\"");
  ASSIGN_OR_RETURN(manifest.paths[0], FindProgram(folder, manifest, node.children[0]));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Manifest> ReadManifestFile(const std::string& path) {
  ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path, kMaxGridFileBytes));
  ASSIGN_OR_RETURN(const YamlNode root, ParseYaml(text, Printable(path)));
  RETURN_IF_ERROR(
      root.CheckMap("a manifest",
                    {"name", "version", "command", "instance_format", "shops", "objectives",
                     "params", "budget", "deterministic", "limits", "summary", "source"},
                    HomeInManifest));
  for (const char* key : {"name", "command"}) {
    if (root.Find(key) == nullptr) return root.Error("the manifest lacks ", Quoted(key));
  }
  Manifest manifest{{.name = "",
                     .summary = "An external solver.",
                     .shops = {Shop::kPermutation},
                     .objectives = {Objective::kMakespan},
                     .default_budget = {BudgetKind::kCpuMs, "n*m*15"},
                     .counts_iterations = false}};
  RETURN_IF_ERROR(ReadSpec(root, manifest.spec));
  RETURN_IF_ERROR(ReadLimits(root.Find("limits"), manifest));
  if (const YamlNode* format = root.Find("instance_format")) {
    ASSIGN_OR_RETURN(const std::string name, format->Scalar());
    ASSIGN_OR_RETURN(manifest.layout, At(format->place, ParseLayout(name)));
  }
  const fs::path folder = fs::path(path).parent_path();
  manifest.folder = fs::absolute(path).parent_path().string();
  RETURN_IF_ERROR(ReadCommand(*root.Find("command"), folder, manifest));
  return manifest;
}

}  // namespace flowgrid

#include "client/grid/grid_file.h"

#include <algorithm>
#include <filesystem>

#include "client/grid/reference_list.h"
#include "client/grid/tune_section.h"
#include "client/output/setup_note.h"
#include "client/yaml/yaml_document.h"
#include "client/yaml/yaml_values.h"
#include "common/base/limits.h"
#include "common/references/best_known.h"
#include "common/rpc/messages.h"
#include "common/shop/digest.h"
#include "common/shop/problem.h"
#include "common/text/key_homes.h"
#include "common/text/numbers.h"
#include "common/text/text_file.h"
#include "common/text/words.h"
#include "worker/solvers/catalog.h"

namespace flowgrid {
namespace {

using Kind = YamlNode::Kind;

std::string HomeOfKeyOrParam(absl::string_view key) {
  if (std::string home = HomeInGrid(key); !home.empty()) return home;
  for (const Algorithm& algorithm : BuiltInCatalog()) {
    if (std::ranges::count(algorithm.spec.params, SpelledOut(key), &ParamSpec::name) > 0)
      return R"(; it belongs under "params", beside the "name" of an algorithm)";
  }
  return "";
}

absl::Status ReadBudget(const YamlNode* node, v1::BudgetRule& budget) {
  if (node == nullptr) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::vector<BudgetRule> levels, ReadBudgetLevels(*node, HomeInGrid));
  budget = ToProto(levels[0]);
  for (size_t i = 1; i < levels.size(); ++i) budget.add_further_levels(levels[i].expression);
  budget.set_origin(node->children[0].place);
  return absl::OkStatus();
}

template <typename Enum>
absl::Status AddWords(const YamlNode& node,
                      google::protobuf::RepeatedPtrField<std::string>& words) {
  ASSIGN_OR_RETURN(const std::vector<Enum> values, ReadWords<Enum>(node));
  for (const Enum value : values) *words.Add() = Word(value);
  return absl::OkStatus();
}

absl::Status ReadLambdas(const YamlNode& node, v1::ProblemLevels& levels) {
  if (!levels.lambdas().empty()) return node.Error("lambda is given twice");
  ASSIGN_OR_RETURN(const std::vector<std::string> texts, node.Scalars());
  for (const std::string& text : texts) {
    const std::optional<double> lambda = ParseNumber(text);
    if (!lambda) return node.Error("lambda must be a number from 0 to 1, not ", Quoted(text));
    RETURN_IF_ERROR(At(node.place, CheckLambda(*lambda)));
    levels.add_lambdas(*lambda);
  }
  return absl::OkStatus();
}

absl::Status ReadProblemAxis(const YamlNode& axis, v1::ProblemLevels& levels) {
  if (axis.key == "shop") return AddWords<Shop>(axis, *levels.mutable_shops());
  if (axis.key == "objective") return AddWords<Objective>(axis, *levels.mutable_objectives());
  if (axis.key == "setups") return AddWords<SetupMode>(axis, *levels.mutable_setups());
  if (axis.key == "order") return AddWords<JobOrder>(axis, *levels.mutable_orders());
  return ReadLambdas(axis, levels);
}

absl::Status ReadProblem(const YamlNode* node, v1::ProblemLevels& levels) {
  if (node == nullptr) return absl::OkStatus();
  RETURN_IF_ERROR(node->CheckMap(
      "the problem", {"shop", "objective", "lambda", "λ", "setups", "order"}, HomeOfKeyOrParam));
  levels.set_origin(node->place);
  for (const YamlNode& axis : node->children) RETURN_IF_ERROR(ReadProblemAxis(axis, levels));
  return absl::OkStatus();
}

absl::Status ReadParams(const YamlNode* node, v1::AlgorithmLevels& algorithm) {
  if (node == nullptr) return absl::OkStatus();
  if (node->kind != Kind::kMap) return node->Error("\"params\" must be like {alpha: [0.1, 0.2]}");
  for (const YamlNode& listed : node->children) {
    if (listed.kind == Kind::kMap && !HomeInGrid(listed.key).empty())
      return listed.Error(Quoted(listed.key), " is not a parameter", HomeInGrid(listed.key));
    ASSIGN_OR_RETURN(const std::vector<const YamlNode*> levels, listed.Entries());
    v1::ParameterLevels& param = *algorithm.add_params();
    param.set_name(listed.key);
    for (const YamlNode* level : levels) {
      ASSIGN_OR_RETURN(*param.add_levels(), level->AnyText());
    }
    param.set_origin(listed.place);
  }
  return absl::OkStatus();
}

std::vector<std::string> AlgorithmKeys() {
  return {"name", "version", "label", "params", "budget"};
}

absl::Status ReadAlgorithm(const YamlNode& entry, v1::AlgorithmLevels& algorithm) {
  const YamlNode* name = &entry;
  if (entry.kind == Kind::kMap) {
    // The parameters of an external solver are not known here.
    const auto home_of = [](absl::string_view key) -> std::string {
      if (std::string home = HomeOfKeyOrParam(key); !home.empty()) return home;
      const std::string advice = Suggest(key, AlgorithmKeys());
      return advice.ends_with('?') ? advice : advice + R"(, and parameters belong under "params")";
    };
    RETURN_IF_ERROR(entry.CheckMap("an algorithm", AlgorithmKeys(), home_of));
    name = entry.Find("name");
    if (name == nullptr) return entry.Error("an algorithm needs a \"name\"");
  }
  ASSIGN_OR_RETURN(*algorithm.mutable_name(), name->Scalar());
  algorithm.set_origin(name->place);
  ASSIGN_OR_RETURN(const int version, ReadVersion(entry.Find("version"), 0));
  algorithm.set_version(version);
  if (const YamlNode* label = entry.Find("label")) {
    ASSIGN_OR_RETURN(*algorithm.mutable_label(), label->Scalar());
  }
  RETURN_IF_ERROR(ReadParams(entry.Find("params"), algorithm));
  return ReadBudget(entry.Find("budget"), *algorithm.mutable_budget());
}

absl::Status ReadSeeds(const YamlNode* node, v1::Grid& grid) {
  if (node == nullptr) return absl::OkStatus();
  ASSIGN_OR_RETURN(const std::vector<std::string> texts, node->Scalars());
  const bool listed = node->kind == Kind::kList;
  for (const std::string& text : texts) {
    const int64_t number = ParseInteger(text).value_or(-1);
    if (number < (listed ? 0 : 1)) {
      return node->Error(
          "\"seeds\" takes a count from 1 up, or a list of whole numbers from 0 up; not ",
          Quoted(text));
    }
    if (listed) {
      grid.add_seeds(number);
    } else {
      grid.set_seed_count(number);
    }
  }
  return absl::OkStatus();
}

absl::Status ReadWhatRuns(const YamlNode& root, GridUse use, v1::Grid& grid) {
  const YamlNode* algorithms = root.Find("algorithms");
  const YamlNode* tune = root.Find("tune");
  if (algorithms != nullptr && tune != nullptr)
    return tune->Error(R"(a grid has either "algorithms" or "tune", and not both)");
  if (tune != nullptr) {
    if (use == GridUse::kRun) return tune->Error(R"(a grid with "tune" is for flowgrid tune)");
    RETURN_IF_ERROR(ReadTuneSection(*tune, *grid.mutable_tuning()));
    return ReadAlgorithm(*tune->Find("algorithm"), *grid.add_algorithms());
  }
  if (use == GridUse::kTune)
    return root.Error(R"(the grid lacks "tune", which takes the place of "algorithms")");
  if (algorithms == nullptr) return root.Error(R"(the grid lacks "algorithms")");
  ASSIGN_OR_RETURN(const std::vector<const YamlNode*> entries, algorithms->Entries());
  for (const YamlNode* entry : entries)
    RETURN_IF_ERROR(ReadAlgorithm(*entry, *grid.add_algorithms()));
  return absl::OkStatus();
}

// All but the files that the grid names.
absl::Status ReadSettings(const YamlNode& root, GridUse use, v1::Grid& grid) {
  RETURN_IF_ERROR(root.CheckMap(
      "a grid",
      {"name", "instances", "problem", "algorithms", "seeds", "budget", "reference", "tune"},
      HomeOfKeyOrParam));
  for (const char* key : {"name", "instances"}) {
    if (root.Find(key) == nullptr) return root.Error("the grid lacks ", Quoted(key));
  }
  grid.set_origin(root.place);
  ASSIGN_OR_RETURN(*grid.mutable_name(), root.Find("name")->Scalar());
  RETURN_IF_ERROR(ReadWhatRuns(root, use, grid));
  RETURN_IF_ERROR(ReadProblem(root.Find("problem"), *grid.mutable_problem()));
  RETURN_IF_ERROR(ReadSeeds(root.Find("seeds"), grid));
  return ReadBudget(root.Find("budget"), *grid.mutable_budget());
}

// A coordinator of 0.1.0 cannot read weights, and no other keeps them for such a grid.
void DropUnreadWeights(const v1::ProblemLevels& levels, std::vector<ListedInstance>& instances) {
  const auto is_weighted = [](const std::string& word) {
    return PartsOf(ParseWord<Objective>(word).value_or(Objective::kMakespan)).weighted;
  };
  if (std::ranges::any_of(levels.objectives(), is_weighted)) return;
  for (ListedInstance& listed : instances) {
    listed.digest = DigestWithoutWeights(listed.digest);
    if (auto* read = std::get_if<Instance>(&listed.content))
      *read = std::move(*read).WithoutWeights();
  }
}

void NoteAttachedSetups(GridFile& file) {
  const v1::ProblemLevels& levels = file.grid.problem();
  if (!levels.shops().empty() || !levels.setups().empty()) return;
  for (const ListedInstance& listed : file.instances) {
    const auto* read = std::get_if<Instance>(&listed.content);
    if (read == nullptr || DefaultShop(read->traits()) != Shop::kHybrid || !HasSetups(*read))
      continue;
    file.notes.push_back(absl::StrCat("note: ", listed.name, ": ",
                                      AttachedByDefault(*read, "problem: {setups: anticipatory}")));
    return;
  }
}

// Names are only for a chart, so past this size they are left out of the grid's one message.
void AddShopNames(const ShopNames& names, size_t& bytes, v1::GridInstance& instance) {
  constexpr size_t kMostBytes = size_t{1} << 20;
  for (const auto* list : {&names.jobs, &names.stages}) {
    for (const std::string& name : *list) bytes += name.size() + 2;
  }
  if (bytes > kMostBytes) return;
  instance.mutable_job_names()->Add(names.jobs.begin(), names.jobs.end());
  instance.mutable_stage_names()->Add(names.stages.begin(), names.stages.end());
}

}  // namespace

absl::StatusOr<GridFile> ReadGridFile(const std::string& path, const GridOverrides& overrides,
                                      GridUse use) {
  GridFile file;
  v1::Grid& grid = file.grid;
  std::error_code ignored;
  const bool piped = path == "-" && !std::filesystem::exists(path, ignored);
  ASSIGN_OR_RETURN(*grid.mutable_source(),
                   ReadTextFile(piped ? "/dev/stdin" : path, kMaxGridFileBytes));
  ASSIGN_OR_RETURN(const YamlNode root,
                   ParseYaml(grid.source(), piped ? "<stdin>" : Printable(path)));
  RETURN_IF_ERROR(ReadSettings(root, use, grid));

  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  ASSIGN_OR_RETURN(file.instances, ReadInstanceList(*root.Find("instances"), folder));
  RETURN_IF_ERROR(overrides.Apply(file.instances));
  overrides.Apply(grid);
  const int64_t raced = std::ssize(file.instances);
  if (const YamlNode* tests =
          grid.has_tuning() ? root.Find("tune")->Find("test_instances") : nullptr) {
    ASSIGN_OR_RETURN(file.instances, ReadInstanceList(*tests, folder, std::move(file.instances)));
  }
  DropUnreadWeights(grid.problem(), file.instances);
  NoteAttachedSetups(file);
  size_t name_bytes = 0;
  for (const ListedInstance& listed : file.instances) {
    v1::GridInstance& instance = *grid.add_instances();
    instance.set_name(Printable(listed.name));
    instance.mutable_tags()->insert(listed.tags.begin(), listed.tags.end());
    instance.set_digest(listed.digest);
    instance.set_origin(listed.origin);
    instance.set_for_tests(grid.instances_size() > raced);
    AddShopNames(listed.names, name_bytes, instance);
    if (const auto* read = std::get_if<Instance>(&listed.content); read && read->traits().due_dates)
      instance.set_digest_without_due_dates(DigestWithoutDueDates(*read));
  }
  if (const YamlNode* reference = root.Find("reference"))
    RETURN_IF_ERROR(AddReferences(*reference, folder, file));
  return file;
}

}  // namespace flowgrid

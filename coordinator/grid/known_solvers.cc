#include "coordinator/grid/known_solvers.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

absl::StatusOr<std::vector<AlgorithmSpec>> ReadSolvers(StoreReader& store) {
  ASSIGN_OR_RETURN(const std::vector<std::string> definitions, store.ListSolvers());
  std::vector<AlgorithmSpec> solvers;
  for (const std::string& definition : definitions) {
    v1::Algorithm message;
    if (!message.ParseFromString(definition))
      return absl::DataLossError("the stored definition of a solver is damaged");
    ASSIGN_OR_RETURN(solvers.emplace_back(), FromProto(message));
  }
  return solvers;
}

// The part in which two definitions differ, or null. Descriptions and order do not count.
const char* Difference(const AlgorithmSpec& a, const AlgorithmSpec& b) {
  const auto differ = [&](const auto& part) { return part(a) != part(b); };
  const auto problems = [](const AlgorithmSpec& spec) {
    return std::pair(std::set(spec.shops.begin(), spec.shops.end()),
                     std::set(spec.objectives.begin(), spec.objectives.end()));
  };
  const auto params = [](const AlgorithmSpec& spec) {
    std::set<std::tuple<std::string, ParamValue, double, double, std::set<std::string>>> all;
    for (const ParamSpec& param : spec.params) {
      all.emplace(param.name, param.default_value, param.min, param.max,
                  std::set(param.choices.begin(), param.choices.end()));
    }
    return all;
  };
  if (differ(problems)) return "other shops or objectives";
  if (differ(params)) return "other parameters";
  if (a.default_budget.Describe() != b.default_budget.Describe()) return "another default budget";
  if (a.deterministic != b.deterministic) return "another answer to whether it is deterministic";
  if (a.manifest_fingerprint != b.manifest_fingerprint)
    return "another command, instance format or limit";
  return nullptr;
}

}  // namespace

absl::StatusOr<std::optional<std::string>> LearnSolvers(
    StoreWriter& store, const google::protobuf::RepeatedPtrField<v1::Algorithm>& announced) {
  const auto is_definition = [](const v1::Algorithm& message) {
    return !message.built_in() && !message.shops().empty();
  };
  if (std::ranges::none_of(announced, is_definition)) return std::nullopt;
  ASSIGN_OR_RETURN(std::vector<AlgorithmSpec> known, ReadSolvers(store));
  std::map<SolverId, std::string> added;
  for (const v1::Algorithm& message : announced) {
    if (!is_definition(message)) continue;
    const absl::StatusOr<AlgorithmSpec> spec = At(Quoted(message.name()), FromProto(message));
    if (!spec.ok()) return std::string(spec.status().message());
    const auto earlier = FindAlgorithm(known, spec->name, spec->version);
    if (!earlier.ok()) {
      added[{spec->name, spec->version}] = message.SerializeAsString();
      known.push_back(*spec);
    } else if (const char* difference = Difference(*spec, **earlier)) {
      return absl::StrCat("the database knows version ", spec->version, " of ", spec->name,
                          " with ", difference, "; give a different ",
                          spec->manifest_fingerprint != 0 ? "manifest" : "definition",
                          " a new version");
    }
  }
  for (const auto& [solver, definition] : added)
    RETURN_IF_ERROR(store.SaveSolver(solver, definition));
  return std::nullopt;
}

absl::StatusOr<std::vector<AlgorithmSpec>> KnownAlgorithms(std::vector<AlgorithmSpec> own,
                                                           StoreReader& store) {
  ASSIGN_OR_RETURN(std::vector<AlgorithmSpec> stored, ReadSolvers(store));
  for (AlgorithmSpec& solver : stored) {
    const bool hidden = std::ranges::any_of(own, [&solver](const AlgorithmSpec& spec) {
      return spec.name == solver.name && (spec.built_in || spec.version == solver.version);
    });
    if (!hidden) own.push_back(std::move(solver));
  }
  return own;
}

}  // namespace flowgrid

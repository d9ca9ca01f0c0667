#include "coordinator/grid/known_solvers.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "common/base/log.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/text/json.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Empty if the stored definition may be replaced.
absl::StatusOr<std::string> ObstacleToMending(StoreReader& store, const AlgorithmSpec& spec,
                                              const UserFinder& user_of) {
  const SolverId solver(spec.name, spec.version);
  ASSIGN_OR_RETURN(const int64_t done, store.CountDoneRuns(solver));
  if (done > 0) {
    return absl::StrCat("it has ", Count(done, "done run"), ", so give a different ",
                        spec.manifest_fingerprint != 0 ? "manifest" : "definition",
                        " a new version");
  }
  const std::optional<std::string> user = user_of ? user_of(solver) : std::nullopt;
  return user ? absl::StrCat("worker ", *user,
                             " is executing it, so stop that worker first, or give "
                             "this one a new version")
              : "";
}

// A variant keeps the levels of the parameters that still exist, and gets the defaults of new ones.
// Nothing if a level is no longer allowed.
absl::StatusOr<std::optional<std::string>> Refit(const Variant& variant,
                                                 const AlgorithmSpec& spec) {
  ASSIGN_OR_RETURN(ParamTexts texts, ParseFlatJsonObject(variant.params));
  std::erase_if(texts, [&spec](const auto& entry) {
    return std::ranges::count(spec.params, entry.first, &ParamSpec::name) == 0;
  });
  const absl::StatusOr<Params> params = spec.ResolveParams(texts);
  return params.ok() ? std::optional(ParamsJson(*params)) : std::nullopt;
}

// The failures were those of the old definition.
absl::Status ReviveRunsOf(StoreWriter& store, const AlgorithmSpec& spec,
                          const std::string& resubmitted) {
  int64_t revived = 0;
  int64_t removed = 0;
  ASSIGN_OR_RETURN(const std::vector<StoredQueue> queues, store.ListQueues());
  for (const StoredQueue& queue : queues) {
    if (queue.swept || queue.algorithm != spec.name || queue.version != spec.version) continue;
    ASSIGN_OR_RETURN(const std::vector<Variant> variants, store.ListVariants(queue.experiment_id));
    std::set<std::pair<std::string, std::string>> refitted;
    for (const Variant& variant : variants) {
      if (variant.algorithm != spec.name || variant.version != spec.version) continue;
      ASSIGN_OR_RETURN(const std::optional<std::string> params, Refit(variant, spec));
      if (queue.experiment == resubmitted || !params ||
          !refitted.emplace(*params, variant.budget.Describe()).second) {
        ASSIGN_OR_RETURN(const int64_t runs, store.RemoveVariant(variant.id));
        if (queue.experiment != resubmitted) removed += runs;
        continue;
      }
      RETURN_IF_ERROR(store.SetParams(variant.id, *params));
      ASSIGN_OR_RETURN(const int64_t runs, store.ReviveFaults(queue.id, std::nullopt, variant.id));
      revived += runs;
    }
  }
  Log("version ", spec.version, " of ", spec.name,
      " has no done run, so its new definition "
      "replaces the old",
      revived > 0 ? "; " + Count(revived, "failed run") + " will be tried again" : "",
      removed > 0 ? "; removed " + Count(removed, "run") +
                        " whose parameters it does not take, so submit their grid again"
                  : "");
  return store.MarkHealthy({spec.name, spec.version}, std::nullopt);
}

}  // namespace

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

const char* DifferenceOfSpecs(const AlgorithmSpec& a, const AlgorithmSpec& b) {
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

absl::StatusOr<Learning> LearnSolvers(
    StoreWriter& store, const google::protobuf::RepeatedPtrField<v1::Algorithm>& announced,
    const UserFinder& user_of, const std::string& resubmitted) {
  const auto is_definition = [](const v1::Algorithm& message) {
    return !message.built_in() && !message.shops().empty();
  };
  if (std::ranges::none_of(announced, is_definition)) return Learning();
  ASSIGN_OR_RETURN(const std::vector<AlgorithmSpec> known, ReadSolvers(store));
  std::map<SolverId, std::string> to_save;
  std::vector<AlgorithmSpec> mended;
  std::set<SolverId> seen;
  for (const v1::Algorithm& message : announced) {
    if (!is_definition(message)) continue;
    const absl::StatusOr<AlgorithmSpec> spec = At(Quoted(message.name()), FromProto(message));
    if (!spec.ok()) return Learning{std::string(spec.status().message())};
    const SolverId solver(spec->name, spec->version);
    if (!seen.insert(solver).second)
      return Learning{
          absl::StrCat("version ", spec->version, " of ", spec->name, " is announced twice")};
    if (const auto earlier = FindAlgorithm(known, spec->name, spec->version); earlier.ok()) {
      const char* difference = DifferenceOfSpecs(*spec, **earlier);
      if (difference == nullptr) {
        if (spec->conditions != (*earlier)->conditions)
          to_save[solver] = message.SerializeAsString();
        continue;
      }
      ASSIGN_OR_RETURN(const std::string obstacle, ObstacleToMending(store, *spec, user_of));
      if (!obstacle.empty()) {
        return Learning{absl::StrCat("the database knows version ", spec->version, " of ",
                                     spec->name, " with ", difference, "; ", obstacle)};
      }
      mended.push_back(*spec);
    }
    to_save[solver] = message.SerializeAsString();
  }
  for (const auto& [solver, definition] : to_save)
    RETURN_IF_ERROR(store.SaveSolver(solver, definition));
  Learning learning;
  for (const AlgorithmSpec& spec : mended) {
    RETURN_IF_ERROR(ReviveRunsOf(store, spec, resubmitted));
    learning.mended.emplace_back(spec.name, spec.version);
  }
  return learning;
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

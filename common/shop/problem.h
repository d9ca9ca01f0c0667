// What is asked of an instance: the rules of the shop, and the objective.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/shop/instance.h"
#include "common/shop/objective.h"

namespace flowgrid {

enum class Shop { kPermutation, kNoWait, kHybrid };
// Whether a setup must wait for its job.
enum class SetupMode { kAnticipatory, kAttached };
// The order in which the stages after the first take their jobs.
enum class JobOrder { kPermutation, kFifo, kBest };

// Fields that do not apply keep their default, so equal problems compare equal.
struct Problem {
  // Lambda, if the objective has one.
  std::optional<double> weight() const {
    return parts().has_lambda() ? std::optional(lambda) : std::nullopt;
  }
  const ObjectiveParts& parts() const { return PartsOf(objective); }
  // The objective is the makespan and the sum of the job costs, times these.
  double makespan_share() const { return parts().makespan ? weight().value_or(1) : 0; }
  double job_cost_share() const { return 1 - makespan_share(); }

  Shop shop = Shop::kPermutation;
  Objective objective = Objective::kMakespan;
  double lambda = 1;                            // Only if the objective has one.
  SetupMode setups = SetupMode::kAnticipatory;  // kHybrid only.
  JobOrder order = JobOrder::kPermutation;      // kHybrid only.

  friend auto operator<=>(const Problem&, const Problem&) = default;
};

// A problem as a user states it.
struct ProblemChoice {
  std::optional<Shop> shop = {};
  std::optional<Objective> objective = {};
  std::optional<double> lambda = {};
  std::optional<SetupMode> setups = {};
  std::optional<JobOrder> order = {};
};

// An empty word leaves its choice unset.
absl::StatusOr<ProblemChoice> ParseProblemChoice(absl::string_view shop,
                                                 absl::string_view objective,
                                                 absl::string_view setups, absl::string_view order);

Shop DefaultShop(const InstanceTraits& instance);

// Fills in the defaults. Fails if a choice does not apply, or if the shop cannot honour all of
// the instance's data.
absl::StatusOr<Problem> ResolveProblem(const ProblemChoice& choice, const InstanceTraits& instance);

// Whether the makespan and the job costs of every schedule are whole numbers.
bool HasWholeCosts(const Instance& instance, const Problem& problem);

absl::Status CheckLambda(double lambda);

// "no-wait, makespan".
std::string Describe(const Problem& problem);

// The words that users write for the four enumerations.
template <typename Enum>
const std::vector<std::string>& Words();

template <typename Enum>
const std::string& Word(Enum value) {
  return Words<Enum>()[static_cast<size_t>(value)];
}

template <typename Enum>
absl::StatusOr<Enum> ParseWord(absl::string_view word);

}  // namespace flowgrid

#include "common/shop/problem.h"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

struct Vocabulary {
  const char* noun;
  std::vector<std::string> words;
};

Vocabulary VocabularyOf(Shop) { return {"shop", {"permutation", "no-wait", "hybrid"}}; }
Vocabulary VocabularyOf(Objective) {
  Vocabulary vocabulary{"objective", {}};
  for (const ObjectiveEntry& entry : ObjectiveTable()) vocabulary.words.push_back(entry.word);
  return vocabulary;
}
Vocabulary VocabularyOf(SetupMode) { return {"kind of setups", {"anticipatory", "attached"}}; }
Vocabulary VocabularyOf(JobOrder) { return {"order", {"permutation", "fifo", "best"}}; }

template <typename Enum>
absl::Status ParseIfGiven(absl::string_view word, std::optional<Enum>& choice) {
  if (word.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(choice, ParseWord<Enum>(word));
  return absl::OkStatus();
}

absl::Status CheckSingleLine(Shop shop, const ProblemChoice& choice,
                             const InstanceTraits& instance) {
  const char* obstacle = nullptr;
  if (instance.skips) obstacle = "\"skipped\" stages";
  if (instance.parallel_machines) obstacle = "parallel \"machines\"";
  if (choice.setups == SetupMode::kAttached) obstacle = "attached setups";
  if (choice.order && choice.order != JobOrder::kPermutation) obstacle = "a choice of order";
  if (obstacle == nullptr) return absl::OkStatus();
  return BadInput("the ", Word(shop), " shop cannot honour ", obstacle, "; use the hybrid shop");
}

}  // namespace

template <typename Enum>
const std::vector<std::string>& Words() {
  static const auto* const kWords = new std::vector<std::string>(VocabularyOf(Enum{}).words);
  return *kWords;
}

template <typename Enum>
absl::StatusOr<Enum> ParseWord(absl::string_view word) {
  const std::vector<std::string>& words = Words<Enum>();
  for (size_t i = 0; i < words.size(); ++i) {
    if (absl::EqualsIgnoreCase(words[i], word)) return static_cast<Enum>(i);
  }
  std::string advice = Suggest(word, words);
  if (const auto meant = ObjectiveCalled(word); meant && std::is_same_v<Enum, Objective>)
    advice = absl::StrCat("; did you mean ", Quoted(Word(*meant)), "?");
  return BadInput("unknown ", VocabularyOf(Enum{}).noun, " ", Quoted(word), advice);
}

template const std::vector<std::string>& Words<Shop>();
template const std::vector<std::string>& Words<Objective>();
template const std::vector<std::string>& Words<SetupMode>();
template const std::vector<std::string>& Words<JobOrder>();
template absl::StatusOr<Shop> ParseWord(absl::string_view);
template absl::StatusOr<Objective> ParseWord(absl::string_view);
template absl::StatusOr<SetupMode> ParseWord(absl::string_view);
template absl::StatusOr<JobOrder> ParseWord(absl::string_view);

absl::StatusOr<ProblemChoice> ParseProblemChoice(absl::string_view shop,
                                                 absl::string_view objective,
                                                 absl::string_view setups,
                                                 absl::string_view order) {
  ProblemChoice choice;
  RETURN_IF_ERROR(ParseIfGiven(shop, choice.shop));
  RETURN_IF_ERROR(ParseIfGiven(objective, choice.objective));
  RETURN_IF_ERROR(ParseIfGiven(setups, choice.setups));
  RETURN_IF_ERROR(ParseIfGiven(order, choice.order));
  return choice;
}

Shop DefaultShop(const InstanceTraits& instance) {
  return instance.parallel_machines || instance.skips ? Shop::kHybrid : Shop::kPermutation;
}

bool HasWholeCosts(const Instance& instance, const Problem& problem) {
  const auto whole = [](const std::vector<double>& values) {
    return std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
  };
  const ObjectiveParts& parts = problem.parts();
  return instance.integral() &&
         (parts.job_cost != JobCost::kTardiness || whole(instance.data().due)) &&
         (!parts.weighted || whole(instance.data().weight));
}

absl::Status CheckLambda(double lambda) {
  if (lambda >= 0 && lambda <= 1) return absl::OkStatus();
  return BadInput("lambda must be from 0 to 1, not ", FormatNumber(lambda));
}

absl::StatusOr<Problem> ResolveProblem(const ProblemChoice& choice,
                                       const InstanceTraits& instance) {
  Problem problem;
  problem.shop = choice.shop.value_or(DefaultShop(instance));
  problem.objective = choice.objective.value_or(Objective::kMakespan);
  if (problem.shop == Shop::kHybrid) {
    problem.setups = choice.setups.value_or(SetupMode::kAttached);
    problem.order = choice.order.value_or(JobOrder::kFifo);
  } else {
    RETURN_IF_ERROR(CheckSingleLine(problem.shop, choice, instance));
  }
  if (choice.lambda) RETURN_IF_ERROR(CheckLambda(*choice.lambda));
  const std::string& word = Word(problem.objective);
  if (choice.lambda && !problem.parts().has_lambda())
    return BadInput("lambda applies only to the objective makespan-tardy");
  if (problem.parts().needs_due_dates() && !instance.due_dates)
    return BadInput("the objective ", word, " needs \"due\" dates, and the instance has none");
  if (problem.parts().has_lambda() && !choice.lambda)
    return BadInput("the objective ", word, " needs lambda, the weight of the makespan");
  problem.lambda = choice.lambda.value_or(1);
  return problem;
}

std::string Describe(const Problem& problem) {
  std::string text = absl::StrCat(Word(problem.shop), ", ", Word(problem.objective));
  if (problem.weight()) absl::StrAppend(&text, ", lambda ", FormatNumber(problem.lambda));
  if (problem.shop == Shop::kHybrid) {
    absl::StrAppend(&text, ", ", Word(problem.setups), " setups, ", Word(problem.order), " order");
  }
  return text;
}

}  // namespace flowgrid

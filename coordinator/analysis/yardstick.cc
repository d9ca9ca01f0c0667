#include "coordinator/analysis/yardstick.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// How far a reference value may plausibly lie from another value, as multiples of that one.
struct Leeway {
  double below;
  double above;
};

// Published values differ a little with their age. A search may improve on an old value by a tenth,
// and a poor heuristic may lose half as much again. Tardiness varies far more.
constexpr Leeway kFromBestKnown = {0.99, 1.1};
constexpr Leeway kFromResults = {1 / 1.75, 1 / 0.85};
constexpr Leeway kTardinessFromBestKnown = {0.8, 1.5};
constexpr Leeway kTardinessFromResults = {1 / 20.0, 2};
// A table that is this far above the literature, and is beaten, is outdated or for a stricter shop.
constexpr double kOutdatedFrom = 1.03;
// Near 0, the ratio of two tardiness values says nothing. So they must also be this far apart.
constexpr double kTardinessSlackPerJob = 10;

constexpr size_t kMostExamples = 3;
constexpr size_t kMostNotices = 10;

enum class Doubt { kBelowBound, kBelowKnown, kAboveKnown, kBeaten, kBelowResults, kAboveResults };

// In the order of the enumeration.
constexpr const char* kDoubtWords[] = {"below the lower bound, so that no schedule can reach it",
                                       "below the best value that flowgrid knows of",
                                       "far above the best-known value",
                                       "above both the best result and the best-known value",
                                       "far below every result",
                                       "far above the best result"};

struct Misfit {
  Doubt doubt;
  double other;  // The value that the reference is held against.
};

double SlackOf(const Yardstick& stick) {
  return stick.problem.parts().needs_due_dates() ? kTardinessSlackPerJob * stick.jobs : 0;
}

std::optional<Misfit> AgainstBestKnown(const Yardstick& stick) {
  const double reference = *stick.reference;
  const BestKnown& known = *stick.known;
  const Leeway leeway =
      stick.problem.parts().needs_due_dates() ? kTardinessFromBestKnown : kFromBestKnown;
  const double least = std::min(known.own_record.value_or(known.value), stick.best_found);
  if (reference < least * (known.proved ? 1 : leeway.below) - SlackOf(stick))
    return Misfit{Doubt::kBelowKnown, least};
  if (reference > known.value * leeway.above + SlackOf(stick))
    return Misfit{Doubt::kAboveKnown, known.value};
  if (reference > known.value * kOutdatedFrom + SlackOf(stick) && reference > stick.best_found)
    return Misfit{Doubt::kBeaten, known.value};
  return std::nullopt;
}

std::optional<Misfit> AgainstResults(const Yardstick& stick) {
  const double reference = *stick.reference;
  const Leeway leeway =
      stick.problem.parts().needs_due_dates() ? kTardinessFromResults : kFromResults;
  // However poor a result is, a tardiness near 0 may be within reach.
  if (std::max(reference, SlackOf(stick)) < stick.best_found * leeway.below)
    return Misfit{Doubt::kBelowResults, stick.best_found};
  if (reference > stick.best_found * leeway.above + SlackOf(stick))
    return Misfit{Doubt::kAboveResults, stick.best_found};
  return std::nullopt;
}

// A value that agrees with the literature is not in doubt, whatever the results are.
std::optional<Misfit> Examine(const Yardstick& stick) {
  if (!stick.reference) return std::nullopt;
  // Tables round the values that are not whole.
  const double rounding = *stick.reference == std::floor(*stick.reference) ? 1e-9 : 1e-4;
  if (*stick.reference < stick.lower_bound * (1 - rounding))
    return Misfit{Doubt::kBelowBound, stick.lower_bound};
  return stick.known ? AgainstBestKnown(stick) : AgainstResults(stick);
}

std::string Brief(double value) { return FormatNumber(std::round(value * 1000) / 1000); }

}  // namespace

std::vector<std::string> DoubtsAboutReferences(const Yardsticks& yardsticks) {
  std::map<std::pair<Problem, Doubt>, std::vector<std::string>> examples;
  for (const Yardstick* stick : yardsticks) {
    if (const std::optional<Misfit> misfit = Examine(*stick)) {
      examples[{stick->problem, misfit->doubt}].push_back(absl::StrCat(
          stick->instance, " (", Brief(*stick->reference), " against ", Brief(misfit->other), ")"));
    }
  }
  std::vector<std::string> sentences;
  for (const auto& [kind, cases] : examples) {
    const Problem& problem = kind.first;
    sentences.push_back(absl::StrCat(
        "On ", Count(std::ssize(cases), "instance"), ", the reference value is ",
        kDoubtWords[static_cast<int>(kind.second)], ": ", ListOf(cases, "and", kMostExamples),
        ". Deviations from a wrong value mislead, so check that the table is for these instances "
        "and for ",
        Word(problem.objective), " in the ", Word(problem.shop), " shop."));
  }
  return sentences;
}

std::vector<std::string> RecordNotices(const Yardsticks& yardsticks) {
  Yardsticks below = yardsticks;
  std::erase_if(below, [](const Yardstick* stick) {
    return !stick->known || stick->best_found >= stick->known->value;
  });
  const auto old = std::ranges::stable_partition(
      below, [](const Yardstick* stick) { return IsNewRecord(stick->best_found, *stick->known); });
  std::vector<std::string> notices;
  for (size_t i = 0; i < std::min(below.size(), kMostNotices); ++i) {
    notices.push_back(absl::StrCat(below[i]->instance, " (", Describe(below[i]->problem), "): ",
                                   RecordNotice(below[i]->best_found, *below[i]->known), "."));
  }
  if (below.size() > kMostNotices) {
    notices.push_back(absl::StrCat("In all, ", below.size(),
                                   " results are below the best-known value, with ",
                                   Count(old.begin() - below.begin(), "new record"),
                                   ". Under reference: best-known, export values lists them."));
  }
  return notices;
}

}  // namespace flowgrid

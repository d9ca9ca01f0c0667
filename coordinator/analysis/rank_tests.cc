#include "coordinator/analysis/rank_tests.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/strings/str_format.h"
#include "common/base/status.h"
#include "common/text/words.h"
#include "coordinator/analysis/comparisons.h"
#include "coordinator/analysis/distributions.h"
#include "coordinator/analysis/signed_ranks.h"

namespace flowgrid {
namespace {

constexpr double kMaxCells = 2e7;

struct BlockTable {
  Factor treatment;
  std::vector<std::vector<double>> means;  // [block][treatment]; NaN where there is none.
};

// Means that differ only by rounding become equal.
void JoinTies(const Dataset& data, std::vector<double>& means) {
  std::vector<double*> sorted;
  for (double& mean : means) {
    if (!std::isnan(mean)) sorted.push_back(&mean);
  }
  std::ranges::sort(sorted, {}, [](const double* mean) { return *mean; });
  for (size_t i = 1; i < sorted.size(); ++i) {
    if (data.Ties(*sorted[i - 1], *sorted[i])) *sorted[i] = *sorted[i - 1];
  }
}

absl::StatusOr<BlockTable> Tabulate(const Dataset& data) {
  if (!data.block) return BadInput("a rank test pairs the observations, so it needs a block");
  if (data.values.empty()) return BadInput("there are no results to analyse");
  BlockTable table{Crossed(data.factors), {}};
  const Factor& treatment = table.treatment;
  if (treatment.size() < 2)
    return BadInput(treatment.name, " has only one level, so there is nothing to compare");
  if (static_cast<double>(treatment.size()) * data.block->size() > kMaxCells) {
    return BadInput("there are too many combinations of ", treatment.name, " and ",
                    data.block->name, " for a rank test");
  }
  table.means.assign(data.block->size(), std::vector<double>(treatment.size()));
  std::vector<std::vector<int>> counts(data.block->size(), std::vector<int>(treatment.size()));
  for (size_t row = 0; row < data.values.size(); ++row) {
    table.means[data.block->codes[row]][treatment.codes[row]] += data.values[row];
    ++counts[data.block->codes[row]][treatment.codes[row]];
  }
  for (size_t block = 0; block < counts.size(); ++block) {
    for (int level = 0; level < treatment.size(); ++level)
      table.means[block][level] /= counts[block][level];
    JoinTies(data, table.means[block]);
  }
  return table;
}

}  // namespace

absl::StatusOr<Friedman> FriedmanTest(const Dataset& data, double alpha) {
  ASSIGN_OR_RETURN(const BlockTable table, Tabulate(data));
  const double k = table.treatment.size();
  Friedman result;
  result.treatments = table.treatment.levels;
  std::vector<double> sums(table.treatment.size());
  std::vector<std::string> incomplete;
  double ties = 0;
  for (int block = 0; block < data.block->size(); ++block) {
    if (std::ranges::any_of(table.means[block], [](double mean) { return std::isnan(mean); })) {
      incomplete.push_back(data.block->levels[block]);
      continue;
    }
    const MeanRanks ranking = Rank(table.means[block]);
    std::ranges::transform(sums, ranking.ranks, sums.begin(), std::plus());
    ties += ranking.ties;
    ++result.blocks;
  }
  const double n = result.blocks;
  if (n < 2) {
    return BadInput("Friedman's test needs two levels of ", data.block->name,
                    " that have every level of ", table.treatment.name, ", and there ",
                    n == 1 ? "is one" : "are none");
  }
  if (!incomplete.empty())
    result.notes.push_back(absl::StrCat("Left out, for a missing treatment: ", data.block->name,
                                        " ", ListOf(incomplete, "and"), "."));
  const double spread = n * (k * k * k - k) - ties;
  if (spread == 0)
    return BadInput("all treatments tie in every ", data.block->name,
                    ", so there is no variance in their ranks");
  double squares = 0;
  for (const double sum : sums) {
    squares += (sum - n * (k + 1) / 2) * (sum - n * (k + 1) / 2);
    result.mean_ranks.push_back(sum / n);
  }
  result.statistic = 12 * (k - 1) * squares / spread;
  result.p = ChiSquareTail(result.statistic, k - 1);
  if (12 * squares < n * spread) {
    result.f = (n - 1) * result.statistic / (n * (k - 1) - result.statistic);
    result.f_p = FTail(*result.f, k - 1, (n - 1) * (k - 1));
  } else {
    result.notes.push_back(absl::StrCat("Every ", data.block->name,
                                        " ranks the treatments alike, so the F form is infinite."));
  }
  result.critical_difference =
      StudentisedRange(table.treatment.size(), std::numeric_limits<double>::infinity())
          .Critical(alpha) *
      std::sqrt(k * (k + 1) / (12 * n));
  if (result.critical_difference >= k - 1) {
    result.notes.push_back(absl::StrCat("There are too few blocks, ", result.blocks,
                                        ", for any two mean ranks to differ significantly."));
  } else if (k == 2 && LeastP(result.blocks) >= alpha) {
    result.notes.push_back(absl::StrCat(
        "Warning: there are too few blocks, ", result.blocks,
        ", for a significant difference. These p-values are approximate, and too low."));
  }
  return result;
}

absl::StatusOr<Wilcoxon> WilcoxonTests(const Dataset& data, double alpha) {
  ASSIGN_OR_RETURN(const BlockTable table, Tabulate(data));
  const std::vector<std::string>& names = table.treatment.levels;
  if (names.size() > kMaxComparedLevels) {
    return BadInput(table.treatment.name, " has ", names.size(), " levels, and at most ",
                    kMaxComparedLevels, " are compared in pairs");
  }
  Wilcoxon result{names, {}, {}};
  std::vector<std::string> partial;
  std::vector<std::string> identical;
  std::vector<std::string> rough;
  std::vector<double> p;
  for (int a = 0; a < std::ssize(names); ++a) {
    for (int b = a + 1; b < std::ssize(names); ++b) {
      std::vector<double> differences;
      for (const std::vector<double>& means : table.means) {
        if (!std::isnan(means[a] - means[b])) differences.push_back(means[a] - means[b]);
      }
      const std::string pair = names[a] + " against " + names[b];
      if (differences.empty())
        return BadInput("no ", data.block->name, " pairs ", pair,
                        "; the two are confounded with it");
      if (differences.size() < table.means.size())
        partial.push_back(absl::StrCat(pair, " (", differences.size(), ")"));
      if (std::ranges::count(differences, 0.0) == std::ssize(differences))
        identical.push_back(pair);
      const SignedRanks test = TestSignedRanks(std::move(differences));
      result.pairs.push_back(
          {a, b, std::min(test.positive, test.negative), p.emplace_back(test.p)});
      if (test.p < alpha && test.strict_p >= alpha)
        rough.push_back(absl::StrFormat("%s (%.3g)", pair, test.strict_p));
    }
  }
  p = CorrectedByHolm(p);
  for (size_t i = 0; i < p.size(); ++i) result.pairs[i].p_holm = p[i];
  const double corrected_alpha = alpha / static_cast<double>(p.size());
  if (LeastP(data.block->size()) >= corrected_alpha) {
    result.notes.push_back(absl::StrCat("There are too few blocks, ", data.block->size(),
                                        ", for any p_holm to be below ", alpha,
                                        ", however large a difference is. That takes at least ",
                                        PairsNeeded(corrected_alpha), "."));
  }
  if (!rough.empty()) {
    result.notes.push_back(
        "Warning: with so many ties the approximate p is too low, and the exact one is not "
        "significant, for " +
        ListOf(rough, "and") + ".");
  }
  if (!partial.empty()) {
    result.notes.push_back(absl::StrCat("With missing cells, fewer than ", table.means.size(),
                                        " blocks pair ", ListOf(partial, "and"), "."));
  }
  if (!identical.empty())
    result.notes.push_back("There is no difference in any block, so p is 1, for " +
                           ListOf(identical, "and") + ".");
  return result;
}

}  // namespace flowgrid

#include "coordinator/analysis/findings.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "common/base/status.h"
#include "common/text/words.h"
#include "coordinator/analysis/anova.h"
#include "coordinator/analysis/assumptions.h"
#include "coordinator/analysis/comparisons.h"
#include "coordinator/analysis/rank_tests.h"

namespace flowgrid {
namespace {

using Tables = std::vector<TitledTable>;

Cell Maybe(const std::optional<double>& value) { return value ? Cell(*value) : Cell(); }

std::string Confidence(double alpha) { return absl::StrFormat("%g%%", 100 * (1 - alpha)); }

void Append(const std::vector<std::string>& notes, TitledTable& table) {
  table.notes.insert(table.notes.end(), notes.begin(), notes.end());
}

TitledTable ChecksTable(const Dataset& data, const LinearFit& fit, double alpha) {
  const std::vector<AssumptionCheck> checks = CheckAssumptions(data, fit);
  TitledTable table{"Checks on the residuals",
                    {"assumption", "test", "statistic", "p"},
                    {},
                    {Advice(checks, alpha)}};
  for (const AssumptionCheck& check : checks)
    table.rows.push_back({check.assumption, check.test, Maybe(check.statistic), Maybe(check.p)});
  return table;
}

// The means of every factor, and the best level of each.
TitledTable MeansTable(const Dataset& data, const LinearFit& fit, Method method, double alpha) {
  TitledTable table{absl::StrCat("Mean ", data.response, " with ", Confidence(alpha),
                                 method == Method::kLsd ? " LSD" : " Tukey", " intervals"),
                    {"factor", "level", "mean", "low", "high"},
                    {},
                    {}};
  for (int index = 0; index < std::ssize(data.factors); ++index) {
    const Factor& factor = data.factors[index];
    const absl::StatusOr<Comparisons> compared = CompareLevels(data, fit, index, method, alpha);
    if (!compared.ok()) {
      table.notes.push_back(absl::StrCat("No means: ", compared.status().message(), "."));
      continue;
    }
    for (int level = 0; level < factor.size(); ++level) {
      const auto [mean, margin] = compared->means[level];
      table.rows.push_back({factor.name, factor.levels[level], mean, mean - margin, mean + margin});
    }
    Append(compared->notes, table);
    table.notes.push_back(DescribeBest(factor, *compared));
  }
  return table;
}

absl::StatusOr<TitledTable> AnovaTable(const Dataset& data, const LinearFit& fit) {
  ASSIGN_OR_RETURN(const Anova anova, AnalyseVariance(data, fit));
  TitledTable table{absl::StrCat("ANOVA of ", data.response, ", Type II, on ",
                                 Count(std::ssize(data.values), "observation")),
                    {"term", "df", "sum_sq", "mean_sq", "f", "p"},
                    {},
                    anova.notes};
  for (const AnovaRow& row : anova.rows) {
    table.rows.push_back({row.term, int64_t{row.df}, row.sum_sq,
                          row.df > 0 ? Cell(row.sum_sq / row.df) : Cell(), Maybe(row.f),
                          Maybe(row.p)});
  }
  return table;
}

absl::StatusOr<TitledTable> PairsTable(const Dataset& data, const LinearFit& fit, Method method,
                                       double alpha) {
  ASSIGN_OR_RETURN(const Comparisons compared, CompareLevels(data, fit, 0, method, alpha));
  const Factor& factor = data.factors[0];
  TitledTable table{absl::StrCat(method == Method::kLsd ? "Fisher's LSD" : "Tukey's HSD", " for ",
                                 factor.name, ": ", data.response, " of a less that of b, with ",
                                 Confidence(alpha), " intervals"),
                    {"a", "b", "difference", "low", "high", "p"},
                    {},
                    {}};
  for (const auto& [a, b, difference, margin, p] : compared.pairs) {
    table.rows.push_back({factor.levels[a], factor.levels[b], difference, difference - margin,
                          difference + margin, p});
  }
  return table;
}

absl::StatusOr<Tables> ModelTables(const Dataset& data, const TestRequest& request) {
  // With one observation per block, or only factors of the blocks, the blocks are the observations.
  if (data.block && std::ranges::all_of(data.factors, [&data](const Factor& factor) {
        return factor.size() > 1 && IsConstantInBlocks(data, factor);
      })) {
    const std::string why =
        "every factor is constant within each " + data.block->name + ", and so confounded with it";
    ASSIGN_OR_RETURN(Tables tables, At(why, ModelTables(BlockMeans(data), request)));
    tables[0].notes.push_back("The observations are the means of the blocks, since " + why + ".");
    return tables;
  }
  ASSIGN_OR_RETURN(const LinearFit fit, FitForTests(data, request.interactions));
  const Method method = request.test == "lsd" ? Method::kLsd : Method::kTukey;
  if (request.test == "checks") return Tables{ChecksTable(data, fit, request.alpha)};
  Tables tables;
  if (request.test != "means") {
    ASSIGN_OR_RETURN(tables.emplace_back(), request.test == "anova"
                                                ? AnovaTable(data, fit)
                                                : PairsTable(data, fit, method, request.alpha));
  }
  tables.push_back(MeansTable(data, fit, method, request.alpha));
  tables.push_back(ChecksTable(data, fit, request.alpha));
  return tables;
}

absl::StatusOr<Tables> FriedmanTables(const Dataset& data, const TestRequest& request) {
  ASSIGN_OR_RETURN(const Friedman result, FriedmanTest(data, request.alpha));
  const TitledTable test{
      absl::StrCat("Friedman's test of ", data.response, " over ", Count(result.blocks, "block")),
      {"statistic", "df", "p", "f", "f_p"},
      {{result.statistic, int64_t{std::ssize(result.treatments) - 1}, result.p, Maybe(result.f),
        result.f_p}},
      result.notes};
  TitledTable ranks{
      "Mean ranks, where 1 is the best",
      {"level", "mean_rank"},
      {},
      {absl::StrFormat("Mean ranks that differ by more than %.3f differ at %s (Nemenyi).",
                       result.critical_difference, Confidence(request.alpha))}};
  for (size_t level = 0; level < result.treatments.size(); ++level)
    ranks.rows.push_back({result.treatments[level], result.mean_ranks[level]});
  return request.test == "ranks" ? Tables{ranks, test} : Tables{test, ranks};
}

absl::StatusOr<Tables> WilcoxonTables(const Dataset& data, const TestRequest& /*request*/) {
  ASSIGN_OR_RETURN(const Wilcoxon result, WilcoxonTests(data));
  TitledTable table{absl::StrCat("Wilcoxon signed-rank tests of ", data.response, ", paired on ",
                                 data.block->name, ", with Holm's correction"),
                    {"a", "b", "statistic", "p", "p_holm"},
                    {},
                    result.notes};
  for (const SignedRankTest& test : result.pairs) {
    table.rows.push_back({result.treatments[test.a], result.treatments[test.b], test.statistic,
                          test.p, test.p_holm});
  }
  return Tables{table};
}

struct NamedTest {
  absl::string_view name;
  absl::StatusOr<Tables> (*run)(const Dataset&, const TestRequest&);
};

constexpr NamedTest kTests[] = {{"anova", ModelTables},       {"tukey", ModelTables},
                                {"lsd", ModelTables},         {"friedman", FriedmanTables},
                                {"wilcoxon", WilcoxonTables}, {"means", ModelTables},
                                {"ranks", FriedmanTables},    {"checks", ModelTables}};

}  // namespace

std::vector<std::string> TestNames() {
  std::vector<std::string> names;
  for (const NamedTest& test : kTests) names.emplace_back(test.name);
  return names;
}

absl::Status CheckTestRequest(const TestRequest& request) {
  const std::vector<std::string> tests = TestNames();
  if (std::ranges::count(tests, request.test) == 0)
    return BadInput("unknown test ", Quoted(request.test), Suggest(request.test, tests));
  if (!(request.alpha >= 1e-6 && request.alpha <= 0.5))
    return BadInput("the significance level must be from 0.000001 to 0.5");
  return request.interactions >= 1 ? absl::OkStatus() : BadInput("a term has at least one factor");
}

absl::StatusOr<Tables> RunTest(const Dataset& data, const TestRequest& request) {
  RETURN_IF_ERROR(CheckTestRequest(request));
  absl::StatusOr<Tables> tables =
      std::ranges::find(kTests, request.test, &NamedTest::name)->run(data, request);
  if (!tables.ok()) {
    std::string cause(tables.status().message());
    for (const std::string& note : data.notes)
      absl::StrAppend(&cause, cause.ends_with('.') ? " " : ". ", note);
    return BadInput(cause);
  }
  std::vector<std::string>& notes = tables->front().notes;
  notes.insert(notes.begin(), data.notes.begin(), data.notes.end());
  return tables;
}

}  // namespace flowgrid

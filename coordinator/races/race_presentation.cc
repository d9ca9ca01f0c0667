#include "coordinator/races/race_presentation.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_cat.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr size_t kMostTiesShown = 10;
constexpr size_t kMostCrashesShown = 10;
constexpr int kPointDecimals = 3;

std::string Points(double points) { return Rounded(points, kPointDecimals); }

std::string DescribeGain(const TuningGain& gain) {
  const Difference& lead = gain.difference;
  std::string text = absl::StrCat(gain.on_test_instances ? "On the test instances" : "In the race",
                                  ", its mean RPD is ", Points(std::abs(lead.mean)), " points ",
                                  lead.mean < 0 ? "above" : "below", " that of the defaults");
  if (lead.margin) {
    absl::StrAppend(&text, " (95% interval of the gain: ", Points(lead.mean - *lead.margin), " to ",
                    Points(lead.mean + *lead.margin), ", from ", Count(lead.pairs(), gain.unit),
                    gain.unit == "run" ? " each)." : ").");
  } else {
    text += ", but one pair of runs gives no interval.";
  }
  if (!gain.on_test_instances)
    return text + " This gain is optimistic, since the same runs chose the winner.";
  if (gain.unit == "run") text += " There is one test instance, so this holds for it alone.";
  if (!lead.margin) return text;
  if (lead.mean + *lead.margin < 0) return text + " So the defaults are better there: keep them.";
  return lead.mean > *lead.margin ? text
                                  : text + " So the test does not show that it beats the defaults.";
}

// The first failure of each configuration that has crashed.
std::map<size_t, const RaceRun*> FirstCrashes(const RaceResult& result) {
  const std::vector<int> crashes = result.evidence.Crashes();
  std::map<std::string, size_t> crashed;
  for (size_t each = 0; each < crashes.size(); ++each) {
    if (crashes[each] > 0) crashed[ParamsJson(result.Configuration(each))] = each;
  }
  std::map<size_t, const RaceRun*> first;
  for (const RaceRun& run : result.history.runs) {
    if (!run.error.empty() && crashed.contains(run.params))
      first.emplace(crashed[run.params], &run);
  }
  return first;
}

std::string NameOf(const RaceResult& result, size_t configuration) {
  return result.space().Label(result.Configuration(configuration)) +
         (configuration == 0 ? " (the defaults)" : "");
}

TitledTable TiesTable(const RaceResult& result, size_t winner) {
  const std::vector<size_t>& ties = result.verdict.ties;
  TitledTable table{
      "Configurations that tie with the winner",
      {"configuration", "runs", "shared", "difference", "low", "high"},
      {},
      {"difference: its mean RPD minus the winner's, over the runs with the same "
       "instance and seed (shared). low and high: the 95% interval. A tie means that "
       "the race could not tell them apart, and not that they are equal."},
      {{"difference", kPointDecimals}, {"low", kPointDecimals}, {"high", kPointDecimals}}};
  for (size_t i = 0; i < std::min(ties.size(), kMostTiesShown); ++i) {
    const Difference behind = CompareInRace(result.evidence, ties[i], winner);
    table.rows.push_back({NameOf(result, ties[i]), int64_t{result.evidence.runs()[ties[i]]},
                          int64_t{behind.pairs()}, behind.mean,
                          behind.margin ? Cell(behind.mean - *behind.margin) : Cell(),
                          behind.margin ? Cell(behind.mean + *behind.margin) : Cell()});
  }
  if (ties.size() > kMostTiesShown)
    table.notes.push_back(
        absl::StrCat("These are the most promising ", kMostTiesShown, " of ", ties.size(), "."));
  return table;
}

TitledTable InfluenceTable(const RaceResult& result, size_t winner) {
  TitledTable table{
      "Which parameters matter",
      {"parameter", "winner", "worst", "cost", "low", "high", "matters"},
      {},
      {"cost: the points of RPD that the winner would lose if only this parameter were "
       "at its worst level in the space. low and high: the 95% interval. These are "
       "estimates by the model that guided the race, and large costs are understated."},
      {{"cost", 2}, {"low", 2}, {"high", 2}}};
  for (const auto& [dimension, worst, cost, low, high] : result.verdict.influences) {
    const std::string& name = result.space().dimensions()[dimension].name;
    table.rows.push_back({name, FormatParam(result.Configuration(winner).at(name)),
                          FormatParam(worst), cost, low, high,
                          std::string(low > 0 ? "yes" : "not shown")});
  }
  for (const Dimension& dimension : result.space().dimensions()) {
    if (!result.space().Counts(result.Configuration(winner), dimension.name))
      table.notes.push_back(dimension.name + " does not count at the winner's other levels.");
  }
  return table;
}

TitledTable CrashTable(const RaceResult& result, const std::map<size_t, const RaceRun*>& crashes) {
  TitledTable table{
      "Configurations that crashed, and so lost", {"configuration", "run", "error"}, {}, {}};
  for (const auto& [configuration, run] : crashes) {
    if (table.rows.size() < kMostCrashesShown)
      table.rows.push_back({NameOf(result, configuration), run->id, run->error});
  }
  if (crashes.size() > kMostCrashesShown)
    table.notes.push_back(absl::StrCat("These are the first ", kMostCrashesShown, " of ",
                                       crashes.size(), ". export runs lists every failed run."));
  return table;
}

}  // namespace

std::vector<std::string> ConclusionsOf(const RaceResult& result) {
  const std::string effort =
      absl::StrCat(Count(std::ssize(result.history.runs), "run"), " of ",
                   Count(std::ssize(result.evidence.configurations()), "configuration"));
  if (!result.verdict.winner) {
    return {result.finished ? "There is no winner after " + effort + ": every one has crashed."
                            : "The tuning is not finished, and has no result yet."};
  }
  const size_t winner = *result.verdict.winner;
  const char* who = result.finished ? "The winner" : "The tuning is not finished. The leader";
  std::vector<std::string> sentences = {
      absl::StrCat(who, " after ", effort, " is ", NameOf(result, winner), ". It had ",
                   Count(result.evidence.runs()[winner], "run"), ".")};
  if (result.gain) sentences.push_back(DescribeGain(*result.gain));
  if (result.gain && !result.history.setup->has_tests())
    sentences.back() += " Give test_instances for a fair figure.";
  if (winner == 0) sentences.emplace_back("No configuration was found to beat the defaults.");
  if (winner != 0 && !result.gain)
    sentences.emplace_back(
        "Its gain is not known, since the defaults have no result beside its own.");
  const size_t ties = result.verdict.ties.size();
  if (result.finished && ties == 0) sentences.emplace_back("No other configuration ties with it.");
  const int64_t budget = result.history.race.budgets.back().runs;
  if (result.finished && std::ssize(result.history.runs) < budget * 9 / 10) {
    sentences.push_back(absl::StrCat(
        "The race ended before its ", budget, " runs were spent, since ",
        ties == 0 ? "it was decided." : "the contenders had met every instance and seed."));
  }
  return sentences;
}

std::vector<std::string> WarningsOf(const RaceResult& result) {
  std::vector<std::string> warnings;
  const auto crashes = FirstCrashes(result);
  if (!crashes.empty()) {
    warnings.push_back(absl::StrCat(Count(std::ssize(crashes), "configuration"),
                                    " crashed, and so lost",
                                    crashes.contains(0) ? ", the defaults among them." : "."));
  }
  const auto failed = std::ranges::find_if(result.history.runs, [&result](const RaceRun& run) {
    return !run.error.empty() && IsVoid(result.evidence.blocks().at(run.block));
  });
  if (failed != result.history.runs.end()) {
    warnings.push_back(absl::StrCat("On some instances every configuration failed, so these count ",
                                    "for none. The first is run ", failed->id, ": ",
                                    failed->error));
  }
  for (const auto& [fault, who] : {std::pair(&result.winner_fault, "The winner"),
                                   std::pair(&result.defaults_fault, "The defaults")}) {
    if (!*fault) continue;
    const ConfigurationRun& run = fault->value();
    warnings.push_back(absl::StrCat(
        who, " gave no result in some test runs, which the gain leaves ", "out. Run ", run.id,
        " is ", RunStatusName(run.outcome.status), run.error.empty() ? "" : ": ", run.error));
  }
  if (result.gain && result.gain->has_zeros) {
    warnings.emplace_back(
        "Some best values are 0, where RPD is undefined. There a difference is in "
        "percent of the mean of the two runs.");
  }
  if (result.history.race.state == RaceState::kStopped)
    warnings.emplace_back("The tuning was stopped; flowgrid retry lets it go on.");
  return warnings;
}

std::vector<TitledTable> TablesOf(const RaceResult& result) {
  std::vector<TitledTable> tables;
  if (const auto winner = result.verdict.winner) {
    if (!result.verdict.ties.empty()) tables.push_back(TiesTable(result, *winner));
    tables.push_back(InfluenceTable(result, *winner));
  }
  if (const auto crashes = FirstCrashes(result); !crashes.empty())
    tables.push_back(CrashTable(result, crashes));
  return tables;
}

}  // namespace flowgrid

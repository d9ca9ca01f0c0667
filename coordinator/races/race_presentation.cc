#include "coordinator/races/race_presentation.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr size_t kMostTiesShown = 10;
constexpr size_t kMostCrashesShown = 10;
constexpr int kPointDecimals = 3;

std::string Points(double points) { return Rounded(points, kPointDecimals); }

// That of the tables.
const char* RaceMeasure(const RaceResult& result) {
  return MeasureName(result.evidence.has_zeros() ? GainMeasure::kExcess : GainMeasure::kRpd);
}

// Empty if all figures are RPDs.
std::string DefineMeasures(const RaceResult& result) {
  std::string text;
  if (result.gain && result.gain->measure == GainMeasure::kRdi) {
    text += " The RDI runs from 0 for the best result on an instance to 100 for the worst.";
  }
  if (result.evidence.has_zeros()) {
    text +=
        " The excess of a run is how far it lies above the best of its round, in percent of "
        "the round's mean.";
  }
  return text.empty() ? "" : "Some best values are 0, where RPD is undefined." + text;
}

bool AllGaveTheSame(const Evidence& evidence) {
  return evidence.configurations().size() > 1 &&
         std::ranges::all_of(evidence.blocks(), [](const auto& entry) {
           return std::ranges::all_of(entry.second, [&entry](const auto& run) {
             return run.second == entry.second.begin()->second;
           });
         });
}

std::string DescribeFault(const ConfigurationRun& run) {
  return absl::StrCat(" gave no result in some test runs, which the gain leaves out. Run ", run.id,
                      " is ", RunStatusName(run.outcome.status), run.error.empty() ? "" : ": ",
                      run.error);
}

std::string DescribeGain(const TuningGain& gain) {
  const Difference& lead = gain.difference;
  std::string text =
      absl::StrCat(gain.on_test_instances ? "On the test instances" : "In the race", ", its mean ",
                   MeasureName(gain.measure), " is ", Points(std::abs(lead.mean)), " points ",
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
      {absl::StrCat("shared: the ", result.PairUnit(),
                    "s on which it met the winner. difference: "
                    "its mean ",
                    RaceMeasure(result),
                    " there, minus the winner's. low and high: the 95% "
                    "interval, not corrected for the number of rivals. A tie means that "
                    "the race could not tell them apart, and not that they are equal.")},
      {{"difference", kPointDecimals}, {"low", kPointDecimals}, {"high", kPointDecimals}}};
  for (size_t i = 0; i < std::min(ties.size(), kMostTiesShown); ++i) {
    const Difference behind = result.Compare(ties[i], winner);
    table.rows.push_back({NameOf(result, ties[i]), result.done_runs[ties[i]],
                          int64_t{behind.pairs()}, behind.pairs() > 0 ? Cell(behind.mean) : Cell(),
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
      {"parameter", "level", "worst", "cost", "low", "high", "matters"},
      {},
      {absl::StrCat("cost: the points of ", RaceMeasure(result),
                    " that would be lost if only this "
                    "parameter were at its worst level, along with any parameters that it switches "
                    "on or off. "
                    "Levels that crash are left out. low and high: the range that the results "
                    "allow. These are "
                    "rough estimates by the model that guided the race; a grid measures them.")},
      {{"cost", 2}, {"low", 2}, {"high", 2}}};
  for (const auto& [dimension, worst, cost, low, high] : result.verdict.influences) {
    const std::string& name = result.space().dimensions()[dimension].name;
    table.rows.push_back({name, FormatParam(result.Configuration(winner).at(name)),
                          FormatParam(worst), cost, std::isfinite(low) ? Cell(low) : Cell(),
                          std::isfinite(high) ? Cell(high) : Cell(),
                          std::string(low > 0 ? "yes" : "unclear")});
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

const char* MeasureName(GainMeasure measure) {
  if (measure == GainMeasure::kRpd) return "RPD";
  return measure == GainMeasure::kRdi ? "RDI" : "excess";
}

std::vector<std::string> ConclusionsOf(const RaceResult& result) {
  // An unfinished race has started runs that have no result yet, and may never get one.
  const std::vector<int64_t>& done = result.done_runs;
  const std::string effort =
      result.finished
          ? absl::StrCat(Count(result.runs, "run"), " of ",
                         Count(std::ssize(result.evidence.configurations()), "configuration"))
          : absl::StrCat(Count(std::reduce(done.begin(), done.end()), "done run"), " of ",
                         Count(std::ssize(done) - std::ranges::count(done, 0), "configuration"));
  if (!result.verdict.winner) {
    return {result.finished ? "There is no winner after " + effort + ": every one has crashed."
                            : "The tuning is not finished, and has no result yet."};
  }
  const size_t winner = *result.verdict.winner;
  const char* who = result.finished ? "The winner" : "The tuning is not finished. The leader";
  std::vector<std::string> sentences = {absl::StrCat(who, " after ", effort, " is ",
                                                     NameOf(result, winner), ". It had ",
                                                     Count(result.done_runs[winner], "run"), ".")};
  if (result.winner_fault)
    sentences.push_back("Do not rely on it yet. It" + DescribeFault(*result.winner_fault));
  if (result.gain) sentences.push_back(DescribeGain(*result.gain));
  if (result.gain && !result.history.setup->has_tests())
    sentences.back() += " Give test_instances for a fair figure.";
  if (winner == 0) {
    sentences.emplace_back(result.finished ? "No configuration was found to beat the defaults."
                                           : "So far, no configuration beats the defaults.");
  }
  if (winner != 0 && !result.gain)
    sentences.emplace_back(
        "Its gain is not known, since the defaults have no result beside its own.");
  if (std::string measures = DefineMeasures(result); !measures.empty())
    sentences.push_back(std::move(measures));
  if (AllGaveTheSame(result.evidence)) {
    sentences.emplace_back(
        "All configurations gave the same value wherever they met. So these parameters have no "
        "effect, or the instances are too easy for the budget.");
  }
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
    warnings.push_back(absl::StrCat(
        "In some rounds every configuration failed. The instance may be to blame, so these "
        "count against none. The first is run ",
        failed->id, ": ", failed->error));
  }
  if (result.defaults_fault)
    warnings.push_back("The defaults" + DescribeFault(*result.defaults_fault));
  if (result.history.race.state == RaceState::kStopped)
    warnings.emplace_back("The tuning was stopped; flowgrid retry lets it go on.");
  return warnings;
}

std::vector<TitledTable> TablesOf(const RaceResult& result) {
  std::vector<TitledTable> tables;
  if (const auto winner = result.verdict.winner) {
    if (!result.verdict.ties.empty()) tables.push_back(TiesTable(result, *winner));
    if (!result.verdict.influences.empty()) tables.push_back(InfluenceTable(result, *winner));
  }
  if (const auto crashes = FirstCrashes(result); !crashes.empty())
    tables.push_back(CrashTable(result, crashes));
  return tables;
}

}  // namespace flowgrid

#include "coordinator/races/race_result.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using TestKey = std::tuple<std::string, Problem, int64_t>;  // Digest, problem and seed.
using TestRuns = std::map<TestKey, ConfigurationRun>;

absl::StatusOr<TestRuns> ReadTestRuns(StoreReader& store, int64_t experiment,
                                      const RaceSetup& setup, const Params& configuration) {
  std::set<TestKey> wanted;
  for (const NewRaceRun& run : setup.TestRunsOf(configuration))
    wanted.emplace(run.digest, run.problem, run.seed);
  ASSIGN_OR_RETURN(const std::vector<ConfigurationRun> all,
                   ListRunsOf(store, experiment, ParamsJson(configuration)));
  TestRuns runs;
  for (const ConfigurationRun& run : all) {
    if (const TestKey key(run.digest, run.problem, run.seed); wanted.contains(key)) runs[key] = run;
  }
  return runs;
}

std::optional<ConfigurationRun> FirstFault(const TestRuns& runs) {
  for (const auto& [key, run] : runs) {
    if (run.outcome.status != RunStatus::kDone && !IsUnfinished(run.outcome.status)) return run;
  }
  return std::nullopt;
}

// The seeds and problems of one instance are not independent, so each instance is one pair.
TuningGain GainOnTests(const TestRuns& defaults, const TestRuns& winner) {
  TuningGain gain{{}, /*on_test_instances=*/true, "test instance"};
  std::map<std::string, std::vector<double>> by_instance;
  for (const auto& [key, its] : winner) {
    const auto theirs = defaults.find(key);
    if (theirs == defaults.end() || theirs->second.outcome.status != RunStatus::kDone ||
        its.outcome.status != RunStatus::kDone)
      continue;
    const double a = theirs->second.outcome.value;
    const double b = its.outcome.value;
    gain.has_zeros |= its.best == 0;
    by_instance[its.digest].push_back(ExcessOver(its.best, (a + b) / 2, a) -
                                      ExcessOver(its.best, (a + b) / 2, b));
  }
  std::vector<double> gains;
  for (const auto& [digest, each] : by_instance)
    gains.push_back(std::accumulate(each.begin(), each.end(), 0.0) /
                    static_cast<double>(each.size()));
  if (by_instance.size() == 1) {
    gains = by_instance.begin()->second;
    gain.unit = "run";
  }
  gain.difference = PairedDifference(gains, std::vector<double>(gains.size()), 1e-9, 0.05);
  return gain;
}

absl::Status AddGain(StoreReader& store, int64_t experiment, size_t winner, RaceResult& result) {
  const RaceSetup& setup = *result.history.setup;
  TuningGain gain{CompareInRace(result.evidence, 0, winner), /*on_test_instances=*/false, "run"};
  if (setup.has_tests() && result.finished) {
    ASSIGN_OR_RETURN(const TestRuns defaults,
                     ReadTestRuns(store, experiment, setup, result.Configuration(0)));
    ASSIGN_OR_RETURN(const TestRuns its,
                     ReadTestRuns(store, experiment, setup, result.Configuration(winner)));
    result.test_runs = std::ssize(defaults) + std::ssize(its);
    result.winner_fault = FirstFault(its);
    result.defaults_fault = FirstFault(defaults);
    gain = GainOnTests(defaults, its);
  }
  if (gain.difference.pairs() > 0) result.gain = gain;
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<RaceResult> RaceResult::Read(StoreReader& store, const std::string& experiment) {
  ASSIGN_OR_RETURN(const int64_t id, store.FindExperiment(experiment));
  // Before the history, so that what is called finished is so.
  ASSIGN_OR_RETURN(const std::vector<Progress> progress, store.ReadProgress(experiment));
  if (!progress[0].race_state)
    return BadInput("the experiment ", Quoted(experiment), " is not a tuning");
  ASSIGN_OR_RETURN(RaceHistory history, RaceHistory::Read(store, id));
  Evidence evidence = history.ToEvidence();
  RaceResult result{std::move(history), std::move(evidence)};
  const RunCounts& runs = progress[0].runs;
  result.finished = progress[0].race_state == RaceState::kOver &&
                    result.history.race.state == RaceState::kOver &&
                    runs[RunStatus::kPending] + runs[RunStatus::kRunning] == 0;
  std::optional<size_t> declared;
  if (const std::optional<std::string>& params = result.history.race.winner) {
    ASSIGN_OR_RETURN(const Params winner, result.history.setup->ParseConfiguration(*params));
    declared = result.evidence.Enter(winner);
  }
  result.verdict = JudgeRace(result.space(), result.evidence, declared);
  if (const size_t winner = result.verdict.winner.value_or(0); winner != 0)
    RETURN_IF_ERROR(AddGain(store, id, winner, result));
  return result;
}

}  // namespace flowgrid

#include "coordinator/races/race_result.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using TestKey = std::tuple<std::string, Problem, int64_t>;  // Digest, problem and seed.
// Runs on one test instance and problem, with one seed.
struct TestPair {
  ConfigurationRun defaults;
  ConfigurationRun winner;
};

bool IsDone(const ConfigurationRun& run) { return run.outcome.status == RunStatus::kDone; }

absl::StatusOr<std::vector<ConfigurationRun>> ReadTestRuns(StoreReader& store, int64_t experiment,
                                                           const RaceSetup& setup,
                                                           const Params& configuration) {
  ASSIGN_OR_RETURN(const std::vector<ConfigurationRun> all,
                   ListRunsOf(store, experiment, ParamsJson(configuration)));
  std::map<TestKey, const ConfigurationRun*> stored;
  for (const ConfigurationRun& run : all) stored[{run.digest, run.problem, run.seed}] = &run;
  std::vector<ConfigurationRun> runs;
  for (const NewRaceRun& run : setup.TestRunsOf(configuration)) {
    const auto found = stored.find({run.digest, run.problem, run.seed});
    if (found == stored.end()) return absl::AbortedError("the tuning has changed; ask again");
    runs.push_back(*found->second);
  }
  return runs;
}

// The seeds and problems of one instance are not independent, so each instance is one pair.
TuningGain GainOnTests(const std::vector<TestPair>& pairs) {
  const bool zeros =
      std::ranges::any_of(pairs, [](const TestPair& pair) { return pair.winner.best == 0; });
  std::map<std::string, std::vector<double>> by_instance;
  for (const auto& [theirs, its] : pairs) {
    by_instance[its.digest].push_back(
        zeros ? theirs.rdi - its.rdi : 100 * (theirs.outcome.value - its.outcome.value) / its.best);
  }
  const bool is_single = by_instance.size() == 1;
  std::vector<double> gains;
  for (const auto& [digest, each] : by_instance) gains.push_back(Summarise(each, 1e-9).mean);
  if (is_single) gains = by_instance.begin()->second;
  return {PairedDifference(gains, std::vector<double>(gains.size()), 1e-9, 0.05),
          /*on_test_instances=*/true, is_single ? "run" : "test instance",
          zeros ? GainMeasure::kRdi : GainMeasure::kRpd};
}

absl::StatusOr<TuningGain> ReadTest(StoreReader& store, int64_t experiment, size_t winner,
                                    RaceResult& result) {
  const RaceSetup& setup = *result.history.setup;
  ASSIGN_OR_RETURN(const std::vector<ConfigurationRun> theirs,
                   ReadTestRuns(store, experiment, setup, result.Configuration(0)));
  ASSIGN_OR_RETURN(const std::vector<ConfigurationRun> its,
                   ReadTestRuns(store, experiment, setup, result.Configuration(winner)));
  std::set<int64_t> seen;
  std::vector<TestPair> pairs;
  for (size_t i = 0; i < its.size(); ++i) {
    const size_t before = seen.size();
    seen.insert({theirs[i].id, its[i].id});
    if (!IsDone(theirs[i])) {
      if (!result.defaults_fault) result.defaults_fault = theirs[i];
    } else if (!IsDone(its[i])) {
      if (!result.winner_fault) result.winner_fault = its[i];
    } else if (seen.size() > before) {
      pairs.push_back({theirs[i], its[i]});
    }
  }
  if (std::ranges::none_of(its, IsDone)) result.winner_fault = its[0];
  result.test_runs = std::ssize(seen);
  return GainOnTests(pairs);
}

absl::Status AddGain(StoreReader& store, int64_t experiment, size_t winner, RaceResult& result) {
  TuningGain gain{result.Compare(0, winner), /*on_test_instances=*/false, result.PairUnit(),
                  result.evidence.has_zeros() ? GainMeasure::kExcess : GainMeasure::kRpd};
  if (result.history.setup->has_tests() && result.finished) {
    ASSIGN_OR_RETURN(gain, ReadTest(store, experiment, winner, result));
  }
  if (gain.difference.pairs() > 0) result.gain = gain;
  return absl::OkStatus();
}

void CountRuns(RaceResult& result) {
  std::set<int64_t> seen;
  std::map<std::string, int64_t> done;
  for (const RaceRun& run : result.history.runs) {
    if (seen.insert(run.id).second && run.outcome.status == RunStatus::kDone) ++done[run.params];
  }
  result.runs = std::ssize(seen);
  for (const Params& each : result.evidence.configurations())
    result.done_runs.push_back(done[ParamsJson(each)]);
}

}  // namespace

Difference RaceResult::Compare(size_t a, size_t b) const {
  Difference difference = CompareInRace(history.setup->course(), evidence, a, b);
  // The other pairs are repeats.
  if (std::max(done_runs[a], done_runs[b]) == 1) difference.margin.reset();
  return difference;
}

const char* RaceResult::PairUnit() const {
  return history.setup->course().HasOneInstance() ? "run" : "instance";
}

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
  CountRuns(result);
  result.verdict =
      JudgeRace(result.space(), result.history.setup->course(), result.evidence, declared);
  if (const size_t winner = result.verdict.winner.value_or(0); winner != 0)
    RETURN_IF_ERROR(AddGain(store, id, winner, result));
  return result;
}

}  // namespace flowgrid

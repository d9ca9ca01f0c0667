#include <benchmark/benchmark.h>

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/generators/families.h"
#include "tests/support/expect.h"
#include "tests/support/shops.h"
#include "worker/solvers/stopper.h"

namespace flowgrid {
namespace {

// Insertion moves at 120 jobs x 8 stages: the hybrid decoder beside a straightforward one, which
// has flat tables too, but sorts and times every stage of every candidate from scratch.
class PlainDecoder {
 public:
  PlainDecoder(const Instance& instance, const Problem& problem)
      : instance_(instance), problem_(problem) {
    for (const StageData& stage : instance.data().stages) setups_.push_back(stage.setup.Unpack());
  }

  Insertion BestInsertion(const Sequence& sequence, int job) {
    Insertion best;
    for (int position = 0; position <= std::ssize(sequence); ++position) {
      const double value = Decode(WithInserted(sequence, position, {job}));
      if (value < best.value * (1 - 1e-12)) best = {position, value};
    }
    return best;
  }

 private:
  double Decode(const Sequence& sequence) {
    const int jobs = instance_.jobs();
    std::vector<Time> ready(jobs);
    for (const int job : sequence) ready[job] = instance_.release(job);
    for (int stage = 0; stage < instance_.stages(); ++stage) {
      Sequence order = sequence;
      if (stage > 0 && problem_.order == JobOrder::kFifo) {
        std::ranges::stable_sort(order, {}, [&ready](int job) { return ready[job]; });
      }
      std::vector<Time> free(instance_.machines(stage));
      std::vector<int> last(free.size(), -1);
      for (const int job : order) {
        if (instance_.skips(stage, job)) continue;
        Time earliest = kInfinity;
        int chosen = 0;
        for (int machine = 0; machine < instance_.machines(stage); ++machine) {
          const Time setup = last[machine] < 0 ? instance_.initial_setup_time(stage, job, machine)
                                               : setups_[stage][last[machine] * jobs + job];
          const Time end = std::max(free[machine], ready[job]) + setup +
                           instance_.processing_time(stage, job, machine);
          if (end < earliest) std::tie(earliest, chosen) = std::pair(end, machine);
        }
        ready[job] = free[chosen] = earliest;
        last[chosen] = job;
      }
    }
    return ObjectiveOf(instance_, problem_, sequence, [&ready](int job) { return ready[job]; });
  }

  const Instance& instance_;
  Problem problem_;
  std::vector<std::vector<Time>> setups_;
};

// Both do the work of a local search from the NEH schedule, in turns.
void CompareDecoders(benchmark::State& state, const Draw& draw, Problem problem) {
  const Instance instance = Must(Generate(draw)).instance;
  Sequence sequence = Solve(instance, RunOf(instance, problem, "neh", {{"representative", "none"}}))
                          .schedule.sequence;
  PlainDecoder plain(instance, problem);
  const auto tuned = MakeEvaluator(instance, problem);
  Random random(1);
  double plain_ms = 0;
  double tuned_ms = 0;
  while (state.KeepRunning()) {
    const int job = random.Below(instance.jobs());
    std::erase(sequence, job);
    const double start = ThreadCpuMs();
    const Insertion expected = plain.BestInsertion(sequence, job);
    const double middle = ThreadCpuMs();
    const Insertion actual = tuned->BestInsertion(sequence, job);
    tuned_ms += ThreadCpuMs() - middle;
    plain_ms += middle - start;
    if (actual.position != expected.position) state.SkipWithError("the two decoders disagree");
    sequence = WithInserted(sequence, actual.position, {job});
  }
  state.counters["moves_per_s"] =
      1e3 * static_cast<double>(state.iterations()) * instance.jobs() / tuned_ms;
  state.counters["vs_plain"] = plain_ms / tuned_ms;
}

bool RegisterDecoderBenchmarks() {
  const auto naderi = [](const std::string& machines, double skip) {
    return Draw{*FindFamily("naderi"),
                120,
                8,
                {{"machines", machines}, {"max_setup", int64_t{49}}, {"skip", skip}}};
  };
  const Draw unrelated{*FindFamily("jungwattanakit"),
                       120,
                       8,
                       {{"machines", std::string("2,3")}, {"max_available", int64_t{0}}}};
  const std::tuple<const char*, Draw, Objective> cases[] = {
      {"identical/total-completion", naderi("2", 0.1), Objective::kTotalCompletion},
      {"identical/makespan", naderi("2", 0.1), Objective::kMakespan},
      {"many-skips/total-completion", naderi("1,2,3", 0.4), Objective::kTotalCompletion},
      {"unrelated/makespan-tardy", unrelated, Objective::kMakespanTardy},
      {"unrelated/total-tardiness", unrelated, Objective::kTotalTardiness}};
  for (const auto& [name, draw, objective] : cases) {
    for (const JobOrder order : {JobOrder::kFifo, JobOrder::kPermutation}) {
      const Problem problem{Shop::kHybrid, objective, PartsOf(objective).has_lambda() ? 0.1 : 1,
                            SetupMode::kAttached, order};
      benchmark::RegisterBenchmark(absl::StrCat("Decoder/", name, "/", Word(order)).c_str(),
                                   CompareDecoders, draw, problem)
          ->Iterations(200);
    }
  }
  return true;
}

const bool kDecoderRegistered = RegisterDecoderBenchmarks();

}  // namespace
}  // namespace flowgrid

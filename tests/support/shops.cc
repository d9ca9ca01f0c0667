#include "tests/support/shops.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "common/shop/checker.h"
#include "common/shop/digest.h"
#include "common/shop/timetable.h"
#include "tests/support/expect.h"
#include "worker/solvers/execute.h"

namespace flowgrid {
namespace {

class LiteralEvaluator final : public Evaluator {
 public:
  LiteralEvaluator(const Instance& instance, const Problem& problem)
      : Evaluator(instance), instance_(instance), problem_(problem) {}

  double Value(JobSpan sequence) override {
    return LiteralValue(instance_, problem_, {sequence.begin(), sequence.end()});
  }

  Insertion BestInsertion(JobSpan sequence, JobSpan string, InsertionLimits limits) override {
    Insertion best;
    for (int position = limits.first_position; position <= limits.Last(sequence); ++position) {
      const double value = Value(WithInserted({sequence.begin(), sequence.end()}, position,
                                              {string.begin(), string.end()}));
      if (value < std::min(best.value, limits.cutoff)) best = {position, value};
    }
    return best;
  }

 private:
  const Instance& instance_;
  Problem problem_;
};

std::vector<Time> Releases(const Instance& instance) {
  return instance.traits().release_dates ? instance.data().release
                                         : std::vector<Time>(instance.jobs());
}

double ValueOfEnds(const Instance& instance, const Problem& problem, const Sequence& jobs,
                   const std::vector<Time>& ends) {
  double makespan = 0;
  double total = 0;
  int tardy = 0;
  double tardiness = 0;
  double weighted = 0;
  for (const int job : jobs) {
    makespan = std::max(makespan, ends[job]);
    total += ends[job];
    if (!instance.traits().due_dates || ends[job] <= instance.due(job) + 1e-9) continue;
    ++tardy;
    tardiness += ends[job] - instance.due(job);
    weighted += instance.weight(job) * (ends[job] - instance.due(job));
  }
  if (problem.objective == Objective::kTotalTardiness) return tardiness;
  if (problem.objective == Objective::kWeightedTardiness) return weighted;
  if (problem.objective == Objective::kTotalCompletion) return total;
  return problem.lambda * makespan + (1 - problem.lambda) * tardy;
}

// A stage's plan is an arrangement of its jobs and of dividers between the machines' queues.
double HybridOptimum(const Instance& instance, const Problem& problem, int stage,
                     const std::vector<Time>& arrivals) {
  if (stage == instance.stages())
    return ValueOfEnds(instance, problem, AllJobs(instance), arrivals);
  constexpr int kDivider = -1;
  std::vector<int> plan(instance.machines(stage) - 1, kDivider);
  for (int job = 0; job < instance.jobs(); ++job) {
    if (!instance.skips(stage, job)) plan.push_back(job);
  }
  std::set<std::vector<Time>> outcomes;
  do {
    std::vector<Time> ends = arrivals;
    int machine = 0;
    int previous = kDivider;
    for (const int job : plan) {
      if (job == kDivider) ++machine;
      if (job != kDivider) {
        const bool first = previous == kDivider;
        const Time free = first ? instance.available(stage, machine) : ends[previous];
        const Time setup = first ? instance.initial_setup_time(stage, job, machine)
                                 : instance.setup_time(stage, previous, job);
        const Time start = problem.setups == SetupMode::kAttached
                               ? std::max(free, arrivals[job]) + setup
                               : std::max(free + setup, arrivals[job]);
        ends[job] = start + instance.processing_time(stage, job, machine);
      }
      previous = job;
    }
    outcomes.insert(ends);
  } while (std::next_permutation(plan.begin(), plan.end()));
  double best = kInfinity;
  for (const std::vector<Time>& ends : outcomes)
    best = std::min(best, HybridOptimum(instance, problem, stage + 1, ends));
  return best;
}

}  // namespace

Instance RandomShop(const ShopShape& shape, Random& random) {
  const auto draw = [&](int count, double most) {
    std::vector<Time> times(count);
    for (Time& time : times) time = std::floor(random.Unit() * (most + 1)) * shape.unit;
    return times;
  };
  const int jobs = shape.jobs;
  const double span =
      std::min(1e12, (jobs + shape.stages) * (shape.max_time + shape.max_setup) / 2);
  InstanceData data;
  for (int index = 0; index < shape.stages; ++index) {
    StageData& stage = data.stages.emplace_back();
    stage.machines = shape.hybrid ? random.Between(1, shape.max_machines) : 1;
    stage.processing = draw(jobs, shape.max_time);
    for (const Time setup : draw(jobs * jobs, shape.max_setup)) stage.setup.push_back(setup);
    if (shape.initial) stage.initial_setup = draw(stage.machines * jobs, shape.max_setup);
    if (shape.initial) stage.available = draw(stage.machines, shape.max_time);
    for (int cell = 0; shape.hybrid && cell < stage.machines * jobs; ++cell) {
      if (shape.speeds) stage.speed.push_back(0.7 + 0.6 * random.Unit());
      if (cell < jobs) stage.skipped.push_back(random.Chance(0.3));
    }
  }
  if (shape.release) data.release = draw(jobs, span / 2);
  data.due = draw(jobs, span);
  for (int job = 0; shape.weights && job < jobs; ++job)
    data.weight.push_back((3 * job + shape.stages) % 5 * shape.unit);
  return Must(Instance::Create(std::move(data)));
}

Sequence RandomSequence(int jobs, Random& random) {
  Sequence sequence(jobs);
  std::iota(sequence.begin(), sequence.end(), 0);
  random.Shuffle(sequence);
  return sequence;
}

std::vector<Problem> LineProblems() {
  std::vector<Problem> problems;
  for (const Shop shop : {Shop::kPermutation, Shop::kNoWait}) {
    problems.push_back({shop, Objective::kMakespan});
    problems.push_back({shop, Objective::kTotalCompletion});
    problems.push_back({shop, Objective::kMakespanTardy, 0.0625});
  }
  for (const Shop shop : {Shop::kPermutation, Shop::kNoWait}) {
    problems.push_back({shop, Objective::kTotalTardiness});
    problems.push_back({shop, Objective::kWeightedTardiness});
  }
  return problems;
}

std::vector<Problem> HybridProblems() {
  std::vector<Problem> problems;
  int turn = 0;
  for (const SetupMode setups : {SetupMode::kAttached, SetupMode::kAnticipatory}) {
    for (const JobOrder order : {JobOrder::kFifo, JobOrder::kPermutation, JobOrder::kBest}) {
      Problem problem = LineProblems()[turn++ % 3];
      problems.push_back({Shop::kHybrid, problem.objective, problem.lambda, setups, order});
    }
    ++turn;
  }
  problems.push_back(
      {Shop::kHybrid, Objective::kTotalTardiness, 1, SetupMode::kAttached, JobOrder::kFifo});
  problems.push_back(
      {Shop::kHybrid, Objective::kWeightedTardiness, 1, SetupMode::kAnticipatory, JobOrder::kBest});
  return problems;
}

double LiteralValue(const Instance& instance, const Problem& problem, const Sequence& sequence) {
  if (problem.order == JobOrder::kBest) {
    Problem fifo = problem;
    Problem permutation = problem;
    fifo.order = JobOrder::kFifo;
    permutation.order = JobOrder::kPermutation;
    return std::min(LiteralValue(instance, fifo, sequence),
                    LiteralValue(instance, permutation, sequence));
  }
  std::vector<Time> ends = Releases(instance);
  for (const Operation& operation : BuildTimetable(instance, problem, sequence))
    ends[operation.job] = operation.end;
  return ValueOfEnds(instance, problem, sequence, ends);
}

double CheckedValue(const Instance& instance, const Problem& problem, const RunOutcome& outcome) {
  return Must(CheckClaim(instance, problem, outcome.schedule, outcome.value)).score.value;
}

Sequence WithInserted(Sequence sequence, int position, const Sequence& jobs) {
  sequence.insert(sequence.begin() + position, jobs.begin(), jobs.end());
  return sequence;
}

double BruteForceOptimum(const Instance& instance, const Problem& problem) {
  if (problem.shop == Shop::kHybrid) return HybridOptimum(instance, problem, 0, Releases(instance));
  Sequence sequence(instance.jobs());
  std::iota(sequence.begin(), sequence.end(), 0);
  double best = kInfinity;
  do {
    best = std::min(best, LiteralValue(instance, problem, sequence));
  } while (std::next_permutation(sequence.begin(), sequence.end()));
  return best;
}

std::unique_ptr<Evaluator> MakeLiteralEvaluator(const Instance& instance, const Problem& problem) {
  return std::make_unique<LiteralEvaluator>(instance, problem);
}

RunSpec RunOf(const Instance& instance, const Problem& problem, const std::string& algorithm,
              const ParamTexts& params, Budget budget) {
  const int version = Must(FindAlgorithm(SpecsOf(BuiltInCatalog()), algorithm))->version;
  RunSpec run{InstanceDigest(instance), problem, algorithm, version, params, 1, budget};
  if (algorithm == "sa") run.params.emplace("epoch", "auto");
  return run;
}

RunOutcome Solve(const Instance& instance, const RunSpec& run) {
  return Must(Execute(BuiltInCatalog(), run, instance)).outcome;
}

}  // namespace flowgrid

// Best insertion with setups in the permutation shop: the vector kernels beside scalar Taillard
// acceleration, in one run. Each benchmark reports its speed-up as the counter `vs_scalar`.
//
// "Cold" calls go through unrelated sequences, so no head or tail can be reused. "Search" calls
// take one job after another out of the same sequence, as a local search does.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/base/random.h"
#include "common/generators/families.h"
#include "common/shop/no_wait_delays.h"
#include "worker/solvers/evaluation/evaluator.h"
#include "worker/solvers/evaluation/setup_rows.h"
#include "worker/solvers/stopper.h"

namespace flowgrid {
namespace {

// The usual implementation, given the same cache-friendly order of setups as the kernels.
class ScalarTaillard {
 public:
  explicit ScalarTaillard(const Instance& instance)
      : n_(instance.jobs()),
        m_(instance.stages()),
        setups_((n_ * n_ + 1) * m_),
        heads_((n_ + 1) * m_),
        tails_((n_ + 1) * m_) {
    FillSetupRows(instance, m_, setups_.data());
    for (int job = 0; job < instance.jobs(); ++job) {
      for (int stage = 0; stage < instance.stages(); ++stage) {
        processing_.push_back(static_cast<int>(instance.processing_time(stage, job)));
      }
    }
  }

  Insertion BestInsertion(const Sequence& sequence, int job) {
    const size_t size = sequence.size();
    const auto at = [&](size_t position) { return position < size ? sequence[position] : -1; };
    const size_t m = m_;
    for (size_t k = 0; k < size; ++k) {
      const uint8_t* s = Setups(at(k - 1), at(k));
      const int* p = &processing_[sequence[k] * m];
      int* head = &heads_[k * m];
      int end = 0;
      for (size_t i = 0; i < m; ++i) head[m + i] = end = std::max(end, head[i] + s[i]) + p[i];
    }
    std::fill_n(&tails_[size * m], m, 0);
    for (size_t k = size; k-- > 0;) {
      const uint8_t* s = Setups(at(k), at(k + 1));
      const int* p = &processing_[sequence[k] * m];
      int* tail = &tails_[k * m];
      int rest = 0;
      for (size_t i = m; i-- > 0;) tail[i] = rest = std::max(rest, tail[m + i] + s[i]) + p[i];
    }
    Insertion best;
    const int* p = &processing_[job * m];
    for (size_t k = 0; k <= size; ++k) {
      const uint8_t* in = Setups(at(k - 1), job);
      const uint8_t* out = Setups(job, at(k));
      int end = 0;
      int makespan = 0;
      for (size_t i = 0; i < m; ++i) {
        end = std::max(end, heads_[k * m + i] + in[i]) + p[i];
        makespan = std::max(makespan, end + out[i] + tails_[k * m + i]);
      }
      if (makespan < best.value) best = {static_cast<int>(k), static_cast<double>(makespan)};
    }
    return best;
  }

 private:
  const uint8_t* Setups(int previous, int next) const {
    return &setups_[(previous < 0 || next < 0 ? n_ * n_ : previous * n_ + next) * m_];
  }

  size_t n_;
  size_t m_;
  std::vector<uint8_t> setups_;
  std::vector<int> processing_;
  std::vector<int> heads_;
  std::vector<int> tails_;
};

struct Call {
  Sequence sequence;
  int job;
};

std::vector<Call> MakeCalls(int jobs, bool cold) {
  Random random(1);
  Sequence order(jobs);
  std::iota(order.begin(), order.end(), 0);
  random.Shuffle(order);
  std::vector<Call> calls;
  for (int i = 0; i < 200; ++i) {
    if (cold) random.Shuffle(order);
    const int position = random.Below(jobs);
    calls.push_back({order, order[position]});
    calls.back().sequence.erase(calls.back().sequence.begin() + position);
  }
  return calls;
}

// Returns the CPU time of the calls, and adds their answers to `checksum`.
template <typename Method>
double TimeCalls(Method& method, const std::vector<Call>& calls, double& checksum) {
  const double start = ThreadCpuMs();
  for (const Call& call : calls) {
    const Insertion best = method.BestInsertion(call.sequence, call.job);
    checksum += best.value + 1e-3 * best.position;
  }
  return ThreadCpuMs() - start;
}

// The two methods take turns, so that both meet the same load on the machine.
template <typename Scalar>
void Compare(benchmark::State& state, const std::vector<Call>& calls, Scalar& scalar,
             Evaluator& evaluator) {
  double scalar_ms = 0;
  double vector_ms = 0;
  double scalar_sum = 0;
  double vector_sum = 0;
  while (state.KeepRunning()) {
    scalar_ms += TimeCalls(scalar, calls, scalar_sum);
    vector_ms += TimeCalls(evaluator, calls, vector_sum);
  }
  if (scalar_sum != vector_sum) state.SkipWithError("the two methods disagree");
  const double count = static_cast<double>(state.iterations()) * static_cast<double>(calls.size());
  state.counters["scalar_ns"] = 1e6 * scalar_ms / count;
  state.counters["vector_ns"] = 1e6 * vector_ms / count;
  state.counters["vs_scalar"] = scalar_ms / vector_ms;
}

Instance ShopWithSetups(int jobs, int stages) {
  return Generate({*FindFamily("ruiz"), jobs, stages, {{"max_setup", int64_t{99}}}})->instance;
}

void CompareInsertion(benchmark::State& state, int jobs, int stages, SimdLevel level, bool cold) {
  const Instance instance = ShopWithSetups(jobs, stages);
  ScalarTaillard scalar(instance);
  Compare(state, MakeCalls(jobs, cold), scalar, *MakeEvaluator(instance, Problem{}, level));
}

// Beside the scalar evaluator that abandons a candidate once it cannot win.
void CompareCompletion(benchmark::State& state, int jobs, int stages, SimdLevel level) {
  const Instance instance = ShopWithSetups(jobs, stages);
  const Problem problem{.objective = Objective::kTotalCompletion};
  Compare(state, MakeCalls(jobs, /*cold=*/false), *MakeTimingEvaluator(instance, problem),
          *MakeEvaluator(instance, problem, level));
}

// Times every candidate of an insertion in full, with the same flat tables.
class PlainTardiness {
 public:
  PlainTardiness(const Instance& instance, const Problem& problem)
      : instance_(instance),
        weighted_(problem.parts().weighted),
        no_wait_(problem.shop == Shop::kNoWait),
        n_(instance.jobs()),
        m_(instance.stages()),
        setups_((n_ * n_ + 1) * m_),
        delays_(NoWaitDelayMatrix(instance)),
        free_(m_) {
    FillSetupRows(instance, m_, setups_.data());
    for (int job = 0; job < instance.jobs(); ++job) {
      for (int stage = 0; stage < instance.stages(); ++stage)
        processing_.push_back(static_cast<int>(instance.processing_time(stage, job)));
    }
  }

  Insertion BestInsertion(Sequence sequence, int job) {
    sequence.insert(sequence.begin(), job);
    Insertion best;
    for (int position = 0; position < std::ssize(sequence); ++position) {
      if (position > 0) std::swap(sequence[position - 1], sequence[position]);
      if (const double value = Value(sequence); value < best.value) best = {position, value};
    }
    return best;
  }

 private:
  double Value(const Sequence& sequence) {
    std::ranges::fill(free_, 0);
    double sum = 0;
    Time end = 0;
    int previous = delays_.dummy();
    for (const int job : sequence) {
      end = no_wait_ ? end + delays_(previous, job) : Append(previous, job);
      sum += (weighted_ ? instance_.weight(job) : 1) * std::max(0.0, end - instance_.due(job));
      previous = job;
    }
    return sum;
  }

  int Append(size_t previous, size_t job) {
    const uint8_t* s = &setups_[std::min(previous * n_ + job, n_ * n_) * m_];
    const int* p = &processing_[job * m_];
    int end = 0;
    for (size_t i = 0, m = m_; i < m; ++i) free_[i] = end = std::max(end, free_[i] + s[i]) + p[i];
    return end;
  }

  const Instance& instance_;
  bool weighted_;
  bool no_wait_;
  size_t n_;
  size_t m_;
  std::vector<uint8_t> setups_;
  std::vector<int> processing_;
  CostMatrix delays_;
  std::vector<int> free_;
};

// Due dates lie between 0.3 and 0.9 of a random order's makespan, and weights from 1 to 10.
void CompareTardiness(benchmark::State& state, int jobs, int stages, Problem problem,
                      SimdLevel level) {
  const Instance bare = ShopWithSetups(jobs, stages);
  const std::vector<Call> calls = MakeCalls(jobs, /*cold=*/false);
  const double makespan = MakeEvaluator(bare, {problem.shop})->Value(calls[0].sequence);
  InstanceData data = bare.data();
  Random random(2);
  for (int job = 0; job < jobs; ++job) {
    data.due.push_back(std::floor(makespan * (0.3 + 0.6 * random.Unit())));
    data.weight.push_back(random.Between(1, 10));
  }
  const Instance instance = Instance::Create(std::move(data)).value();
  PlainTardiness plain(instance, problem);
  Compare(state, calls, plain, *MakeEvaluator(instance, problem, level));
}

void RegisterTardinessBenchmarks(int jobs, int stages) {
  for (const Objective objective : {Objective::kTotalTardiness, Objective::kWeightedTardiness}) {
    const std::string name = absl::StrCat("Tardiness/", jobs, "x", stages, "/", Word(objective));
    for (const SimdLevel level : SupportedSimdLevels()) {
      benchmark::RegisterBenchmark(absl::StrCat(name, "/", SimdLevelName(level)).c_str(),
                                   CompareTardiness, jobs, stages,
                                   Problem{Shop::kPermutation, objective}, level);
    }
    benchmark::RegisterBenchmark((name + "/no-wait").c_str(), CompareTardiness, jobs, stages,
                                 Problem{Shop::kNoWait, objective}, DefaultSimdLevel());
  }
}

bool RegisterInsertionBenchmarks() {
  for (const auto& [jobs, stages] : {std::pair(50, 10), {150, 30}, {350, 50}})
    RegisterTardinessBenchmarks(jobs, stages);
  for (const auto& [jobs, stages] :
       {std::pair(50, 5), {100, 10}, {100, 20}, {500, 20}, {100, 30}, {100, 40}, {100, 60}}) {
    for (const SimdLevel level : SupportedSimdLevels()) {
      const std::string name =
          absl::StrCat("Completion/", jobs, "x", stages, "/", SimdLevelName(level));
      benchmark::RegisterBenchmark(name.c_str(), CompareCompletion, jobs, stages, level);
    }
    for (const bool cold : {true, false}) {
      for (const SimdLevel level : SupportedSimdLevels()) {
        const std::string name = absl::StrCat("Insertion/", jobs, "x", stages, "/",
                                              cold ? "cold" : "search", "/", SimdLevelName(level));
        benchmark::RegisterBenchmark(name.c_str(), CompareInsertion, jobs, stages, level, cold);
      }
    }
  }
  return true;
}

const bool kInsertionRegistered = RegisterInsertionBenchmarks();

}  // namespace
}  // namespace flowgrid

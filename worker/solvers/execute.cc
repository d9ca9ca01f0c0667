#include "worker/solvers/execute.h"

#include <CoinError.hpp>
#include <algorithm>
#include <chrono>
#include <exception>
#include <future>
#include <system_error>
#include <utility>
#include <vector>

#include "common/base/fingerprint.h"
#include "common/base/status.h"
#include "common/shop/digest.h"
#include "worker/solvers/evaluation/watched_evaluator.h"
#include "worker/solvers/team.h"

namespace flowgrid {
namespace {

struct Task {
  const Algorithm& algorithm;
  const RunSpec& run;
  const Instance& instance;
  const Params& params;
  Budget budget;
  const ExecuteOptions& options;
};

absl::StatusOr<Execution> SolveInThisThread(const Task& task, const std::atomic<bool>* cancel,
                                            int thread, Team* team) {
  const auto& [algorithm, run, instance, params, budget, options] = task;
  const auto start = std::chrono::steady_clock::now();
  Stopper stopper(budget, cancel, options.replay_step, options.replay_pace);
  const uint64_t seed =
      Random::Combine(run.seed, Fingerprint(DigestWithoutWeights(run.instance_digest)));
  Random random(thread == 0 ? seed : Random::Combine(seed, thread));
  try {
    WatchedEvaluator evaluator(instance, MakeEvaluator(instance, run.problem, options.simd),
                               stopper);
    SolverContext context{instance, run.problem, params,       evaluator,
                          random,   stopper,     options.simd, team};
    Solution solution = algorithm.solve(context);
    const double cpu_ms = stopper.cpu_ms();
    const std::chrono::duration<double, std::milli> wall = std::chrono::steady_clock::now() - start;
    Execution execution{
        {std::move(solution.schedule), solution.value, solution.lower_bound, solution.optimal,
         cpu_ms, wall.count(), stopper.iterations(), stopper.stop_step(),
         algorithm.spec.constructive() ? Trace()
                                       : stopper.trace().Finish({cpu_ms, solution.value})},
        stopper.cancelled()};
    execution.outcome.pace = stopper.pace();
    return execution;
  } catch (const std::exception& error) {
    return absl::InternalError(absl::StrCat(run.algorithm, " failed: ", error.what()));
  } catch (const CoinError& error) {  // It is not a std::exception.
    return absl::InternalError(absl::StrCat(run.algorithm, " failed: ", error.message(), " in ",
                                            error.className(), "::", error.methodName()));
  } catch (...) {
    return absl::InternalError(run.algorithm + " failed: it threw an exception of an unknown type");
  }
}

// The first of the best schedules, with the work of all.
Execution Combine(std::vector<Execution> executions) {
  Execution total = *std::ranges::min_element(
      executions, {}, [](const Execution& execution) { return execution.outcome.value; });
  RunOutcome& outcome = total.outcome;
  outcome.cpu_ms = 0;
  outcome.iterations = 0;
  for (const Execution& execution : executions) {
    outcome.cpu_ms += execution.outcome.cpu_ms;
    outcome.iterations += execution.outcome.iterations;
    outcome.wall_ms = std::max(outcome.wall_ms, execution.outcome.wall_ms);
    outcome.optimal |= execution.outcome.optimal;
  }
  outcome.trace = {{outcome.cpu_ms, outcome.value}};
  outcome.pace.clear();
  return total;
}

absl::StatusOr<Execution> SolveInThreads(const Task& task) {
  const ExecuteOptions& options = task.options;
  if (options.replay_step) return BadInput("a run with several threads cannot be replayed");
  Team team(options.threads);
  std::atomic<bool> halt = false;
  const auto solve = [&](int thread) {
    absl::StatusOr<Execution> execution = SolveInThisThread(task, &halt, thread, &team);
    // Under a budget in iterations, the result must not depend on which thread is quicker.
    if (!execution.ok() || (execution->outcome.optimal && task.budget.kind == BudgetKind::kCpuMs))
      halt = true;
    team.Leave();
    return execution;
  };
  absl::Status status;
  std::vector<std::future<absl::StatusOr<Execution>>> pending;
  for (int thread = 0; thread < options.threads; ++thread) {
    try {
      pending.push_back(std::async(std::launch::async, solve, thread));
    } catch (const std::system_error& error) {
      status.Update(absl::ResourceExhaustedError(absl::StrCat(
          "cannot start thread ", thread + 1, " of ", options.threads, ": ", error.what())));
      halt = true;
      team.Leave();
    }
  }
  bool cancelled = false;
  std::vector<Execution> executions;
  for (auto& future : pending) {
    while (future.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready) {
      if (options.cancel != nullptr && *options.cancel) halt = cancelled = true;
    }
    absl::StatusOr<Execution> execution = future.get();
    status.Update(execution.status());
    if (execution.ok()) executions.push_back(*std::move(execution));
  }
  RETURN_IF_ERROR(status);
  Execution total = Combine(std::move(executions));
  total.cancelled = cancelled;
  return total;
}

}  // namespace

bool GainsFromThreads(const Algorithm& algorithm, const Params& params) {
  // A library that searches for an algorithm may keep global state.
  return !algorithm.delegate && algorithm.spec.replays_after_timeout &&
         !algorithm.spec.IgnoresSeed(params);
}

absl::StatusOr<Execution> Execute(const Catalog& catalog, const RunSpec& run,
                                  const Instance& instance, const ExecuteOptions& options) {
  const auto algorithm = std::ranges::find_if(catalog, [&run](const Algorithm& entry) {
    return entry.spec.name == run.algorithm && entry.spec.version == run.version;
  });
  if (algorithm == catalog.end()) {
    return absl::UnimplementedError(
        absl::StrCat("this build does not have version ", run.version, " of ", run.algorithm));
  }
  const AlgorithmSpec& spec = algorithm->spec;
  if (!spec.Solves(run.problem)) return CheckSolves(spec, run.problem, SpecsOf(catalog));
  ASSIGN_OR_RETURN(const Params params, spec.ResolveParams(run.params));
  Budget budget = run.budget;
  if (!spec.Takes(budget.kind)) {
    ASSIGN_OR_RETURN(budget, spec.default_budget.For(instance.jobs(), instance.stages()));
  }
  if (algorithm->delegate)
    return algorithm->delegate({instance, run.problem, params, run.seed, budget, options.cancel,
                                options.limit_cpu_ms, options.log});

  const Task task{*algorithm, run, instance, params, budget, options};
  if (options.threads > 1 && GainsFromThreads(*algorithm, params)) return SolveInThreads(task);
  return SolveInThisThread(task, options.cancel, 0, nullptr);
}

}  // namespace flowgrid

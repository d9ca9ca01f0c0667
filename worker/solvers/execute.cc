#include "worker/solvers/execute.h"

#include <CoinError.hpp>
#include <algorithm>
#include <chrono>
#include <exception>
#include <utility>

#include "common/base/fingerprint.h"
#include "common/base/status.h"
#include "worker/solvers/evaluation/watched_evaluator.h"

namespace flowgrid {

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

  const auto start = std::chrono::steady_clock::now();
  Stopper stopper(budget, options.cancel, options.replay_step);
  Random random(Random::Combine(run.seed, Fingerprint(run.instance_digest)));
  try {
    WatchedEvaluator evaluator(instance, MakeEvaluator(instance, run.problem, options.simd),
                               stopper);
    SolverContext context{instance, run.problem, params, evaluator, random, stopper};
    Solution solution = algorithm->solve(context);
    const double cpu_ms = stopper.cpu_ms();
    const std::chrono::duration<double, std::milli> wall = std::chrono::steady_clock::now() - start;
    return Execution{
        {std::move(solution.schedule), solution.value, solution.lower_bound, solution.optimal,
         cpu_ms, wall.count(), stopper.iterations(), stopper.stop_step(),
         spec.constructive() ? Trace() : stopper.trace().Finish({cpu_ms, solution.value})},
        stopper.cancelled()};
  } catch (const std::exception& error) {
    return absl::InternalError(absl::StrCat(run.algorithm, " failed: ", error.what()));
  } catch (const CoinError& error) {  // It is not a std::exception.
    return absl::InternalError(absl::StrCat(run.algorithm, " failed: ", error.message(), " in ",
                                            error.className(), "::", error.methodName()));
  } catch (...) {
    return absl::InternalError(run.algorithm + " failed: it threw an exception of an unknown type");
  }
}

}  // namespace flowgrid

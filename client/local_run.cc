#include "client/local_run.h"

#include <chrono>
#include <future>
#include <iostream>
#include <utility>

#include "client/cli/interrupt.h"
#include "client/output/progress_bar.h"
#include "common/base/status.h"
#include "common/text/words.h"
#include "coordinator/analysis/lost_output.h"

namespace flowgrid {

absl::StatusOr<LocalResult> RunLocally(const Catalog& catalog, const RunSpec& run,
                                       const Instance& instance,
                                       std::optional<double> expected_cpu_ms,
                                       ExecuteOptions options) {
  CatchInterrupts();
  options.cancel = &Interrupted();
  const auto start = std::chrono::steady_clock::now();
  auto pending =
      std::async(std::launch::async, [&] { return Execute(catalog, run, instance, options); });
  for (ProgressBar bar;
       pending.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready;) {
    const std::chrono::duration<double, std::milli> spent =
        std::chrono::steady_clock::now() - start;
    bar.Update(expected_cpu_ms ? std::optional(spent.count() / *expected_cpu_ms) : std::nullopt,
               run.algorithm);
  }
  ASSIGN_OR_RETURN(Execution execution, pending.get());
  absl::StatusOr<CheckedSchedule> checked =
      execution.invalid.empty()
          ? CheckClaim(instance, run.problem, execution.outcome.schedule, execution.outcome.value)
          : BadInput(execution.invalid);
  if (!checked.ok()) {
    return absl::InternalError(
        absl::StrCat(run.algorithm, " gave an invalid result: ", checked.status().message()));
  }
  for (const std::string& warning :
       WarningsAbout(run.algorithm, TotalsOf(execution.outcome, run.budget.amount)))
    std::cerr << "warning: " << Printable(warning) << "\n";
  return LocalResult{std::move(execution.outcome), *std::move(checked), execution.cancelled};
}

}  // namespace flowgrid

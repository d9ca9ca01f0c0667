#include "client/remote/experiment_steps.h"

#include <algorithm>
#include <iostream>
#include <set>

#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "client/cli/caller.h"
#include "client/cli/interrupt.h"
#include "client/output/pace.h"
#include "client/output/progress_bar.h"
#include "common/algorithm/releases.h"
#include "common/base/log.h"
#include "common/rpc/run_counts.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

std::string Describe(const v1::Workload& work) {
  const double hours = work.cpu_ms() / 3.6e6;
  std::string text = absl::StrCat(
      Count(work.runs(), "run"), ", ",
      hours < 10 ? absl::StrFormat("%.3g", hours) : absl::StrFormat("%.1f", hours), " CPU hours");
  if (work.cpu_ms() >= 1000)
    absl::StrAppend(&text, " (", BriefDuration(absl::Milliseconds(work.cpu_ms())), ")");
  if (work.untimed_runs() > 0) {
    absl::StrAppend(&text, ", not counting the time of the ", work.untimed_runs(),
                    " without a CPU budget");
  }
  return text;
}

std::string WayOut(const std::string& experiment, const v1::MissingSolver& solver) {
  if (solver.only_on_sick_workers())
    return ", which only sick workers have; mend and restart one of them, or start another";
  std::vector<std::string> versions;
  for (const int version : solver.available_versions()) versions.push_back(absl::StrCat(version));
  const std::string supply =
      solver.built_in() ? "start a worker of " + ReleaseWith(solver.algorithm(), solver.version())
                        : "give its manifest to run or to a worker with --solver";
  return absl::StrCat(", a solver that no worker has",
                      versions.empty() ? "" : " (there is version " + ListOf(versions, "and") + ")",
                      "; ", supply,
                      ". To go on without it, submit the grid under another name. flowgrid cancel ",
                      experiment, " ends the wait, and leaves these runs listed as cancelled");
}

// Returns whether the runs are over.
bool ShowProgress(const v1::GetStatusResponse& status, bool pool_is_fixed, Pace& pace,
                  ProgressBar& bar) {
  int64_t total = 0;
  int64_t open = 0;
  int64_t running = 0;
  int64_t faulty = 0;
  int64_t stranded = 0;
  std::vector<std::string> missing;
  bool paused = false;
  bool tuning = false;
  double spent_ms = 0;
  double remaining_ms = 0;
  for (const v1::ExperimentStatus& experiment : status.experiments()) {
    const v1::RunCounts& runs = experiment.runs();
    const Work work = WorkOf(experiment);
    total += work.ended_runs + work.open_runs;
    open += work.open_runs;
    if (!experiment.missing_solvers().empty()) stranded += experiment.runs_to_come();
    running += runs.running();
    tuning |= experiment.runs_to_come() > 0;
    paused |= experiment.paused() && runs.pending() > 0;
    faulty += runs.failed() + runs.invalid();
    spent_ms += work.spent_ms;
    remaining_ms += work.remaining_ms;
    for (const v1::MissingSolver& solver : experiment.missing_solvers()) {
      stranded += solver.runs();
      missing.push_back(absl::StrCat(solver.algorithm(), " version ", solver.version()));
    }
  }
  if (open == (pool_is_fixed && !status.workers().empty() ? stranded : 0)) return true;
  std::string text = absl::StrCat(total - open, "/", total, " runs");
  if (faulty > 0) absl::StrAppend(&text, ", ", faulty, " failed or invalid");
  if (!status.workers().empty())
    absl::StrAppend(&text, ", ", Count(status.workers_size(), "worker"));
  if (paused) absl::StrAppend(&text, ", paused");
  if (running == 0 && !paused && (!tuning || status.workers().empty()))
    absl::StrAppend(&text, ", waiting for a worker");
  if (!missing.empty()) absl::StrAppend(&text, ", no worker has ", ListOf(missing, "or"));
  bar.Update(spent_ms / (spent_ms + remaining_ms), text,
             pace.TimeLeft(absl::Now(), spent_ms, remaining_ms).value_or(absl::InfiniteDuration()));
  return false;
}

// Once for each solver, since a wait for it may never end.
void TellWhatIsMissing(const v1::GetStatusResponse& status, std::set<std::string>& told) {
  for (const v1::ExperimentStatus& experiment : status.experiments()) {
    for (const v1::MissingSolver& solver : experiment.missing_solvers()) {
      const std::string line =
          absl::StrCat("runs are waiting for ", solver.algorithm(), " version ", solver.version(),
                       WayOut(experiment.name(), solver));
      if (told.insert(line).second) Log(line);
    }
  }
}

}  // namespace

absl::Status SubmitGrid(const Client& client, const GridFile& file, bool dry_run) {
  for (const std::string& note : file.notes) std::cerr << Printable(note) << "\n";
  v1::SubmitResponse response;
  {
    ProgressBar bar;
    const auto documents = [&](int index) -> absl::StatusOr<std::string> {
      if (Interrupted()) return absl::CancelledError("interrupted; nothing of the grid was stored");
      bar.Update(index / static_cast<double>(file.instances.size()), "sending instances");
      return file.instances[index].Document();
    };
    ASSIGN_OR_RETURN(response, client.Submit(file.grid, documents, dry_run));
  }
  for (const std::string& warning : response.warnings())
    std::cerr << "warning: " << warning << "\n";
  if (HasCaller()) std::cerr << "experiment: " << file.grid.name() << "\n";
  std::ostream& out = dry_run ? std::cout : std::cerr;
  const auto tests = std::ranges::count_if(file.grid.instances(), &v1::GridInstance::for_tests);
  const bool tuning = file.grid.has_tuning();
  out << file.grid.name() << ": " << (tuning ? "up to " : "") << Describe(response.total()) << "; "
      << (tuning ? "tuning " + file.grid.algorithms(0).name()
                 : Count(response.variants(), "variant"))
      << " on " << Count(response.instances() - tests, "instance")
      << (tests > 0 ? ", and then further runs on " + Count(tests, "test instance") : "") << "\n";
  if (response.added().runs() < response.total().runs()) {
    out << "new: " << (response.added().runs() > 0 ? Describe(response.added()) : "0 runs") << "\n";
  }
  return absl::OkStatus();
}

absl::Status WaitForRuns(const Client& client, const std::string& experiment,
                         const WaitOptions& options) {
  const auto& [health, interim, pool_is_fixed] = options;
  ProgressBar bar;
  Pace pace;
  std::set<std::string> told;
  const absl::Time start = absl::Now();
  absl::Time next_interim = start + absl::Seconds(5);
  bool reachable = true;
  for (absl::Duration pause = absl::Milliseconds(2); !Interrupted();) {
    if (health) RETURN_IF_ERROR(health());
    const absl::StatusOr<v1::GetStatusResponse> status = client.GetStatus(experiment);
    if (status.ok() && ShowProgress(*status, pool_is_fixed, pace, bar)) return absl::OkStatus();
    if (status.ok() && !pool_is_fixed && absl::Now() - start > absl::Seconds(5))
      TellWhatIsMissing(*status, told);
    if (status.ok() && interim && !HasCaller() && absl::Now() > next_interim) {
      bar.Erase();
      interim(*status);
      next_interim = absl::Now() + std::min(absl::Now() - start, absl::Minutes(10));
    }
    // A call that a coordinator cuts off as it shuts down counts as cancelled.
    if (!absl::IsUnavailable(status.status()) && !absl::IsCancelled(status.status())) {
      RETURN_IF_ERROR(status.status());
    }
    if (reachable && !status.ok()) Log(status.status().message(), "; waiting for it");
    reachable = status.ok();
    absl::SleepFor(pause);
    pause = std::min(pause * 1.25, absl::Milliseconds(200));
  }
  return absl::CancelledError(
      "interrupted; finished runs are stored, and the same command carries on");
}

std::vector<std::string> TroublesOf(const v1::ExperimentStatus& experiment) {
  std::vector<std::string> troubles;
  for (const v1::MissingSolver& solver : experiment.missing_solvers()) {
    troubles.push_back(absl::StrCat(
        Count(solver.runs(), "run"), solver.runs() == 1 ? " is" : " are", " waiting for ",
        solver.algorithm(), " version ", solver.version(), WayOut(experiment.name(), solver)));
  }
  constexpr int kMostWorkersNamed = 20;
  for (int i = 0; i < std::min(experiment.worker_faults_size(), kMostWorkersNamed); ++i) {
    const v1::WorkerFault& fault = experiment.worker_faults(i);
    troubles.push_back(
        absl::StrCat("worker ", fault.worker(),
                     fault.sick() ? " is sick, and gets no more runs of " : " has failed with ",
                     fault.algorithm(), ": ", Count(fault.runs(), "run"),
                     " failed there and then succeeded elsewhere (", fault.cause(), ")"));
  }
  if (const int others = experiment.worker_faults_size() - kMostWorkersNamed; others > 0)
    troubles.push_back(absl::StrCat("the same holds for ", Count(others, "more worker")));
  troubles.insert(troubles.end(), experiment.errors().begin(), experiment.errors().end());
  return troubles;
}

absl::Status Verdict(const v1::GetStatusResponse& status) {
  for (const v1::ExperimentStatus& experiment : status.experiments()) {
    if (const std::string not_done = FromProto(experiment.runs()).DescribeNotDone();
        !not_done.empty()) {
      return absl::AbortedError(
          absl::StrCat(experiment.name(), " has runs without a result: ", not_done));
    }
  }
  return absl::OkStatus();
}

}  // namespace flowgrid

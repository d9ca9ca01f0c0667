#include <algorithm>
#include <iostream>

#include "absl/strings/str_split.h"
#include "client/cli/command.h"
#include "client/cli/shared_flags.h"
#include "client/local_run.h"
#include "client/output/schedule_output.h"
#include "client/solvers/solver_flags.h"
#include "common/algorithm/conditions.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/bounds/lower_bound.h"
#include "common/shop/digest.h"
#include "common/text/words.h"
#include "worker/machine.h"

namespace flowgrid {
namespace {

class SolveCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    problem_.Declare(flags);
    flags.Text("--algorithm", "NAME",
               "See flowgrid algorithms; by default best, or that of --solver", &algorithm_);
    solvers_.Declare(flags);
    flags.Add(
        "--param", "NAME=VALUE", "A parameter of the algorithm; may be repeated",
        [this](const std::string& text) { return AddParam(text); }, Flags::kRepeated);
    flags.Integer("--seed", "By default 1", 0, INT64_MAX, &seed_);
    flags.Text("--cpu-ms", "EXPR", "A budget in CPU time, such as n*m*15", &cpu_ms_);
    flags.Text("--iterations", "N", "A budget in iterations", &iterations_);
    flags.Integer("--threads", "Search on so many cores, each with the whole budget; by default 1",
                  1, kMaxSlots, &threads_);
    output_.Declare(flags);
  }

  absl::Status Run() override {
    RETURN_IF_ERROR(output_.Check());
    ASSIGN_OR_RETURN(const PosedProblem posed, problem_.Load());
    const Instance& instance = posed.located.instance;
    ASSIGN_OR_RETURN(const Catalog catalog, solvers_.Load(*own_catalog, /*echo=*/true));
    ASSIGN_OR_RETURN(const RunSpec run, SpecifyRun(SpecsOf(catalog), instance, posed.problem));
    const bool timed = run.budget.kind == BudgetKind::kCpuMs;
    ASSIGN_OR_RETURN(const int threads, ThreadsFor(catalog, run));
    ASSIGN_OR_RETURN(
        LocalResult result,
        RunLocally(catalog, run, instance, timed ? std::optional(run.budget.amount) : std::nullopt,
                   {.threads = threads}));
    ApplyBound(instance, LowerBound(instance, posed.problem), result.outcome);
    output_.Print(std::cout, posed, result.outcome.schedule.sequence, result.checked,
                  &result.outcome, threads);
    RETURN_IF_ERROR(output_.Draw(posed, result.checked));
    return result.interrupted
               ? absl::CancelledError("interrupted; that was the best schedule so far")
               : absl::OkStatus();
  }

 private:
  absl::Status AddParam(const std::string& text) {
    const std::vector<std::string> parts = absl::StrSplit(text, absl::MaxSplits('=', 1));
    if (parts.size() != 2) return BadInput("expected NAME=VALUE, not ", Quoted(text));
    if (!params_.emplace(parts[0], parts[1]).second)
      return BadInput(Quoted(parts[0]), " is given twice");
    return absl::OkStatus();
  }

  absl::StatusOr<int> ThreadsFor(const Catalog& catalog, const RunSpec& run) const {
    const int threads = static_cast<int>(threads_.value_or(1));
    if (threads == 1) return 1;
    const Algorithm& algorithm = *std::ranges::find_if(catalog, [&run](const Algorithm& entry) {
      return entry.spec.name == run.algorithm && entry.spec.version == run.version;
    });
    ASSIGN_OR_RETURN(const Params params, algorithm.spec.ResolveParams(run.params));
    if (!GainsFromThreads(algorithm, params)) {
      std::cerr << "note: " << run.algorithm << " cannot use several threads, so it runs in one\n";
      return 1;
    }
    if (const int cores = DefaultSlots(); threads > cores) {
      std::cerr << "note: " << threads << " threads share " << Count(cores, "core")
                << ", so this takes longer than the budget\n";
    }
    return threads;
  }

  absl::StatusOr<RunSpec> SpecifyRun(const std::vector<AlgorithmSpec>& catalog,
                                     const Instance& instance, const Problem& problem) const {
    const size_t external = catalog.size() - own_catalog->size();
    if (algorithm_.empty() && external > 1) return BadInput("choose a solver with --algorithm");
    const std::string fallback = external == 1 ? catalog.back().name : "best";
    ASSIGN_OR_RETURN(const AlgorithmSpec* spec,
                     FindAlgorithm(catalog, algorithm_.empty() ? fallback : algorithm_));
    if (!iterations_.empty() && !spec->counts_iterations)
      return BadInput(spec->name, " has no {iterations} in its command; give --cpu-ms");
    if (!cpu_ms_.empty() && !iterations_.empty())
      return BadInput("give either --cpu-ms or --iterations");
    ASSIGN_OR_RETURN(const Params params, spec->ResolveParams(params_));
    const std::set<std::string> idle = IdleParams(*spec, TextsOf(params), {&problem, 1});
    for (const auto& [name, level] : params_) {
      if (idle.contains(SpelledOut(name)))
        std::cerr << "note: " << Printable(WhyIdle(*spec, SpelledOut(name)))
                  << ", so it has no effect here\n";
    }
    BudgetRule rule = spec->default_budget;
    if (!cpu_ms_.empty()) rule = {BudgetKind::kCpuMs, cpu_ms_};
    if (!iterations_.empty()) rule = {BudgetKind::kIterations, iterations_};
    ASSIGN_OR_RETURN(const Budget budget, rule.For(instance.jobs(), instance.stages()));
    return RunSpec{InstanceDigest(instance),
                   problem,
                   spec->name,
                   spec->version,
                   params_,
                   seed_.value_or(1),
                   spec->constructive() ? Budget() : budget};
  }

  ProblemFlags problem_;
  SolverFlags solvers_;
  std::string algorithm_;
  ParamTexts params_;
  std::optional<int64_t> seed_;
  std::optional<int64_t> threads_;
  std::string cpu_ms_;
  std::string iterations_;
  ScheduleOutput output_;
};

}  // namespace

std::unique_ptr<Command> MakeSolveCommand() { return std::make_unique<SolveCommand>(); }

}  // namespace flowgrid

#include <iostream>

#include "client/cli/command.h"
#include "client/cli/shared_flags.h"
#include "client/local_run.h"
#include "client/remote/source_flags.h"
#include "client/solvers/solver_flags.h"
#include "common/algorithm/releases.h"
#include "common/base/status.h"
#include "common/rpc/messages.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

class ReplayCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Integer("RUN_ID", "As in the view results", 1, INT64_MAX, &id_, Flags::kRequired);
    source_.Declare(flags);
    solvers_.Declare(flags);
    DeclareFormat(flags, &format_);
  }

  absl::Status Run() override {
    const int64_t id = id_.value_or(0);
    ASSIGN_OR_RETURN(const Client client, source_.Open());
    ASSIGN_OR_RETURN(const v1::GetRunResponse run, client.GetRun(id));
    const bool faulty = run.status() == "failed" || run.status() == "invalid";
    if (!run.has_outcome() && !faulty)
      return BadInput("run ", id, " is ", run.status(), ", so there is nothing to repeat");
    ASSIGN_OR_RETURN(const RunSpec spec, FromProto(run.spec()));
    ASSIGN_OR_RETURN(const Catalog catalog, solvers_.Load(*own_catalog, /*echo=*/faulty));
    const std::vector<AlgorithmSpec> specs = SpecsOf(catalog);
    if (!FindAlgorithm(specs, spec.algorithm).ok()) {
      return BadInput("run ", id, " is of ", spec.algorithm,
                      ", which is not built in; for an external solver give --solver MANIFEST, "
                      "though an exact repeat cannot be promised");
    }
    const AlgorithmSpec* algorithm =
        FindAlgorithm(specs, spec.algorithm, spec.version).value_or(nullptr);
    if (algorithm == nullptr) {
      const AlgorithmSpec& other = **FindAlgorithm(specs, spec.algorithm);
      return BadInput(
          "run ", id, " is of version ", spec.version, " of ", spec.algorithm, ", but ",
          other.manifest_fingerprint != 0 ? "the manifest" : "this program", " has version ",
          other.version,
          other.built_in
              ? "; replay it with " + ReleaseWith(spec.algorithm, spec.version) +
                    ". If that refuses the database as too new, serve it with this program's "
                    "`coordinator --db FILE`, and give that replay --coordinator"
              : "");
    }
    ASSIGN_OR_RETURN(const Instance instance, client.GetInstance(spec.instance_digest));
    if (faulty) return RepeatFaulty(run, catalog, spec, instance);
    const RunOutcome stored = FromProto(run.outcome());
    ASSIGN_OR_RETURN(const LocalResult again,
                     RunLocally(catalog, spec, instance, stored.cpu_ms,
                                {.replay_step = stored.stop_step, .replay_pace = stored.pace}));
    if (again.interrupted) return absl::CancelledError("interrupted");

    const bool external = algorithm->manifest_fingerprint != 0;
    const bool identical = again.outcome.schedule == stored.schedule &&
                           again.checked.score.value == stored.value &&
                           (external || again.outcome.iterations == stored.iterations);
    const bool promised = !external && (stored.stop_step == 0 || algorithm->replays_after_timeout);
    if (!promised) {
      std::cerr << "note: "
                << (external ? spec.algorithm + " is an external solver"
                             : "the clock stopped " + spec.algorithm)
                << ", so an exact repeat cannot be promised\n";
    }
    Print(run, identical ? "identical" : "different", stored.value, again);
    if (identical || !promised) return absl::OkStatus();
    return absl::InternalError(absl::StrCat("the replay differs from the stored run, which took ",
                                            stored.iterations, " iterations to reach ",
                                            FormatSequence(stored.schedule.sequence)));
  }

 private:
  absl::Status RepeatFaulty(const v1::GetRunResponse& run, const Catalog& catalog,
                            const RunSpec& spec, const Instance& instance) const {
    std::cerr << Printable(
                     absl::StrCat("run ", id_.value_or(0), " is ", run.status(), ": ", run.error()))
              << "\nexecuting it again\n";
    const bool timed = spec.budget.kind == BudgetKind::kCpuMs;
    const absl::StatusOr<LocalResult> again = RunLocally(
        catalog, spec, instance, timed ? std::optional(spec.budget.amount) : std::nullopt);
    if (absl::IsCancelled(again.status()) || (again.ok() && again->interrupted))
      return absl::CancelledError("interrupted");
    if (!again.ok())
      return absl::AbortedError(absl::StrCat("it fails here too: ", again.status().message()));
    Print(run, "done", Cell(), *again);
    std::cerr << "It works here. Nothing was stored: use flowgrid retry for that.\n";
    return absl::OkStatus();
  }

  void Print(const v1::GetRunResponse& run, const char* verdict, const Cell& stored_value,
             const LocalResult& again) const {
    TableWriter writer(std::cout, format_,
                       {"run_id", "instance", "variant", "replay", "stored_value", "value",
                        "iterations", "sequence"});
    writer.Add({id_.value_or(0), run.instance(), run.variant(), verdict, stored_value,
                again.checked.score.value, again.outcome.iterations,
                FormatSequence(again.outcome.schedule.sequence)});
    writer.Finish();
  }

  std::optional<int64_t> id_;
  SourceFlags source_;
  SolverFlags solvers_;
  Format format_ = Format::kTable;
};

}  // namespace

std::unique_ptr<Command> MakeReplayCommand() { return std::make_unique<ReplayCommand>(); }

}  // namespace flowgrid

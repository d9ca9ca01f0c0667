#include <algorithm>
#include <iostream>

#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/shared_flags.h"
#include "client/output/pace.h"
#include "client/remote/experiment_steps.h"
#include "client/remote/source_flags.h"
#include "common/base/log.h"
#include "common/rpc/rpd_presentation.h"
#include "common/rpc/run_counts.h"

namespace flowgrid {
namespace {

std::string StateOf(const v1::ExperimentStatus& experiment) {
  if (WorkOf(experiment).open_runs == 0) return "over";
  return experiment.paused() ? "paused" : "open";
}

void PrintWorkers(std::ostream& out, Format format, const v1::GetStatusResponse& status) {
  if (status.workers().empty()) return;
  out << "\n";
  const bool any_sick = std::ranges::any_of(
      status.workers(), [](const v1::WorkerStatus& worker) { return !worker.sick_for().empty(); });
  std::vector<std::string> columns = {"worker", "slots", "cpu_model"};
  if (any_sick) columns.emplace_back("sick_for");
  TableWriter writer(out, format, columns);
  for (const v1::WorkerStatus& worker : status.workers()) {
    std::vector<Cell> row = {worker.name(), int64_t{worker.slots()}, worker.cpu_model()};
    if (any_sick) row.emplace_back(absl::StrJoin(worker.sick_for(), ", "));
    writer.Add(row);
  }
  writer.Finish();
}

// A table that cannot be had just now is no reason to stop watching.
void PrintArpd(std::ostream& out, Format format, const Client& client,
               const v1::GetStatusResponse& status) {
  for (const v1::ExperimentStatus& experiment : status.experiments()) {
    if (experiment.runs().done() == 0) continue;
    const absl::StatusOr<v1::RpdTable> table = client.GetRpdTable(experiment.name(), {});
    if (!table.ok()) {
      Log(table.status().message());
      continue;
    }
    std::vector<TitledTable> tables = RpdTablesForPeople(*table, {});
    for (TitledTable& each : tables) each.title = experiment.name() + ", " + each.title;
    out << "\n";
    WriteTables(out, format, tables);
  }
}

class StatusCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("EXPERIMENT", "", "By default, all", &experiment_);
    source_.Declare(flags);
    flags.Switch("--watch", "Follow the runs to their end, with the workers and the ARPD so far",
                 &watch_);
    DeclareFormat(flags, &format_);
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const Client client, source_.Open());
    if (watch_) {
      // The wait would outlast a coordinator that is not there.
      RETURN_IF_ERROR(client.GetStatus(experiment_).status());
      const auto interim = [&client](const v1::GetStatusResponse& now) {
        PrintWorkers(std::cerr, Format::kTable, now);
        PrintArpd(std::cerr, Format::kTable, client, now);
      };
      RETURN_IF_ERROR(WaitForRuns(client, experiment_, {.interim = interim}));
    }
    ASSIGN_OR_RETURN(const v1::GetStatusResponse status,
                     client.GetStatus(experiment_, /*check_references=*/true));
    PrintExperiments(status);
    if (IsForPeople(format_)) PrintWorkers(std::cout, format_, status);
    if (IsForPeople(format_) && watch_) PrintArpd(std::cout, format_, client, status);
    return watch_ ? Verdict(status) : absl::OkStatus();
  }

 private:
  void PrintExperiments(const v1::GetStatusResponse& status) const {
    std::vector<std::string> columns = {"experiment"};
    AppendCountColumns(columns);
    columns.insert(columns.end(), {"cpu_hours", "cpu_hours_left", "state"});
    TableWriter writer(std::cout, format_, columns);
    for (const v1::ExperimentStatus& experiment : status.experiments()) {
      std::vector<Cell> row = {experiment.name()};
      AppendCounts(experiment.runs(), row);
      row.insert(row.end(), {experiment.spent_cpu_ms() / 3.6e6,
                             experiment.remaining_cpu_ms() / 3.6e6, StateOf(experiment)});
      writer.Add(row);
    }
    writer.Finish();
    for (const v1::ExperimentStatus& experiment : status.experiments()) {
      std::vector<std::string> troubles = TroublesOf(experiment);
      if (experiment.runs_to_come() > 0)
        troubles.push_back("the tuning may add up to " + Count(experiment.runs_to_come(), "run"));
      for (const std::string& warning : experiment.warnings())
        troubles.push_back("warning: " + warning);
      troubles.insert(troubles.end(), experiment.records().begin(), experiment.records().end());
      for (const std::string& trouble : troubles) {
        (IsForPeople(format_) ? std::cout << "\n" : std::cerr)
            << Escaped(absl::StrCat(experiment.name(), ": ", trouble), format_) << "\n";
      }
    }
  }

  std::string experiment_;
  SourceFlags source_;
  bool watch_ = false;
  Format format_ = Format::kTable;
};

}  // namespace

std::unique_ptr<Command> MakeStatusCommand() { return std::make_unique<StatusCommand>(); }

}  // namespace flowgrid

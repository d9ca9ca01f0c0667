#include <iostream>

#include "absl/strings/str_join.h"
#include "client/cli/command.h"
#include "client/cli/interrupt.h"
#include "client/output/experiment_output.h"
#include "client/remote/experiment_steps.h"
#include "client/remote/local_pool.h"
#include "common/rpc/table_messages.h"
#include "common/text/json.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

template <typename Configurations>
std::string JsonOfConfigurations(const Configurations& configurations) {
  const auto params = [](std::string* text, const v1::Configuration& each) {
    *text += each.params_json();
  };
  return "[" + absl::StrJoin(configurations, ", ", params) + "]";
}

std::string JsonOfGain(const v1::TuningResult::Gain& gain) {
  return absl::StrCat("{\"points\": ", FormatNumber(gain.points()),
                      ", \"low\": ", gain.has_low() ? FormatNumber(gain.low()) : "null",
                      ", \"high\": ", gain.has_high() ? FormatNumber(gain.high()) : "null",
                      ", \"pairs\": ", gain.pairs(), ", \"measure\": ", JsonString(gain.measure()),
                      ", \"optimistic\": ", gain.optimistic() ? "true" : "false", "}");
}

void PrintTuningJson(const v1::TuningResult& result) {
  const bool won = result.has_winner();
  std::cout << "{\"algorithm\": " << JsonString(result.algorithm())
            << ", \"params\": " << (won ? result.winner().params_json() : "null")
            << ", \"runs\": " << result.runs() << ", \"test_runs\": " << result.test_runs()
            << ", \"configurations\": " << result.configurations()
            << ",\n \"grid_entry\": " << (won ? JsonString(result.winner().grid_entry()) : "null")
            << ", \"is_defaults\": " << (result.winner().is_defaults() ? "true" : "false")
            << ", \"winner_failed_in_tests\": "
            << (result.winner_failed_in_tests() ? "true" : "false")
            << ",\n \"gain\": " << (result.has_gain() ? JsonOfGain(result.gain()) : "null")
            << ",\n \"ties\": " << JsonOfConfigurations(result.ties())
            << ",\n \"crashed\": " << JsonOfConfigurations(result.crashed()) << "}\n";
  for (const std::string& sentence : result.conclusions()) std::cerr << sentence << "\n";
}

void PrintTuningForPeople(const v1::TuningResult& result, Format format) {
  for (const std::string& sentence : result.conclusions())
    WriteParagraph(std::cout, format, sentence);
  if (result.has_winner()) {
    WriteParagraph(std::cout, format, "To use it, put this under algorithms in a grid:");
    WriteParagraph(std::cout, format, "  - " + result.winner().grid_entry());
  }
  std::vector<TitledTable> tables;
  for (const v1::Table& table : result.tables()) tables.push_back(FromProto(table));
  WriteTables(std::cout, format, tables);
}

class TuneCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("FILE", "", "A grid with tune in place of algorithms", &path_, Flags::kRequired);
    pool_.Declare(flags);
    coordinator_.DeclareBeside(flags, pool_.token_file());
    DeclareReportFile(flags, "--report", "Write the HTML report at the end", &report_);
    flags.Switch("--dry-run", "Check the file and count the CPU hours, and store nothing",
                 &dry_run_);
    DeclareParsed(flags, "--format", "FORMAT", "table, json, markdown, latex or html", ParseFormat,
                  &format_);
  }

  absl::Status Run() override {
    if (coordinator_.given() == !pool_.database().empty() && (coordinator_.given() || !dry_run_))
      return BadInput("give either --db FILE, to tune on this machine, or --coordinator ADDR");
    if (coordinator_.given() && pool_.is_configured())
      return BadInput("with --coordinator, give --slots and --solver to its workers instead");
    if (format_ == Format::kCsv)
      return BadInput("the result is not one table; use --format json, or export runs");
    RETURN_IF_ERROR(pool_.Load(*own_catalog));
    CatchInterrupts();
    OutliveClosedPipes();
    ASSIGN_OR_RETURN(GridFile file, ReadGridFile(path_, {}, GridUse::kTune));
    const std::string experiment = file.grid.name();
    const auto conclude = [&](const Client& client) { return Conclude(client, experiment); };
    if (!coordinator_.given())
      return dry_run_ ? pool_.DryRun(file) : pool_.Run(std::move(file), nullptr, conclude);

    ASSIGN_OR_RETURN(const Client client, coordinator_.OpenOrEmpty({}));
    ASSIGN_OR_RETURN(const auto dashboard, pool_.BindDashboard());
    RETURN_IF_ERROR(SubmitGrid(client, file, dry_run_));
    if (dry_run_) return absl::OkStatus();
    file = {};
    if (dashboard)
      dashboard->Serve({coordinator_.address(), [this] { return coordinator_.OpenOrEmpty(); }});
    const absl::Status waited = WaitForRuns(client, experiment);
    if (absl::IsCancelled(waited))
      return absl::CancelledError(
          "stopped waiting; the tuning goes on, and the same command follows it");
    RETURN_IF_ERROR(waited);
    absl::Status verdict = conclude(client);
    if (dashboard) dashboard->SeeOff();
    return verdict;
  }

 private:
  absl::Status Conclude(const Client& client, const std::string& experiment) const {
    ASSIGN_OR_RETURN(const v1::TuningResult result, client.GetTuning(experiment));
    ASSIGN_OR_RETURN(const v1::GetStatusResponse status,
                     client.GetStatus(experiment, /*check_references=*/true));
    const v1::ExperimentStatus& own = status.experiments(0);
    for (const auto* warnings : {&result.warnings(), &own.warnings()}) {
      for (const std::string& warning : *warnings)
        std::cerr << "warning: " << Printable(warning) << "\n";
    }
    if (!report_.empty()) RETURN_IF_ERROR(RpdTableFlags().Report(client, experiment, report_));
    if (!result.finished()) {
      for (const std::string& trouble : TroublesOf(own)) std::cerr << Printable(trouble) << "\n";
      return absl::AbortedError("the tuning is not finished; flowgrid report shows its leader");
    }
    if (format_ == Format::kJson) PrintTuningJson(result);
    if (format_ != Format::kJson) PrintTuningForPeople(result, format_);
    if (!result.has_winner()) return absl::AbortedError("the tuning has no winner");
    return result.winner_failed_in_tests()
               ? absl::AbortedError("the winner gave no result in some test runs")
               : absl::OkStatus();
  }

  std::string path_;
  LocalPool pool_;
  EndpointFlags coordinator_;
  std::string report_;
  bool dry_run_ = false;
  Format format_ = Format::kTable;
};

}  // namespace

std::unique_ptr<Command> MakeTuneCommand() { return std::make_unique<TuneCommand>(); }

}  // namespace flowgrid

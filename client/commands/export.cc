#include <iostream>

#include "client/cli/command.h"
#include "client/output/experiment_output.h"
#include "client/output/row_printer.h"
#include "client/remote/source_flags.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

class ExportCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("WHAT", "", "runs or rpd", &what_, Flags::kRequired);
    flags.Text("EXPERIMENT", "", "The name in its grid", &experiment_, Flags::kRequired);
    source_.Declare(flags);
    table_.Declare(flags);
  }

  absl::Status Run() override {
    if (what_ != "runs" && what_ != "rpd") {
      return BadInput("cannot export ", Quoted(what_), Suggest(what_, {"runs", "rpd"}));
    }
    if (what_ == "runs" && table_.by != RpdTableFlags().by)
      return BadInput("--by goes with export rpd");
    ASSIGN_OR_RETURN(const Client client, source_.Open());
    if (what_ == "rpd") return table_.Print(client, experiment_);
    return PrintRows(std::cout, table_.format,
                     [&](const auto& take) { return client.ListRuns(experiment_, take); });
  }

 private:
  std::string what_;
  std::string experiment_;
  SourceFlags source_;
  RpdTableFlags table_;
};

}  // namespace

std::unique_ptr<Command> MakeExportCommand() { return std::make_unique<ExportCommand>(); }

}  // namespace flowgrid

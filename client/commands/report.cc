#include "client/cli/command.h"
#include "client/output/experiment_output.h"
#include "client/remote/source_flags.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

class ReportCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Text("EXPERIMENT", "", "The name in its grid", &experiment_, Flags::kRequired);
    source_.Declare(flags);
    flags.Text("-o,--output", "FILE", "The HTML file to write", &path_, Flags::kRequired);
    flags.Text("--figures", "FOLDER", "Also write each figure there, as SVG", &figures_);
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const Client client, source_.Open());
    return WriteReport(client, experiment_, path_, figures_);
  }

 private:
  std::string experiment_;
  SourceFlags source_;
  std::string path_;
  std::string figures_;
};

}  // namespace

std::unique_ptr<Command> MakeReportCommand() { return std::make_unique<ReportCommand>(); }

}  // namespace flowgrid

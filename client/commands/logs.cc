#include <iostream>
#include <utility>

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "client/cli/command.h"
#include "client/remote/source_flags.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// Tabs are kept, and nothing else may steer the terminal.
void PrintStream(const char* name, absl::string_view text) {
  std::cout << "\n--- " << name << (text.empty() ? ": empty" : "") << " ---\n";
  if (text.empty()) return;
  for (const absl::string_view line : absl::StrSplit(absl::StripSuffix(text, "\n"), '\n')) {
    const char* separator = "";
    for (const absl::string_view piece : absl::StrSplit(absl::StripSuffix(line, "\r"), '\t'))
      std::cout << std::exchange(separator, "\t") << Printable(piece);
    std::cout << "\n";
  }
}

class LogsCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Integer("RUN_ID", "As in the view results", 1, INT64_MAX, &id_, Flags::kRequired);
    source_.Declare(flags);
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const Client client, source_.Open());
    ASSIGN_OR_RETURN(const v1::GetRunResponse run, client.GetRun(id_.value_or(0)));
    std::string summary = absl::StrCat("run ", id_.value_or(0), " (", run.variant(), " on ",
                                       run.instance(), ") is ", run.status());
    if (!run.worker().empty()) absl::StrAppend(&summary, ", on worker ", run.worker());
    if (!run.outcome().ending().empty())
      absl::StrAppend(&summary, ", with the ending \"", run.outcome().ending(), "\"");
    if (!run.error().empty()) absl::StrAppend(&summary, ": ", run.error());
    std::cout << Printable(summary) << "\n";
    if (!run.has_log()) {
      std::cout << "It has no log. One is stored when a run of an external solver ends, if the "
                   "solver has printed anything.\n";
      return absl::OkStatus();
    }
    PrintStream("standard output", run.log().out());
    PrintStream("standard error", run.log().err());
    return absl::OkStatus();
  }

 private:
  std::optional<int64_t> id_;
  SourceFlags source_;
};

}  // namespace

std::unique_ptr<Command> MakeLogsCommand() { return std::make_unique<LogsCommand>(); }

}  // namespace flowgrid

// What a command is. It declares its flags through Flags, so that only one file has to compile
// the command-line library.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace flowgrid {

struct Algorithm;

// The targets must live until the command has run.
class Flags {
 public:
  using Parser = std::function<absl::Status(const std::string&)>;
  enum Presence { kOptional, kRequired, kRepeated };

  virtual ~Flags() = default;

  // A name without dashes is a positional argument. `value` names the value in the help.
  virtual void Add(const std::string& name, const std::string& value, const std::string& help,
                   Parser parse, Presence presence) = 0;
  virtual void Switch(const std::string& name, const std::string& help, bool* target) = 0;

  void Text(const std::string& name, const std::string& value, const std::string& help,
            std::string* target, Presence presence = kOptional);
  void Integer(const std::string& name, const std::string& help, int64_t min, int64_t max,
               std::optional<int64_t>* target, Presence presence = kOptional);
  void Number(const std::string& name, const std::string& value, const std::string& help,
              std::optional<double>* target);
  // Words between commas. They replace what `target` held.
  void List(const std::string& name, const std::string& value, const std::string& help,
            std::vector<std::string>* target, Presence presence = kOptional);
};

class Command {
 public:
  virtual ~Command() = default;
  virtual void Declare(Flags& flags) = 0;
  // The status decides the exit status; see common/base/status.h.
  virtual absl::Status Run() = 0;

  // The algorithms compiled into the program. It is set before Run.
  const std::vector<Algorithm>* own_catalog = nullptr;
  // The exit status for an error that is not the user's fault. Run may change it.
  int failure_status = 1;
};

// Each in its own file under client/commands.
std::unique_ptr<Command> MakeAlgorithmsCommand();
std::unique_ptr<Command> MakeAnalyzeCommand();
std::unique_ptr<Command> MakeBackupCommand();
std::unique_ptr<Command> MakeConvertCommand();
std::unique_ptr<Command> MakeCoordinatorCommand();
std::unique_ptr<Command> MakeDashboardCommand();
std::unique_ptr<Command> MakeDropCommand();
std::unique_ptr<Command> MakeEvaluateCommand();
std::unique_ptr<Command> MakeExportCommand();
std::unique_ptr<Command> MakeGenerateCommand();
std::unique_ptr<Command> MakeLogsCommand();
std::unique_ptr<Command> MakeMergeCommand();
std::unique_ptr<Command> MakeModelCommand();
std::unique_ptr<Command> MakeQueryCommand();
std::unique_ptr<Command> MakeRenameCommand();
std::unique_ptr<Command> MakeReplayCommand();
std::unique_ptr<Command> MakeReportCommand();
std::unique_ptr<Command> MakeRunCommand();
std::unique_ptr<Command> MakeSolveCommand();
std::unique_ptr<Command> MakeStatusCommand();
std::unique_ptr<Command> MakeSubmitCommand();
std::unique_ptr<Command> MakeTuneCommand();
std::unique_ptr<Command> MakeWorkerCommand();
// In control.cc.
std::unique_ptr<Command> MakeCancelCommand();
std::unique_ptr<Command> MakeDeleteCommand();
std::unique_ptr<Command> MakePauseCommand();
std::unique_ptr<Command> MakeResumeCommand();
std::unique_ptr<Command> MakeRetryCommand();

}  // namespace flowgrid

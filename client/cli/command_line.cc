#include "client/cli/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>

#include "absl/synchronization/mutex.h"
#include "client/cli/command.h"
#include "common/base/status.h"
#include "common/base/version.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

struct CommandEntry {
  const char* name;
  const char* summary;
  std::unique_ptr<Command> (*make)();
};

constexpr CommandEntry kCommands[] = {
    {"run", "Run a grid on this machine, and print its RPD table", MakeRunCommand},
    {"tune", "Search for the best parameters of an algorithm", MakeTuneCommand},
    {"coordinator", "Serve grids to workers, and store their results", MakeCoordinatorCommand},
    {"worker", "Execute runs for a coordinator", MakeWorkerCommand},
    {"submit", "Send a grid to a coordinator", MakeSubmitCommand},
    {"status", "Show how far experiments have come", MakeStatusCommand},
    {"pause", "Deal no more runs of an experiment", MakePauseCommand},
    {"resume", "Undo a pause", MakeResumeCommand},
    {"cancel", "Withdraw the unfinished runs of an experiment", MakeCancelCommand},
    {"retry", "Make failed, invalid and cancelled runs pending again", MakeRetryCommand},
    {"delete", "Remove an experiment with its results", MakeDeleteCommand},
    {"drop", "Remove some runs of an experiment", MakeDropCommand},
    {"rename", "Give an experiment another name", MakeRenameCommand},
    {"merge", "Copy the experiments of another database into this one", MakeMergeCommand},
    {"backup", "Copy the database, even while it is in use", MakeBackupCommand},
    {"export", "Print the runs, the RPD table or the objective values of an experiment",
     MakeExportCommand},
    {"analyze", "Test an experiment or a CSV file for differences", MakeAnalyzeCommand},
    {"report", "Write an HTML report of an experiment", MakeReportCommand},
    {"query", "Run an SQL query on the results", MakeQueryCommand},
    {"logs", "Show what an external solver printed in a stored run", MakeLogsCommand},
    {"replay", "Repeat a stored run, and compare the schedules", MakeReplayCommand},
    {"solve", "Schedule one instance", MakeSolveCommand},
    {"evaluate", "Time and score a job order, or check a whole schedule", MakeEvaluateCommand},
    {"algorithms", "List the algorithms, or describe one", MakeAlgorithmsCommand},
    {"generate", "Draw random instances", MakeGenerateCommand},
    {"model", "Write the 0-1 model of a hybrid shop as an LP file", MakeModelCommand},
    {"convert", "Write an instance in another layout", MakeConvertCommand},
};

class Cli11Flags final : public Flags {
 public:
  explicit Cli11Flags(CLI::App& app) : app_(app) {}

  void Add(const std::string& name, const std::string& value, const std::string& help, Parser parse,
           Presence presence) override {
    const auto take = [name, parse](const CLI::results_t& texts) {
      for (const std::string& text : texts) {
        const absl::Status status = parse(text);
        if (!status.ok()) throw CLI::ValidationError(name, std::string(status.message()));
      }
      return true;
    };
    CLI::Option* option = app_.add_option(name, take, help)->type_name(value);
    if (presence == kRequired) option->required();
    if (presence == kRepeated) option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

  void Switch(const std::string& name, const std::string& help, bool* target) override {
    app_.add_flag(name, *target, help);
  }

 private:
  CLI::App& app_;
};

absl::StatusOr<Catalog> WithBuiltIn(const Catalog& further) {
  Catalog catalog = BuiltInCatalog();
  for (const Algorithm& algorithm : further) {
    RETURN_IF_ERROR(At(Quoted(algorithm.spec.name), CheckSpec(algorithm.spec)));
    if (FindAlgorithm(SpecsOf(catalog), algorithm.spec.name).ok())
      return BadInput("the program has two algorithms named ", Quoted(algorithm.spec.name));
    catalog.emplace_back(algorithm).spec.built_in = false;
  }
  return catalog;
}

// Last first, as CLI11 takes them. Several conditions may follow one --where. Each has a "=", which
// tells it from the name of an experiment, so each gets a --where of its own.
std::vector<std::string> ReversedArguments(int argc, char** argv) {
  std::vector<std::string> words;
  for (int i = 1; i < argc; ++i) {
    const std::string word = argv[i];
    if (words.size() >= 2 && words[words.size() - 2] == "--where" && !word.starts_with('-') &&
        word.find('=') != std::string::npos)
      words.emplace_back("--where");
    words.push_back(word);
  }
  std::ranges::reverse(words);
  return words;
}

absl::Status Dispatch(int argc, char** argv, const Catalog& further, int& failure_status) {
  CLI::App app("Experiments on flow shop scheduling with setup times.", "flowgrid");
  app.set_version_flag("--version", std::string("flowgrid ") + kVersion);
  app.require_subcommand(0, 1);
  std::map<std::string, std::unique_ptr<Command>> commands;
  std::vector<std::string> names;
  for (const CommandEntry& entry : kCommands) {
    Cli11Flags flags(*app.add_subcommand(entry.name, entry.summary));
    (commands[entry.name] = entry.make())->Declare(flags);
    names.emplace_back(entry.name);
  }
  const bool named = argc > 1 && argv[1][0] != '-';
  if (named && !commands.contains(argv[1])) {
    return BadInput("unknown command ", Quoted(argv[1]), Suggest(argv[1], names));
  }
  try {
    app.parse(ReversedArguments(argc, argv));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return absl::OkStatus();
  } catch (const CLI::ParseError& error) {
    return BadInput(error.what(), " (see flowgrid ", named ? argv[1] : "", named ? " " : "",
                    "--help)");
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return BadInput("give a command");
  }
  ASSIGN_OR_RETURN(const Catalog catalog, WithBuiltIn(further));
  Command& command = *commands.at(app.get_subcommands()[0]->get_name());
  command.own_catalog = &catalog;
  absl::Status status = command.Run();
  failure_status = command.failure_status;
  return status;
}

}  // namespace

int RunCommandLine(int argc, char** argv, const Catalog& further) {
  setenv("GRPC_VERBOSITY", "NONE", /*overwrite=*/0);  // Its log repeats our own messages.
#ifdef NDEBUG
  // Debian's Abseil looks for deadlocks at every lock, ours and gRPC's.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
#endif
  std::ios::sync_with_stdio(false);
  absl::Status status;
  int failure_status = 1;
  try {
    status = Dispatch(argc, argv, further, failure_status);
  } catch (const std::exception& error) {
    status = absl::InternalError(error.what());
  }
  if (!std::cout.flush()) status.Update(absl::UnknownError("cannot write to standard output"));
  if (status.ok()) return 0;
  std::cerr << "flowgrid: " << Printable(status.message()) << "\n";
  const bool users_fault = absl::IsInvalidArgument(status) || absl::IsNotFound(status) ||
                           absl::IsFailedPrecondition(status) || absl::IsUnauthenticated(status);
  return users_fault ? 2 : failure_status;
}

}  // namespace flowgrid

#include "client/cli/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/synchronization/mutex.h"
#include "client/cli/caller.h"
#include "client/cli/command.h"
#include "client/cli/command_table.h"
#include "client/dashboard/dashboard.h"
#include "common/base/status.h"
#include "common/base/version.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

// The commands in their groups for the program, and CLI11's own list of flags for a command.
class HelpFormatter final : public CLI::Formatter {
 public:
  std::string make_help(const CLI::App* app, std::string name,
                        CLI::AppFormatMode mode) const override {
    const auto own = std::ranges::find(AllCommands(), app->get_name(), &CommandEntry::name);
    if (own == AllCommands().end()) return OverallHelp();
    const std::string flags = CLI::Formatter::make_help(app, std::move(name), mode);
    return absl::StrCat(absl::StripTrailingAsciiWhitespace(flags), "\n\nExample:\n  ",
                        ExampleOf(*own), "\n");
  }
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

// Whether the word after --dashboard is meant as its address. A port alone is, and gets an error.
bool IsMeantAsAddress(absl::string_view word) {
  const absl::string_view port = word.substr(word.rfind(':') + 1);
  return !port.empty() && !absl::StartsWith(word, "-") &&
         std::ranges::all_of(port, absl::ascii_isdigit);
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
    if (word == "--dashboard" && (i + 1 == argc || !IsMeantAsAddress(argv[i + 1])))
      words.emplace_back(kDefaultDashboardAddress);
  }
  std::ranges::reverse(words);
  return words;
}

absl::Status Dispatch(int argc, char** argv, const Catalog& further, int& failure_status) {
  CLI::App app("", "flowgrid");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version", std::string("flowgrid ") + kVersion);
  app.require_subcommand(0, 1);
  std::map<std::string, std::unique_ptr<Command>> commands;
  std::vector<std::string> names;
  for (const CommandEntry& entry : AllCommands()) {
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
  FollowCaller();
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

#include "client/cli/command_table.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace flowgrid {
namespace {

constexpr char kRunning[] = "Run experiments on this machine";
constexpr char kWatching[] = "Watch them";
constexpr char kResults[] = "Read the results";
constexpr char kSingle[] = "Work with one instance";
constexpr char kSpreading[] = "Use several machines";
constexpr char kSteering[] = "Steer and edit experiments";

constexpr CommandEntry kCommands[] = {
    {kRunning, "run", "Run a grid, and print how far each algorithm is from the best",
     "grid.yaml --db results.db", MakeRunCommand},
    {kRunning, "tune", "Search for the best parameters of an algorithm",
     "tune.yaml --db results.db", MakeTuneCommand},
    {kRunning, "algorithms", "List the algorithms, or describe one", "ig", MakeAlgorithmsCommand},

    {kWatching, "dashboard", "Show progress and results on a web page that updates itself",
     "--db results.db", MakeDashboardCommand},
    {kWatching, "status", "Show how far the experiments have come", "--db results.db --watch",
     MakeStatusCommand},
    {kWatching, "logs", "Show what a solver of your own printed in a run", "17 --db results.db",
     MakeLogsCommand},

    {kResults, "report", "Write an HTML report of an experiment",
     "first --db results.db -o first.html", MakeReportCommand},
    {kResults, "analyze", "Test whether the differences between algorithms are significant",
     "first --db results.db --test wilcoxon", MakeAnalyzeCommand},
    {kResults, "export", "Print an experiment's runs or result tables, as CSV, LaTeX and more",
     "rpd first --db results.db --format latex", MakeExportCommand},
    {kResults, "query", "Run an SQL query on the results",
     "--db results.db \"SELECT count(*) FROM results\"", MakeQueryCommand},
    {kResults, "replay", "Repeat a stored run, and compare the schedules", "17 --db results.db",
     MakeReplayCommand},

    {kSingle, "solve", "Find a schedule for one instance, such as a spreadsheet of orders",
     "orders.csv --cpu-ms 1000 --gantt plan.svg", MakeSolveCommand},
    {kSingle, "evaluate", "Score a job order, or check a whole schedule",
     "orders.csv --sequence 4,2,3,1", MakeEvaluateCommand},
    {kSingle, "generate", "Make random instances", "ruiz --jobs 20 --stages 5 -o shop.json",
     MakeGenerateCommand},
    {kSingle, "convert", "Write an instance in another file format",
     "orders.csv --to json -o orders.json", MakeConvertCommand},
    {kSingle, "model", "Write the 0-1 programming model of a hybrid shop as an LP file",
     "shop.json --shop hybrid -o shop.lp", MakeModelCommand},

    {kSpreading, "coordinator", "Hand out runs to workers, and store their results",
     "--db results.db --listen 127.0.0.1:7420", MakeCoordinatorCommand},
    {kSpreading, "worker", "Execute runs for a coordinator", "--coordinator 127.0.0.1:7420",
     MakeWorkerCommand},
    {kSpreading, "submit", "Send a grid to a coordinator",
     "grid.yaml --coordinator 127.0.0.1:7420 --wait", MakeSubmitCommand},

    {kSteering, "pause", "Start no more runs of an experiment",
     "first --coordinator 127.0.0.1:7420", MakePauseCommand},
    {kSteering, "resume", "Undo a pause", "first --coordinator 127.0.0.1:7420", MakeResumeCommand},
    {kSteering, "cancel", "Give up the unfinished runs of an experiment",
     "first --coordinator 127.0.0.1:7420", MakeCancelCommand},
    {kSteering, "retry", "Queue the failed, invalid and cancelled runs again",
     "first --db results.db", MakeRetryCommand},
    {kSteering, "backup", "Copy the database, even while it is in use", "copy.db --db results.db",
     MakeBackupCommand},
    {kSteering, "drop", "Remove some runs of an experiment",
     "first --db results.db --where algorithm=neh --yes", MakeDropCommand},
    {kSteering, "rename", "Give an experiment another name", "first old --db results.db",
     MakeRenameCommand},
    {kSteering, "merge", "Copy the experiments of another database into this one",
     "copy.db --db results.db", MakeMergeCommand},
    {kSteering, "delete", "Remove an experiment with its results", "old --db results.db --yes",
     MakeDeleteCommand},
};

}  // namespace

std::span<const CommandEntry> AllCommands() { return kCommands; }

std::string ExampleOf(const CommandEntry& command) {
  return absl::StrCat("flowgrid ", command.name, " ", command.example);
}

std::string OverallHelp() {
  std::string text =
      "flowgrid compares flow shop scheduling algorithms, and finds schedules.\n"
      "A grid is a file that lists the algorithms, instances and seeds of an experiment.\n\n"
      "Usage: flowgrid COMMAND [ARGUMENTS]\n";
  for (absl::string_view group; const CommandEntry& command : kCommands) {
    if (group != command.group) absl::StrAppend(&text, "\n", group = command.group, ":\n");
    absl::StrAppendFormat(&text, "  %-12s %s\n%17s%s\n", command.name, command.summary, "",
                          ExampleOf(command));
  }
  return text +
         "\nflowgrid COMMAND --help lists a command's flags. flowgrid --version prints the "
         "release.\n";
}

}  // namespace flowgrid

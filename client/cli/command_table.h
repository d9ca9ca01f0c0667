// Every command, in the order and the groups of the help.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "client/cli/command.h"

namespace flowgrid {

struct CommandEntry {
  const char* group;
  const char* name;
  const char* summary;
  const char* example;  // What follows the command's name.
  std::unique_ptr<Command> (*make)();
};

std::span<const CommandEntry> AllCommands();

// "flowgrid run grid.yaml --db results.db".
std::string ExampleOf(const CommandEntry& command);

// The text of flowgrid --help.
std::string OverallHelp();

}  // namespace flowgrid

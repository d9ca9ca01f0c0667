// Groups of flags that several commands take.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/command.h"
#include "common/formats/instance_locator.h"
#include "common/shop/problem.h"
#include "common/text/table.h"
#include "coordinator/analysis/condition.h"

namespace flowgrid {

// A flag whose text `parse` turns into an absl::StatusOr of the value.
template <typename Target, typename Parse>
void DeclareParsed(Flags& flags, const std::string& name, const std::string& value,
                   const std::string& help, Parse parse, Target* target) {
  const auto store = [parse, target](const std::string& text) {
    const auto parsed = parse(text);
    if (parsed.ok()) *target = *parsed;
    return parsed.status();
  };
  flags.Add(name, value, help, store, Flags::kOptional);
}

void DeclareFormat(Flags& flags, Format* format);

// --where, which may be repeated.
void DeclareWhere(Flags& flags, const std::string& help, Conditions* where);

// A file to write, which is refused at once if its extension is not among these. `what` is like
// "a chart".
void DeclareOutput(Flags& flags, const std::string& name, const std::string& help,
                   const std::string& what, const std::vector<std::string>& extensions,
                   std::string* path, Flags::Presence presence = Flags::kOptional);

// Prints on standard error how the file was understood.
void ShowReading(const LocatedInstance& located);

// INSTANCE, and the flags that say how to read it.
struct InstanceFlags {
  void Declare(Flags& flags);

  std::string locator;
  ReadOptions options;
};

struct PosedProblem {
  LocatedInstance located;
  Problem problem;
};

// The same, with the flags of the problem.
class ProblemFlags {
 public:
  void Declare(Flags& flags);
  absl::StatusOr<PosedProblem> Load() const;

 private:
  InstanceFlags instance_;
  ProblemChoice choice_;
};

// --to and --output.
class InstanceOutput {
 public:
  void Declare(Flags& flags);
  bool to_standard_output() const { return path_.empty(); }
  // With `several`, or a path that is a folder or ends in a slash, it is a file in that folder.
  absl::Status Write(const NamedInstance& instance, bool several) const;

 private:
  Layout layout_ = Layout::kJson;
  std::string path_;
};

}  // namespace flowgrid

#include <map>

#include "absl/strings/str_replace.h"
#include "client/cli/command.h"
#include "client/cli/shared_flags.h"
#include "client/output/progress_bar.h"
#include "common/base/status.h"
#include "common/generators/families.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

class GenerateCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    std::vector<std::string> names;
    for (const Family& family : Families()) names.push_back(family.name);
    flags.Text("FAMILY,--family", "", ListOf(names, "or"), &family_, Flags::kRequired);
    DeclareSetting(flags, "jobs",
                   "The number of jobs. With lists such as 20,50, every combination is made");
    DeclareSetting(flags, "stages", "The number of stages");
    DeclareSetting(flags, "count", "Instances for each combination; by default 1");
    DeclareSetting(flags, "seed", "By default 1");
    std::map<std::string, std::string> helps;  // Families may share a parameter.
    for (const Family& family : Families()) {
      for (const ParamSpec& param : family.params) {
        absl::StrAppend(&helps.try_emplace(param.name, param.help).first->second, " For ",
                        family.name, ", by default ",
                        absl::StrReplaceAll(FormatParam(param.default_value), {{",", " "}}), ".");
      }
    }
    for (const auto& [name, help] : helps) DeclareSetting(flags, name, help);
    output_.Declare(flags);
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const Family* family, FindFamily(family_));
    DrawPlanner planner(*family);
    for (const auto& [name, levels] : settings_) {
      if (!levels.empty()) RETURN_IF_ERROR(planner.Set(name, levels));
    }
    ASSIGN_OR_RETURN(const std::vector<Draw> draws, planner.Plan());
    ProgressBar bar;
    double done = 0;
    for (const Draw& draw : draws) {
      bar.Update(done++ / static_cast<double>(draws.size()), draw.Name());
      ASSIGN_OR_RETURN(const NamedInstance instance, Generate(draw));
      RETURN_IF_ERROR(output_.Write(instance, draws.size() > 1));
    }
    return absl::OkStatus();
  }

 private:
  void DeclareSetting(Flags& flags, const std::string& name, const std::string& help) {
    flags.List("--" + absl::StrReplaceAll(name, {{"_", "-"}}), "LEVELS", help, &settings_[name]);
  }

  std::string family_;
  std::map<std::string, std::vector<std::string>> settings_;
  InstanceOutput output_;
};

}  // namespace

std::unique_ptr<Command> MakeGenerateCommand() { return std::make_unique<GenerateCommand>(); }

}  // namespace flowgrid

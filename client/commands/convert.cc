#include <utility>

#include "client/cli/command.h"
#include "client/cli/shared_flags.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

class ConvertCommand final : public Command {
 public:
  void Declare(Flags& flags) override {
    input_.Declare(flags);
    output_.Declare(flags);
  }

  absl::Status Run() override {
    std::vector<LocatedInstance> all;
    if (output_.to_standard_output()) {
      ASSIGN_OR_RETURN(LocatedInstance only, LoadInstanceWith(input_.locator, input_.options));
      all.push_back(std::move(only));
    } else {
      ASSIGN_OR_RETURN(all, LoadInstancesWith(input_.locator, input_.options));
    }
    for (LocatedInstance& located : all) {
      ShowReading(located);
      const std::string& name =
          located.declared_name.empty() ? located.name : located.declared_name;
      RETURN_IF_ERROR(output_.Write({name, std::move(located.instance), std::move(located.names)},
                                    all.size() > 1));
    }
    return absl::OkStatus();
  }

 private:
  InstanceFlags input_;
  InstanceOutput output_;
};

}  // namespace

std::unique_ptr<Command> MakeConvertCommand() { return std::make_unique<ConvertCommand>(); }

}  // namespace flowgrid

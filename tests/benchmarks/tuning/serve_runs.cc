// Executes runs for other tuners without a process for each, so that their wall times are their
// own.
//
// It reads lines "FILE SHOP OBJECTIVE LAMBDA CPU_MS SEED ALGORITHM [NAME=VALUE...]", and answers
// each with the checked value. LAMBDA is "-" if the objective has none.
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/formats/instance_locator.h"
#include "common/shop/checker.h"
#include "common/shop/digest.h"
#include "common/text/numbers.h"
#include "worker/solvers/execute.h"

namespace flowgrid {
namespace {

class RunServer {
 public:
  absl::StatusOr<double> Answer(const std::string& line) {
    const std::vector<std::string> words = absl::StrSplit(line, ' ', absl::SkipEmpty());
    if (words.size() < 7) return BadInput("too few words: ", line);
    if (!instances_.contains(words[0])) {
      ASSIGN_OR_RETURN(LocatedInstance located, LoadInstance(words[0]));
      std::string digest = InstanceDigest(located.instance);
      instances_.emplace(words[0], std::pair(std::move(digest), std::move(located.instance)));
    }
    const auto& [digest, instance] = instances_.at(words[0]);
    ASSIGN_OR_RETURN(ProblemChoice choice, ParseProblemChoice(words[1], words[2], "", ""));
    choice.lambda = ParseNumber(words[3]);
    ASSIGN_OR_RETURN(const Problem problem, ResolveProblem(choice, instance.traits()));
    ASSIGN_OR_RETURN(const Budget budget, (BudgetRule{BudgetKind::kCpuMs, words[4]}.For(
                                              instance.jobs(), instance.stages())));
    ASSIGN_OR_RETURN(const AlgorithmSpec* spec, FindAlgorithm(specs_, words[6]));
    RunSpec run{digest, problem, spec->name, spec->version, {}, ParseInteger(words[5]).value_or(1),
                budget};
    for (size_t i = 7; i < words.size(); ++i)
      run.params.insert(std::pair<std::string, std::string>(absl::StrSplit(words[i], '=')));
    ASSIGN_OR_RETURN(const Execution execution, Execute(BuiltInCatalog(), run, instance));
    ASSIGN_OR_RETURN(const CheckedSchedule checked,
                     CheckSchedule(instance, problem, execution.outcome.schedule));
    return checked.score.value;
  }

 private:
  const std::vector<AlgorithmSpec> specs_ = SpecsOf(BuiltInCatalog());
  std::map<std::string, std::pair<std::string, Instance>> instances_;  // With their digests.
};

}  // namespace
}  // namespace flowgrid

int main() try {
  flowgrid::RunServer server;
  for (std::string line; std::getline(std::cin, line);) {
    const absl::StatusOr<double> value = server.Answer(line);
    if (!value.ok()) throw std::invalid_argument(std::string(value.status().message()));
    std::cout << flowgrid::FormatNumber(*value) << '\n' << std::flush;
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}

#include "worker/solvers/rules/starts.h"

#include <algorithm>
#include <string>

#include "worker/solvers/neh.h"
#include "worker/solvers/rules/rules.h"
#include "worker/solvers/rules/tardy_improvement.h"

namespace flowgrid {

ParamSpec StartParam(bool with_groups) {
  std::vector<std::string> choices = {"random", "best"};
  for (const char* prefix : {"", "i"}) {
    for (const Rule& rule : Rules()) choices.push_back(prefix + std::string(rule.name));
  }
  std::string help =
      "The rule that builds the first order. An i in front, as in ineh, adds improve=a-pi. best "
      "takes the best of the twelve rules.";
  if (with_groups) {
    choices.insert(choices.end(), {"mix1", "mix2", "mix3", "mix4"});
    help +=
        " mix1 starts from the rules spt to hse, and mix2 from palmer to neh. mix3 and mix4 start "
        "from the same rules with improve=a-pi.";
  }
  ParamSpec param = ParamSpec::Choice("start", choices, help);
  param.default_value = std::string("neh");
  return param;
}

std::vector<Candidate> Starts(SolverContext& context) {
  const std::string& start = context.Choice("start");
  if (start == "random") return {RandomCandidate(context)};
  const bool improved = start[0] == 'i' || start == "mix3" || start == "mix4";
  const auto wanted = [&start](const Rule& rule) {
    if (start.starts_with("mix")) return rule.dispatching == (start == "mix1" || start == "mix3");
    return start == "best" || start.substr(start[0] == 'i' ? 1 : 0) == rule.name;
  };
  std::vector<OperatingTimes> representatives;
  std::vector<Candidate> starts;
  for (const Rule& rule : Rules()) {
    if (!wanted(rule) || (!starts.empty() && context.stopper.stopped())) continue;
    const bool neh = &rule == &RuleNamed("neh");
    if (!neh && representatives.empty())
      representatives = RepresentativeTimes(context.instance, "best");
    starts.push_back(neh ? BuildNeh(context) : ApplyRule(context, rule, representatives));
    if (improved) ImproveTardyJobs(context, "a-pi", starts.back());
  }
  if (start == "best") return {*std::ranges::min_element(starts, {}, &Candidate::value)};
  return starts;
}

}  // namespace flowgrid

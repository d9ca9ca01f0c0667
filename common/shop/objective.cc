#include "common/shop/objective.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"

namespace flowgrid {
namespace {

std::string LettersAndDigits(absl::string_view name) {
  std::string kept = absl::AsciiStrToLower(absl::StrReplaceAll(name, {{"Σ", "sum"}, {"∑", "sum"}}));
  std::erase_if(kept, [](char letter) { return !absl::ascii_isalnum(letter); });
  return kept;
}

}  // namespace

std::span<const ObjectiveEntry> ObjectiveTable() {
  static const auto* const kTable = new std::vector<ObjectiveEntry>{
      {Objective::kMakespan,
       "makespan",
       {.makespan = true},
       {"cmax", "maxcompletion", "maxcompletiontime", "maximumcompletiontime"}},
      {Objective::kTotalCompletion,
       "total-completion",
       {.job_cost = JobCost::kCompletion},
       {"totalcompletiontime", "totalflowtime", "flowtime", "tct", "tft", "sumc", "sumcj", "sumci",
        "csum", "sumofcompletiontimes"}},
      {Objective::kMakespanTardy,
       "makespan-tardy",
       {.makespan = true, .job_cost = JobCost::kTardy},
       {}},
      {Objective::kTotalTardiness,
       "total-tardiness",
       {.job_cost = JobCost::kTardiness},
       {"tardiness", "tt", "sumt", "sumtj", "sumti", "tsum"}},
      {Objective::kWeightedTardiness,
       "weighted-tardiness",
       {.job_cost = JobCost::kTardiness, .weighted = true},
       {"totalweightedtardiness", "twt", "sumwt", "sumwjtj", "sumwiti"}},
  };
  return *kTable;
}

std::optional<Objective> ObjectiveCalled(absl::string_view name) {
  const std::string wanted = LettersAndDigits(name);
  for (const ObjectiveEntry& entry : ObjectiveTable()) {
    if (LettersAndDigits(entry.word) == wanted || std::ranges::count(entry.synonyms, wanted) > 0)
      return entry.objective;
  }
  return std::nullopt;
}

}  // namespace flowgrid

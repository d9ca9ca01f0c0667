#include "common/shop/schedule.h"

#include <cmath>

#include "absl/strings/str_split.h"
#include "common/base/limits.h"
#include "common/base/status.h"
#include "common/text/json.h"
#include "common/text/numbers.h"
#include "common/text/words.h"

namespace flowgrid {

std::string FormatSequence(const Sequence& sequence) {
  std::string text;
  for (const int job : sequence) absl::StrAppend(&text, text.empty() ? "" : ",", job + 1);
  return text;
}

absl::StatusOr<Sequence> ParseSequence(absl::string_view text) {
  Sequence sequence;
  for (const absl::string_view word :
       absl::StrSplit(text, absl::ByAnyChar(", \t\r\n"), absl::SkipEmpty())) {
    const auto job = ParseInteger(word);
    if (!job || *job < 1 || *job > kMaxJobs) {
      return BadInput(Quoted(word), " in the sequence is not a job number; jobs count from 1");
    }
    sequence.push_back(static_cast<int>(*job - 1));
  }
  return sequence;
}

std::string FormatOperations(const std::vector<Operation>& operations) {
  std::string text = "[";
  for (const Operation& operation : operations) {
    absl::StrAppend(&text, text.size() > 1 ? ",[" : "[", operation.job + 1, ",",
                    operation.stage + 1, ",", operation.machine + 1, ",",
                    FormatNumber(operation.setup_start), ",", FormatNumber(operation.start), ",",
                    FormatNumber(operation.end), "]");
  }
  return text + "]";
}

absl::StatusOr<std::vector<Operation>> ParseOperations(absl::string_view text) {
  ASSIGN_OR_RETURN(const JsonValue list,
                   ParseJson(text, "operations", size_t{kMaxJobs} * kMaxStages));
  if (list.kind != JsonValue::Kind::kArray || !list.numbers.empty())
    return BadInput("the operations must be a list of lists");
  std::vector<Operation> operations;
  for (const JsonValue& row : list.children) {
    const PackedNumbers& cells = row.numbers;
    const auto is_index = [&cells](size_t column) {
      return cells[column] >= 1 && cells[column] <= kMaxJobs &&
             cells[column] == std::floor(cells[column]);
    };
    if (cells.size() != 6 || !row.children.empty() || !is_index(0) || !is_index(1) ||
        !is_index(2)) {
      return BadInput("operation ", operations.size() + 1,
                      " is not [job, stage, machine, setup_start, start, end], with the first "
                      "three counted from 1");
    }
    const auto index = [&cells](size_t column) { return static_cast<int>(cells[column]) - 1; };
    operations.push_back({index(0), index(1), index(2), cells[3], cells[4], cells[5]});
  }
  return operations;
}

}  // namespace flowgrid

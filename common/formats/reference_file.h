// Best-known or optimal values, from a table as flowgrid or anyone else lays it out.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/references/reference_columns.h"
#include "common/shop/problem.h"

namespace flowgrid {

// One value of a row. A fault matters only if the row is for an instance in hand.
struct ReferenceRow {
  enum class Kind {
    kValue,
    kBlank,
    kForeign,  // It is for a shop or an objective that flowgrid lacks.
    kFaulty,
  };

  int line = 0;
  std::string instance;
  double value = 0;
  ProblemChoice problem = {};             // What the row leaves unset applies to any problem.
  std::optional<double> if_grouped = {};  // 1278 for "1,278" or "1.278", which may be faulty.
  bool flow_time = false;
  Kind kind = Kind::kValue;
  std::string remark = {};  // The fault with its place, or the foreign word.
  std::vector<std::string> cells = {};
};

// The rows that pass the filter of `choice`. `text` comes from DecodeText. `columns` receives what
// was understood.
absl::StatusOr<std::vector<ReferenceRow>> ReadReferences(absl::string_view text,
                                                         absl::string_view file,
                                                         const ReferenceChoice& choice = {},
                                                         ReferenceColumns* columns = nullptr);

}  // namespace flowgrid

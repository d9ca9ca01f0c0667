// What the words in other people's tables of reference values stand for. Case, spaces and
// punctuation make no difference.
#pragma once

#include <optional>
#include <string>

#include "absl/strings/string_view.h"
#include "common/shop/problem.h"

namespace flowgrid {

enum class ColumnRole {
  kOther,
  kName,       // Of the instance or of its file.
  kMaybeName,  // It holds the names in some tables, and something else in others.
  kShop,
  kObjective,
  kLambda,
  kSetups,
  kJobs,
  kStages,
  kSize,  // Like 20x5.
};

ColumnRole RoleOfColumn(absl::string_view heading);

// Whether the column may say which problem a row is for, in words that cannot be relied on.
bool NamesKindOfProblem(absl::string_view heading);

// What a heading such as "UB", "Best known Cmax" or "no_wait_best_known" says of its values.
struct ValueHeading {
  std::optional<Shop> shop = {};
  std::optional<Objective> objective = {};
  bool flow_time = false;
};

// Nothing for any other heading, and so never for a lower bound.
std::optional<ValueHeading> ReadValueHeading(absl::string_view heading);

bool NamesLowerBound(absl::string_view heading);
bool NamesFlowTime(absl::string_view objective);
std::optional<Shop> ShopCalled(absl::string_view name);

// An empty cell, "-", "NA" and the like.
bool StandsForNoValue(absl::string_view cell);

// A value without the stars and daggers that mark an optimum or a record.
std::string WithoutMarks(absl::string_view cell);

}  // namespace flowgrid

// What each objective is, needs and is called. To add one, add it here and in objective.cc, and
// teach the checker its value. The solvers and the bounds ask for its parts, and not for its name.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace flowgrid {

enum class Objective {
  kMakespan,
  kTotalCompletion,
  kMakespanTardy,
  kTotalTardiness,
  kWeightedTardiness,
};

// What a job costs, given when it ends.
enum class JobCost {
  kNone,
  kCompletion,  // Its end.
  kTardy,       // 1 if it ends after its due date.
  kTardiness,   // The time by which it does.
};

// An objective is the makespan, a sum of job costs, or both, mixed by lambda.
struct ObjectiveParts {
  bool has_lambda() const { return makespan && job_cost != JobCost::kNone; }
  bool needs_due_dates() const {
    return job_cost == JobCost::kTardy || job_cost == JobCost::kTardiness;
  }

  bool makespan = false;
  JobCost job_cost = JobCost::kNone;
  bool weighted = false;  // Each job's cost is multiplied by its weight.
};

struct ObjectiveEntry {
  Objective objective;
  std::string word;  // In files, flags and the database.
  ObjectiveParts parts;
  // What other people's tables call it, in lower case and with letters and digits only.
  std::vector<std::string> synonyms;
};

// In the order of the enumeration.
std::span<const ObjectiveEntry> ObjectiveTable();

inline const ObjectiveParts& PartsOf(Objective objective) {
  return ObjectiveTable()[static_cast<size_t>(objective)].parts;
}

// Finds an objective by its word or a synonym, whatever the case and the punctuation.
std::optional<Objective> ObjectiveCalled(absl::string_view name);

}  // namespace flowgrid

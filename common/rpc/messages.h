// Between the plain types and their Protobuf messages. Jobs count from 1 only in the messages.
#pragma once

#include "absl/status/statusor.h"
#include "common/algorithm/run.h"
#include "common/algorithm/spec.h"
#include "flowgrid/v1/model.pb.h"

namespace flowgrid {

v1::Problem ToProto(const Problem& problem);
v1::BudgetRule ToProto(const BudgetRule& rule);
v1::Algorithm ToProto(const AlgorithmSpec& spec);
v1::RunSpec ToProto(const RunSpec& run);
v1::Outcome ToProto(const RunOutcome& outcome);

// Empty fields stay unset.
absl::StatusOr<ProblemChoice> ChoiceFromProto(const v1::Problem& message);
absl::StatusOr<Problem> FromProto(const v1::Problem& message);
BudgetRule FromProto(const v1::BudgetRule& message);
absl::StatusOr<AlgorithmSpec> FromProto(const v1::Algorithm& message);
absl::StatusOr<RunSpec> FromProto(const v1::RunSpec& message);
RunOutcome FromProto(const v1::Outcome& message);

// Sets only the fields that are chosen.
v1::Problem ChoiceToProto(const ProblemChoice& choice);

}  // namespace flowgrid

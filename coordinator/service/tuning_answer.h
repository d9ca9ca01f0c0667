#pragma once

#include "absl/status/status.h"
#include "coordinator/store/reader.h"
#include "flowgrid/v1/experiments.pb.h"

namespace flowgrid {

absl::Status AnswerTuning(StoreReader& store, const v1::GetTuningRequest& request,
                          v1::TuningResult& response);

}  // namespace flowgrid

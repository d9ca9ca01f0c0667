// The calls that only read, apart from gRPC.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "coordinator/service/backend.h"
#include "coordinator/store/reader.h"
#include "flowgrid/v1/experiments.pb.h"

namespace flowgrid {

absl::Status AnswerStatus(const Backend& backend, StoreReader& store,
                          const v1::GetStatusRequest& request, v1::GetStatusResponse& response);

absl::Status AnswerAlgorithms(const Backend& backend, StoreReader& store,
                              v1::ListAlgorithmsResponse& response);

absl::Status AnswerRun(StoreReader& store, const v1::GetRunRequest& request,
                       v1::GetRunResponse& response);

absl::Status AnswerRpdTable(StoreReader& store, const v1::GetRpdTableRequest& request,
                            v1::RpdTable& response);

absl::Status AnswerAnalysis(StoreReader& store, const v1::AnalyzeRequest& request,
                            v1::AnalyzeResponse& response);

// `send` returns false once the client has gone.
absl::Status SendReport(StoreReader& store, const v1::GetReportRequest& request,
                        const std::function<bool(const v1::ReportChunk&)>& send);

}  // namespace flowgrid

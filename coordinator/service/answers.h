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

// Gathers rows into messages of moderate size.
class RowStream final : public RowSink {
 public:
  // `send` returns false once the client has gone. Unless it `sends_at_once`, it is called only in
  // Pause and Flush.
  RowStream(std::function<bool(const v1::Rows&)> send, std::function<bool()> cancelled,
            bool sends_at_once = false)
      : send_(std::move(send)), cancelled_(std::move(cancelled)), sends_at_once_(sends_at_once) {}

  void Columns(const std::vector<std::string>& names) override;
  absl::Status Row(const SqlRow& row) override;
  absl::Status Pause() override;
  bool Cancelled() override { return cancelled_(); }

  // Call it after the last row.
  absl::Status Flush();

 private:
  std::function<bool(const v1::Rows&)> send_;
  std::function<bool()> cancelled_;
  const bool sends_at_once_;
  std::vector<v1::Rows> full_;
  v1::Rows pending_;
  size_t pending_bytes_ = 0;
};

}  // namespace flowgrid

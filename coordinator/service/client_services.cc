#include "coordinator/service/client_services.h"

#include <filesystem>

#include "common/base/status.h"
#include "common/rpc/transport.h"
#include "coordinator/dispatch/engine.h"
#include "coordinator/service/analysis_answers.h"
#include "coordinator/service/answers.h"
#include "coordinator/service/backup_answer.h"
#include "coordinator/service/drop_answer.h"
#include "coordinator/service/row_answers.h"
#include "coordinator/service/submission.h"
#include "coordinator/service/tuning_answer.h"
#include "flowgrid/v1/experiments.grpc.pb.h"
#include "flowgrid/v1/instances.grpc.pb.h"

namespace flowgrid {
namespace {

using grpc::ServerContext;

grpc::Status IfAdmitted(const Backend& backend, const ServerContext* context,
                        absl::FunctionRef<absl::Status()> body) {
  const absl::Status admitted = CheckCaller(*context, backend.token);
  return ToGrpc(admitted.ok() ? body() : admitted);
}

grpc::Status WithReader(const Backend& backend, const ServerContext* context,
                        absl::FunctionRef<absl::Status(StoreReader&)> body) {
  return IfAdmitted(backend, context, [&] { return backend.readers->Read(body); });
}

RowClient ClientOf(const ServerContext* context, grpc::ServerWriter<v1::Rows>* writer) {
  return {[context] { return context->IsCancelled(); },
          [writer](const v1::Rows& part) { return writer->Write(part); }};
}

class ExperimentService final : public v1::Experiments::Service {
 public:
  explicit ExperimentService(const Backend& backend) : backend_(backend) {}

  grpc::Status Submit(ServerContext* context, grpc::ServerReader<v1::SubmitRequest>* reader,
                      v1::SubmitResponse* response) override {
    const auto read = [&](v1::SubmitRequest& request) -> absl::StatusOr<bool> {
      if (reader->Read(&request)) return true;
      if (context->IsCancelled()) return absl::CancelledError("the submission was cut off");
      return false;
    };
    return IfAdmitted(backend_, context, [&] {
      ASSIGN_OR_RETURN(*response, ReceiveSubmission(backend_, read));
      return absl::OkStatus();
    });
  }

  grpc::Status GetStatus(ServerContext* context, const v1::GetStatusRequest* request,
                         v1::GetStatusResponse* response) override {
    return WithReader(backend_, context, [&](StoreReader& store) {
      return AnswerStatus(backend_, store, *request, *response);
    });
  }

  grpc::Status ListAlgorithms(ServerContext* context, const v1::ListAlgorithmsRequest*,
                              v1::ListAlgorithmsResponse* response) override {
    return WithReader(backend_, context, [&](StoreReader& store) {
      return AnswerAlgorithms(backend_, store, *response);
    });
  }

  grpc::Status ListRuns(ServerContext* context, const v1::ListRunsRequest* request,
                        grpc::ServerWriter<v1::Rows>* writer) override {
    return IfAdmitted(backend_, context, [&] {
      ASSIGN_OR_RETURN(const std::optional<RunFilter> filter, FilterRuns(backend_, *request));
      return SendRuns(backend_.database, request->experiment(), filter, ClientOf(context, writer));
    });
  }

  grpc::Status GetRun(ServerContext* context, const v1::GetRunRequest* request,
                      v1::GetRunResponse* response) override {
    return WithReader(backend_, context,
                      [&](StoreReader& store) { return AnswerRun(store, *request, *response); });
  }

  grpc::Status GetRpdTable(ServerContext* context, const v1::GetRpdTableRequest* request,
                           v1::RpdTable* response) override {
    return WithReader(backend_, context, [&](StoreReader& store) {
      return AnswerRpdTable(backend_, store, *request, *response);
    });
  }

  grpc::Status Analyze(ServerContext* context, const v1::AnalyzeRequest* request,
                       v1::AnalyzeResponse* response) override {
    return WithReader(backend_, context, [&](StoreReader& store) {
      return AnswerAnalysis(backend_, store, *request, *response);
    });
  }

  grpc::Status GetReport(ServerContext* context, const v1::GetReportRequest* request,
                         grpc::ServerWriter<v1::ReportChunk>* writer) override {
    return WithReader(backend_, context, [&](StoreReader& store) {
      return SendReport(backend_, store, *request,
                        [writer](const v1::ReportChunk& chunk) { return writer->Write(chunk); });
    });
  }

  grpc::Status GetTuning(ServerContext* context, const v1::GetTuningRequest* request,
                         v1::TuningResult* response) override {
    return WithReader(backend_, context,
                      [&](StoreReader& store) { return AnswerTuning(store, *request, *response); });
  }

  grpc::Status Query(ServerContext* context, const v1::QueryRequest* request,
                     grpc::ServerWriter<v1::Rows>* writer) override {
    return IfAdmitted(backend_, context, [&] {
      return SendQuery(
          backend_.database, request->sql(),
          backend_.engine != nullptr ? std::optional(backend_.query_limits) : std::nullopt,
          ClientOf(context, writer));
    });
  }

  grpc::Status Control(ServerContext* context, const v1::ControlRequest* request,
                       v1::ControlResponse* response) override {
    return IfAdmitted(backend_, context, [&]() -> absl::Status {
      RETURN_IF_ERROR(backend_.CheckWritable());
      constexpr Action kActions[] = {Action::kPause, Action::kResume, Action::kCancel,
                                     Action::kRetry, Action::kDelete};
      if (request->action() < 1 || request->action() > std::ssize(kActions))
        return BadInput("the request names no known action");
      ASSIGN_OR_RETURN(
          const int64_t runs,
          backend_.engine->Control(request->experiment(), kActions[request->action() - 1]));
      response->set_runs(runs);
      return absl::OkStatus();
    });
  }

  grpc::Status Drop(ServerContext* context, const v1::DropRequest* request,
                    v1::DropResponse* response) override {
    return WithReader(backend_, context, [&](StoreReader& store) {
      return AnswerDrop(backend_, store, *request, *response);
    });
  }

  grpc::Status Rename(ServerContext* context, const v1::RenameRequest* request,
                      v1::RenameResponse*) override {
    return IfAdmitted(backend_, context, [&] {
      RETURN_IF_ERROR(backend_.CheckWritable());
      return backend_.engine->Rename(request->experiment(), request->new_name());
    });
  }

  grpc::Status Backup(ServerContext* context, const v1::BackupRequest*,
                      grpc::ServerWriter<v1::BackupChunk>* writer) override {
    // A live coordinator can write beside its database, and perhaps nowhere else.
    std::error_code ignored;
    const std::string folder =
        backend_.engine != nullptr
            ? std::filesystem::absolute(backend_.database, ignored).parent_path()
            : std::filesystem::temp_directory_path(ignored);
    return WithReader(backend_, context, [&](StoreReader& store) {
      return SendBackup(store, folder,
                        [writer](const v1::BackupChunk& chunk) { return writer->Write(chunk); });
    });
  }

 private:
  const Backend& backend_;
};

class InstanceService final : public v1::Instances::Service {
 public:
  explicit InstanceService(const Backend& backend) : backend_(backend) {}

  grpc::Status FindInstances(ServerContext* context, const v1::FindInstancesRequest* request,
                             v1::FindInstancesResponse* response) override {
    return WithReader(backend_, context, [&](StoreReader& store) {
      for (const std::string& digest : request->digests()) {
        ASSIGN_OR_RETURN(const std::optional<InstanceFacts> facts, store.FindInstance(digest));
        if (!facts) response->add_missing(digest);
      }
      return absl::OkStatus();
    });
  }

  grpc::Status FetchInstance(ServerContext* context, const v1::FetchInstanceRequest* request,
                             v1::FetchInstanceResponse* response) override {
    ReaderPool& readers =
        backend_.engine != nullptr ? backend_.engine->instance_readers() : *backend_.readers;
    return IfAdmitted(backend_, context, [&] {
      std::string part;
      RETURN_IF_ERROR(readers.Read([&](StoreReader& store) {
        ASSIGN_OR_RETURN(const int parts,
                         store.ReadInstancePart(request->digest(), request->part(), &part));
        response->set_parts(parts);
        return absl::OkStatus();
      }));
      if (request->offset() > part.size())
        return BadInput("the offset is past the end of the part");
      response->set_part_bytes(part.size());
      response->set_data(
          part.substr(request->offset(), request->limit() > 0 ? request->limit() : part.size()));
      return absl::OkStatus();
    });
  }

 private:
  const Backend& backend_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeExperimentService(const Backend& backend) {
  return std::make_unique<ExperimentService>(backend);
}

std::unique_ptr<grpc::Service> MakeInstanceService(const Backend& backend) {
  return std::make_unique<InstanceService>(backend);
}

}  // namespace flowgrid

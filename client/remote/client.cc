#include "client/remote/client.h"

#include <grpcpp/channel.h>

#include <algorithm>
#include <iostream>
#include <set>
#include <utility>

#include "common/base/status.h"
#include "common/rpc/instance_fetcher.h"
#include "common/rpc/transport.h"
#include "common/text/words.h"
#include "coordinator/coordinator.h"
#include "flowgrid/v1/experiments.grpc.pb.h"
#include "flowgrid/v1/instances.grpc.pb.h"
#include "worker/solvers/catalog.h"

namespace flowgrid {
namespace {

using Stub = v1::Experiments::Stub;

// Protobuf strings must be UTF-8.
absl::Status CheckText(absl::string_view text) {
  if (ValidUtf8Prefix(text) == text.size()) return absl::OkStatus();
  return BadInput(Quoted(text), " is not UTF-8");
}

template <typename Service, typename Request, typename Response>
absl::Status Call(const std::shared_ptr<grpc::Channel>& channel,
                  grpc::Status (Service::*method)(grpc::ClientContext*, const Request&, Response*),
                  const Request& request, Response& response) {
  grpc::ClientContext context;
  Service stub(channel);
  return FromGrpc((stub.*method)(&context, request, &response));
}

absl::Status ReadRows(grpc::ClientContext& context, grpc::ClientReader<v1::Rows>& reader,
                      const Client::RowHandler& handle) {
  for (v1::Rows part; reader.Read(&part);) {
    for (const std::string& warning : part.warnings())
      std::cerr << "warning: " << Printable(warning) << "\n";
    if (!handle(part)) context.TryCancel();
  }
  return FromGrpc(reader.Finish());
}

// False once the coordinator has ended the call, and then Finish tells why.
bool SendDocument(grpc::ClientWriter<v1::SubmitRequest>& writer, int index,
                  absl::string_view document) {
  v1::SubmitRequest request;
  request.mutable_chunk()->set_index(index);
  for (size_t start = 0; start < document.size(); start += kChunkBytes) {
    request.mutable_chunk()->set_data(std::string(document.substr(start, kChunkBytes)));
    if (!writer.Write(request)) return false;
  }
  return true;
}

}  // namespace

absl::StatusOr<Client> Client::Connect(const Endpoint& coordinator) {
  RETURN_IF_ERROR(CheckAddress(coordinator.address));
  Client client;
  client.address_ = coordinator.address;
  client.channel_ = DialAndWait(coordinator);  // If it never comes, calls fail.
  return client;
}

Client Client::Of(const Coordinator& coordinator) {
  Client client;
  client.address_ = coordinator.address();
  client.channel_ = coordinator.InProcessChannel();
  return client;
}

absl::StatusOr<Client> Client::Open(const std::string& database, Access access) {
  return Open(database, SpecsOf(BuiltInCatalog()), access);
}

absl::StatusOr<Client> Client::Open(const std::string& database, std::vector<AlgorithmSpec> catalog,
                                    Access access) {
  if (access == Access::kWrite) RETURN_IF_ERROR(Open(database).status());
  Client client;
  ASSIGN_OR_RETURN(client.local_, Coordinator::Start({database, std::move(catalog),
                                                      /*read_only=*/access == Access::kRead}));
  client.channel_ = client.local_->InProcessChannel();
  return client;
}

absl::Status Client::Explain(absl::Status status) const {
  if (!absl::IsUnavailable(status) || local_) return status;
  return At("cannot reach the coordinator at " + address_, std::move(status));
}

absl::Status Client::RefuseFirstRelease(absl::string_view feature) const {
  if (local_) return absl::OkStatus();
  ASSIGN_OR_RETURN(const v1::GetStatusResponse status, GetStatus(""));
  if (!status.flowgrid_version().empty()) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat("the coordinator at ", address_,
                                                    " is of flowgrid 0.1.0, which lacks ", feature,
                                                    "; upgrade it"));
}

absl::StatusOr<v1::SubmitResponse> Client::Submit(const v1::Grid& grid,
                                                  const DocumentSource& documents,
                                                  bool dry_run) const {
  const auto has_levels = [](const auto& owner) {
    return !owner.budget().further_levels().empty();
  };
  if (has_levels(grid) || std::ranges::any_of(grid.algorithms(), has_levels))
    RETURN_IF_ERROR(RefuseFirstRelease("lists of budgets"));
  if (grid.has_tuning()) RETURN_IF_ERROR(RefuseFirstRelease("tune"));
  v1::FindInstancesRequest wanted;
  for (const v1::GridInstance& instance : grid.instances()) wanted.add_digests(instance.digest());
  v1::FindInstancesResponse found;
  RETURN_IF_ERROR(Explain(Call(channel_, &v1::Instances::Stub::FindInstances, wanted, found)));
  std::set<std::string> missing(found.missing().begin(), found.missing().end());

  grpc::ClientContext context;
  v1::SubmitResponse response;
  Stub stub(channel_);
  const auto writer = stub.Submit(&context, &response);
  v1::SubmitRequest first;
  *first.mutable_grid() = grid;
  first.set_dry_run(dry_run);
  bool open = writer->Write(first);
  for (int index = 0; open && index < grid.instances_size(); ++index) {
    const std::string& digest = grid.instances(index).digest();
    if (!digest.empty() && missing.erase(digest) == 0) continue;
    const absl::StatusOr<std::string> document = documents(index);
    if (!document.ok()) {
      context.TryCancel();
      writer->Finish();
      return document.status();
    }
    open = SendDocument(*writer, index, *document);
  }
  writer->WritesDone();
  RETURN_IF_ERROR(Explain(FromGrpc(writer->Finish())));
  return response;
}

absl::StatusOr<v1::GetStatusResponse> Client::GetStatus(const std::string& experiment,
                                                        bool check_references) const {
  RETURN_IF_ERROR(CheckText(experiment));
  v1::GetStatusRequest request;
  request.set_check_references(check_references);
  request.set_experiment(experiment);
  v1::GetStatusResponse response;
  RETURN_IF_ERROR(Explain(Call(channel_, &Stub::GetStatus, request, response)));
  return response;
}

absl::StatusOr<v1::ListAlgorithmsResponse> Client::ListAlgorithms() const {
  v1::ListAlgorithmsResponse response;
  RETURN_IF_ERROR(Explain(Call(channel_, &Stub::ListAlgorithms, {}, response)));
  return response;
}

absl::StatusOr<v1::GetRunResponse> Client::GetRun(int64_t id) const {
  v1::GetRunRequest request;
  request.set_run_id(id);
  v1::GetRunResponse response;
  RETURN_IF_ERROR(Explain(Call(channel_, &Stub::GetRun, request, response)));
  return response;
}

absl::StatusOr<v1::RpdTable> Client::GetRpdTable(const std::string& experiment,
                                                 const std::vector<std::string>& by,
                                                 const Conditions& where) const {
  RETURN_IF_ERROR(CheckText(experiment));
  if (!where.empty()) RETURN_IF_ERROR(RefuseFirstRelease("--where"));
  v1::GetRpdTableRequest request;
  AddConditions(where, *request.mutable_where());
  request.set_experiment(experiment);
  for (const std::string& key : by) {
    RETURN_IF_ERROR(CheckText(key));
    request.add_by(key);
  }
  v1::RpdTable response;
  RETURN_IF_ERROR(Explain(Call(channel_, &Stub::GetRpdTable, request, response)));
  return response;
}

absl::StatusOr<v1::TuningResult> Client::GetTuning(const std::string& experiment) const {
  RETURN_IF_ERROR(CheckText(experiment));
  v1::GetTuningRequest request;
  request.set_experiment(experiment);
  v1::TuningResult response;
  RETURN_IF_ERROR(Explain(Call(channel_, &Stub::GetTuning, request, response)));
  return response;
}

absl::StatusOr<v1::AnalyzeResponse> Client::Analyze(const v1::AnalyzeRequest& request) const {
  if (!request.by().empty() ||
      std::ranges::any_of(request.where(), &v1::AnalyzeRequest::Condition::negated))
    RETURN_IF_ERROR(RefuseFirstRelease("--by and != in analyze"));
  v1::AnalyzeResponse response;
  RETURN_IF_ERROR(Explain(Call(channel_, &Stub::Analyze, request, response)));
  return response;
}

absl::StatusOr<std::map<std::string, std::string>> Client::GetReport(
    const v1::GetReportRequest& request) const {
  if (!request.where().empty() || !request.figure_formats().empty() || request.has_target())
    RETURN_IF_ERROR(RefuseFirstRelease("--where, --figure-format and --target in report"));
  grpc::ClientContext context;
  Stub stub(channel_);
  const auto reader = stub.GetReport(&context, request);
  std::map<std::string, std::string> files;
  for (v1::ReportChunk chunk; reader->Read(&chunk);) files[chunk.name()] += chunk.data();
  RETURN_IF_ERROR(Explain(FromGrpc(reader->Finish())));
  return files;
}

absl::StatusOr<Instance> Client::GetInstance(const std::string& digest) const {
  absl::StatusOr<Instance> instance = FetchInstance(channel_, digest);
  RETURN_IF_ERROR(Explain(instance.status()));
  return instance;
}

absl::Status Client::ListRuns(const std::string& experiment, const RowHandler& handle,
                              const Conditions& where) const {
  RETURN_IF_ERROR(CheckText(experiment));
  if (!where.empty()) RETURN_IF_ERROR(RefuseFirstRelease("--where"));
  v1::ListRunsRequest request;
  AddConditions(where, *request.mutable_where());
  request.set_experiment(experiment);
  grpc::ClientContext context;
  Stub stub(channel_);
  return Explain(ReadRows(context, *stub.ListRuns(&context, request), handle));
}

absl::Status Client::Query(const std::string& sql, const RowHandler& handle) const {
  RETURN_IF_ERROR(CheckText(sql));
  v1::QueryRequest request;
  request.set_sql(sql);
  grpc::ClientContext context;
  Stub stub(channel_);
  return Explain(ReadRows(context, *stub.Query(&context, request), handle));
}

absl::StatusOr<int64_t> Client::Control(const std::string& experiment,
                                        v1::ControlRequest::Action action) const {
  RETURN_IF_ERROR(CheckText(experiment));
  v1::ControlRequest request;
  request.set_experiment(experiment);
  request.set_action(action);
  v1::ControlResponse response;
  RETURN_IF_ERROR(Explain(Call(channel_, &Stub::Control, request, response)));
  return response.runs();
}

absl::StatusOr<v1::DropResponse> Client::Drop(const std::string& experiment,
                                              const Conditions& where, bool confirm) const {
  RETURN_IF_ERROR(CheckText(experiment));
  RETURN_IF_ERROR(RefuseFirstRelease("drop"));
  v1::DropRequest request;
  request.set_experiment(experiment);
  AddConditions(where, *request.mutable_where());
  request.set_confirm(confirm);
  v1::DropResponse response;
  RETURN_IF_ERROR(Explain(Call(channel_, &Stub::Drop, request, response)));
  return response;
}

absl::Status Client::Rename(const std::string& experiment, const std::string& new_name) const {
  RETURN_IF_ERROR(CheckText(experiment));
  RETURN_IF_ERROR(CheckText(new_name));
  RETURN_IF_ERROR(RefuseFirstRelease("rename"));
  v1::RenameRequest request;
  request.set_experiment(experiment);
  request.set_new_name(new_name);
  v1::RenameResponse response;
  return Explain(Call(channel_, &Stub::Rename, request, response));
}

absl::Status Client::Backup(std::ostream& file) const {
  grpc::ClientContext context;
  Stub stub(channel_);
  const auto reader = stub.Backup(&context, {});
  for (v1::BackupChunk chunk; reader->Read(&chunk);) {
    if (!(file << chunk.data())) context.TryCancel();
  }
  return Explain(FromGrpc(reader->Finish()));
}

}  // namespace flowgrid

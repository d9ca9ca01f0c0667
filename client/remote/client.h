// The coordinator's API as plain calls.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <ostream>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/algorithm/spec.h"
#include "common/rpc/security.h"
#include "common/shop/instance.h"
#include "common/text/words.h"
#include "coordinator/analysis/condition.h"
#include "flowgrid/v1/experiments.pb.h"

namespace grpc {
class Channel;
}

namespace flowgrid {

class Coordinator;

// Into a request's field `where`.
template <typename Messages>
void AddConditions(const Conditions& conditions, Messages& messages) {
  for (const Condition& condition : conditions) {
    auto& message = *messages.Add();
    message.set_name(Printable(condition.key));
    message.set_level(Printable(condition.levels));
    message.set_negated(condition.negated);
  }
}

class Client {
 public:
  // Takes a part of a result, and returns whether it wants more.
  using RowHandler = std::function<bool(const v1::Rows&)>;
  // The content of the grid's instance with this index, as a file.
  using DocumentSource = std::function<absl::StatusOr<std::string>(int)>;

  enum class Access { kRead, kWrite };

  static absl::StatusOr<Client> Connect(const Endpoint& coordinator);
  // Of a coordinator in this process, which must outlive it.
  static Client Of(const Coordinator& coordinator);
  // Calls the same service, in this process. For reading, an empty path is an empty store. Writing
  // needs a database that exists, and that no coordinator is using.
  static absl::StatusOr<Client> Open(const std::string& database, Access access = Access::kRead);
  // With these algorithms instead of the built-in ones.
  static absl::StatusOr<Client> Open(const std::string& database,
                                     std::vector<AlgorithmSpec> catalog,
                                     Access access = Access::kRead);

  // Sends only the instances that the coordinator lacks.
  absl::StatusOr<v1::SubmitResponse> Submit(const v1::Grid& grid, const DocumentSource& documents,
                                            bool dry_run) const;
  absl::StatusOr<v1::GetStatusResponse> GetStatus(const std::string& experiment,
                                                  bool check_references = false) const;
  absl::StatusOr<v1::ListAlgorithmsResponse> ListAlgorithms() const;
  absl::StatusOr<v1::GetRunResponse> GetRun(int64_t id) const;
  absl::StatusOr<v1::RpdTable> GetRpdTable(const std::string& experiment,
                                           const std::vector<std::string>& by,
                                           const Conditions& where = {}) const;
  absl::StatusOr<v1::TuningResult> GetTuning(const std::string& experiment) const;
  absl::StatusOr<v1::AnalyzeResponse> Analyze(const v1::AnalyzeRequest& request) const;
  // The content of each file, by name.
  absl::StatusOr<std::map<std::string, std::string>> GetReport(
      const v1::GetReportRequest& request) const;
  absl::StatusOr<Instance> GetInstance(const std::string& digest) const;
  absl::Status ListRuns(const std::string& experiment, const RowHandler& handle,
                        const Conditions& where = {}) const;
  absl::Status Query(const std::string& sql, const RowHandler& handle) const;
  absl::StatusOr<int64_t> Control(const std::string& experiment,
                                  v1::ControlRequest::Action action) const;
  absl::StatusOr<v1::DropResponse> Drop(const std::string& experiment, const Conditions& where,
                                        bool confirm) const;
  absl::Status Rename(const std::string& experiment, const std::string& new_name) const;
  absl::Status Backup(std::ostream& file) const;

  // A coordinator of release 0.1.0 would pass over a request's newer fields, and answer another
  // question. `feature` names what needs them.
  absl::Status RefuseFirstRelease(absl::string_view feature) const;

 private:
  Client() = default;

  // Says which coordinator could not be reached.
  absl::Status Explain(absl::Status status) const;

  std::shared_ptr<Coordinator> local_;
  std::shared_ptr<grpc::Channel> channel_;
  std::string address_;
};

}  // namespace flowgrid

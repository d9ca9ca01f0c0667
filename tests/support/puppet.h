#pragma once

#include <grpcpp/channel.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "client/remote/client.h"
#include "common/rpc/messages.h"
#include "common/rpc/transport.h"
#include "flowgrid/v1/workers.grpc.pb.h"
#include "tests/support/expect.h"
#include "worker/solvers/execute.h"

namespace flowgrid {

// A worker that the test steers message by message, over a real stream.
class Puppet {
 public:
  explicit Puppet(const std::string& address, const std::string& name,
                  const std::vector<v1::RunKey>& held = {}, uint64_t process = 0)
      : stub_(v1::Workers::NewStub(DialAndWait({address}))), stream_(stub_->Work(&context_)) {
    v1::WorkerMessage message;
    v1::Hello& hello = *message.mutable_hello();
    hello.set_name(name);
    hello.set_slots(1);
    hello.set_process(process);
    hello.mutable_held()->Add(held.begin(), held.end());
    for (const Algorithm& algorithm : BuiltInCatalog())
      *hello.add_algorithms() = ToProto(algorithm.spec);
    stream_->Write(message);
    ReadUntil([] { return true; });
  }

  ~Puppet() {
    context_.TryCancel();
    stream_->Finish();
  }

  v1::Assignment Take() {
    if (assigned_.empty()) ReadUntil([this] { return !assigned_.empty(); });
    v1::Assignment first = assigned_.front();
    assigned_.erase(assigned_.begin());
    return first;
  }

  void Send(const v1::RunResult& result) {
    v1::WorkerMessage message;
    *message.add_results() = result;
    stream_->Write(message);
  }

  // Returns once it is acknowledged.
  void Deliver(const v1::RunResult& result) {
    Send(result);
    ReadUntil([this] { return last_.acknowledged_size() > 0; });
  }

 private:
  void ReadUntil(const std::function<bool()>& enough) {
    do {
      if (!stream_->Read(&last_)) throw std::runtime_error("the stream ended");
      assigned_.insert(assigned_.end(), last_.assignments().begin(), last_.assignments().end());
    } while (!enough());
  }

  grpc::ClientContext context_;
  std::unique_ptr<v1::Workers::Stub> stub_;
  std::unique_ptr<grpc::ClientReaderWriter<v1::WorkerMessage, v1::CoordinatorMessage>> stream_;
  v1::CoordinatorMessage last_;
  std::vector<v1::Assignment> assigned_;
};

// A valid result, after one iteration.
inline v1::RunResult HonestResult(const Client& client, const v1::Assignment& assignment) {
  RunSpec run = Must(FromProto(assignment.spec()));
  run.budget = {BudgetKind::kIterations, 1};
  v1::RunResult result;
  *result.mutable_key() = assignment.key();
  *result.mutable_outcome() = ToProto(
      Must(Execute(BuiltInCatalog(), run, Must(client.GetInstance(run.instance_digest)))).outcome);
  return result;
}

}  // namespace flowgrid

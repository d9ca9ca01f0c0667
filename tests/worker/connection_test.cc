#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/synchronization/mutex.h"
#include "flowgrid/v1/workers.grpc.pb.h"
#include "gtest/gtest.h"
#include "tests/support/process.h"
#include "worker/worker.h"

namespace flowgrid {
namespace {

// Turns every worker away, as a proxy does whose coordinator is down.
class ClosedDoor : public v1::Workers::Service {
 public:
  grpc::Status Work(grpc::ServerContext* context,
                    grpc::ServerReaderWriter<v1::CoordinatorMessage, v1::WorkerMessage>*) override {
    const absl::MutexLock lock(&mutex_);
    peers_.push_back(context->peer());
    return {grpc::UNAVAILABLE, "down"};
  }

  std::vector<std::string> peers() const {
    const absl::MutexLock lock(&mutex_);
    return peers_;
  }

 private:
  mutable absl::Mutex mutex_;
  std::vector<std::string> peers_;
};

// Pauses that kept doubling would put the 13th try beyond three minutes.
TEST(Connection, KeepsTryingEveryFewSecondsAndDialsAfresh) {
  ClosedDoor door;
  int port = 0;
  const auto server = grpc::ServerBuilder()
                          .AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port)
                          .RegisterService(&door)
                          .BuildAndStart();
  const Worker worker({.coordinator = {absl::StrCat("127.0.0.1:", port)}, .quiet = true});
  Eventually([&] { return door.peers().size() >= 13; });
  const std::vector<std::string> peers = door.peers();
  EXPECT_GT(std::set(peers.begin(), peers.end()).size(), peers.size() / 2);
}

}  // namespace
}  // namespace flowgrid

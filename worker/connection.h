// Keeps a worker's stream to the coordinator open, on a thread of its own, and dials again
// whenever it breaks.
#pragma once

#include <memory>
#include <string>
#include <thread>

#include "absl/status/status.h"
#include "absl/synchronization/mutex.h"
#include "absl/synchronization/notification.h"
#include "common/rpc/transport.h"
#include "flowgrid/v1/workers.pb.h"
#include "worker/run_board.h"

namespace grpc {
class ClientContext;
}

namespace flowgrid {

// Thread-safe.
class Connection {
 public:
  Connection(Endpoint coordinator, v1::Hello hello, bool quiet, RunBoard& board);

  // Call it once, before the end. Delivers the board's results if the coordinator takes them within
  // a few seconds.
  void Leave();

  std::shared_ptr<grpc::Channel> channel() const;
  // Not OK once the coordinator has refused the token or the hello.
  absl::Status health() const;

 private:
  void Loop();
  // One stream, from the dial to its end. Sets `welcomed` if the coordinator answered.
  absl::Status Converse(bool& welcomed);

  const Endpoint coordinator_;
  const v1::Hello hello_;
  const bool quiet_;
  RunBoard& board_;

  absl::Notification stopping_;
  absl::Notification stopped_;
  mutable absl::Mutex mutex_;
  std::shared_ptr<grpc::Channel> channel_ ABSL_GUARDED_BY(mutex_);
  absl::Status health_ ABSL_GUARDED_BY(mutex_);
  grpc::ClientContext* call_ ABSL_GUARDED_BY(mutex_) = nullptr;

  std::thread thread_;
};

}  // namespace flowgrid

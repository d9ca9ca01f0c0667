#include "worker/connection.h"

#include <grpcpp/channel.h>

#include <algorithm>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "common/base/log.h"
#include "flowgrid/v1/workers.grpc.pb.h"

namespace flowgrid {
namespace {

constexpr absl::Duration kHeartbeat = absl::Seconds(3);
constexpr absl::Duration kFirstPause = absl::Milliseconds(50);
constexpr absl::Duration kLongestPause = absl::Seconds(2);
// Well within the 30 seconds that Slurm and Kubernetes allow after SIGTERM.
constexpr absl::Duration kDeliveryTime = absl::Seconds(10);

}  // namespace

Connection::Connection(Endpoint coordinator, v1::Hello hello, bool quiet, RunBoard& board)
    : coordinator_(std::move(coordinator)),
      hello_(std::move(hello)),
      quiet_(quiet),
      board_(board),
      thread_([this] { Loop(); }) {}

void Connection::Leave() {
  board_.Drain();
  stopping_.Notify();
  absl::Duration patience = board_.unacknowledged() > 0 ? kDeliveryTime : absl::Seconds(1);
  while (!stopped_.WaitForNotificationWithTimeout(std::exchange(patience, kFirstPause))) {
    const absl::MutexLock lock(&mutex_);
    if (call_ != nullptr) call_->TryCancel();
  }
  thread_.join();
}

std::shared_ptr<grpc::Channel> Connection::channel() const {
  const absl::MutexLock lock(&mutex_);
  return channel_;
}

absl::Status Connection::health() const {
  const absl::MutexLock lock(&mutex_);
  return health_;
}

void Connection::Loop() {
  absl::Duration pause = kFirstPause;
  bool reported = false;
  for (bool last = false; !last;) {
    bool welcomed = false;
    const absl::Status status = Converse(welcomed);
    if (stopping_.HasBeenNotified()) break;
    if (absl::IsUnauthenticated(status) || absl::IsFailedPrecondition(status)) {
      const absl::MutexLock lock(&mutex_);
      health_ = status;
      break;
    }
    if (welcomed) pause = kFirstPause;
    if ((welcomed || !reported) && !quiet_) {
      Log(welcomed ? "lost" : "cannot reach", " the coordinator at ", coordinator_.address, " (",
          status.message(), "); trying again");
    }
    reported = true;
    // Results in hand are worth one more try.
    last = stopping_.WaitForNotificationWithTimeout(pause) && board_.unacknowledged() == 0;
    pause = std::min(2 * pause, kLongestPause);
  }
  stopped_.Notify();
}

absl::Status Connection::Converse(bool& welcomed) {
  // A new channel each time: a restarted coordinator may have a new address behind its name.
  const std::shared_ptr<grpc::Channel> channel = Dial(coordinator_);
  grpc::ClientContext call;
  {
    const absl::MutexLock lock(&mutex_);
    channel_ = channel;
    call_ = &call;
  }
  const absl::Cleanup forget = [this] {
    const absl::MutexLock lock(&mutex_);
    call_ = nullptr;
  };
  const auto stub = v1::Workers::NewStub(channel);
  const auto stream = stub->Work(&call);

  std::optional<v1::WorkerMessage> outgoing(std::in_place);
  *outgoing->mutable_hello() = hello_;
  board_.Connect(*outgoing->mutable_hello());
  std::string refusal;
  bool dismissed = false;
  std::thread reader([&] {
    for (v1::CoordinatorMessage message; stream->Read(&message);) {
      refusal = message.refusal();
      if (!refusal.empty()) break;
      dismissed |= message.goodbye();
      if (!dismissed && !std::exchange(welcomed, true) && !quiet_)
        Log("connected to ", coordinator_.address);
      for (const std::string& notice : message.notices()) {
        if (!quiet_) Log(notice);
      }
      board_.Receive(std::exchange(message, {}));
    }
    board_.Disconnect();
  });
  while (outgoing && stream->Write(*outgoing)) outgoing = board_.NextMessage(kHeartbeat);
  stream->WritesDone();
  reader.join();
  const absl::Status status = FromGrpc(stream->Finish());
  if (refusal.empty()) return dismissed ? absl::UnavailableError("it has said goodbye") : status;
  return absl::FailedPreconditionError("the coordinator refused this worker: " + refusal);
}

}  // namespace flowgrid

#include "common/rpc/instance_fetcher.h"

#include <grpcpp/channel.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "common/base/status.h"
#include "common/formats/instance_reader.h"
#include "common/shop/digest.h"
#include "flowgrid/v1/instances.grpc.pb.h"

namespace flowgrid {

absl::Status InstanceDownload::FetchPiece(const std::shared_ptr<grpc::Channel>& channel,
                                          uint32_t most_bytes, const std::atomic<bool>* cancel) {
  v1::FetchInstanceRequest request;
  request.set_digest(digest_);
  request.set_part(part_);
  request.set_offset(offset_);
  request.set_limit(most_bytes);
  grpc::CompletionQueue queue;
  grpc::ClientContext context;
  v1::FetchInstanceResponse response;
  grpc::Status status;
  v1::Instances::Stub stub(channel);
  const auto call = stub.AsyncFetchInstance(&context, request, &queue);
  call->Finish(&response, &status, &status);
  void* tag = nullptr;
  bool ok = false;
  while (queue.AsyncNext(&tag, &ok,
                         std::chrono::system_clock::now() + std::chrono::milliseconds(100)) ==
         grpc::CompletionQueue::TIMEOUT) {
    if (cancel != nullptr && *cancel) context.TryCancel();
  }
  RETURN_IF_ERROR(FromGrpc(status));

  // An older coordinator sends the whole part.
  if (response.part_bytes() == 0) document_.resize(document_.size() - offset_);
  document_ += response.data();
  parts_ = std::max(response.parts(), part_ + 1);
  offset_ += response.data().size();
  if (offset_ >= response.part_bytes()) {
    ++part_;
    offset_ = 0;
  }
  return absl::OkStatus();
}

absl::StatusOr<Instance> InstanceDownload::Read() && {
  absl::StatusOr<Instance> instance = ReadInstanceDocument(std::move(document_), digest_);
  if (instance.ok() && DigestWithWeights(*instance) == digest_) return instance;
  return absl::DataLossError(
      absl::StrCat("the stored instance ", digest_, " is damaged",
                   instance.ok() ? "" : absl::StrCat(" (", instance.status().message(), ")")));
}

absl::StatusOr<Instance> FetchInstance(const std::shared_ptr<grpc::Channel>& channel,
                                       const std::string& digest) {
  InstanceDownload download(digest);
  while (!download.complete()) RETURN_IF_ERROR(download.FetchPiece(channel, kChunkBytes));
  return std::move(download).Read();
}

}  // namespace flowgrid

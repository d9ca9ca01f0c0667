#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "common/rpc/transport.h"
#include "common/shop/instance.h"

namespace flowgrid {

// An instance on its way from the coordinator. After an error it carries on where it was.
class InstanceDownload {
 public:
  explicit InstanceDownload(std::string digest) : digest_(std::move(digest)) {}

  // It has no deadline, since a link may be of any speed. The channel's pings find a dead one.
  absl::Status FetchPiece(const std::shared_ptr<grpc::Channel>& channel, uint32_t most_bytes,
                          const std::atomic<bool>* cancel = nullptr);
  bool complete() const { return part_ == parts_; }
  size_t bytes() const { return document_.size(); }
  // Rounded up to whole parts.
  size_t total_bytes() const { return parts_ * kChunkBytes; }

  // Once it is complete. Fails with kDataLoss unless it has the digest asked for.
  absl::StatusOr<Instance> Read() &&;

 private:
  std::string digest_;
  std::string document_;
  int part_ = 0;
  int parts_ = 1;
  uint32_t offset_ = 0;
};

// A whole download, in one try.
absl::StatusOr<Instance> FetchInstance(const std::shared_ptr<grpc::Channel>& channel,
                                       const std::string& digest);

}  // namespace flowgrid

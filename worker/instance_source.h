// A worker's instances: from its cache, or from the coordinator over a link of any speed.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "absl/time/time.h"
#include "common/rpc/instance_fetcher.h"
#include "common/shop/instance_cache.h"
#include "worker/connection.h"

namespace flowgrid {

// Thread-safe.
class InstanceSource {
 public:
  explicit InstanceSource(const Connection& connection);

  // After an error, the next call for that instance goes on with what has arrived. kDataLoss means
  // that no further call will help.
  absl::StatusOr<std::shared_ptr<const Instance>> Get(const std::string& digest,
                                                      const std::atomic<bool>& cancel);

 private:
  absl::StatusOr<Instance> Download(const std::string& digest, const std::atomic<bool>& cancel);
  absl::Status FetchPiece(InstanceDownload& download, const std::atomic<bool>& cancel);
  InstanceDownload Resume(const std::string& digest);
  void SetAside(const std::string& digest, InstanceDownload download, const absl::Status& why);

  const Connection& connection_;
  InstanceCache cache_;

  // One piece is under way at a time, and takes about a second, so that the worker's other messages
  // never wait long behind it.
  absl::Mutex link_;
  uint32_t piece_bytes_ ABSL_GUARDED_BY(link_);

  absl::Mutex mutex_;
  std::map<std::string, InstanceDownload> unfinished_ ABSL_GUARDED_BY(mutex_);
  absl::Time next_complaint_ ABSL_GUARDED_BY(mutex_) = absl::InfinitePast();
};

}  // namespace flowgrid

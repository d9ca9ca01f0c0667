// The stored instances, ready for the checker. Each is parsed once: those that do not fit in memory
// wait in a scratch file, as they lay in memory.
#pragma once

#include <atomic>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "common/shop/instance_cache.h"
#include "coordinator/store/reader_pool.h"

namespace flowgrid {

// Thread-safe.
class InstanceShelf {
 public:
  // The scratch file is made in `folder`, and has no name. Without room for it, instances are
  // parsed again.
  InstanceShelf(ReaderPool& readers, std::string folder, size_t memory_bytes);

  absl::StatusOr<std::shared_ptr<const Instance>> Get(const std::string& digest);
  int64_t parses() const { return parses_; }

 private:
  absl::StatusOr<Instance> Parse(const std::string& digest);
  void Spill(const std::string& digest, const Instance& instance);
  std::optional<InstanceData> ReadSpilled(const std::string& digest);

  ReaderPool& readers_;
  const std::string folder_;
  InstanceCache cache_;
  std::atomic<int64_t> parses_ = 0;

  std::mutex mutex_;  // Guards the members below it.
  std::unique_ptr<FILE, int (*)(FILE*)> file_{nullptr, fclose};
  absl::flat_hash_map<std::string, int64_t> offsets_;
};

}  // namespace flowgrid

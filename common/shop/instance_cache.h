#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "common/shop/instance.h"

namespace flowgrid {

// Keeps the most recently used instances, by digest, within a memory allowance. Thread-safe:
// threads that want the same instance wait for a single load, and others are not held up.
class InstanceCache {
 public:
  using Loader = std::function<absl::StatusOr<Instance>()>;
  // Is shown each instance that leaves the cache, on the thread whose load pushed it out.
  using Heir = std::function<void(const std::string& digest, const Instance&)>;

  explicit InstanceCache(size_t max_bytes, Heir heir = nullptr)
      : max_bytes_(max_bytes), heir_(std::move(heir)) {}

  // A failed load is not remembered.
  absl::StatusOr<std::shared_ptr<const Instance>> Get(const std::string& digest,
                                                      const Loader& load);

 private:
  struct Entry {
    std::string digest;
    std::shared_ptr<const Instance> instance;
  };

  const size_t max_bytes_;
  const Heir heir_;
  std::mutex mutex_;  // Guards the members below it.
  std::condition_variable loaded_;
  size_t bytes_ = 0;
  std::list<Entry> newest_first_;
  absl::flat_hash_map<std::string, std::list<Entry>::iterator> index_;
  absl::flat_hash_set<std::string> loading_;
};

}  // namespace flowgrid

#include "common/shop/instance_cache.h"

#include <utility>

namespace flowgrid {

absl::StatusOr<std::shared_ptr<const Instance>> InstanceCache::Get(const std::string& digest,
                                                                   const Loader& load) {
  {
    std::unique_lock lock(mutex_);
    loaded_.wait(lock, [&] { return !loading_.contains(digest); });
    if (const auto found = index_.find(digest); found != index_.end()) {
      newest_first_.splice(newest_first_.begin(), newest_first_, found->second);
      return found->second->instance;
    }
    loading_.insert(digest);
  }
  absl::StatusOr<Instance> loaded = load();

  std::unique_lock lock(mutex_);
  loading_.erase(digest);
  loaded_.notify_all();
  if (!loaded.ok()) return loaded.status();
  auto instance = std::make_shared<const Instance>(*std::move(loaded));
  bytes_ += instance->memory_bytes();
  newest_first_.push_front({digest, instance});
  index_[digest] = newest_first_.begin();
  std::list<Entry> evicted;
  while (bytes_ > max_bytes_ && newest_first_.size() > 1) {
    bytes_ -= newest_first_.back().instance->memory_bytes();
    index_.erase(newest_first_.back().digest);
    evicted.splice(evicted.end(), newest_first_, std::prev(newest_first_.end()));
  }
  lock.unlock();
  for (const Entry& entry : evicted) {
    if (heir_) heir_(entry.digest, *entry.instance);
  }
  return instance;
}

}  // namespace flowgrid

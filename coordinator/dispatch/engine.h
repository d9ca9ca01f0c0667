// The one thread that changes the store. Everything that arrives while it commits goes into its
// next transaction, so commits group themselves under load.
#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "absl/status/status.h"
#include "coordinator/dispatch/pool.h"
#include "coordinator/store/writer.h"

namespace flowgrid {

// Thread-safe.
class Engine {
 public:
  using Change = std::function<absl::Status(StoreWriter&)>;

  Engine(std::unique_ptr<StoreWriter> store, PoolOptions options);
  // Stores the results that were posted, and closes the store.
  ~Engine();

  // Returns at once.
  void Post(WorkerEvent event);

  // Makes a change to the store between two turns of the pool, and waits for it.
  absl::Status Apply(const Change& change);

  // See Pool::Control and Pool::Close.
  absl::StatusOr<int64_t> Control(const std::string& experiment, Action action);
  void Close();

  Roster roster() const;

  // Not OK once results could not be stored. The engine then acknowledges nothing more.
  absl::Status health() const;

 private:
  struct Request;

  void Loop();
  absl::Status Step(const std::vector<WorkerEvent>& events, const std::vector<Request*>& requests,
                    absl::Time now);
  bool HasWork() const;

  const std::unique_ptr<StoreWriter> store_;
  Pool pool_;

  // Guards the members below it. ThreadSanitizer can follow it, unlike a prebuilt Abseil's.
  mutable std::mutex mutex_;
  std::condition_variable work_;
  std::condition_variable done_;
  std::vector<WorkerEvent> events_;
  std::vector<Request*> requests_;
  Roster roster_;
  absl::Status health_;
  bool stopping_ = false;

  std::thread thread_;
};

}  // namespace flowgrid

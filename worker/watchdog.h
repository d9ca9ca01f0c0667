// Notices runs that go on long after they should have ended.
#pragma once

#include <ctime>
#include <functional>
#include <optional>
#include <set>
#include <thread>

#include "absl/synchronization/mutex.h"
#include "absl/synchronization/notification.h"
#include "absl/time/time.h"

namespace flowgrid {

// A run is hung once it has used more CPU time than its limit, or none at all for `stall`. Time in
// which the whole process is suspended does not count. Thread-safe.
class Watchdog {
 public:
  enum class Hang { kStalled, kPastLimit };

  // Watches the calling thread while it lives. `on_hang` is called at most once, on another thread.
  class Watch {
   public:
    Watch(Watchdog& watchdog, absl::Duration cpu_limit, std::function<void(Hang)> on_hang);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

   private:
    friend Watchdog;

    Watchdog& watchdog_;
    const absl::Duration cpu_limit_;
    std::function<void(Hang)> on_hang_;
    clockid_t clock_ = 0;
    // Read by the watchdog, so that short runs pay for no system call.
    std::optional<absl::Duration> first_cpu_;
    absl::Duration last_cpu_;
    absl::Duration stalled_;
  };

  explicit Watchdog(absl::Duration stall) : stall_(stall), thread_([this] { Loop(); }) {}
  ~Watchdog();

 private:
  void Loop();

  const absl::Duration stall_;
  absl::Mutex mutex_;
  std::set<Watch*> watches_ ABSL_GUARDED_BY(mutex_);
  absl::Notification stopping_;
  std::thread thread_;
};

}  // namespace flowgrid

#include "worker/watchdog.h"

#include <pthread.h>

#include <utility>

namespace flowgrid {

Watchdog::Watch::Watch(Watchdog& watchdog, absl::Duration cpu_limit,
                       std::function<void(Hang)> on_hang)
    : watchdog_(watchdog), cpu_limit_(cpu_limit), on_hang_(std::move(on_hang)) {
  pthread_getcpuclockid(pthread_self(), &clock_);
  const absl::MutexLock lock(&watchdog_.mutex_);
  watchdog_.watches_.insert(this);
}

Watchdog::Watch::~Watch() {
  const absl::MutexLock lock(&watchdog_.mutex_);
  watchdog_.watches_.erase(this);
}

Watchdog::~Watchdog() {
  stopping_.Notify();
  thread_.join();
}

void Watchdog::Loop() {
  constexpr absl::Duration kTick = absl::Milliseconds(100);
  while (!stopping_.WaitForNotificationWithTimeout(kTick)) {
    const absl::MutexLock lock(&mutex_);
    for (Watch* watch : watches_) {
      timespec time{};
      clock_gettime(watch->clock_, &time);
      const absl::Duration cpu = absl::DurationFromTimespec(time);
      if (!watch->first_cpu_) watch->first_cpu_ = cpu;
      const bool moved = std::exchange(watch->last_cpu_, cpu) != cpu;
      watch->stalled_ = moved ? absl::ZeroDuration() : watch->stalled_ + kTick;
      const bool stalled = watch->stalled_ > stall_;
      if (watch->on_hang_ && (stalled || cpu - *watch->first_cpu_ > watch->cpu_limit_))
        std::exchange(watch->on_hang_, nullptr)(stalled ? Hang::kStalled : Hang::kPastLimit);
    }
  }
}

}  // namespace flowgrid

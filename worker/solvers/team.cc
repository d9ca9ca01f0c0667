#include "worker/solvers/team.h"

#include <tuple>
#include <utility>

namespace flowgrid {

Candidate Team::Meet(const Candidate& brought) {
  std::unique_lock lock(mutex_);
  if (std::tie(brought.value, brought.sequence) < std::tie(best_.value, best_.sequence))
    best_ = brought;
  const int meeting = meetings_;
  ++waiting_;
  EndMeetingIfFull();
  ended_.wait(lock, [&] { return meetings_ != meeting; });
  return agreed_;
}

void Team::Leave() {
  const std::lock_guard lock(mutex_);
  --threads_;
  EndMeetingIfFull();
}

void Team::EndMeetingIfFull() {
  if (waiting_ == 0 || waiting_ < threads_) return;
  waiting_ = 0;
  agreed_ = std::exchange(best_, {{}, kInfinity});
  ++meetings_;
  ended_.notify_all();
}

}  // namespace flowgrid

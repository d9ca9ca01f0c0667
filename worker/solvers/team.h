// The threads that work on one schedule.
#pragma once

#include <condition_variable>
#include <mutex>

#include "worker/solvers/moves/insertion.h"

namespace flowgrid {

// Thread-safe. What a thread is given depends on what the threads brought, and not on their timing.
class Team {
 public:
  explicit Team(int threads) : threads_(threads) {}

  // Waits for every other thread to call this or to leave. Returns the best order that was
  // brought to this meeting; of equal ones, the first in lexical order.
  Candidate Meet(const Candidate& brought);
  void Leave();

 private:
  void EndMeetingIfFull();

  std::mutex mutex_;
  std::condition_variable ended_;
  int threads_;
  int waiting_ = 0;
  int meetings_ = 0;
  Candidate best_{{}, kInfinity};
  Candidate agreed_;  // At the last meeting. The next cannot end before all have read it.
};

}  // namespace flowgrid

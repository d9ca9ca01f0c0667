// Ends a search: by the run's own CPU time, by iterations, on request, or where an earlier run did.
//
// A solver sees the clock only as the answers of ShouldStop() and Progress(). Each call of the
// first is a step, and the number of the step that first answered "yes" is stored with the result.
// The calls at which the second changed its answer are stored too, as the pace. Giving the same
// answers again repeats the run exactly, on any machine.
#pragma once

#include <atomic>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

#include "common/algorithm/budget.h"
#include "common/algorithm/trace.h"

namespace flowgrid {

// CPU time that the calling thread has used.
double ThreadCpuMs();

// Belongs to the thread that constructs it, which starts the clock.
class Stopper {
 public:
  // Under a budget in CPU time, Progress() is a multiple of 1 / kMarks.
  static constexpr int kMarks = 128;

  // With `replay_step` the clock is ignored; 0 stands for a run that the clock did not stop.
  // `replay_pace` is the pace of the same run.
  explicit Stopper(Budget budget = {}, const std::atomic<bool>* cancel = nullptr,
                   std::optional<int64_t> replay_step = {}, std::string replay_pace = {});

  // Cheap enough to call before every move. Once true, it stays true.
  bool ShouldStop() { return stopped_ || (++steps_ >= next_look_ && Look()); }

  // Starts another iteration of the main loop, unless the budget is used up.
  bool NextIteration() {
    if (iterations_ >= max_iterations_ || ShouldStop()) return false;
    ++iterations_;
    return true;
  }

  // The share of the budget that is used, from 0 to 1. It never falls, and it stays 0 without a
  // budget. A search may cool or widen by it, and can still be replayed. Cheap enough to call in
  // every iteration. Throws in a replay that was not given the pace.
  double Progress();

  // Records the value of a whole schedule in the trace, if it is the best so far.
  void NoteValue(double value) {
    if (value >= best_value_) return;
    best_value_ = value;
    trace_.Add({cpu_ms(), value});
  }

  const TraceRecorder& trace() const { return trace_; }
  const Budget& budget() const { return budget_; }
  bool stopped() const { return stopped_; }
  bool cancelled() const { return cancelled_; }
  int64_t iterations() const { return iterations_; }
  // 0 if no step answered "yes".
  int64_t stop_step() const { return stopped_ ? steps_ : 0; }
  // Empty unless Progress() has answered by the clock. At most kMaxPaceBytes long.
  const std::string& pace() const { return pace_; }
  double cpu_ms() const { return ThreadCpuMs() - start_cpu_ms_; }

 private:
  using WallClock = std::chrono::steady_clock;

  bool Look();
  bool HasUsed(double ms, WallClock::time_point now, WallClock::time_point& earliest) const;
  void MarkByTheClock();
  void MarkAsStored();

  Budget budget_;
  const std::atomic<bool>* cancel_;
  double start_cpu_ms_ = ThreadCpuMs();
  std::optional<double> max_cpu_ms_;
  int64_t max_iterations_ = INT64_MAX;
  int64_t replay_step_ = INT64_MAX;

  int64_t steps_ = 0;
  int64_t iterations_ = 0;
  int64_t next_look_ = 1;
  int64_t stride_ = 1;
  WallClock::time_point last_look_ = WallClock::now();
  WallClock::time_point earliest_end_ = last_look_;
  bool stopped_ = false;
  bool cancelled_ = false;
  double best_value_ = HUGE_VAL;
  TraceRecorder trace_;

  // The byte kMarks - 1, and then for each mark the calls of Progress() since the mark before, in
  // groups of seven bits.
  std::string pace_;
  size_t pace_read_ = 0;
  int marks_ = 0;
  int64_t calls_ = 0;
  int64_t mark_call_ = 0;  // That of the latest mark; in a replay, of the next.
  WallClock::time_point earliest_mark_ = last_look_;
};

}  // namespace flowgrid

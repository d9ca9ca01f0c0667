// One stage of the hybrid decoder, with its tables and its last decoding. `T` holds times, and
// `Setup` the setups.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "common/shop/instance.h"
#include "common/shop/schedule.h"
#include "worker/solvers/evaluation/evaluator.h"

namespace flowgrid {

// A choice without a branch. Which machine finishes first is too random to predict.
template <typename Value>
Value Pick(bool condition, Value if_true, Value if_false) {
  using Bits = std::conditional_t<sizeof(Value) == 8, uint64_t, uint32_t>;
  const auto otherwise = std::bit_cast<Bits>(if_false);
  return std::bit_cast<Value>(
      otherwise ^ ((otherwise ^ std::bit_cast<Bits>(if_true)) & -static_cast<Bits>(condition)));
}

// What the operations so far already cost, if every later one were as quick as it can be.
template <typename T>
struct Commitment {
  T makespan = 0;
  T delay = 0;          // Summed over the jobs.
  double lateness = 0;  // The tardy jobs, or their weighted tardiness.
};

// A candidate is hopeless once its commitment, weighted like the objective, reaches `limit`.
struct Allowance {
  template <typename T>
  bool IsExceededBy(const Commitment<T>& total) const {
    return makespan_weight * total.makespan + delay_weight * total.delay +
               lateness_weight * total.lateness >=
           limit;
  }

  double makespan_weight = 0;
  double delay_weight = 0;
  double lateness_weight = 0;
  bool sums_tardiness = false;  // Otherwise the lateness counts the tardy jobs.
  double limit = kInfinity;
};

// A job's visit to the stage.
template <typename T>
struct Visit {
  int hand_over = -1;  // The cell of the arrivals that its end goes to; -1 if it skips the stage.
  T least = 0;         // The least time from its arrival to its end.
  T tail = 0;          // The least time from there to its completion.
  T late_arrival = 0;  // Arriving, or ending, after these makes the job tardy for certain.
  T late_end = 0;
  double weight = 1;  // Of the job's tardiness.
};

template <typename T, typename Setup>
class HybridStage {
 public:
  HybridStage(const Instance& instance, int stage, bool attached, std::vector<Visit<T>> visits)
      : jobs_(instance.jobs()),
        stage_(stage),
        machines_(instance.machines(stage)),
        attached_(attached),
        setup_stride_(instance.data().stages[stage].setup.empty() ? 0 : jobs_),
        visits_(std::move(visits)),
        setups_((machines_ + 1) * jobs_ + jobs_ * setup_stride_),
        queue_(jobs_ + 1),
        results_(jobs_),
        commitments_(jobs_),
        queued_(jobs_),
        free_(machines_),
        next_setups_(machines_) {
    for (int machine = 0; machine < machines_; ++machine) {
      available_.push_back(static_cast<T>(instance.available(stage, machine)));
      for (int job = 0; job < instance.jobs(); ++job) {
        setups_[machine * jobs_ + job] =
            static_cast<Setup>(instance.initial_setup_time(stage, job, machine));
      }
    }
    instance.data().stages[stage].setup.Visit([this](auto setups) {
      std::ranges::transform(setups, &setups_[machines_ * jobs_],
                             [](auto setup) { return static_cast<Setup>(setup); });
    });
    for (int job = 0; job < instance.jobs(); ++job) {
      for (int machine = 0; machine < machines_; ++machine) {
        durations_.push_back(static_cast<T>(instance.processing_time(stage, job, machine)));
      }
    }
  }

  // Queues the jobs in the order of the sequence.
  void QueueInOrder(JobSpan sequence, const T* arrivals) {
    int size = 0;
    for (const int job : sequence) {
      if (visits_[job].hand_over < 0) continue;
      Waiting& place = queue_[size];
      if (size < valid_ && (place.job != job || place.arrival != arrivals[job])) valid_ = size;
      place = {arrivals[job], job};
      ++size;
    }
    size_ = size;
    valid_ = std::min(valid_, size_);
  }

  // Makes the queue hold the jobs of the sequence, in any order. `rank` is -1 for other jobs.
  void QueueJobsOf(JobSpan sequence, const int* rank) {
    int kept = 0;
    for (const Waiting waiting : std::span(queue_).first(size_)) {
      queued_[waiting.job] = rank[waiting.job] >= 0 ? 1 : 0;
      if (rank[waiting.job] < 0) valid_ = std::min(valid_, kept);
      if (rank[waiting.job] >= 0) queue_[kept++] = waiting;
    }
    size_ = kept;
    for (const int job : sequence) {
      if (visits_[job].hand_over >= 0 && std::exchange(queued_[job], 1) == 0)
        queue_[size_++] = {0, job};
    }
  }

  // Sorts the queue by arrival, and equal arrivals by rank.
  void SortByArrival(const T* arrivals, const int* rank) {
    const auto before = [rank](const Waiting& a, const Waiting& b) {
      return a.arrival != b.arrival ? a.arrival < b.arrival : rank[a.job] < rank[b.job];
    };
    Waiting* const queue = queue_.data();
    const int size = size_;
    int valid = 0;
    while (valid < valid_ && queue[valid].arrival == arrivals[queue[valid].job] &&
           (valid == 0 || before(queue[valid - 1], queue[valid]))) {
      ++valid;
    }
    for (int next = valid, moves_left = 12 * size; next < size; ++next) {
      const Waiting waiting{arrivals[queue[next].job], queue[next].job};
      int place = next;
      for (; place > 0 && before(waiting, queue[place - 1]); --place)
        queue[place] = queue[place - 1];
      queue[place] = waiting;
      valid = std::min(valid, place);
      moves_left -= next - place;
      if (moves_left >= 0) continue;
      // The last order is no guide to this one.
      for (int i = next; i < size; ++i) queue[i].arrival = arrivals[queue[i].job];
      std::sort(queue, queue + size, before);
      valid = 0;
      break;
    }
    valid_ = valid;
  }

  // Times the queue, hands the ends over, and adds to `total`. False if it became hopeless.
  bool Process(const Allowance& allowance, JobSpan given_machines, T* arrivals,
               Commitment<T>& total) {
    if (std::exchange(had_given_machines_, !given_machines.empty()) || had_given_machines_)
      valid_ = 0;
    if (valid_ < size_) Restore();
    const Commitment<T> earlier = total;
    // Checking a block at a time keeps the timing loop tight.
    constexpr int kBlock = 32;
    while (true) {
      const Commitment<T> here = valid_ > 0 ? commitments_[valid_ - 1] : Commitment<T>();
      total = {std::max(earlier.makespan, here.makespan), earlier.delay + here.delay,
               earlier.lateness + here.lateness};
      if (allowance.IsExceededBy(total)) return false;
      if (valid_ == size_) return true;
      const int end = std::min(size_, valid_ + kBlock);
      if (attached_) {
        TimeBlock<true>(end, given_machines);
      } else {
        TimeBlock<false>(end, given_machines);
      }
      HandOver(end, here, allowance, arrivals);
      valid_ = end;
    }
  }

  void AppendOperations(std::vector<Operation>& operations) const {
    std::vector<Time> free(available_.begin(), available_.end());
    std::vector<const Setup*> setups(machines_);
    for (int machine = 0; machine < machines_; ++machine) setups[machine] = InitialSetups(machine);
    for (int k = 0; k < size_; ++k) {
      const auto [arrival, job] = queue_[k];
      const int machine = results_[k].machine;
      const Time setup = std::exchange(setups[machine], SetupsAfter(job))[job];
      const Time start = std::max<Time>(free[machine] + setup, arrival + (attached_ ? setup : 0));
      free[machine] = results_[k].end;
      operations.push_back({job, stage_, machine, start - setup, start, free[machine]});
    }
  }

 private:
  struct Waiting {
    T arrival;
    int job;
  };
  struct Result {
    T end;
    int machine;
  };

  const Setup* InitialSetups(int machine) const { return &setups_[machine * jobs_]; }
  const Setup* SetupsAfter(int job) const {
    return &setups_[machines_ * jobs_ + job * setup_stride_];
  }

  // The state of the machines after the valid part of the queue.
  void Restore() {
    std::ranges::fill(next_setups_, nullptr);
    for (int k = valid_ - 1, unknown = machines_; k >= 0 && unknown > 0; --k) {
      const int machine = results_[k].machine;
      if (next_setups_[machine] != nullptr) continue;
      next_setups_[machine] = SetupsAfter(queue_[k].job);
      free_[machine] = results_[k].end;
      --unknown;
    }
    for (int machine = 0; machine < machines_; ++machine) {
      if (next_setups_[machine] != nullptr) continue;
      next_setups_[machine] = InitialSetups(machine);
      free_[machine] = available_[machine];
    }
  }

  template <bool kAttached>
  static T Start(T free, T arrival, T setup) {
    return kAttached ? std::max(free, arrival) + setup : std::max(free + setup, arrival);
  }

  // Times the queue from its valid part up to `end`.
  template <bool kAttached>
  void TimeBlock(int end, JobSpan given_machines) {
    switch (given_machines.empty() ? machines_ : 0) {
      case 1:
        return TimeOnFew<kAttached, 1>(end);
      case 2:
        return TimeOnFew<kAttached, 2>(end);
      case 3:
        return TimeOnFew<kAttached, 3>(end);
      default:
        return TimeOnAny<kAttached>(end, given_machines);
    }
  }

  template <bool kAttached>
  void TimeOnAny(int end, JobSpan given_machines) {
    for (int k = valid_; k < end; ++k) {
      const auto [arrival, job] = queue_[k];
      const T* durations = &durations_[job * machines_];
      const int first = given_machines.empty() ? 0 : given_machines[job];
      const int last = given_machines.empty() ? machines_ - 1 : first;
      Result best{std::numeric_limits<T>::max(), first};
      for (int machine = first; machine <= last; ++machine) {
        const T other = Start<kAttached>(free_[machine], arrival, next_setups_[machine][job]) +
                        durations[machine];
        best = {std::min(best.end, other), Pick(other < best.end, machine, best.machine)};
      }
      results_[k] = best;
      free_[best.machine] = best.end;
      next_setups_[best.machine] = SetupsAfter(job);
    }
  }

  // The same with the machines' state in registers. Each machine's setup for the next job is
  // loaded before the choice is known, which takes the load off the critical path.
  template <bool kAttached, int kMachines>
  void TimeOnFew(int end) {
    const Waiting* const queue = queue_.data();
    Result* const results = results_.data();
    const T* const durations = durations_.data();
    const Setup* const after_first_job = SetupsAfter(0);
    const size_t stride = setup_stride_;
    std::array<T, kMachines> free;
    std::array<const Setup*, kMachines> rows;
    std::array<T, kMachines> setup;
    for (int machine = 0; machine < kMachines; ++machine) {
      free[machine] = free_[machine];
      rows[machine] = next_setups_[machine];
      setup[machine] = rows[machine][queue[valid_].job];
    }
    for (int k = valid_; k < end; ++k) {
      const auto [arrival, job] = queue[k];
      Result best{};
      for (int machine = 0; machine < kMachines; ++machine) {
        const T other = Start<kAttached>(free[machine], arrival, setup[machine]) +
                        durations[job * kMachines + machine];
        best = machine == 0 ? Result{other, 0}
                            : Result{std::min(best.end, other),
                                     Pick(other < best.end, machine, best.machine)};
      }
      results[k] = best;
      const int next = queue[k + 1].job;  // The queue has a spare place.
      const Setup* const row = after_first_job + job * stride;
      for (int machine = 0; machine < kMachines; ++machine) {
        const bool taken = machine == best.machine;
        free[machine] = Pick(taken, best.end, free[machine]);
        setup[machine] = Pick<T>(taken, row[next], rows[machine][next]);
        rows[machine] = Pick(taken, row, rows[machine]);
      }
    }
    std::ranges::copy(free, free_.begin());
    std::ranges::copy(rows, next_setups_.begin());
  }

  // Passes the new ends on, and adds up the parts of the commitment that the objective needs.
  void HandOver(int end, Commitment<T> so_far, const Allowance& allowance, T* __restrict arrivals) {
    const bool sums_delays = allowance.delay_weight > 0;
    const bool sums_tardiness = allowance.sums_tardiness;
    const bool counts_tardy = allowance.lateness_weight > 0 && !sums_tardiness;
    for (int k = valid_; k < end; ++k) {
      const auto [arrival, job] = queue_[k];
      const Visit<T>& visit = visits_[job];
      const T finish = results_[k].end;
      arrivals[visit.hand_over] = finish;
      if (sums_delays) {
        so_far.delay += finish - arrival - visit.least;
      } else {
        so_far.makespan = std::max(so_far.makespan, finish + visit.tail);
      }
      if (counts_tardy)
        so_far.lateness +=
            (finish > visit.late_end ? 1 : 0) - (arrival > visit.late_arrival ? 1 : 0);
      if (sums_tardiness)
        so_far.lateness +=
            visit.weight * static_cast<double>(std::max<T>(finish - visit.late_end, 0) -
                                               std::max<T>(arrival - visit.late_arrival, 0));
      commitments_[k] = so_far;
    }
  }

  const size_t jobs_;
  const int stage_;
  const int machines_;
  const bool attached_;
  const size_t setup_stride_;  // 0 without setups, when all jobs share a row of zeros.
  const std::vector<Visit<T>> visits_;
  std::vector<Setup> setups_;  // A row per machine for its first job, then a row per previous job.
  std::vector<T> durations_;   // [job][machine]
  std::vector<T> available_;

  std::vector<Waiting> queue_;
  std::vector<Result> results_;
  std::vector<Commitment<T>> commitments_;  // Within this stage, up to each place of the queue.
  std::vector<uint8_t> queued_;             // By job.
  int size_ = 0;
  int valid_ = 0;  // The results of this many at the front of the queue still hold.
  bool had_given_machines_ = false;
  std::vector<T> free_;
  std::vector<const Setup*> next_setups_;
};

}  // namespace flowgrid

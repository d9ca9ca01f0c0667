#include "common/shop/checker.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "common/base/status.h"
#include "common/shop/timetable.h"
#include "common/text/numbers.h"

namespace flowgrid {
namespace {

constexpr double kRelativeRounding = 1e-11;

// Sums taken in another order round differently, unless their terms are whole and their total is
// exact. The allowance covers that and nothing more.
double Allowance(const Instance& instance, double magnitude) {
  const bool exact = instance.integral() && std::abs(magnitude) < 0x1p53;
  return 1e-9 + std::abs(magnitude) * (exact ? 0x1p-54 : kRelativeRounding);
}

absl::Status CheckPermutation(const Sequence& sequence, int jobs) {
  std::vector<bool> seen(jobs);
  for (const int job : sequence) {
    if (job < 0 || job >= jobs) {
      return BadInput("the sequence names job ", int64_t{job} + 1, ", but the jobs are 1 to ",
                      jobs);
    }
    if (seen[job]) return BadInput("the sequence has job ", job + 1, " twice");
    seen[job] = true;
  }
  const auto missing = std::find(seen.begin(), seen.end(), false);
  if (missing == seen.end()) return absl::OkStatus();
  return BadInput("the sequence lacks job ", missing - seen.begin() + 1);
}

class OperationVerifier {
 public:
  OperationVerifier(const Instance& instance, const Problem& problem, const Schedule& schedule)
      : instance_(instance), problem_(problem), schedule_(schedule) {}

  absl::Status Verify() const {
    RETURN_IF_ERROR(VerifyJobs());
    return VerifyMachines();
  }

 private:
  template <typename... Parts>
  static absl::Status Fault(const Operation& operation, const Parts&... parts) {
    return BadInput("job ", int64_t{operation.job} + 1, " at stage ", int64_t{operation.stage} + 1,
                    " ", parts...);
  }

  bool Before(Time a, Time b) const { return a < b - Allowance(instance_, b); }
  bool Differ(Time a, Time b) const { return Before(a, b) || Before(b, a); }

  bool Exists(const Operation& operation) const {
    return operation.job >= 0 && operation.job < instance_.jobs() && operation.stage >= 0 &&
           operation.stage < instance_.stages() && !instance_.skips(operation.stage, operation.job);
  }

  // Each job visits each of its stages once, in order, for the right time.
  absl::Status VerifyJobs() const {
    std::vector<std::vector<const Operation*>> routes(
        instance_.jobs(), std::vector<const Operation*>(instance_.stages()));
    for (const Operation& operation : schedule_.operations) {
      if (!Exists(operation)) return Fault(operation, "is not an operation of this instance");
      if (std::exchange(routes[operation.job][operation.stage], &operation) != nullptr) {
        return Fault(operation, "is scheduled twice");
      }
    }
    for (int job = 0; job < instance_.jobs(); ++job) {
      Time arrival = instance_.release(job);
      for (int stage = 0; stage < instance_.stages(); ++stage) {
        if (instance_.skips(stage, job)) continue;
        const Operation* operation = routes[job][stage];
        if (operation == nullptr) return Fault({job, stage}, "is not scheduled");
        RETURN_IF_ERROR(VerifyVisit(*operation, arrival));
        arrival = operation->end;
      }
    }
    return absl::OkStatus();
  }

  absl::Status VerifyVisit(const Operation& operation, Time arrival) const {
    const auto& [job, stage, machine, setup_start, start, end] = operation;
    if (machine < 0 || machine >= instance_.machines(stage)) {
      return Fault(operation, "is on machine ", int64_t{machine} + 1, ", which does not exist");
    }
    if (!std::isfinite(setup_start) || !std::isfinite(start) || !std::isfinite(end)) {
      return Fault(operation, "has a time that is not a number");
    }
    const Time processing = instance_.processing_time(stage, job, machine);
    if (Differ(start + processing, end)) {
      return Fault(operation, "does not last its processing time of ", FormatNumber(processing));
    }
    if (Before(start, arrival)) return Fault(operation, "starts before the job arrives");
    if (problem_.setups == SetupMode::kAttached && Before(setup_start, arrival)) {
      return Fault(operation, "is set up before the job arrives");
    }
    if (problem_.shop == Shop::kNoWait && stage > 0 && Differ(start, arrival)) {
      return Fault(operation, "waits after the stage before");
    }
    return absl::OkStatus();
  }

  // Each machine does one thing at a time, with the full setup before each job.
  absl::Status VerifyMachines() const {
    std::vector<Operation> sorted = schedule_.operations;
    std::ranges::stable_sort(sorted, {}, [](const Operation& operation) {
      return std::tuple(operation.stage, operation.machine, operation.start, operation.end);
    });
    for (size_t i = 0; i < sorted.size(); ++i) {
      const auto& [job, stage, machine, setup_start, start, end] = sorted[i];
      const bool first = i == 0 || sorted[i - 1].stage != stage || sorted[i - 1].machine != machine;
      const Time free = first ? instance_.available(stage, machine) : sorted[i - 1].end;
      const Time setup = first ? instance_.initial_setup_time(stage, job, machine)
                               : instance_.setup_time(stage, sorted[i - 1].job, job);
      if (Before(setup_start, free)) return Fault(sorted[i], "takes its machine before it is free");
      if (Before(start, setup_start + setup)) {
        return Fault(sorted[i], "starts before its setup of ", FormatNumber(setup), " is over");
      }
      if (problem_.shop != Shop::kHybrid && job != schedule_.sequence[i % instance_.jobs()]) {
        return Fault(sorted[i], "is out of the order of the sequence");
      }
    }
    return absl::OkStatus();
  }

  const Instance& instance_;
  const Problem& problem_;
  const Schedule& schedule_;
};

double ValueOf(const Problem& problem, const Score& score) {
  switch (problem.objective) {
    case Objective::kMakespan:
      return score.makespan;
    case Objective::kTotalCompletion:
      return score.total_completion;
    case Objective::kTotalTardiness:
      return score.total_tardiness;
    case Objective::kWeightedTardiness:
      return score.weighted_tardiness;
    case Objective::kMakespanTardy:
      break;
  }
  return problem.lambda * score.makespan + (1 - problem.lambda) * score.tardy_jobs;
}

// A tardiness is a small difference of large times, and inherits their rounding.
double ClaimAllowance(const Instance& instance, const Problem& problem,
                      const CheckedSchedule& checked) {
  if (problem.parts().job_cost != JobCost::kTardiness || HasWholeCosts(instance, problem))
    return Allowance(instance, checked.score.value);
  double magnitude = 0;
  for (int job = 0; job < instance.jobs(); ++job)
    magnitude += (problem.parts().weighted ? instance.weight(job) : 1) * checked.completions[job];
  return 1e-9 + magnitude * kRelativeRounding;
}

CheckedSchedule Scored(const Instance& instance, const Problem& problem,
                       std::vector<Operation> operations) {
  std::vector<Time> completion(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) completion[job] = instance.release(job);
  for (const Operation& operation : operations) {
    completion[operation.job] = std::max(completion[operation.job], operation.end);
  }
  Score score;
  for (int job = 0; job < instance.jobs(); ++job) {
    score.makespan = std::max(score.makespan, completion[job]);
    score.total_completion += completion[job];
    const Time tardiness = TardinessOf(instance, job, completion[job]);
    score.tardy_jobs += tardiness > 0 ? 1 : 0;
    score.total_tardiness += tardiness;
    score.weighted_tardiness += instance.weight(job) * tardiness;
  }
  score.value = ValueOf(problem, score);
  return {score, std::move(operations), std::move(completion)};
}

}  // namespace

Time TardinessOf(const Instance& instance, int job, Time completion) {
  const bool late =
      instance.traits().due_dates && completion > instance.due(job) + kTardinessTolerance;
  return late ? completion - instance.due(job) : 0;
}

absl::StatusOr<CheckedSchedule> CheckSchedule(const Instance& instance, const Problem& problem,
                                              const Schedule& schedule) {
  RETURN_IF_ERROR(CheckPermutation(schedule.sequence, instance.jobs()));
  if (!schedule.operations.empty()) {
    RETURN_IF_ERROR(OperationVerifier(instance, problem, schedule).Verify());
    return Scored(instance, problem, schedule.operations);
  }
  const auto timed_in = [&](JobOrder order) {
    Problem rules = problem;
    rules.order = order;
    return Scored(instance, problem, BuildTimetable(instance, rules, schedule.sequence));
  };
  if (problem.order != JobOrder::kBest) return timed_in(problem.order);
  CheckedSchedule fifo = timed_in(JobOrder::kFifo);
  CheckedSchedule permutation = timed_in(JobOrder::kPermutation);
  return permutation.score.value < fifo.score.value ? std::move(permutation) : std::move(fifo);
}

absl::StatusOr<CheckedSchedule> CheckClaim(const Instance& instance, const Problem& problem,
                                           const Schedule& schedule, double claimed) {
  ASSIGN_OR_RETURN(CheckedSchedule checked, CheckSchedule(instance, problem, schedule));
  const double value = checked.score.value;
  if (std::abs(claimed - value) <= ClaimAllowance(instance, problem, checked)) return checked;
  return BadInput("the solver claimed ", FormatNumber(claimed), ", but its schedule has the value ",
                  FormatNumber(value));
}

}  // namespace flowgrid

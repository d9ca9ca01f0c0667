// What the annealing searches of `best` share: their cooling, their end, and their best schedule.
#pragma once

#include "worker/solvers/algorithms/best/settings.h"
#include "worker/solvers/evaluation/machine_plan.h"
#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

// The jobs by their length or their due dates, for a budget that allows nothing better.
Candidate SortedStart(SolverContext& context);

class Annealing {
 public:
  explicit Annealing(SolverContext& context);

  // Starts to cool afresh, geometrically, from now to a point of the budget between 0 and 1.
  void StartPhase(double until, Temperatures temperatures);
  // What temperatures are shares of: the best value per job. For the tardiness, it is what the
  // total completion of the late jobs would be, per job.
  double Unit() const;
  double temperature() const { return temperature_; }
  // How much of the phase is over, from 0 to 1.
  double cooled() const { return cooled_; }
  // How much worse a trial may be.
  double DrawTolerance() { return temperature() * context_.random.Exponential(); }

  // False once the phase is over, the budget is spent, or the best value has met the lower bound. A
  // phase that lasts until 1 is ended by the budget alone.
  bool NextIteration();
  bool HasMetTheBound();

  double best_value() const { return value_; }
  const Candidate& best_order() const { return order_; }
  // Empty unless it is better than the best order.
  const MachinePlan& best_plan() const { return plan_; }
  void Offer(const Candidate& candidate);
  void Offer(double value, const MachinePlan& plan);
  // Asks for the plan only if it is the best so far.
  template <typename Planner>
  void Offer(double value, const Planner& planner) {
    if (value < context_.evaluator.BetterThan(value_)) Offer(value, planner.plan());
  }

  // Something must have been offered.
  Solution Finish();

 private:
  SolverContext& context_;
  double from_ = 0;
  double until_ = 1;
  double hot_ = 0;
  double log_ratio_ = 0;  // Of the last temperature to the first.
  double cooled_ = 0;
  double temperature_ = 0;
  // The bound cannot be interrupted, so it is computed only once that is a small part of the work.
  int64_t bound_iteration_;
  double bound_ = 0;
  double value_ = kInfinity;
  Candidate order_{{}, kInfinity};
  MachinePlan plan_;
};

}  // namespace flowgrid

// What the annealing searches of `best` share: their pace, their end, and their best schedule.
#pragma once

#include "worker/solvers/evaluation/machine_plan.h"
#include "worker/solvers/algorithms/best/cooling.h"
#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

class Annealing {
 public:
  Annealing(SolverContext& context, const Candidate& start);

  // Starts to cool afresh, over a share of the budget. `unit` is that of the parameters hot and
  // cold.
  void StartPhase(double share, double unit);
  double temperature() const { return cooling_.temperature(); }
  bool has_cooled() const { return cooling_.has_cooled(); }
  // How much worse a trial may be.
  double DrawTolerance() { return temperature() * context_.random.Exponential(); }

  // False once the budget is spent, or the best value has met the lower bound.
  bool NextIteration() { return value_ > bound_ && context_.stopper.NextIteration(); }
  // Takes an estimate of the iteration's time. See Cooling::Spend.
  bool Spend(double nanoseconds);

  double best_value() const { return value_; }
  const Candidate& best_order() const { return order_; }
  void Offer(const Candidate& candidate);
  // Asks for the plan only if it is the best so far.
  template <typename Planner>
  void Offer(double value, const Planner& planner) {
    if (value >= context_.evaluator.BetterThan(value_)) return;
    plan_ = planner.plan();
    context_.stopper.NoteValue(value_ = value);
  }

  Solution Finish();

 private:
  SolverContext& context_;
  Cooling cooling_{{}, 0, 0};
  // The bound cannot be interrupted, so it is computed only once that is a small part of the work.
  double until_bound_;
  double bound_ = 0;
  double value_;
  Candidate order_;
  MachinePlan plan_;  // Empty while the order is better.
};

}  // namespace flowgrid

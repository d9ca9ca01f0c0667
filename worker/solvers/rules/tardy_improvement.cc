#include "worker/solvers/rules/tardy_improvement.h"

#include <vector>

#include "worker/solvers/moves/neighbours.h"

namespace flowgrid {
namespace {

std::vector<int> Targets(bool all, int from, int size, Random& random) {
  std::vector<int> targets;
  for (int to = 0; all && to < size; ++to) {
    if (to != from) targets.push_back(to);
  }
  if (!all && from > 0) targets.push_back(random.Below(from));
  if (!all && from + 1 < size) targets.push_back(random.Between(from + 1, size - 1));
  return targets;
}

// Makes the best of the moves, if that gains. Returns whether it did.
bool MoveJob(SolverContext& context, const std::string& method, int from, Candidate& candidate) {
  Sequence& sequence = candidate.sequence;
  const Neighbourhood kind =
      method.ends_with("sm") ? Neighbourhood::kShift : Neighbourhood::kInterchange;
  Move best{kind, from, from};
  for (const int to :
       Targets(method[0] == 'a', from, static_cast<int>(sequence.size()), context.random)) {
    if (context.stopper.ShouldStop()) break;
    const Move move{kind, from, to};
    const double cutoff = context.evaluator.BetterThan(candidate.value);
    move.Apply(sequence);
    if (const double value = context.evaluator.ValueBelow(sequence, cutoff); value < cutoff) {
      candidate.value = value;
      best = move;
    }
    move.Undo(sequence);
  }
  best.Apply(sequence);
  return best.to != from;
}

}  // namespace

ParamSpec ImprovementParam() {
  ParamSpec param = ParamSpec::Choice(
      "improve", {"none", "2-sm", "a-sm", "2-pi", "a-pi"},
      "Tries to shift (sm) or to swap (pi) each tardy job, at 2 random positions (2-) or at all "
      "positions (a-). Only a move that improves the value is kept.");
  param.seeded_choices = {"2-sm", "2-pi"};
  return param;
}

void ImproveTardyJobs(SolverContext& context, const std::string& method, Candidate& candidate) {
  const Instance& instance = context.instance;
  if (method == "none" || !instance.traits().due_dates || context.stopper.ShouldStop()) return;
  const auto timer = MakeTimingEvaluator(instance, context.problem);
  std::vector<Time> ends = timer->Completions(candidate.sequence);
  std::vector<bool> considered(instance.jobs());
  for (int position = 0; position < instance.jobs(); ++position) {
    const int job = candidate.sequence[position];
    if (considered[job] || ends[position] <= instance.due(job) + kTardinessTolerance) continue;
    considered[job] = true;
    if (!MoveJob(context, method, position, candidate)) continue;
    ends = timer->Completions(candidate.sequence);
    position = -1;  // An earlier job may be tardy now.
  }
}

}  // namespace flowgrid

#include "worker/solvers/beam/iterated_beams.h"

#include <algorithm>
#include <optional>

#include "worker/solvers/beam/beam.h"
#include "worker/solvers/beam/guide_search.h"
#include "worker/solvers/rules/due_date_start.h"

namespace flowgrid {
namespace {

// The parts that are grown again add up to about so many whole orders.
constexpr int kRegrownOrders = 40;
// A shorter part, of an order that has room for it, seldom gains.
constexpr int kShortestPart = 40;

size_t BeamBytes(const SolverContext& context) {
  return static_cast<size_t>(context.Integer("memory_mb")) << 20;
}

// The order that the first pass goes by.
Sequence FirstExpectation(SolverContext& context) {
  return context.problem.parts().job_cost == JobCost::kTardiness ? DueDateStart(context).sequence
                                                                 : AllJobs(context.instance);
}

// The part is at one end. Its jobs are then placed with the rest of the order known, which the
// first passes could only guess.
Sequence RegrowAPart(Beam& beam, const Guide& guide, int width, const Sequence& order,
                     Random& random) {
  const int jobs = static_cast<int>(order.size());
  const int length = random.Between(std::min(kShortestPart, (jobs + 1) / 2), jobs);
  const int first = random.Chance(0.5) ? 0 : jobs - length;
  const bool backwards = random.Chance(0.5);
  return beam.Regrow(
      guide, [width](int) { return width; }, order, first, first + length, backwards);
}

}  // namespace

ParamSpec BeamMemoryParam() {
  return ParamSpec::Integer(
      "memory_mb", 256, 1, 16384,
      "The most memory for a beam's partial orders, in MiB. It limits the width.");
}

ParamSpec BeamTrialParam() {
  return ParamSpec::Real(
      "trial_share", 0.6, 0, 1,
      "The share of the beams' time in which narrow passes try other ways to rank partial orders.");
}

void IterateBeams(SolverContext& context, const BeamPlan& plan,
                  const std::function<bool(const Candidate&)>& take) {
  const Objective objective = context.problem.objective;
  NodeMeter meter(context.stopper);
  Beam beam(context, objective, BeamBytes(context), meter);
  Candidate best{FirstExpectation(context), kInfinity};
  const auto offer = [&](const Sequence& order) {
    const Candidate found = Evaluated(context, order);
    if (found.value <= best.value) best = found;
    if (!take(found)) meter.End();
    return found.value;
  };
  const double regrowing = beam.has_two_ends() ? plan.regrow_share * std::min(1.0, plan.until) : 0;
  GuideSearch search(context, meter, PriorFor(beam.line(), objective), FeaturesOf(beam.line()),
                     std::min(plan.max_width, beam.max_width()));
  search.Run(plan.until - regrowing, plan.nodes_per_iteration,
             [&](const Guide& guide, const WidthRule& width) {
               return offer(beam.Pass(guide, width, best.sequence));
             });
  const int width = search.WidthFor(regrowing, kRegrownOrders);
  while (regrowing > 0 && search.GoesOn(plan.until)) {
    const Guide guide = search.DrawGuide();
    offer(RegrowAPart(beam, guide, width, best.sequence, context.random));
  }
}

void IterateHybridBeams(SolverContext& context, const BeamPlan& plan,
                        const std::function<bool(const HybridFind&)>& take) {
  NodeMeter meter(context.stopper);
  const std::optional<FloatShop> shop = FloatShop::Create(context);
  if (!shop) return;
  HybridBeam beam(*shop, context, BeamBytes(context), meter);
  Candidate best{FirstExpectation(context), kInfinity};
  GuideSearch search(context, meter, PriorFor(*shop, context.problem.objective), FeaturesOf(*shop),
                     std::min(plan.max_width, beam.max_width()));
  search.Run(plan.until, plan.nodes_per_iteration, [&](const Guide& guide, const WidthRule& width) {
    const std::optional<HybridFind> found = beam.Pass(guide, width, best.sequence);
    if (!found) return kInfinity;
    if (found->value <= best.value) best = {found->order, found->value};
    if (!take(*found)) meter.End();
    return found->value;
  });
}

}  // namespace flowgrid

// Spends a part of the budget on the passes of a beam search.
//
// Which guide is best differs more between instances than a tenfold width makes up for. So narrow
// passes try guides near the best so far, and one wide pass then takes the rest of the time.
#pragma once

#include <functional>

#include "worker/solvers/beam/guide.h"
#include "worker/solvers/beam/node_meter.h"
#include "worker/solvers/beam/width_pacer.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

class GuideSearch {
 public:
  // Makes a pass, and returns the value that it found.
  using Pass = std::function<double(const Guide&, const WidthRule&)>;

  GuideSearch(SolverContext& context, NodeMeter& meter, const GuidePrior& prior,
              const ShopFeatures& features, int max_width)
      : context_(context),
        meter_(meter),
        prior_(prior),
        max_width_(max_width),
        guide_(FirstGuide(prior, features)) {}

  // The first pass has a width of 1, and counts as no iteration. The last aims to end at `until`, a
  // point of the budget. With infinity, further passes go on until the stopper ends them.
  void Run(double until, int nodes_per_iteration, const Pass& pass);

  // The width at which so many passes over all jobs would take `share` of the budget, judged by
  // Run.
  int WidthFor(double share, int passes) const;
  // Whether there is time for another pass.
  bool GoesOn(double until) { return !meter_.ended() && context_.stopper.Progress() < until; }
  // One near the best so far.
  Guide DrawGuide();

 private:
  WidthPacer::Reading Read() { return {context_.stopper.Progress(), meter_.work()}; }
  Guide Stepped(const Guide& step, double length) const;
  // Tries pairs of opposite steps, and moves to the mean of the best few.
  void RunRound(const Pass& pass, int width, double until);

  SolverContext& context_;
  NodeMeter& meter_;
  const GuidePrior& prior_;
  const int max_width_;
  Guide guide_;
  double nodes_per_budget_ = 0;
};

}  // namespace flowgrid

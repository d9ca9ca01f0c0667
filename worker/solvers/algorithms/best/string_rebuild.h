// Ruin and recreate by strings of jobs.
#pragma once

#include <span>
#include <vector>

#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/solver.h"

namespace flowgrid {

class StringRebuild {
 public:
  // A trial takes out up to `removed` jobs. Two neighbours in a string stay together with the
  // chance `hold`. A piece goes back at most `reach` places from where it was.
  StringRebuild(SolverContext& context, int removed, double hold, int reach)
      : context_(context), most_removed_(removed), hold_(hold), reach_(reach) {}

  // Takes strings out, and puts their pieces back at their best positions in random order. Returns
  // false, with `candidate` spoilt, once the value reaches `cutoff` or the search is stopped.
  bool Apply(Candidate& candidate, double cutoff);

 private:
  struct Piece {
    JobSpan jobs;
    int home;
  };

  SolverContext& context_;
  const int most_removed_;
  const double hold_;
  const int reach_;
  Sequence removed_;
  std::vector<Piece> pieces_;
};

}  // namespace flowgrid

// GAPH, the gap heuristic (Araújo and Nagano 2010, section 3.1).
//
// A gap is the time on a machine between the end of a job and the start of the next. Without
// waiting it depends on those two jobs alone, so each of the paper's four constructions is a
// cheapest insertion over its own matrix. O(n^2 m) as a rule, and O(n^2 m + n^3) at worst.
#include <vector>

#include "common/shop/no_wait_delays.h"
#include "worker/solvers/moves/insertion.h"
#include "worker/solvers/solver.h"
#include "worker/solvers/tours/cheapest_insertion.h"

namespace flowgrid {
namespace {

// The gaps summed over the machines from `first_stage` on. On machine k, the gap from i to j is
// the delay between their completions, less j's work from k on, plus i's work after k.
CostMatrix Gaps(const Instance& instance, const CostMatrix& delay, int first_stage) {
  std::vector<Time> work_from(delay.cities());
  std::vector<Time> work_after(delay.cities());
  for (int job = 0; job < instance.jobs(); ++job) {
    Time work = 0;
    for (int stage = instance.stages() - 1; stage >= first_stage; --stage) {
      work_after[job] += work;
      work += instance.processing_time(stage, job);
      work_from[job] += work;
    }
  }
  CostMatrix gaps(delay.cities());  // There is no gap after the last job.
  for (int i = 0; i < delay.cities(); ++i) {
    for (int j = 0; j < instance.jobs(); ++j) {
      gaps(i, j) = (instance.stages() - first_stage) * delay(i, j) - work_from[j] + work_after[i];
    }
  }
  return gaps;
}

Sequence Construct(SolverContext& context, const CostMatrix& delay, char variant) {
  const Instance& instance = context.instance;
  const int last_stage = instance.stages() - 1;
  // 1: the total cost on the last machine, which is the makespan.
  if (variant == '1') return CheapestInsertion(delay, {}, context.stopper);
  // 2: the gaps on all machines. 3: those on the last. 4: those, and the new job's time there.
  std::vector<Time> surcharge;
  for (int job = 0; variant == '4' && job < instance.jobs(); ++job) {
    surcharge.push_back(instance.processing_time(last_stage, job));
  }
  return CheapestInsertion(Gaps(instance, delay, variant == '2' ? 0 : last_stage), surcharge,
                           context.stopper);
}

Solution SolveGaph(SolverContext& context) {
  const CostMatrix delay = NoWaitDelayMatrix(context.instance);
  const std::string& choice = context.Choice("variant");
  Candidate best{{}, kInfinity};
  for (const char variant : choice == "best" ? "1234" : choice) {
    const Candidate built = Evaluated(context, Construct(context, delay, variant));
    if (built.value < best.value) best = built;
  }
  return SolutionOf(context, best.sequence);
}

}  // namespace

Algorithm Gaph() {
  return {{.name = "gaph",
           .summary = "The best of four cheapest insertions, which weigh the gaps between jobs.",
           .source = "Araújo and Nagano (2010)",
           .complexity = "O(n^2 m) as a rule, and O(n^2 m + n^3) at worst",
           .notes = "Steps 5 and 7 start from all jobs. Ties go to the lower-numbered job, and "
                    "then to the earlier position, so without release dates variants 1 and 4 both "
                    "give the order of bih. Variants 1 to 3 are the GAPH1 to GAPH3 of Wu et al. "
                    "Release dates count in the schedule, but not in the gaps.",
           .shops = {Shop::kNoWait},
           .objectives = {Objective::kMakespan},
           .params = {ParamSpec::Choice("variant", {"best", "1", "2", "3", "4"},
                                        "1 minimises the makespan, 2 all gaps, 3 the gaps on the "
                                        "last machine, and 4 those plus the job's time there.")},
           .deterministic = true},
          SolveGaph};
}

}  // namespace flowgrid

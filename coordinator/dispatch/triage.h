// Tells a run that fails from a worker that fails. A plain state machine, like the dispatcher.
//
// A failure is only a doubt while another worker could try the run. A second failure settles it if
// it comes from a witness: a worker that has just succeeded with such a run, and has never been
// proved wrong. If the run is done instead, the failures are overturned. A worker with a few of
// those in a row is sick for that solver, and gets only a trial run now and then.
//
// With no witness at hand, runs fail for good. A few of them are tried again on each worker that
// comes later, and if one is done there, the others were not to blame either.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/time/time.h"
#include "coordinator/store/records.h"

namespace flowgrid {

using RunId = int64_t;
// A variant and a size. A machine may lack what only some runs of a solver need.
using RunClass = std::tuple<int64_t, int, int>;

// A worker, across its connections. Only Triage changes it.
struct Node {
  // With one solver.
  struct Standing {
    bool has_succeeded = false;
    std::map<RunClass, bool> last_succeeded;  // Since the solver's first failure anywhere.
    std::set<RunId> doubted;                  // Its failures that await another worker.
    int64_t overturned = 0;
    // Since its last success.
    std::set<RunId> doubted_in_a_row;
    int overturned_in_a_row = 0;
    bool sick = false;
    absl::Time next_trial = absl::InfinitePast();
    absl::Duration trial_pause;
  };

  // Whether it knows the run's objective, and can read its instance.
  bool Understands(const StoredRun& run) const;

  std::string name;
  std::set<SolverId> solvers = {};
  bool knows_tardiness = true;  // A worker of 0.1.0 does not, and cannot read weights either.
  int connections = 0;
  absl::Time left_at = absl::InfinitePast();
  int deaths = 0;  // Since its last success with any solver.
  std::map<SolverId, Standing> standings = {};
};

class Triage {
 public:
  enum class Ruling {
    kFinal,         // The run has failed.
    kTryElsewhere,  // See MayRetry.
    kVoid,          // It says nothing of the run.
  };
  struct Settled {
    RunId run = 0;
    std::optional<RunFault> fault;  // Without one, all its failures were void.
  };
  struct Success {
    bool cured = false;
    std::vector<WorkerFault> overturned = {};
    std::vector<WorkerFault> newly_sick = {};
    // The runs of this solver that these workers have failed should be tried again.
    std::set<std::string> discredited = {};
  };

  // No failure is final before `until` for lack of another worker.
  void AwaitWorkers(absl::Time until) { await_workers_until_ = until; }
  void Remember(const WorkerFault& fault);

  std::shared_ptr<Node> Join(const std::string& name, std::set<SolverId> solvers,
                             bool knows_tardiness = true);
  // With `died`, it was executing a run and gave no notice.
  void Leave(Node& node, absl::Time now, bool died = false);
  // The same process has come back, so it had not died.
  static void NoteSurvival(Node& node);
  static bool KeepsDying(const Node& node);

  static bool IsSick(const Node& node, const SolverId& solver);
  // Whether it may be dealt a run that is not in doubt.
  static bool MayStart(const Node& node, const SolverId& solver, absl::Time now);
  static void NoteStart(Node& node, const SolverId& solver, absl::Time now);
  bool HasDoubts() const { return !doubts_.empty(); }
  bool IsInDoubt(RunId run) const { return doubts_.contains(run); }
  // Whether it may be dealt a run that is.
  bool MayRetry(const Node& node, RunId run) const;

  Ruling NoteFailure(const std::shared_ptr<Node>& node, const StoredRun& run, RunFault fault,
                     absl::Time now);
  Success NoteSuccess(Node& node, const StoredRun& run, absl::Time now);
  // Ends the doubts that no worker is left to resolve.
  std::vector<Settled> Settle(absl::Time now, absl::FunctionRef<bool(RunId)> is_being_tried);
  // Failed runs that are in doubt again, since a new worker could try them.
  std::vector<RunId> Reopen();

  void Forget(RunId run);
  void ForgetExperiment(int64_t experiment);
  // Its doubts, and all that is known of it on any worker.
  void ForgetSolver(const SolverId& solver);
  // No worker is sick for it any more, and none of its failed runs will be reopened.
  void Pardon(const SolverId& solver);

 private:
  struct Doubt {
    struct Failure {
      std::shared_ptr<Node> node;
      RunFault fault;
    };
    int64_t experiment = 0;
    SolverId solver;
    RunClass run_class;
    bool for_any_worker = true;  // Even one that does not know the tardiness.
    std::vector<Failure> failures = {};
    bool reopened = false;
  };
  // The failures of a solver that no witness has shared.
  struct Unwitnessed {
    int64_t runs = 0;
    std::set<std::string> workers;
    std::map<RunId, Doubt> samples;
  };

  Node& NodeNamed(const std::string& name);
  static bool CouldRetry(const Node& node, const Doubt& doubt);
  bool HasAnotherWorker(const Doubt& doubt, absl::Time now) const;
  void CloseUnwitnessed(RunId run);

  std::map<std::string, std::shared_ptr<Node>> nodes_;
  std::map<RunId, Doubt> doubts_;
  std::map<SolverId, Unwitnessed> unwitnessed_;  // Has every solver that has ever failed.
  absl::Time await_workers_until_ = absl::InfinitePast();
};

}  // namespace flowgrid

// Tells a run that fails from a worker that fails. A plain state machine, like the dispatcher.
//
// A failure is only a doubt while another worker could try the run. If the run is then done, the
// failure counts against the first worker, and a worker with a few of those in a row is sick for
// that solver. It then gets only a trial run now and then, whose failure counts for nothing.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/time/time.h"
#include "coordinator/store/records.h"

namespace flowgrid {

using RunId = int64_t;

// A worker, across its connections. Only Triage changes it.
struct Node {
  // With one solver, since its last success with that.
  struct Standing {
    bool has_succeeded = false;
    bool has_failed = false;
    std::set<RunId> doubted;  // Its failures that await another worker.
    int overturned = 0;       // Its failures that another worker did not share.
    bool sick = false;
    absl::Time next_trial = absl::InfinitePast();
    absl::Duration trial_pause;
  };

  std::string name;
  std::set<SolverId> solvers;
  int connections = 0;
  absl::Time left_at = absl::InfinitePast();
  std::map<SolverId, Standing> standings;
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
    std::vector<std::string> newly_sick = {};
  };

  // No failure is final before `until` for lack of another worker.
  void AwaitWorkers(absl::Time until) { await_workers_until_ = until; }
  void RememberSick(const std::string& worker, const SolverId& solver);

  std::shared_ptr<Node> Join(const std::string& name, std::set<SolverId> solvers);
  void Leave(Node& node, absl::Time now);

  static bool IsSick(const Node& node, const SolverId& solver);
  // Whether it may be dealt a run that is not in doubt.
  static bool MayStart(const Node& node, const SolverId& solver, absl::Time now);
  static void NoteStart(Node& node, const SolverId& solver, absl::Time now);
  bool IsInDoubt(RunId run) const { return doubts_.contains(run); }
  // Whether it may be dealt a run that is.
  bool MayRetry(const Node& node, RunId run) const;

  Ruling NoteFailure(const std::shared_ptr<Node>& node, const StoredRun& run, RunFault fault,
                     absl::Time now);
  Success NoteSuccess(Node& node, const StoredRun& run, absl::Time now);
  // Ends the doubts that no worker is left to resolve.
  std::vector<Settled> Settle(absl::Time now, absl::FunctionRef<bool(RunId)> is_being_tried);

  void Forget(RunId run);
  void ForgetExperiment(int64_t experiment);
  // Its doubts, and all that is known of it on any worker.
  void ForgetSolver(const SolverId& solver);
  // No worker is sick for it any more.
  void Pardon(const SolverId& solver);

 private:
  struct Doubt {
    struct Failure {
      std::shared_ptr<Node> node;
      RunFault fault;
    };
    int64_t experiment = 0;
    SolverId solver;
    std::vector<Failure> failures;
  };

  static bool CouldRetry(const Node& node, const Doubt& doubt);
  bool HasAnotherWorker(const Doubt& doubt, absl::Time now) const;

  std::map<std::string, std::shared_ptr<Node>> nodes_;
  std::map<RunId, Doubt> doubts_;
  absl::Time await_workers_until_ = absl::InfinitePast();
};

}  // namespace flowgrid

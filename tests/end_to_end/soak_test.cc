// Faults of every kind, in a seeded order. FLOWGRID_SOAK_FAULTS says how many.
#include <array>
#include <csignal>
#include <list>

#include "absl/time/clock.h"
#include "common/base/random.h"
#include "tests/support/cluster.h"
#include "tests/support/plans.h"
#include "tests/support/proxy.h"

namespace flowgrid {
namespace {

// Its order follows from its seed. It sleeps, so that runs are under way without costing time.
constexpr char kSeededSolver[] =
    "sleep 0.02; echo sequence $(seq $(($1 % 20 + 1)) 20) $(seq $(($1 % 20)))";

class Soak : public ClusterTest {
 protected:
  static constexpr int kBroken = 2;  // The last of three workers.
  static constexpr int kRunsPerSeed = 10;

  Soak() {
    StartCoordinator(lease_);
    proxy_.emplace(address_);
    for (int i = 0; i <= kBroken; ++i) StartWorker(i);
    AwaitLog(*workers_[0], "connected");
  }

  // Each time under a new name, so that the broken one is never known in advance.
  void StartWorker(int index) {
    workers_[index] = std::make_unique<Process>(
        folder_, std::vector<std::string>{"worker", "--coordinator", proxy_->address(), "--slots",
                                          "2", "--solver", index == kBroken ? broken_ : working_});
  }

  // The grid grows whenever it runs short, so every fault meets work in progress.
  void AwaitProgress() {
    const int64_t before = seeds_ == 0 ? 0 : Counts().done();
    ASSERT_GE(before, done_);
    if (kRunsPerSeed * seeds_ - before < 300) {
      Submit(
          "instances: [{taillard: 1-5}]\nalgorithms: [{name: ig, budget: {iterations: 10}}, ext]\n"
          "seeds: " +
          std::to_string(seeds_ += 50));
    }
    Eventually([&] { return (done_ = Counts().done()) > before; });
  }

  void Strike() {
    const int worker = random_.Below(kBroken + 1);
    const int kind = random_.Below(10);
    if (kind < 3) {
      StartWorker(worker);
    } else if (kind == 3) {
      StartCoordinator(lease_);
    } else if (kind == 4) {
      workers_[worker]->Signal(SIGHUP);
      workers_[worker]->Signal(SIGCONT);
      if (leaving_.size() == 10) leaving_.pop_front();
      leaving_.push_back(std::move(workers_[worker]));
      StartWorker(worker);
    } else if (kind == 5) {
      coordinator_->Signal(SIGHUP);
      ASSERT_EQ(coordinator_->Wait().status, 0);
      StartCoordinator(lease_);
    } else if (kind == 6) {
      const Process& victim = random_.Chance(0.5) ? *coordinator_ : *workers_[worker];
      victim.Signal(SIGSTOP);
      absl::SleepFor(absl::Milliseconds(random_.Below(100)));
      victim.Signal(SIGCONT);
    } else if (kind == 7) {
      // This one stays stopped while other faults go on, now and then until its lease has expired.
      workers_[0]->Signal(SIGSTOP);
      if (random_.Chance(0.05)) absl::SleepFor(absl::Seconds(6));
      if (random_.Chance(0.5)) workers_[0]->Signal(SIGCONT);
    } else {
      proxy_->CutAll();
    }
  }

  const std::vector<std::string> lease_ = {"--lease", "5"};
  const std::string working_ = WriteSolver("good", kSeededSolver);
  const std::string broken_ = WriteSolver("bad", "echo no module >&2; exit 1");
  Random random_{1};
  std::optional<Proxy> proxy_;
  std::array<std::unique_ptr<Process>, kBroken + 1> workers_;
  std::list<std::unique_ptr<Process>> leaving_;
  int seeds_ = 0;
  int64_t done_ = 0;
};

TEST_F(Soak, GivesTheResultsOfACalmRun) {
  const char* setting = std::getenv("FLOWGRID_SOAK_FAULTS");
  for (int left = setting != nullptr ? std::stoi(setting) : 60; left > 0; --left) {
    ASSERT_NO_FATAL_FAILURE(AwaitProgress());
    absl::SleepFor(absl::Milliseconds(random_.Below(30)));
    ASSERT_NO_FATAL_FAILURE(Strike());
  }
  workers_[0]->Signal(SIGCONT);
  Output({"status", "--coordinator", address_, "--watch"});
  std::cout << Counts().done() << " runs; runs by losses: "
            << Sql("r.db",
                   "SELECT group_concat(n, ' ') FROM (SELECT count(*) n FROM runs GROUP BY losses)")
            << "\n";
  EXPECT_EQ(Counts().done(), kRunsPerSeed * seeds_);
  EXPECT_NE(Sql("r.db", "SELECT count(*) FROM worker_faults"), "0");
  ASSERT_EQ(Process(folder_,
                    {"run", "grid.yaml", "--db", "calm.db", "--slots", "16", "--solver", working_})
                .Wait(5)
                .status,
            0);
  EXPECT_TRUE(Schedules("r.db") == Schedules("calm.db"));
  EXPECT_EQ(Sql("r.db", "PRAGMA integrity_check"), "ok");
  EXPECT_EQ(Sql("r.db", kMiscounts), "0");
}

}  // namespace
}  // namespace flowgrid

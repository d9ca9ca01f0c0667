#include "coordinator/dispatch/dispatcher.h"

#include <deque>

#include "common/base/random.h"
#include "tests/support/expect.h"

namespace flowgrid {
namespace {

// A dispatcher over a list of runs in memory. Queue q belongs to experiment q / 2 and needs
// version q % 2 of the solver.
class DispatcherTest : public testing::Test {
 protected:
  void Add(int64_t queue, int count, std::optional<double> budget_ms,
           Shop shop = Shop::kPermutation) {
    for (int i = 0; i < count; ++i) {
      StoredRun run{.id = ++last_id_, .experiment = queue / 2, .queue = queue, .variant = queue};
      run.spec.algorithm = "x";
      run.spec.version = static_cast<int>(queue % 2);
      run.spec.problem.shop = shop;
      if (budget_ms) run.spec.budget = {BudgetKind::kCpuMs, *budget_ms};
      unfinished_[run.id] = {std::make_shared<StoredRun>(run)};
    }
    dispatcher_.OpenQueue(queue, queue / 2, {"x", queue % 2});
  }

  void Join(WorkerId id, int slots, const std::set<SolverId>& solvers = {{"x", 0}, {"x", 1}}) {
    dispatcher_.AddWorker(id, slots, triage_.Join(std::to_string(id), solvers), now_);
  }

  // Its runs come back with so many losses.
  std::vector<RunId> Lose(WorkerId id, int losses = 0) {
    std::vector<RunId> ids;
    for (QueuedRun& run : dispatcher_.RemoveWorker(id)) {
      run.losses = losses;
      run.lost_by = id;
      dispatcher_.Shelve(run);
      ids.push_back(run.id());
    }
    return ids;
  }

  void Finish(RunId id, double cpu_ms = 1) {
    const QueuedRun run = unfinished_.extract(id).mapped();
    dispatcher_.Remove(*run.stored, now_);
    dispatcher_.Learn(*run.stored, cpu_ms);
  }

  std::map<WorkerId, std::vector<RunId>> Deal() {
    const Dispatcher::Dealing dealing = Must(dispatcher_.Deal(now_));
    withdrawn_.clear();
    for (const Lease& lease : dealing.withdrawn) withdrawn_.push_back(lease.run.id());
    std::map<WorkerId, std::vector<RunId>> dealt;
    for (const Lease& lease : dealing.dealt) dealt[lease.worker].push_back(lease.run.id());
    return dealt;
  }

  // Plays worker 1, with one slot and runs that take their budget. Returns the time by experiment.
  std::map<int64_t, double> Serve(double total_ms) {
    std::map<int64_t, double> served;
    for (double ms = 0; ms < total_ms; held_.pop_front()) {
      auto dealt = Deal();
      held_.insert(held_.end(), dealt[1].begin(), dealt[1].end());
      const auto run = unfinished_.at(held_.front()).stored;
      served[run->experiment] += *run->budget_ms();
      ms += *run->budget_ms();
      Finish(run->id, *run->budget_ms());
    }
    return served;
  }

  absl::Time now_ = absl::UnixEpoch();
  RunId last_id_ = 0;
  std::map<RunId, QueuedRun> unfinished_;
  std::vector<RunId> withdrawn_;  // By the last deal.
  std::deque<RunId> held_;
  Triage triage_;
  Dispatcher dispatcher_{[this](int64_t queue, RunId after) {
                           std::vector<QueuedRun> runs;
                           for (auto run = unfinished_.upper_bound(after);
                                run != unfinished_.end() && runs.size() < 4; ++run) {
                             if (run->second.stored->queue == queue) runs.push_back(run->second);
                           }
                           return runs;
                         },
                         triage_, absl::Seconds(30)};
};

TEST_F(DispatcherTest, DealsLongRunsOnePerSlot) {
  Add(0, 10, 5000);
  Join(1, 2);
  Join(2, 1);
  auto dealt = Deal();
  EXPECT_THAT(dealt[1], ElementsAre(1, 3));
  EXPECT_THAT(dealt[2], ElementsAre(2));
  EXPECT_THAT(Deal(), IsEmpty());
  Finish(2);
  EXPECT_THAT(Deal()[2], ElementsAre(4));
}

TEST_F(DispatcherTest, EmptiesOneWorkerForASuspectAndGivesItNothingElse) {
  Add(0, 10, 5000);
  Join(1, 1);
  Join(2, 2);
  Join(3, 2);
  ASSERT_THAT(Deal()[2], ElementsAre(2, 4));
  ASSERT_THAT(Lose(1, kLossesToSuspect), ElementsAre(1));
  Finish(2);
  Finish(3);
  auto dealt = Deal();
  EXPECT_THAT(dealt[2], IsEmpty());
  EXPECT_THAT(dealt[3], ElementsAre(6));
  Finish(4);
  EXPECT_THAT(Deal()[2], ElementsAre(1));
  EXPECT_THAT(Deal(), IsEmpty());
  Finish(1);
  EXPECT_THAT(Deal()[2], ElementsAre(7, 8));
}

TEST_F(DispatcherTest, BatchesShortRuns) {
  Add(0, 100, 10);
  Join(1, 1);
  EXPECT_EQ(Deal()[1].size(), 40);
}

TEST_F(DispatcherTest, BatchesUntimedRunsOnceItKnowsThatTheyAreShort) {
  Add(0, 100, std::nullopt);
  Join(1, 1);
  EXPECT_EQ(Deal()[1].size(), 1);
  Finish(1, 0.1);
  EXPECT_EQ(Deal()[1].size(), 99);
}

TEST_F(DispatcherTest, GivesAWorkerOnlyTheVersionsThatItHas) {
  Add(0, 50, 5000);
  Add(1, 1, 5000);
  Join(1, 3, {{"x", 1}});
  EXPECT_THAT(Deal()[1], ElementsAre(51));
}

TEST_F(DispatcherTest, SharesSlotsBetweenExperiments) {
  Add(0, 50, 5000);
  Add(2, 50, 5000);
  Join(1, 4);
  EXPECT_THAT(Deal()[1], ElementsAre(1, 51, 2, 52));
}

TEST_F(DispatcherTest, SharesOneSlotByTimeBetweenLongAndShortRuns) {
  Add(0, 100, 2000);
  Add(2, 500, 410);
  Add(4, 4000, 20);
  Add(6, 1000, 100);
  Join(1, 1);
  for (const auto served = Serve(160'000); const int experiment : {0, 1, 2, 3})
    EXPECT_NEAR(served.at(experiment), 40'000, 3000) << experiment;
}

TEST_F(DispatcherTest, LetsALateExperimentSaveUpNoTime) {
  Add(0, 200, 500);
  Join(1, 1);
  Serve(50'000);
  Add(2, 200, 500);
  EXPECT_NEAR(Serve(20'000).at(0), 10'000, 1500);
}

TEST_F(DispatcherTest, LearnsTheLengthOfRunsForEachProblem) {
  Add(0, 1, std::nullopt, Shop::kNoWait);
  Add(0, 20, std::nullopt, Shop::kPermutation);
  Join(1, 1);
  Deal();
  Finish(1, 0.1);
  EXPECT_THAT(Deal()[1], ElementsAre(2));
}

TEST_F(DispatcherTest, LearnsThatRunsOutlastTheirBudget) {
  Add(0, 1, 1);
  Join(1, 1);
  Deal();
  Finish(1, 900);
  Add(0, 20, 1);
  EXPECT_THAT(Deal()[1], ElementsAre(2));
}

TEST_F(DispatcherTest, MovesUnstartedRunsToAnIdleWorker) {
  Add(0, 4, 100);
  Join(1, 1);
  ASSERT_THAT(Deal()[1], ElementsAre(1, 2, 3, 4));
  Join(2, 8);
  EXPECT_THAT(Deal()[2], ElementsAre(4, 3, 2));
  EXPECT_THAT(withdrawn_, ElementsAre(4, 3, 2));
  EXPECT_THAT(Deal(), IsEmpty());
}

TEST_F(DispatcherTest, RecallsTheBatchOfAWorkerWhoseRunIsLongerThanExpected) {
  Add(0, 100, 100);
  Join(1, 1);
  ASSERT_THAT(Deal()[1], ElementsAre(1, 2, 3, 4));
  now_ += absl::Seconds(3);
  EXPECT_THAT(Deal(), IsEmpty());
  EXPECT_THAT(withdrawn_, ElementsAre(4, 3, 2));
}

TEST_F(DispatcherTest, KeepsASuspectFromAMachineThatKeepsDying) {
  Add(0, 10, 5000);
  Join(1, 1);
  Join(2, 1);
  Deal();
  ASSERT_THAT(Lose(2, kLossesToSuspect), ElementsAre(2));
  Join(3, 1);
  EXPECT_THAT(Deal()[3], ElementsAre(3));
  Finish(1);
  EXPECT_THAT(Deal()[1], ElementsAre(2));
}

TEST_F(DispatcherTest, ExpiresTheWorkersThatFallSilent) {
  Join(1, 1);
  Join(2, 1);
  dispatcher_.Heard(2, absl::FromUnixSeconds(20));
  EXPECT_THAT(dispatcher_.Expired(absl::FromUnixSeconds(30)), IsEmpty());
  EXPECT_THAT(dispatcher_.Expired(absl::FromUnixSeconds(31)), ElementsAre(1));
}

// The model: each unfinished run is with at most one worker, and no slot idles while a run is free.
TEST_F(DispatcherTest, AgreesWithASimpleModelUnderRandomEvents) {
  Random random(1);
  std::map<RunId, WorkerId> holder;
  std::set<WorkerId> workers;
  const auto any = [&random](const auto& items) {
    return *std::next(items.begin(), random.Below(static_cast<int>(items.size())));
  };
  for (int step = 1; step < 20000; ++step) {
    const int event = random.Below(12);
    if (event == 0) Add(random.Below(4), random.Between(1, 12), random.Chance(0.5) ? 150 : 5000);
    if (event == 1 && workers.size() < 4) Join(*workers.insert(step).first, 2);
    if (event == 2 && !workers.empty()) {
      const WorkerId gone = workers.extract(any(workers)).value();
      for (const RunId run : Lose(gone)) ASSERT_EQ(holder.extract(run).mapped(), gone);
      for (const auto& [run, worker] : holder) ASSERT_NE(worker, gone);
    }
    if (event == 3 && !workers.empty() && !unfinished_.empty()) {
      const QueuedRun run = any(unfinished_).second;
      const WorkerId worker = any(workers);
      ASSERT_EQ(dispatcher_.Adopt(worker, run, now_), holder.emplace(run.id(), worker).second);
    }
    if (event > 3 && !unfinished_.empty()) {
      const RunId run = any(unfinished_).first;  // Leased or not: a late result.
      holder.erase(run);
      Finish(run);
    }
    now_ += absl::Milliseconds(random.Below(500));
    const auto dealt = Deal();
    for (const RunId run : withdrawn_) ASSERT_EQ(holder.erase(run), 1);
    for (const auto& [worker, runs] : dealt) {
      for (const RunId run : runs) {
        ASSERT_TRUE(unfinished_.contains(run));
        ASSERT_TRUE(holder.emplace(run, worker).second);
      }
    }
    for (const WorkerId worker : workers) {
      const auto held =
          std::ranges::count(holder, worker, &std::pair<const RunId, WorkerId>::second);
      ASSERT_TRUE(held >= 2 || holder.size() == unfinished_.size());
    }
  }
}

}  // namespace
}  // namespace flowgrid

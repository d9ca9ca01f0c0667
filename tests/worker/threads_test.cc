#include "common/shop/checker.h"
#include "tests/support/expect.h"
#include "tests/support/shops.h"
#include "worker/solvers/execute.h"

namespace flowgrid {
namespace {

class SeveralThreads : public testing::Test {
 protected:
  absl::StatusOr<Execution> Run(const std::string& algorithm, Budget budget,
                                const ExecuteOptions& options) {
    return Execute(BuiltInCatalog(), RunOf(instance_, {}, algorithm, {}, budget), instance_,
                   options);
  }

  Random random_{1};
  const Instance instance_ = RandomShop({.jobs = 30, .stages = 10}, random_);
};

TEST_F(SeveralThreads, EachDoTheWholeBudgetAndRepeatUnderIterations) {
  const Budget budget{BudgetKind::kIterations, 400};
  for (const char* algorithm : {"best", "beam", "sa"}) {
    const RunOutcome alone = Must(Run(algorithm, budget, {})).outcome;
    const RunOutcome together = Must(Run(algorithm, budget, {.threads = 3})).outcome;
    EXPECT_EQ(together.iterations, 3 * alone.iterations);
    EXPECT_EQ(Must(Run(algorithm, budget, {.threads = 3})).outcome.schedule, together.schedule);
    Must(CheckClaim(instance_, {}, together.schedule, together.value));
  }
}

TEST_F(SeveralThreads, FindWhatOneDoesNot) {
  const Budget budget{BudgetKind::kIterations, 400};
  for (const char* algorithm : {"beam", "sa"})
    EXPECT_LT(Must(Run(algorithm, budget, {.threads = 16})).outcome.value,
              Must(Run(algorithm, budget, {})).outcome.value)
        << algorithm;
}

TEST_F(SeveralThreads, EndUnderAnyTimeBudgetAndCountAllTheirCpuTime) {
  for (const double cpu_ms : {0.001, 0.3, 10.0}) {
    const RunOutcome outcome =
        Must(Run("best", {BudgetKind::kCpuMs, cpu_ms}, {.threads = 5})).outcome;
    Must(CheckClaim(instance_, {}, outcome.schedule, outcome.value));
    EXPECT_GE(outcome.cpu_ms, 5 * cpu_ms);
  }
}

TEST_F(SeveralThreads, AreCancelledTogether) {
  const std::atomic<bool> cancel = true;
  const Execution execution =
      Must(Run("best", {BudgetKind::kCpuMs, 1e9}, {.cancel = &cancel, .threads = 3}));
  EXPECT_TRUE(execution.cancelled);
  Must(CheckClaim(instance_, {}, execution.outcome.schedule, execution.outcome.value));
}

TEST_F(SeveralThreads, AreNotReplayed) {
  EXPECT_THAT(
      Run("best", {BudgetKind::kCpuMs, 5}, {.replay_step = 9, .threads = 2}).status().ToString(),
      HasSubstr("cannot be replayed"));
}

}  // namespace
}  // namespace flowgrid

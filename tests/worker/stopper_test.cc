#include "worker/solvers/stopper.h"

#include <cmath>

#include "common/algorithm/run.h"
#include "tests/support/expect.h"
#include "worker/solvers/portable_math.h"

namespace flowgrid {
namespace {

// Every answer of Progress until the stopper ends the search, which asks unevenly often.
std::vector<double> ProgressUntilTheEnd(Stopper& stopper) {
  std::vector<double> answers;
  while (stopper.NextIteration()) {
    for (int64_t call = 0; call < stopper.iterations() % 3; ++call)
      answers.push_back(stopper.Progress());
  }
  answers.push_back(stopper.Progress());
  return answers;
}

TEST(Progress, RisesWithTheClockToOneAndIsReplayedFromThePace) {
  for (const double cpu_ms : {0.001, 0.5, 30.0}) {
    const Budget budget{BudgetKind::kCpuMs, cpu_ms};
    Stopper timed(budget);
    const std::vector<double> answers = ProgressUntilTheEnd(timed);
    EXPECT_TRUE(std::ranges::is_sorted(answers));
    EXPECT_EQ(answers.back(), 1);
    EXPECT_LE(timed.pace().size(), kMaxPaceBytes);

    Stopper replayed(budget, nullptr, timed.stop_step(), timed.pace());
    EXPECT_EQ(ProgressUntilTheEnd(replayed), answers);
    EXPECT_EQ(replayed.pace(), timed.pace());
  }
}

TEST(Progress, IsNeverAheadOfTheCpuTime) {
  Stopper stopper({BudgetKind::kCpuMs, 20});
  while (!stopper.ShouldStop()) {
    const double progress = stopper.Progress();
    ASSERT_LE(20 * progress, stopper.cpu_ms() + 1e-9);
  }
}

TEST(Progress, CountsIterationsAndThenNeedsNoPace) {
  Stopper stopper({BudgetKind::kIterations, 4});
  EXPECT_THAT(ProgressUntilTheEnd(stopper), ElementsAre(0.25, 0.5, 0.5, 1, 1));
  EXPECT_EQ(stopper.pace(), "");
  EXPECT_EQ(Stopper().Progress(), 0);
}

TEST(Progress, RefusesToGuessInAReplayWithoutThePace) {
  Stopper stopper({BudgetKind::kCpuMs, 20}, nullptr, 100);
  EXPECT_THROW(stopper.Progress(), std::invalid_argument);
}

TEST(Progress, StaysWithinItsRangeWhateverThePaceHolds) {
  for (const std::string& rest :
       {std::string(300, '\0'), std::string(300, '\xff'), std::string("\x02\x80")}) {
    Stopper stopper({BudgetKind::kCpuMs, 20}, nullptr, 50, "\x7f" + rest);
    const std::vector<double> answers = ProgressUntilTheEnd(stopper);
    EXPECT_TRUE(std::ranges::is_sorted(answers));
    EXPECT_LE(answers.back(), 1);
  }
}

TEST(PortableMath, AgreesWithTheStandardLibrary) {
  for (int step = -1000; step <= 1000; ++step) {
    const double x = 0.693 * step;
    EXPECT_NEAR(PortableExp(x) / std::exp(x), 1, 1e-9) << x;
    EXPECT_NEAR(PortableLog(std::exp(x)), x, 1e-9) << x;
  }
}

}  // namespace
}  // namespace flowgrid

#include "client/dashboard/outlook.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace flowgrid {
namespace {

// 1,000 runs of a second each.
class Forecasts : public testing::Test {
 protected:
  Outlook At(int second, int done, int running, std::optional<int> workers = 2) {
    experiment_.mutable_runs()->set_done(done);
    experiment_.mutable_runs()->set_running(running);
    experiment_.mutable_runs()->set_pending(1000 - done - running);
    experiment_.set_spent_cpu_ms(1000.0 * done);
    experiment_.set_remaining_cpu_ms(1000.0 * (1000 - done));
    return forecaster_.Update(absl::FromUnixSeconds(second), experiment_, workers);
  }

  static double SecondsLeft(const Outlook& outlook) {
    return absl::ToDoubleSeconds(outlook.time_left.value_or(absl::Seconds(-1)));
  }

  v1::ExperimentStatus experiment_;
  Forecaster forecaster_;
};

TEST_F(Forecasts, FollowThePaceAndForgetAPause) {
  EXPECT_FALSE(At(-9, 0, 0).time_left);
  EXPECT_FALSE(At(0, 0, 2).time_left);
  EXPECT_NEAR(SecondsLeft(At(50, 100, 2)), 450, 0.01);
  experiment_.set_paused(true);
  EXPECT_EQ(At(51, 102, 0).state, "Paused");
  experiment_.set_paused(false);
  EXPECT_FALSE(At(5000, 104, 2).time_left);
  EXPECT_NEAR(SecondsLeft(At(5024, 200, 4)), 200, 0.01);
  EXPECT_EQ(At(5224, 1000, 0).state, "Finished");
}

TEST_F(Forecasts, GiveNoTimeForRunsThatCannotEnd) {
  At(0, 0, 2);
  EXPECT_FALSE(At(1, 2, 2).time_left);
  EXPECT_TRUE(At(10, 20, 2).time_left);
  experiment_.add_missing_solvers();
  EXPECT_FALSE(At(11, 22, 2).time_left);
  experiment_.clear_missing_solvers();
  EXPECT_EQ(At(12, 22, 0, 0).state, "Waiting for a worker");
}

TEST_F(Forecasts, DoNotTakeTheDatabaseOfADeadCoordinatorForALiveOne) {
  EXPECT_EQ(At(0, 20, 2, std::nullopt).state, "Unfinished");
  EXPECT_EQ(At(1, 22, 2, std::nullopt).state, "Running");
  const Outlook later = At(61, 22, 2, std::nullopt);
  EXPECT_EQ(later.state, "No run has ended for 1m 00s");
  EXPECT_FALSE(later.time_left);
}

}  // namespace
}  // namespace flowgrid

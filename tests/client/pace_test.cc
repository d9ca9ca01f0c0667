#include "client/output/pace.h"

#include "tests/support/expect.h"

namespace flowgrid {
namespace {

TEST(Pace, IsNotMisledByARevisedEstimateOrAnEarlierRate) {
  Pace pace;
  EXPECT_EQ(pace.TimeLeft(absl::UnixEpoch(), 500, 1e6), std::nullopt);
  EXPECT_EQ(pace.TimeLeft(absl::FromUnixSeconds(1), 502, 20), absl::Seconds(10));
  double spent = 502;
  for (int second = 2; second < 100; ++second)
    pace.TimeLeft(absl::FromUnixSeconds(second), spent += second < 30 ? 2 : 8, 1000);
  EXPECT_EQ(pace.TimeLeft(absl::FromUnixSeconds(100), spent + 8, 800), absl::Seconds(100));
}

TEST(Pace, CountsDownWhileALongRunIsExecuted) {
  Pace pace;
  // Four runs of a minute each, one after the other.
  for (int second = 0; second < 240; ++second) {
    const int done = second / 60;
    EXPECT_EQ(pace.TimeLeft(absl::FromUnixSeconds(second), done, 4 - done),
              done > 0 ? std::optional(absl::Seconds(240 - second)) : std::nullopt);
  }
}

TEST(Pace, GivesNoTimeDuringAStallAndForgetsItAfterwards) {
  Pace pace;
  for (int second = 0; second <= 10; ++second)
    pace.TimeLeft(absl::FromUnixSeconds(second), second, 100 - second);
  EXPECT_EQ(pace.TimeLeft(absl::FromUnixSeconds(16), 10, 90), std::nullopt);
  pace.TimeLeft(absl::FromUnixSeconds(500), 11, 89);
  EXPECT_EQ(pace.TimeLeft(absl::FromUnixSeconds(501), 12, 88), absl::Seconds(88));
}

}  // namespace
}  // namespace flowgrid

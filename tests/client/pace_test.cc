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

}  // namespace
}  // namespace flowgrid

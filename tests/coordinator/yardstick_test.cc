#include "coordinator/analysis/yardstick.h"

#include "absl/strings/str_join.h"
#include "tests/support/expect.h"

namespace flowgrid {
namespace {

std::string Doubts(Objective objective, double reference, double best, double bound,
                   std::optional<BestKnown> known = {}) {
  const Yardstick stick{"a",   20,        {.objective = objective}, best,
                        bound, reference, std::move(known)};
  return absl::StrJoin(DoubtsAboutReferences({&stick}), "\n");
}

TEST(Yardstick, DoubtsAMakespanThatIsImpossibleOrFarFromTheResults) {
  constexpr Objective kMakespan = Objective::kMakespan;
  EXPECT_THAT(Doubts(kMakespan, 899, 1000, 900), HasSubstr("below the lower bound"));
  EXPECT_THAT(Doubts(kMakespan, 500, 1000, 400), HasSubstr("far below every result: a (500"));
  EXPECT_THAT(Doubts(kMakespan, 1200, 1000, 900), HasSubstr("far above the best result"));
  EXPECT_EQ(Doubts(kMakespan, 900, 1300, 900), "");
  EXPECT_EQ(Doubts(kMakespan, 1080, 1000, 900), "");
  EXPECT_EQ(Doubts(kMakespan, 333.33, 1000 / 3.0, 1000 / 3.0), "");
}

TEST(Yardstick, GivesATardinessMoreRoom) {
  constexpr Objective kTardiness = Objective::kTotalTardiness;
  EXPECT_EQ(Doubts(kTardiness, 0, 1500, 0), "");
  EXPECT_EQ(Doubts(kTardiness, 1000, 6000, 0), "");
  EXPECT_EQ(Doubts(kTardiness, 40, 0, 0), "");
  EXPECT_THAT(Doubts(kTardiness, 14033, 900, 0), HasSubstr("far above the best result"));
}

TEST(Yardstick, HoldsAReferenceAgainstTheLiteratureWhereItCan) {
  const BestKnown known{"a", 1330, "someone"};
  EXPECT_EQ(Doubts(Objective::kMakespan, 1330, 4000, 1200, known), "");
  EXPECT_THAT(Doubts(Objective::kMakespan, 1278, 1400, 1200, known),
              HasSubstr("1278 against 1330"));
  EXPECT_THAT(Doubts(Objective::kMakespan, 1486, 1400, 1200, known), HasSubstr("far above"));
  EXPECT_THAT(Doubts(Objective::kMakespan, 1410, 1400, 1200, known), HasSubstr("above both"));
  EXPECT_EQ(Doubts(Objective::kMakespan, 1390, 1400, 1200, known), "");
}

TEST(Yardstick, AnnouncesNewRecordsFirstAndCountsThemAll) {
  const Yardstick own_reference{"mine", 20, {}, 5, 0, 10};
  const Yardstick old{"old", 20, {}, 95, 0, {}, BestKnown{"x", 100, "someone", false, 90}};
  const Yardstick fresh{"fresh", 20, {}, 99, 0, {}, BestKnown{"y", 100, "someone"}};
  EXPECT_THAT(RecordNotices({&own_reference}), IsEmpty());
  Yardsticks many(20, &old);
  many.push_back(&fresh);
  const std::vector<std::string> notices = RecordNotices(many);
  EXPECT_THAT(notices.front(), StartsWith("fresh (permutation, makespan): a new record: 99"));
  EXPECT_THAT(notices.back(), AllOf(HasSubstr("21 results"), HasSubstr("1 new record.")));
}

}  // namespace
}  // namespace flowgrid

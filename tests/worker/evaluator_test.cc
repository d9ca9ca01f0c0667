#include "worker/solvers/evaluation/evaluator.h"

#include <algorithm>

#include "common/shop/checker.h"
#include "tests/support/expect.h"
#include "tests/support/shops.h"
#include "worker/solvers/evaluation/hybrid_decoder.h"

namespace flowgrid {
namespace {

// Drives an evaluator through related sequences, as a search does, so that what it remembers is
// tested too. Times that are multiples of a power of two add up exactly.
void ExpectLiteral(const Instance& instance, const Problem& problem, SimdLevel level,
                   Random& random) {
  SCOPED_TRACE(testing::Message() << Describe(problem) << ", " << instance.jobs() << "x"
                                  << instance.stages() << ", " << SimdLevelName(level));
  const auto fast = MakeEvaluator(instance, problem, level);
  const auto slow = MakeLiteralEvaluator(instance, problem);
  Sequence full = RandomSequence(instance.jobs(), random);
  for (int step = 0; step < 10; ++step) {
    const int start = random.Below(instance.jobs());
    const int length = random.Between(1, std::min(step % 2 == 0 ? 1 : 3, instance.jobs() - start));
    const Sequence string(full.begin() + start, full.begin() + start + length);
    Sequence rest = full;
    rest.erase(rest.begin() + start, rest.begin() + start + length);
    if (step == 0) rest.resize(rest.size() / 3);

    InsertionLimits limits;
    if (step % 3 == 1) limits.first_position = random.Between(0, static_cast<int>(rest.size()));
    if (step % 5 == 4)
      limits.last_position = random.Between(limits.first_position, static_cast<int>(rest.size()));
    if (step % 4 == 2) limits.cutoff = slow->Value(full);
    const Insertion expected = slow->BestInsertion(rest, string, limits);
    const Insertion actual = fast->BestInsertion(rest, string, limits);
    ASSERT_EQ(actual.value, expected.value);
    ASSERT_EQ(actual.position, expected.position);
    ASSERT_EQ(fast->BestAppend(rest, string), slow->BestAppend(rest, string));
    if (step > 0 && expected.found()) full = WithInserted(rest, expected.position, string);
    if (random.Chance(0.5)) std::swap(full[start], full[random.Below(instance.jobs())]);
    const double value = slow->Value(full);
    ASSERT_EQ(fast->Value(full), value);

    if (start + 1 == instance.jobs()) continue;
    const int middle = random.Between(start + 1, instance.jobs() - 1);
    Sequence expected_ends;
    for (int end = middle + 1; end <= instance.jobs(); ++end) {
      Sequence swapped = full;
      std::rotate(swapped.begin() + start, swapped.begin() + middle, swapped.begin() + end);
      if (slow->Value(swapped) <= value) expected_ends.push_back(end);
    }
    Sequence ends;
    fast->FindBlockSwaps(full, value, start, middle, fast->NoWorseThan(value), &ends);
    ASSERT_EQ(ends, expected_ends);
  }
}

void ExpectLiteralOnAllSizes(ShopShape shape) {
  Random random(1);
  shape.weights = true;
  // Every width of vector, and one machine more or less.
  for (const int stages :
       {1, 2, 3, 4, 5, 8, 9, 12, 16, 17, 20, 24, 25, 32, 33, 48, 49, 64, 65, 97}) {
    for (const int jobs : {1, 2, 7, 19}) {
      shape.jobs = jobs;
      shape.stages = stages;
      const Instance instance = RandomShop(shape, random);
      for (const SimdLevel level : SupportedSimdLevels())
        ExpectLiteral(instance, {}, level, random);
      if (stages > 5) continue;
      for (const Problem& problem : LineProblems())
        ExpectLiteral(instance, problem, DefaultSimdLevel(), random);
    }
  }
  // The other objectives have the positions in their lanes.
  for (const int jobs : {8, 9, 17, 33, 66}) {
    shape.jobs = jobs;
    shape.stages = 1 + jobs % 5;
    const Instance instance = RandomShop(shape, random);
    for (const Problem& problem : LineProblems()) {
      if (problem.shop != Shop::kPermutation) continue;
      for (const SimdLevel level : SupportedSimdLevels())
        ExpectLiteral(instance, problem, level, random);
    }
  }
}

TEST(Evaluators, EqualTheCheckerOnBenchmarkLikeShops) { ExpectLiteralOnAllSizes({}); }
TEST(Evaluators, EqualTheCheckerWithoutSetups) { ExpectLiteralOnAllSizes({.max_setup = 0}); }
TEST(Evaluators, EqualTheCheckerWhenNothingTakesTime) {
  ExpectLiteralOnAllSizes({.max_time = 0, .max_setup = 0});
}
TEST(Evaluators, EqualTheCheckerAmongManyTies) {
  ExpectLiteralOnAllSizes({.max_time = 1, .max_setup = 1});
}
TEST(Evaluators, EqualTheCheckerWithInitialSetups) { ExpectLiteralOnAllSizes({.initial = true}); }
TEST(Evaluators, EqualTheCheckerWithReleaseDates) {
  ExpectLiteralOnAllSizes({.initial = true, .release = true});
}
TEST(Evaluators, EqualTheCheckerWithSetupsAboveAByte) {
  ExpectLiteralOnAllSizes({.max_time = 5, .max_setup = 900});
}
TEST(Evaluators, EqualTheCheckerInFractions) {
  ExpectLiteralOnAllSizes({.unit = 0.125, .initial = true});
}

TEST(Evaluators, EqualTheCheckerAroundSixteenBits) {
  for (const double most : {1100, 3000, 9000})
    ExpectLiteralOnAllSizes({.max_time = most, .max_setup = 200});
  ExpectLiteralOnAllSizes({.max_time = 4000, .max_setup = 12000, .initial = true});
}

TEST(Evaluators, EqualTheCheckerAroundThirtyTwoBits) {
  for (const double most : {1e6, 3e7, 1e9})
    ExpectLiteralOnAllSizes({.max_time = most, .max_setup = most});
}

TEST(Evaluators, EqualTheCheckerAtTheLargestTimes) {
  ExpectLiteralOnAllSizes({.max_time = 1e12 - 1, .max_setup = 1e12 - 1, .initial = true});
}

TEST(Evaluators, EqualTheCheckerInHybridShops) {
  Random random(1);
  for (int trial = 0; trial < 150; ++trial) {
    const double most = std::array{99.0, 2.0, 0.0, 9e11, 999.0}[trial % 5];
    const Instance instance = RandomShop({.jobs = trial < 10 ? 60 : random.Between(1, 14),
                                          .stages = random.Between(1, 5),
                                          .max_time = most,
                                          .max_setup = trial % 7 == 0 ? 0 : most,
                                          .unit = trial % 4 == 0 ? 0.125 : 1,
                                          .initial = trial % 2 == 0,
                                          .release = trial % 3 == 0,
                                          .hybrid = true,
                                          .max_machines = 6,
                                          .weights = true},
                                         random);
    for (const Problem& problem : HybridProblems()) {
      // At such values, exact fractions still count as ties within rounding.
      if (most < 1e9 || instance.integral())
        ExpectLiteral(instance, problem, DefaultSimdLevel(), random);
    }
  }
}

TEST(Evaluators, EqualTheCheckerWithHeavyWeightsAndFractionalDueDates) {
  Random random(3);
  for (int trial = 0; trial < 24; ++trial) {
    const bool hybrid = trial % 4 == 3;
    InstanceData data =
        RandomShop({.jobs = 40, .max_time = trial % 3 == 0 ? 9000.0 : 99.0, .hybrid = hybrid},
                   random)
            .data();
    for (Time& due : data.due) {
      due = std::floor(due / 2) + (trial % 5 == 0 || hybrid ? 0.5 : 0);
      data.weight.push_back(random.Below(trial % 2 == 0 ? 1600 : 1 << 20));
    }
    const Instance instance = Must(Instance::Create(data));
    for (const Problem& problem : hybrid ? HybridProblems() : LineProblems()) {
      if (problem.parts().job_cost != JobCost::kTardiness) continue;
      for (const SimdLevel level : SupportedSimdLevels())
        ExpectLiteral(instance, problem, level, random);
    }
  }
}

TEST(HybridDecoder, GivesTheCheckersOperationsAndAbandonsOnlyLosers) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    const Instance instance = RandomShop({.jobs = 70,
                                          .stages = 4,
                                          .initial = true,
                                          .release = true,
                                          .hybrid = true,
                                          .speeds = trial % 2 == 0,
                                          .max_machines = 5,
                                          .weights = true},
                                         random);
    for (const Problem& problem : HybridProblems()) {
      const auto decoder = MakeHybridDecoder(instance, problem);
      Sequence sequence = RandomSequence(70, random);
      int abandoned = 0;
      for (int step = 0; step < 12; ++step) {
        if (step % 4 == 0) random.Shuffle(sequence);
        std::swap(sequence[random.Below(70)], sequence[random.Below(70)]);
        const CheckedSchedule expected = Must(CheckSchedule(instance, problem, {sequence}));
        const double value = expected.score.value;
        const double losing = decoder->Decode(sequence, value * (0.5 + 0.04 * step), {});
        EXPECT_GE(losing, value * (1 - 1e-12));
        abandoned += losing == kInfinity ? 1 : 0;
        EXPECT_NEAR(decoder->Decode(sequence, value * (1 + 1e-12), {}), value, 1e-12 * value);
        ASSERT_TRUE(problem.order == JobOrder::kBest ||
                    decoder->Operations() == expected.operations);
      }
      EXPECT_GT(abandoned, 0);
    }
  }
}

TEST(Evaluators, AreExactOnEitherSideOfSaturation) {
  for (const double second : {65532, 65533, 65534}) {
    InstanceData data;
    data.stages.emplace_back().processing = {2, second};
    const Instance instance = Must(Instance::Create(data));
    for (const SimdLevel level : SupportedSimdLevels()) {
      EXPECT_EQ(MakeEvaluator(instance, {}, level)->Value(Sequence{0, 1}), 2 + second);
      EXPECT_EQ(MakeEvaluator(instance, {}, level)->BestInsertion(Sequence{0}, 1).value,
                2 + second);
    }
  }
}

TEST(Evaluators, HandleTheMostStages) {
  Random random(1);
  for (const double unit : {1.0, 1000.0, 0.5}) {
    const Instance instance = RandomShop({.jobs = 4, .stages = 500, .unit = unit}, random);
    for (const SimdLevel level : SupportedSimdLevels()) ExpectLiteral(instance, {}, level, random);
  }
}

}  // namespace
}  // namespace flowgrid

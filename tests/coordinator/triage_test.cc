#include "coordinator/dispatch/triage.h"

#include "tests/support/expect.h"

namespace flowgrid {
namespace {

class TriageTest : public testing::Test {
 protected:
  using Ruling = Triage::Ruling;

  // Runs from 100 on are of another variant.
  static StoredRun Numbered(RunId id) {
    return {.id = id, .spec = {.instance_digest = "", .algorithm = "x"}, .variant = id / 100};
  }

  std::shared_ptr<Node> Join(const std::string& name) { return triage_.Join(name, {solver_}); }
  Ruling FailOn(const std::shared_ptr<Node>& node, RunId id) {
    return triage_.NoteFailure(node, Numbered(id), {RunStatus::kFailed, "on " + node->name}, now_);
  }
  Triage::Success SucceedOn(const std::shared_ptr<Node>& node, RunId id) {
    return triage_.NoteSuccess(*node, Numbered(id), now_);
  }
  std::vector<Triage::Settled> Settle() {
    return triage_.Settle(now_, [](RunId) { return false; });
  }
  bool MayStart(const std::shared_ptr<Node>& node) {
    return Triage::MayStart(*node, solver_, now_);
  }

  const SolverId solver_ = {"x", 1};
  absl::Time now_ = absl::UnixEpoch();
  Triage triage_;
};

TEST_F(TriageTest, AFailureOnTheOnlyWorkerIsFinal) {
  const auto only = Join("only");
  triage_.Join("has another solver", {{"y", 1}});
  for (RunId run = 1; run <= 10; ++run) {
    ASSERT_TRUE(MayStart(only));
    EXPECT_EQ(FailOn(only, run), Ruling::kFinal);
  }
}

TEST_F(TriageTest, ASolverThatIsBrokenEverywhereTakesTwoTriesARun) {
  const std::vector nodes = {Join("a"), Join("b"), Join("c")};
  EXPECT_EQ(FailOn(nodes[0], 1), Ruling::kTryElsewhere);
  EXPECT_EQ(FailOn(nodes[1], 1), Ruling::kTryElsewhere);
  EXPECT_EQ(FailOn(nodes[2], 1), Ruling::kFinal);
  for (RunId run = 2; run <= 10; ++run) {
    ASSERT_TRUE(MayStart(nodes[0]));
    EXPECT_EQ(FailOn(nodes[0], run), Ruling::kTryElsewhere);
    EXPECT_FALSE(triage_.MayRetry(*nodes[0], run));
    EXPECT_EQ(FailOn(nodes[1], run), Ruling::kFinal);
  }
}

TEST_F(TriageTest, TwoBrokenWorkersCannotOutvoteAHealthyOne) {
  const std::vector bad = {Join("a"), Join("b"), Join("c")};
  const auto good = Join("good");
  FailOn(bad[2], 2);
  FailOn(bad[0], 1);
  EXPECT_EQ(FailOn(bad[1], 1), Ruling::kTryElsewhere);
  EXPECT_FALSE(triage_.MayRetry(*bad[2], 1));
  EXPECT_TRUE(triage_.MayRetry(*good, 1));
  EXPECT_EQ(SucceedOn(good, 1).overturned.size(), 2);
}

TEST_F(TriageTest, AWorkerWaitsForVerdictsFallsSickAndIsCuredByATrial) {
  const auto bad = Join("bad");
  const auto good = Join("good");
  for (RunId run = 1; run <= 3; ++run) FailOn(bad, run);
  EXPECT_FALSE(MayStart(bad));
  EXPECT_THAT(SucceedOn(good, 1).newly_sick, IsEmpty());
  EXPECT_THAT(SucceedOn(good, 2).newly_sick, IsEmpty());
  FailOn(bad, 9);
  EXPECT_EQ(SucceedOn(good, 3).newly_sick.at(0).worker, "bad");
  EXPECT_FALSE(MayStart(bad));

  triage_.Leave(*good, now_);
  now_ += absl::Minutes(1);
  const auto settled = Settle();
  ASSERT_EQ(settled.size(), 1);
  EXPECT_FALSE(settled[0].fault.has_value());
  ASSERT_TRUE(MayStart(bad));
  Triage::NoteStart(*bad, solver_, now_);
  EXPECT_FALSE(MayStart(bad));
  EXPECT_EQ(FailOn(bad, 4), Ruling::kVoid);
  EXPECT_TRUE(SucceedOn(bad, 4).cured);
  EXPECT_TRUE(MayStart(bad));
}

TEST_F(TriageTest, ASuccessWithAnotherVariantMakesNoWitness) {
  const std::vector bad = {Join("a"), Join("b")};
  const auto good = Join("good");
  for (RunId run = 1; run <= 10; ++run) {
    for (const auto& node : bad) {
      SucceedOn(node, 100 + run);
      EXPECT_EQ(FailOn(node, run), Ruling::kTryElsewhere);
    }
    SucceedOn(good, run);
  }
  EXPECT_EQ(FailOn(bad[0], 11), Ruling::kTryElsewhere);
  EXPECT_EQ(FailOn(good, 11), Ruling::kFinal);
}

TEST_F(TriageTest, FailuresWithoutAWitnessAreSampledOnEachNewWorker) {
  const auto first = Join("first");
  for (RunId run = 1; run <= 10; ++run) FailOn(first, run);
  EXPECT_THAT(triage_.Reopen(), IsEmpty());
  const auto second = Join("second");
  ASSERT_THAT(triage_.Reopen(), ElementsAre(1, 2, 3));
  for (RunId run = 1; run <= 3; ++run) EXPECT_EQ(FailOn(second, run), Ruling::kFinal);
  EXPECT_THAT(triage_.Reopen(), IsEmpty());
  const auto good = Join("good");
  ASSERT_THAT(triage_.Reopen(), ElementsAre(1, 2, 3));
  EXPECT_THAT(SucceedOn(good, 1).discredited, ElementsAre("first", "second"));
}

TEST_F(TriageTest, AFailureWaitsBrieflyForAWorkerThatHasJustLeft) {
  const auto bad = Join("bad");
  triage_.Leave(*Join("good"), now_);
  EXPECT_EQ(FailOn(bad, 1), Ruling::kTryElsewhere);
  EXPECT_THAT(Settle(), IsEmpty());
  now_ += absl::Seconds(11);
  const auto settled = Settle();
  ASSERT_EQ(settled.size(), 1);
  EXPECT_EQ(settled[0].fault->cause, "on bad");
}

}  // namespace
}  // namespace flowgrid

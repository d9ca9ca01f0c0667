#include "common/references/best_known.h"

#include <filesystem>
#include <map>

#include "common/formats/instance_locator.h"
#include "common/generators/taillard.h"
#include "common/shop/digest.h"
#include "common/text/csv.h"
#include "tests/support/expect.h"
#include "tests/support/files.h"

namespace flowgrid {
namespace {

TEST(BestKnown, BelongsToOneShopAndOneObjective) {
  const Instance first = Must(TaillardInstance(1)).instance;
  EXPECT_EQ(Describe(*FindBestKnown(first, {})), "1278 (ta001, Timefold 2026)");
  EXPECT_EQ(FindBestKnown(first, {Shop::kNoWait})->value, 1486);
  EXPECT_EQ(FindBestKnown(first, {.objective = Objective::kTotalCompletion})->value, 14033);
  EXPECT_FALSE(FindBestKnown(first, {Shop::kNoWait, Objective::kTotalCompletion}));
  EXPECT_FALSE(FindBestKnown(first, {Shop::kHybrid}));
}

TEST(BestKnown, SurvivesOnlyTheChangesThatLeaveTheProblemAsItIs) {
  InstanceData data = Must(TaillardInstance(1)).instance.data();
  data.weight.assign(20, 2);
  EXPECT_EQ(FindBestKnown(DigestWithWeights(Must(Instance::Create(data))), {})->value, 1278);
  data.due.assign(20, 500);
  const Instance with_due_dates = Must(Instance::Create(data));
  EXPECT_EQ(FindBestKnown(with_due_dates, {})->value, 1278);
  EXPECT_FALSE(FindBestKnown(with_due_dates, {.objective = Objective::kTotalTardiness}));
  EXPECT_FALSE(FindBestKnown(with_due_dates, {Shop::kPermutation, Objective::kMakespanTardy, 0.5}));
  data.release.assign(20, 1);
  EXPECT_FALSE(FindBestKnown(Must(Instance::Create(data)), {}));
}

TEST(BestKnown, ARecordMustBeatOurOwnToo) {
  const BestKnown known = *FindBestKnown(Must(TaillardInstance(61)).instance,
                                         {.objective = Objective::kTotalCompletion});
  ASSERT_TRUE(known.own_record);
  EXPECT_EQ(RecordNotice(known.value, known), "");
  EXPECT_THAT(RecordNotice(*known.own_record, known), HasSubstr("but no new record"));
  EXPECT_THAT(RecordNotice(*known.own_record - 1, known), StartsWith("a new record"));
  EXPECT_THAT(RecordNotice(9, {"x", 10, "a proof", true}), HasSubstr("one of the two is wrong"));
}

TEST(BestKnown, EqualsTheListThatItWasMadeFrom) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  const std::string text = ReadBytes(BenchmarkPath("reference/best-known.csv"));
  const CsvTable list = Must(CsvTable::Parse(
      text, "list", [](const std::vector<std::string>& names) { return names.size() == 10; }, ""));
  EXPECT_EQ(list.rows().size(), 2260);
  for (const CsvTable::Row& row : list.rows()) {
    const std::vector<std::string>& cells = row.cells;
    const auto known = FindBestKnown(
        cells[9], {Must(ParseWord<Shop>(cells[4])), Must(ParseWord<Objective>(cells[5]))});
    ASSERT_TRUE(known) << cells[1];
    EXPECT_EQ(known->instance, cells[1]);
    EXPECT_EQ(known->value, std::stod(cells[6]));
    EXPECT_EQ(known->proved, cells[7] == "1");
    EXPECT_TRUE(known->proved || known->source == cells[8]) << cells[1];
  }
}

void ExpectEachFindsItsValue(const std::string& folder, int count, const Problem& problem) {
  int found = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(BenchmarkPath(folder))) {
    if (!entry.path().has_extension()) continue;
    for (const LocatedInstance& located : Must(LoadInstances(entry.path()))) {
      const std::optional<BestKnown> known = FindBestKnown(located.instance, problem);
      ASSERT_TRUE(known) << located.name;
      EXPECT_THAT(located.name, StartsWith(known->instance));
      EXPECT_TRUE(problem == Problem() || !FindBestKnown(located.instance, {}));
      ++found;
    }
  }
  EXPECT_EQ(found, count) << folder;
}

TEST(BestKnown, IsFoundForEveryMakespanBenchmark) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  const std::map<std::string, int> counts = {
      {"taillard", 120}, {"ruiz", 88}, {"vrf", 4}, {"vrf-large", 6}};
  for (const auto& [folder, count] : counts) ExpectEachFindsItsValue(folder, count, {});
}

TEST(BestKnown, IsFoundForEveryTardinessBenchmark) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  ExpectEachFindsItsValue("vallada", 12, {.objective = Objective::kTotalTardiness});
}

}  // namespace
}  // namespace flowgrid

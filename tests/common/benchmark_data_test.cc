#include <filesystem>

#include "absl/strings/str_cat.h"
#include "common/formats/instance_locator.h"
#include "common/generators/taillard.h"
#include "common/shop/checker.h"
#include "common/shop/digest.h"
#include "common/text/csv.h"
#include "tests/support/expect.h"
#include "tests/support/files.h"

namespace flowgrid {
namespace {

TEST(BenchmarkData, EveryInstanceFileLoads) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  const std::map<std::string, int> expected = {
      {"ruiz", 88}, {"ruiz-ssd-layout", 1}, {"taillard", 120}, {"orlib", 31},
      {"vrf", 4},   {"vrf-large", 6},       {"pan", 24},       {"naderi", 48}};
  for (const auto& [folder, count] : expected) {
    int loaded = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(BenchmarkPath(folder))) {
      if (!entry.path().has_extension()) continue;
      for (const LocatedInstance& located : Must(LoadInstances(entry.path()))) {
        ++loaded;
        EXPECT_EQ(located.instance.max_setup() > 0,
                  folder.starts_with("ruiz") || folder == "naderi");
        EXPECT_EQ(DefaultShop(located.instance.traits()) == Shop::kHybrid,
                  folder == "pan" || folder == "naderi")
            << entry;
      }
    }
    EXPECT_EQ(loaded, count) << folder;
  }
}

std::string LocatorOfRecord(const std::string& name) {
  if (name.starts_with("ta")) return "taillard:" + std::to_string(std::stoi(name.substr(2)));
  if (name.starts_with("I_")) return BenchmarkPath(absl::StrCat("vallada/", name, ".txt.gz"));
  if (name.starts_with("VFR")) return BenchmarkPath(absl::StrCat("vrf-large/", name, ".txt.gz"));
  return BenchmarkPath(absl::StrCat("ruiz/", name.substr(0, name.find('_')), "/", name, ".txt"));
}

TEST(BenchmarkData, TheListedRecordsHaveTheirValuesAndBeatTheBestKnown) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  const std::string known = ReadBytes(BenchmarkPath("reference/best-known.csv"));
  const CsvTable records = Must(CsvTable::Parse(
      ReadBytes(SourcePath("docs/records.csv")), "records.csv",
      [](const std::vector<std::string>& names) { return names.size() == 5; }, "five columns"));
  EXPECT_GE(records.rows().size(), 54);
  for (const CsvTable::Row& row : records.rows()) {
    const std::string& name = row.cells[0];
    const std::string& best_known = row.cells[1];
    const std::string& objective = row.cells[4];
    const Instance instance = Must(LoadInstance(LocatorOfRecord(name))).instance;
    const Problem problem{.objective = Must(ParseWord<Objective>(objective))};
    const double value =
        Must(CheckSchedule(instance, problem, {Must(ParseSequence(row.cells[3]))})).score.value;
    EXPECT_EQ(value, std::stod(row.cells[2])) << name;
    EXPECT_LT(value, std::stod(best_known)) << name;
    const size_t at =
        known.find(absl::StrCat(",", CsvCell(name), ",", instance.jobs(), ",", instance.stages(),
                                ",permutation,", objective, ",", best_known, ","));
    ASSERT_NE(at, std::string::npos) << name;
    EXPECT_THAT(known.substr(at, known.find('\n', at) - at), HasSubstr(InstanceDigest(instance)))
        << name;
  }
}

TEST(BenchmarkData, GeneratedTaillardInstancesEqualThePublishedOnes) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  for (int number = 1; number <= kTaillardInstances; ++number) {
    const LocatedInstance drawn = Must(LoadInstance("taillard:" + std::to_string(number)));
    const LocatedInstance published = Must(LoadInstance(
        BenchmarkPath(absl::StrCat("taillard/tai", drawn.instance.jobs(), "_",
                                   drawn.instance.stages(), ".txt#", (number - 1) % 10 + 1))));
    EXPECT_EQ(InstanceDigest(drawn.instance), InstanceDigest(published.instance)) << number;
    EXPECT_EQ(drawn.name, published.name);
  }
}

TEST(BenchmarkData, BothLayoutsOfARuizInstanceAgree) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  EXPECT_EQ(
      InstanceDigest(Must(LoadInstance(BenchmarkPath("ruiz/SDST10/SDST10_ta001.txt"))).instance),
      InstanceDigest(
          Must(LoadInstance(BenchmarkPath("ruiz-ssd-layout/SDST10_ta001.txt"))).instance));
}

TEST(BenchmarkData, KnownSequencesGiveTheBestKnownMakespans) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  const std::tuple<int, double, const char*> cases[] = {
      {10, 1330, "9,17,6,3,1,14,19,15,4,16,11,8,5,18,7,10,12,2,13,20"},
      {50, 1567, "9,15,4,11,8,19,7,3,1,16,14,2,13,6,12,17,10,5,18,20"},
      {100, 1891, "14,12,11,8,19,15,17,9,2,4,6,10,13,5,18,16,7,3,1,20"},
      {125, 2065, "11,8,19,15,17,10,13,6,14,9,2,4,12,5,18,16,7,3,1,20"}};
  for (const auto& [set, makespan, sequence] : cases) {
    const std::string path =
        BenchmarkPath(absl::StrCat("ruiz/SDST", set, "/SDST", set, "_ta001.txt"));
    EXPECT_EQ(
        Must(CheckSchedule(Must(LoadInstance(path)).instance, {}, {Must(ParseSequence(sequence))}))
            .score.value,
        makespan);
  }
}

}  // namespace
}  // namespace flowgrid

#include "common/references/name_matching.h"

#include "absl/strings/str_join.h"
#include "tests/support/expect.h"

namespace flowgrid {
namespace {

// For each row, the paths that it is taken to mean.
std::string Meant(const std::vector<std::string>& names, const std::vector<std::string>& paths) {
  std::vector<std::vector<std::string>> rows;
  for (const std::string& name : names) rows.push_back({name});
  std::vector<NameMatchTarget> targets;
  for (const std::string& path : paths)
    targets.push_back({path, {path.substr(path.rfind('/') + 1), path}});
  std::vector<std::string> meant;
  for (const NameMatch& match : MatchNames(rows, targets, [](int, int, bool) { return true; })) {
    std::vector<std::string> own;
    for (const int target : match.targets) own.push_back(paths[target]);
    meant.push_back(own.empty() ? "-" : absl::StrJoin(own, "|"));
  }
  return absl::StrJoin(meant, " ");
}

TEST(NameMatching, PassesOverPaddingFoldersAndSuffixes) {
  for (const char* name : {"TA1", "Ta01", "ta_001", "tai001", "set/ta001.txt", "C:\\x\\ta001.fsp"})
    EXPECT_EQ(Meant({name}, {"ta001", "ta010", "ta100", "SDST10_ta001"}), "ta001") << name;
  EXPECT_EQ(Meant({"VRF10_5_1", "Small/VFR100_5_1_Gap.txt", "VFR10_5_10"},
                  {"VFR10_5_1_Gap", "VFR100_5_1"}),
            "VFR10_5_1_Gap VFR100_5_1 -");
  EXPECT_EQ(Meant({"I_0.2_0.6_50_10_1", "a_0.05"}, {"I_0,2_0,6_50_10_1", "a_0.5"}),
            "I_0,2_0,6_50_10_1 -");
}

TEST(NameMatching, KeepsTheSetsWithSetupsApart) {
  EXPECT_EQ(Meant({"ta001", "1"}, {"SDST10_ta001"}), "- -");
  EXPECT_EQ(Meant({"SDST10_ta001"}, {"ta001", "SDST100_ta001"}), "-");
  EXPECT_EQ(Meant({"SSD10/ta1", "SSD50/ta1"}, {"SDST10_ta001", "ta001"}), "SDST10_ta001 ta001");
  EXPECT_EQ(Meant({"SDST10_ta001", "SSD50/ta001"}, {"SSD10/ta001"}), "SSD10/ta001 -");
}

TEST(NameMatching, PrefersTheCloserFitAndReportsATie) {
  EXPECT_EQ(Meant({"ta1", "ta001"}, {"ta001"}), "- ta001");
  EXPECT_EQ(Meant({"x/small/7.txt", "x/large/7.txt"}, {"small/7"}), "small/7 -");
  EXPECT_EQ(Meant({"TA1"}, {"a/ta001", "b/ta001"}), "a/ta001|b/ta001");
}

TEST(NameMatching, NumbersTaillardsFilesOnlyIfTheTableShowsWhereItStarts) {
  EXPECT_EQ(Meant({"tai20_10_0.txt", "tai20_10_1.txt"}, {"ta011", "ta012"}), "ta011 ta012");
  EXPECT_EQ(Meant({"tai20_10_1", "tai20_10_10"}, {"ta011", "ta020"}), "ta011 ta020");
  EXPECT_EQ(Meant({"tai20_10_1"}, {"ta011", "ta012"}), "-");
}

}  // namespace
}  // namespace flowgrid

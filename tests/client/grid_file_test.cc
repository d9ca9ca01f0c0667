#include "client/grid/grid_file.h"

#include "absl/strings/str_replace.h"
#include "tests/support/expect.h"
#include "tests/support/files.h"

namespace flowgrid {
namespace {

class GridFileTest : public testing::Test {
 protected:
  absl::StatusOr<GridFile> Read(const std::string& bytes) {
    return ReadGridFile(scratch_.Write("grid.yaml", bytes));
  }

  std::vector<std::string> Names(const std::string& instances) {
    std::vector<std::string> names;
    for (const ListedInstance& listed :
         Must(Read("name: e\nalgorithms: neh\ninstances: " + instances)).instances) {
      names.push_back(listed.name);
    }
    return names;
  }

  void WriteInstance(const std::string& name, int time) {
    scratch_.Write(name, "1\n1\n" + std::to_string(time));
  }

  Scratch scratch_;
};

TEST_F(GridFileTest, ReadsTheSameHoweverItWasSaved) {
  const std::string clean = R"(name: e
instances:
  - taillard: 1-2, 5
    tags: {set: a b}
problem: {shop: no-wait}
algorithms:
  - neh
  - name: igbs
    params:
      alpha: [0.1, 0.2]
seeds: [3, 4]
budget: {cpu_ms: n*m*15}
)";
  const auto meaning = [this](const std::string& bytes) {
    v1::Grid grid = Must(Read(bytes)).grid;
    grid.clear_source();
    return grid.DebugString();
  };
  EXPECT_THAT(meaning(clean),
              AllOf(HasSubstr("ta005"), HasSubstr("levels: \"0.2\""), HasSubstr("n*m*15")));
  for (const std::string& saved :
       {absl::StrReplaceAll(clean, {{"\n", "\r\n"}}), "\xef\xbb\xbf" + clean,
        AsUtf16(clean, true, true), clean + "\n\t\n\x1a", clean.substr(0, clean.size() - 1),
        absl::StrReplaceAll(clean, {{"  ", "\t"}}), absl::StrReplaceAll(clean, {{"    ", "\t"}}),
        absl::StrReplaceAll(clean, {{": ", ":\t"}})}) {
    EXPECT_EQ(meaning(saved), meaning(clean)) << saved;
  }
}

TEST_F(GridFileTest, NamesTheLineAndTheCauseOfAFault) {
  const std::string start = "name: e\nalgorithms: neh\n";
  const std::string valid = start + "instances: [{taillard: 1}]\n";
  const std::pair<std::string, std::string> cases[] = {
      {"", ":1: the file is empty"},
      {start, ":1: the grid lacks \"instances\""},
      {start + "instances:\n", ":3: \"instances\" lacks a value"},
      {valid + "seed: 3", ":4: a grid has no key \"seed\"; did you mean \"seeds\"?"},
      {valid + "seeds: 2\nseeds: 3", ":5: invalid YAML: \"seeds\" is given twice"},
      {valid + "seeds: 0", ":4: \"seeds\" takes a count"},
      {valid + "seeds: [1, 2", ":4: invalid YAML"},
      {valid + "---\nname: f", ":5: invalid YAML: a second document"},
      {valid + "budget: {cpu_ms: 1, iterations: 1}", ":4: a budget has either"},
      {valid + "problem:\n  shop: nowait",
       ":5: unknown shop \"nowait\"; did you mean \"no-wait\"?"},
      {valid + "reference: absent.csv", ":4: there is no file \"absent.csv\""},
      {valid + "# caf\xe9", ":4: the byte \\xe9 is not UTF-8"},
      {start + "instances:\n- files: *.txt", "starts with * in quotes"},
      {start + "instances: [{files: ta00?.json}]", "in quotes, as in \"ta00?.json\""},
      {start + "instances:\n- {files: ta0[12].json}", "in quotes, as in \"ta0[12].json\""},
      {start + "instances:\n- files: [ab].json", "in quotes, as in \"[ab].json\""},
      {valid + "budget: {cpu_ms:5}", "put a space after the colon"},
      {start + "instances: [{taillard: 1,2}]", "put several values in brackets"},
      {"name: e\ninstances: a\nalgorithms: [{name: ig, params: {budget: {cpu_ms: 5}}}]",
       "\"budget\" is not a parameter; it belongs at the top"},
      {valid + "cpu_ms: 5", "no key \"cpu_ms\"; it belongs under \"budget\""},
      {valid + "shop: no-wait", "no key \"shop\"; it belongs under \"problem\""},
      {valid + "α: 0.1", "no key \"α\"; it belongs under \"params\""},
      {valid + "problem: {seeds: 2}", "it belongs at the top of the grid"},
      {start + "instances: [{generate: {family: ruiz, tags: {a: b}}}]",
       "it belongs in an entry of \"instances\""},
      {"name: e\ninstances: a\nalgorithms: [{name: igbs, alpha: 1}]",
       ":3: an algorithm has no key \"alpha\"; it belongs under \"params\""},
      {"name: e\ninstances: a\nalgorithms: [{name: mine, depth_limit: 1}]",
       "parameters belong under \"params\""},
      {start + "instances:\n- files: x/*.txt", ":4: no file matches \"x/*.txt\""},
      {start + "instances:\n- taillard: 100-130",
       ":4: \"taillard\" takes numbers or ranges within 1-120"},
      {start + "instances:\n- {taillard: 1, files: a}",
       ":4: an entry of \"instances\" needs exactly one"},
      {start + "instances:\n- generate:\n    family: ruiz\n    job: 5",
       ":6: the family ruiz has no parameter \"job\""},
      {start + "instances: &a [*a]", "contains itself"},
      {",", ":1: invalid YAML"}};
  for (const auto& [text, error] : cases) EXPECT_THAT(ErrorOf(Read(text)), HasSubstr(error));
}

TEST_F(GridFileTest, RefusesAliasesThatMultiplyWithoutEnd) {
  std::string text = "a0: &a0 [x, x]\n";
  for (int i = 1; i < 60; ++i)
    text += absl::StrCat("a", i, ": &a", i, " [*a", i - 1, ", *a", i - 1, "]\n");
  EXPECT_THAT(ErrorOf(Read(text)), HasSubstr("too large"));
}

TEST_F(GridFileTest, FindsFilesByPattern) {
  WriteInstance("s/i10.txt", 1);
  WriteInstance("s/i2.txt", 2);
  WriteInstance("s/deep/er/i3.txt", 3);
  WriteInstance("s/.i4.txt", 4);
  EXPECT_THAT(Names("s/*.txt"), ElementsAre("i2", "i10"));
  EXPECT_THAT(Names("'**/i[2-9].txt'"), ElementsAre("i3", "i2"));
  EXPECT_THAT(Names("s/**"), ElementsAre("i3", "i2", "i10"));
  EXPECT_THAT(Names("[{files: [" + scratch_.Path("s/i2.txt#1") + ", 'taillard:7']}]"),
              ElementsAre("i2", "ta007"));
}

TEST_F(GridFileTest, AddsTheFolderOnlyWhereNamesWouldCollide) {
  WriteInstance("SSD10/ta001.txt", 1);
  WriteInstance("SSD50/ta001.txt", 2);
  WriteInstance("SSD50/ta002.txt", 3);
  WriteInstance("SSD50/ta002.dat", 4);
  EXPECT_THAT(Names("'*/*.txt'"), ElementsAre("SSD10/ta001", "SSD50/ta001", "ta002"));
  EXPECT_THAT(Names("SSD50/ta002.*"), ElementsAre("ta002.dat", "ta002.txt"));

  const std::string grid = "name: e\nalgorithms: neh\ninstances: '*/*.txt'\nreference: best.csv";
  scratch_.Write("best.csv", "instance,value\nSSD50/ta002,1\n");
  EXPECT_EQ(Must(Read(grid)).grid.references(0).instance(), "ta002");
  scratch_.Write("best.csv", "instance,value\nta001,1\n");
  EXPECT_THAT(ErrorOf(Read(grid)),
              HasSubstr("best.csv:2: \"ta001\" could be SSD10/ta001 or SSD50/ta001"));
}

}  // namespace
}  // namespace flowgrid

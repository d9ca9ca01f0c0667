#include "tests/support/program.h"
#include "tests/support/workbooks.h"

namespace flowgrid {
namespace {

class ReferenceWorkbook : public ProgramTest {
 protected:
  Finished RunWith(const std::string& reference) {
    folder_.Write("grid.yaml",
                  "name: e\nalgorithms: neh\ninstances: [{taillard: 1}]\nreference: " + reference);
    return Call({"run", "grid.yaml", "--db", "r.db"});
  }

  const std::string permutation_ = SheetData("Best values\nName,LB,UB\nta001,1232,1278");
};

TEST_F(ReferenceWorkbook, GivesItsOnlySheetOfValues) {
  folder_.Write("b.xlsx", WorkbookOf({{"notes", SheetData("see,there")}, {"PFSP", permutation_}}));
  const Finished run = RunWith("b.xlsx");
  EXPECT_THAT(run.out, HasSubstr(" 0.63\n"));
  EXPECT_THAT(run.err, HasSubstr("b.xlsx, sheet \"PFSP\": instances from"));
}

TEST_F(ReferenceWorkbook, WithSeveralNeedsAChoice) {
  folder_.Write("b.xlsx",
                WorkbookOf({{"NW", SheetData("Name,UB\nta001,1486")}, {"PFSP", permutation_}}));
  EXPECT_THAT(RunWith("b.xlsx").err, HasSubstr("the sheet \"NW\" or \"PFSP\"; choose one"));
  EXPECT_THAT(RunWith("{file: b.xlsx, sheet: pfsp}").out, HasSubstr(" 0.63\n"));
}

}  // namespace
}  // namespace flowgrid

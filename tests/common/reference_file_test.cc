#include "common/formats/reference_file.h"

#include "absl/strings/str_cat.h"
#include "tests/support/expect.h"

namespace flowgrid {
namespace {

std::string Values(const std::string& text) {
  const auto rows = ReadReferences(text, "f");
  if (!rows.ok()) return ErrorOf(rows);
  std::string values;
  for (const ReferenceRow& row : *rows) {
    if (!row.remark.empty()) return row.remark;
    if (row.kind == ReferenceRow::Kind::kValue)
      absl::StrAppend(&values, row.instance, "=", row.value, " ");
  }
  return values;
}

TEST(ReferenceFile, ReadsTheSameHoweverItWasSaved) {
  for (const char* text : {"instance,value\na,1278\nb,12.5\n", "instance;value\na;1278\nb;12,5",
                           "Best known values, 2021\n\nInstance\tVALUE\na\t1278\n\nb\t12,5\n",
                           "\"instance\",\"value\"\n\"a\",\"1,278\"\n\"b\",\"12.5\"\n,\n",
                           "sep=;\n value ; note ; instance ;\n1.278;\"x;\ny\";a\n12,50;;b;\n",
                           "instance,value\na,1 278\nb,\"12,5\"\n", "INS, VAL\na, 1278\nb, 12.5\n",
                           "|Name|BKS|\n|---|--:|\n|**a**|1278|\n|[b](b.txt)|12.5|\n"}) {
    EXPECT_EQ(Values(text), "a=1278 b=12.5 ") << text;
  }
}

TEST(ReferenceFile, NamesTheLineAndTheCauseOfAFault) {
  EXPECT_THAT(Values("name,lb\na,1\n"), StartsWith("f:1: no header row"));
  EXPECT_THAT(Values("instance,value\n"), StartsWith("f:1: no values"));
  EXPECT_THAT(Values("instance,value,Value\n"), StartsWith("f:1: there are two columns"));
  EXPECT_THAT(Values("instance,value\na,12,5\n"), StartsWith("f:2: this row has 3 cells"));
  EXPECT_THAT(Values("instance;value\na;1.278\n"),
              StartsWith("f:2: \"1.278\" could mean 1.278 or 1278"));
  EXPECT_THAT(Values("instance,value\na,12x\n"), StartsWith("f:2: \"12x\" in column"));
  EXPECT_THAT(Values("instance,value\n\"a,1\n"), StartsWith("f:2: a quotation mark"));
  EXPECT_THAT(Values("instance,value\na,-1\n"), StartsWith("f:2: the value -1 is negative"));
}

TEST(ReferenceFile, PassesOverBlankValuesAndMarks) {
  EXPECT_EQ(Values("instance,value\na,1*\nb\nc,-\nd,n/a\ne,NA\nf,–\ng,0†\n"), "a=1 g=0 ");
}

TEST(ReferenceFile, KnowsAValueFromABoundByItsHeading) {
  for (const char* heading : {"BKS", "Upper Bound", "best_known", "bk_primal", "C_max", "Opt.",
                              "Best known solution value", "UB (2020)", "Optimal makespan"})
    EXPECT_TRUE(ReadValueHeading(heading)) << heading;
  for (const char* heading :
       {"LB", "Best LB", "lower_bound", "Best known bound", "bk_dual", "best time", "UBFoundBy",
        "makespan lower bound", "Permutation", "Solution", "mean flow time", "best %", "avg Cmax"})
    EXPECT_FALSE(ReadValueHeading(heading)) << heading;
}

TEST(ReferenceFile, TiesValuesToProblems) {
  const auto rows =
      Must(ReadReferences("instance;value;shop;objective;lambda\na;5;No-Wait;;0,001\n", "f"));
  EXPECT_EQ(rows[0].problem.shop, Shop::kNoWait);
  EXPECT_EQ(rows[0].problem.objective, std::nullopt);
  EXPECT_EQ(rows[0].problem.lambda, 0.001);
}

}  // namespace
}  // namespace flowgrid

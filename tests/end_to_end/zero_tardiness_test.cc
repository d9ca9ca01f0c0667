// Tables, tests and the report where best values are 0.
#include "absl/strings/str_format.h"
#include "tests/support/program.h"

namespace flowgrid {
namespace {

// On nine instances "forth" has no tardiness, and "back" has some. On the tenth, the only one with
// an RPD, "back" wins by 12 to 21.
class ZeroTardiness : public ProgramTest {
 protected:
  ZeroTardiness() {
    for (int i = 1; i <= 9; ++i) {
      folder_.Write(absl::StrFormat("z%d.json", i),
                    absl::StrFormat(R"({"due": [1, 99], "stages": [{"processing": [1, %d]}]})", i));
    }
    folder_.Write("p.json", R"({"due": [0, 0], "stages": [{"processing": [10, 1]}]})");
    const std::string rest = "\ndeterministic: true\nobjectives: [makespan, total-tardiness]";
    folder_.Write("forth.yaml", "name: forth\ncommand: [echo, sequence 1 2]" + rest);
    folder_.Write("back.yaml", "name: back\ncommand: [echo, sequence 2 1]" + rest);
  }

  std::string Run(const std::string& yaml, const std::string& database = "r.db") {
    folder_.Write("grid.yaml",
                  "name: e\ninstances: '*.json'\nproblem: {objective: total-tardiness}\n" + yaml);
    return Output(
        {"run", "grid.yaml", "--db", database, "--solver", "forth.yaml", "--solver", "back.yaml"});
  }

  std::string Indices() {
    return Sql("r.db", "SELECT variant, avg(rdi), sum(worst) FROM rpd GROUP BY 1 ORDER BY 1");
  }

  const std::string both_ = "algorithms: [forth, back]";
  const std::string indices_ = "back|90.0|66.0\nforth|10.0|66.0";
};

TEST_F(ZeroTardiness, TablesLeadWithTheRdiOfAllInstances) {
  EXPECT_THAT(Run(both_),
              AllOf(StartsWith("permutation, total-tardiness: mean relative deviation index"),
                    HasSubstr("10  10.00  90.00\n"), HasSubstr("undefined on 9 of 10 instances"),
                    HasSubstr("mean absolute deviation"), HasSubstr("10   0.90  4.50\n")));
  EXPECT_THAT(Output({"export", "rpd", "e", "--db", "r.db", "--format", "csv"}),
              AllOf(HasSubstr("cancelled,rdi\n"), HasSubstr(",90\n")));
  EXPECT_THAT(Output({"export", "rpd", "e", "--db", "r.db", "--metrics", "gap"}),
              HasSubstr("There is no gap"));
  EXPECT_THAT(
      Output({"export", "rpd", "e", "--db", "r.db", "--metrics", "rdi", "--where", "variant=back"}),
      HasSubstr("90.00"));
}

TEST_F(ZeroTardiness, TheVariantThatMissesTheZerosLoses) {
  Run(both_);
  const auto wins = HasSubstr("forth has the lowest mean RDI, 10.00, and is better than back");
  EXPECT_THAT(Output({"analyze", "e", "--db", "r.db", "--test", "leader"}),
              AllOf(wins, HasSubstr("RPD is undefined on 9 instances")));
  EXPECT_THAT(Output({"analyze", "e", "--db", "r.db", "--response", "rpd"}),
              StartsWith("forth has the lowest mean deviation, 0.90"));
  Output({"report", "e", "--db", "r.db", "-o", "r.html"});
  EXPECT_THAT(ReadBytes(folder_.Path("r.html")), AllOf(wins, Not(HasSubstr("ARPD"))));
}

TEST_F(ZeroTardiness, ALoneVariantIsMeasuredByHowFarItMisses) {
  folder_.Write("t.csv", "instance,value\nz9,0\n");
  EXPECT_THAT(Run("algorithms: back\nreference: t.csv"),
              AllOf(HasSubstr("mean absolute deviation"), HasSubstr(" 0.90\n")));
  EXPECT_EQ(Sql("r.db", "SELECT instance, rdi FROM rpd WHERE rdi != 0"), "z9|100.0");
}

TEST_F(ZeroTardiness, AQueryOfTheRpdIsWarned) {
  Run(both_);
  EXPECT_THAT(Call({"query", "--db", "r.db", "SELECT avg(rpd) FROM rpd"}).err,
              HasSubstr("warning: rpd is NULL where the best value is 0"));
  EXPECT_EQ(Call({"query", "--db", "r.db", "SELECT avg(rdi) FROM rpd"}).err, "");
}

TEST_F(ZeroTardiness, TheWorstValuesFollowAMergeAndADrop) {
  Run("algorithms: forth");
  Run("algorithms: back", "other.db");
  Output({"merge", "other.db", "--db", "r.db"});
  EXPECT_EQ(Indices(), indices_);
  Output({"drop", "e", "--db", "r.db", "--where", "variant=back", "--yes"});
  EXPECT_EQ(Indices(), "forth|0.0|21.0");
}

TEST_F(ZeroTardiness, TheWorstValuesAreFoundForAnOlderDatabase) {
  Run(both_);
  const std::string to_format_5 =
      "DROP VIEW rpd; DROP VIEW private_runs; CREATE VIEW rpd AS SELECT 1;"
      "CREATE VIEW private_runs AS SELECT 1; DROP VIEW results;"
      "ALTER TABLE cells DROP worst; ALTER TABLE members DROP digest_without_due_dates;"
      "ALTER TABLE members DROP job_names; ALTER TABLE members DROP stage_names;"
      "DROP TABLE races; DROP TABLE race_budgets; DROP TABLE race_runs;"
      "PRAGMA user_version = 5";
  ASSERT_EQ(Process(folder_, {"r.db", to_format_5}, "sqlite3").Wait().err, "");
  Output({"resume", "e", "--db", "r.db"});
  EXPECT_EQ(Indices(), indices_);
}

}  // namespace
}  // namespace flowgrid

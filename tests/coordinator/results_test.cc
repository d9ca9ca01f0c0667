#include <filesystem>
#include <sstream>

#include "absl/strings/str_format.h"
#include "common/rpc/rpd_presentation.h"
#include "common/rpc/rpd_records.h"
#include "tests/support/service.h"

namespace flowgrid {
namespace {

class Results : public ServiceTest {
 protected:
  // On one machine every order has the same makespan: the sum of the times.
  void WriteLine(const std::string& name, int makespan, int due = 1000) {
    scratch_.Write(name + ".json",
                   absl::StrFormat(R"({"due": [%d, 1000], "stages": [{"processing": [%d, 1]}]})",
                                   due, makespan - 1));
  }

  std::string Table(const std::vector<std::string>& by, Format format = Format::kTable,
                    const std::string& metrics = "arpd") {
    std::ostringstream out;
    const v1::RpdTable table = Must(client_->GetRpdTable("e", by));
    WriteTables(out, format,
                IsForPeople(format) ? RpdTablesForPeople(table, {metrics})
                                    : std::vector{RpdRecords(table, {metrics})});
    return out.str();
  }
};

TEST_F(Results, ViewsStartWithThePromisedColumns) {
  const std::string promised =
      "run_id experiment instance jobs stages tags shop objective lambda algorithm params variant "
      "seed "
      "status value makespan total_completion tardy_jobs sequence cpu_ms wall_ms iterations worker "
      "error";
  EXPECT_THAT(Query("SELECT group_concat(name, ' ') FROM pragma_table_info('results')"),
              StartsWith(promised));
  EXPECT_THAT(Query("SELECT group_concat(name, ' ') FROM pragma_table_info('rpd')"),
              AllOf(StartsWith(promised), HasSubstr("best deviation rpd")));
}

TEST_F(Results, AreMeasuredAgainstTheReferenceWhereThereIsOne) {
  WriteLine("a", 110);
  WriteLine("b", 95);
  WriteLine("c", 70);
  scratch_.Write("best.csv", "instance,value\nA.json,100\nb,100\nunrelated,5\n");
  const auto response = Must(Submit("instances: '*.json'\nalgorithms: neh\nreference: best.csv"));
  EXPECT_THAT(response.warnings(0), HasSubstr("lacks a reference value for 1 of 3 instances"));
  WorkToTheEnd();
  EXPECT_EQ(Query("SELECT instance, best, deviation, rpd FROM rpd ORDER BY 1"),
            "a,100,10,10\nb,100,-5,-5\nc,70,0,0");
  EXPECT_EQ(
      Table({"instance"}),
      "permutation, makespan: ARPD (%) from the reference values (2 of 3 instances; else the "
      "best found)\n\n"
      "instance  instances    neh\n"
      "--------  ---------  -----\n"
      "a                 1  10.00\n"
      "b                 1  -5.00\n"
      "c                 1   0.00\n"
      "all               3   1.67\n\n"
      "Warning: On 1 instance, the reference value is below the lower bound, so that no "
      "schedule can reach it: a (100 against 110). Deviations from a wrong value mislead, so "
      "check that the table is for these instances and for makespan in the permutation shop.\n");
}

TEST_F(Results, ShowObjectiveValuesWithTheRecordsMarked) {
  WriteLine("a", 110);
  WriteLine("b", 95);
  WriteLine("c", 70);
  scratch_.Write("best.csv", "instance,value\na,110\nb,100\n");
  Must(Submit("instances: '*.json'\nalgorithms: neh\nreference: best.csv"));
  WorkToTheEnd();
  EXPECT_EQ(Table({"instance"}, Format::kTable, "best_value"),
            "permutation, makespan: objective value of the best run\n\n"
            "instance  reference  neh\n"
            "--------  ---------  ---\n"
            "a               110  110\n"
            "b               100  95†\n"
            "c                     70\n\n"
            "† below the reference value\n");
  EXPECT_THAT(
      Table({"instance"}, Format::kCsv, "records+best_value"),
      AllOf(HasSubstr("cancelled,best_value,records,reference\n"), HasSubstr(",95,1,100\n")));
}

TEST_F(Results, DoNotMarkAFigureFromFewerInstancesAsTheBest) {
  Must(Submit("instances: [{taillard: 1-3}]\nalgorithms: [palmer, neh]"));
  Must(Submit("instances: [{taillard: 1}]\nalgorithms: ig\nbudget: {iterations: 200}"));
  WorkToTheEnd();
  EXPECT_THAT(Table({}, Format::kHtml),
              testing::ContainsRegex("<td><b>[0-9.]+</b></td><td>\\*0.00</td>"));
}

TEST_F(Results, HaveABestValuePerProblemAndNoPercentageOfZero) {
  WriteLine("a", 10);
  Must(
      Submit("instances: a.json\nalgorithms: neh\nproblem: {objective: [makespan, makespan-tardy], "
             "lambda: [0, 0.5]}"));
  WorkToTheEnd();
  EXPECT_EQ(Query("SELECT objective, lambda, best, rpd FROM rpd ORDER BY 1, 2"),
            "makespan,,10,0\nmakespan-tardy,0,0,\nmakespan-tardy,0.5,5,0");
  EXPECT_THAT(Table({}),
              AllOf(HasSubstr("lambda 0: mean absolute deviation"), HasSubstr("lambda 0.5: ARPD")));
}

TEST_F(Results, AverageSeedsBeforeInstancesAsSqlDoes) {
  const std::string rest = "algorithms: [neh, ig]\nbudget: {iterations: 2}\n";
  Must(Submit("instances: [{taillard: [1, 11], tags: {set: x}}]\nseeds: 2\n" + rest));
  Must(Submit("instances: [{taillard: 21, tags: {set: x}}]\nseeds: 7\n" + rest));
  WorkToTheEnd();
  const double expected = std::stod(Query(R"(
      SELECT avg(r) FROM (
        SELECT 100 * (avg(value) / (SELECT min(value) FROM results WHERE instance = o.instance) - 1) AS r
        FROM results AS o WHERE algorithm = 'ig' GROUP BY instance))"));
  const v1::RpdTable table = Must(client_->GetRpdTable("e", {"set"}));
  EXPECT_GT(expected, 0);
  EXPECT_NEAR(table.sections(0).groups(0).cells(1).mean(), expected, 1e-9);
  EXPECT_THAT(ErrorOf(client_->GetRpdTable("e", {"sets"})), HasSubstr("did you mean \"set\"?"));
}

TEST_F(Results, CarryALowerBoundAndTheGapToIt) {
  WriteLine("a", 10);
  Must(Submit("instances: [a.json, {taillard: 1}]\nalgorithms: neh"));
  WorkToTheEnd();
  // Taillard's own bound for the instance is 1232.
  EXPECT_EQ(Query("SELECT lower_bound >= 1232, optimal, round(gap - 100 * (1286 / lower_bound - "
                  "1), 9) FROM rpd WHERE instance = 'ta001'"),
            "1,0,0");
  EXPECT_EQ(Query("SELECT lower_bound, optimal, gap FROM rpd WHERE instance = 'a'"), "10,1,0");
}

TEST_F(Results, ShowWhatIsMissing) {
  Must(Submit("instances: [{taillard: 1-2}]\nalgorithms: neh"));
  WorkToTheEnd();
  Must(Submit("instances: [{taillard: 1}]\nalgorithms: ig\nseeds: 3"));
  EXPECT_THAT(Table({"size"}),
              HasSubstr("* ig has no result in 2 cases; runs left out: 3 pending"));
  EXPECT_THAT(Table({"size"}, Format::kCsv),
              HasSubstr("permutation,makespan,,20x5,ig,,,,,,,,,,0,2,3,0,3,0,0,0,0\n"));
  EXPECT_EQ(Must(client_->GetStatus("e")).experiments(0).remaining_cpu_ms(), 3 * 1500);
}

TEST_F(Results, AreListedInFullAcrossPages) {
  WriteLine("a", 10);
  Must(Submit("instances: a.json\nalgorithms: ig\nseeds: 12345"));
  int64_t listed = 0;
  Must(client_->ListRuns("e", [&listed](const v1::Rows& part) {
    for (const v1::Row& row : part.rows()) EXPECT_EQ(row.values(0).integer(), ++listed);
    return true;
  }));
  EXPECT_EQ(listed, 12345);
}

TEST_F(Results, CannotBeChangedByAQuery) {
  Must(Submit("instances: [{taillard: 1}]\nalgorithms: neh"));
  const std::string file = scratch_.Path("copy.db");
  for (const std::string& sql :
       std::vector<std::string>{"DELETE FROM runs", "DROP VIEW results", "CREATE TEMP TABLE t (x)",
                                "ATTACH '" + file + "' AS other", "VACUUM INTO '" + file + "'",
                                "PRAGMA user_version = 9", "PRAGMA wal_checkpoint", "BEGIN"}) {
    EXPECT_EQ(Query(sql), "a query can only read this database") << sql;
  }
  EXPECT_FALSE(std::filesystem::exists(file));
  EXPECT_EQ(Query("SELECT 1; DELETE FROM runs"), "a query is a single statement");
  EXPECT_THAT(Query("SELECT * FROM result"), HasSubstr("the views are results and rpd"));
  EXPECT_EQ(Query("SELECT count(*), x'ff', NULL FROM results, json_each('[1]'); -- fine"), "1,ff,");
}

}  // namespace
}  // namespace flowgrid

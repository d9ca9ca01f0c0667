#include <filesystem>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/formats/instance_file.h"
#include "common/formats/instance_locator.h"
#include "common/formats/instance_writer.h"
#include "common/formats/written_sequence.h"
#include "common/shop/digest.h"
#include "common/text/numbers.h"
#include "common/text/sheets.h"
#include "tests/support/expect.h"
#include "tests/support/files.h"
#include "tests/support/workbooks.h"

namespace flowgrid {
namespace {

// `options` is like "layout=job-rows column=B=due".
absl::StatusOr<UnderstoodInstance> Understand(const std::string& bytes,
                                              const std::string& options = "") {
  ReadOptions parsed;
  for (const absl::string_view option : absl::StrSplit(options, ' ', absl::SkipEmpty())) {
    const size_t mark = option.find('=');
    Must(parsed.Set(option.substr(0, mark), option.substr(mark + 1)));
  }
  auto all = ReadInstanceFile(bytes, "f", parsed);
  if (!all.ok()) return all.status();
  return std::move(all->front());
}

std::string Spelled(const std::vector<double>& numbers) {
  return absl::StrJoin(numbers, " ", [](std::string* text, double x) { AppendNumber(x, text); });
}

// The times of each stage, and then the other lists; or the error.
std::string ShopIn(const std::string& bytes, const std::string& options = "") {
  const auto read = Understand(bytes, options);
  if (!read.ok()) return ErrorOf(read);
  const InstanceData& data = read->named.instance.data();
  std::vector<std::string> parts;
  for (const StageData& stage : data.stages) {
    parts.push_back(Spelled(stage.processing) +
                    (stage.machines > 1 ? absl::StrCat(" on ", stage.machines) : ""));
  }
  if (!data.due.empty()) parts.push_back("due " + Spelled(data.due));
  if (!data.release.empty()) parts.push_back("release " + Spelled(data.release));
  if (!data.weight.empty()) parts.push_back("weight " + Spelled(data.weight));
  return absl::StrJoin(parts, " | ");
}

const std::string kFourByThree = "25 29 37 24 | 39 23 28 32 | 28 35 26 27";
const std::string kFourWithDues = kFourByThree + " | due 100 120 150 190";

// The rows of kFourByThree under `header`, each after and before its part of two lists.
std::string FourJobs(const std::string& header, const std::string& before,
                     const std::string& after = "") {
  const char* times[] = {"25,39,28", "29,23,35", "37,28,26", "24,32,27"};
  const std::vector<std::string> first = absl::StrSplit(before, '|');
  const std::vector<std::string> last = absl::StrSplit(after, '|');
  std::string text = header.empty() ? "" : header + "\n";
  for (int job = 0; job < 4; ++job) {
    absl::StrAppend(&text, before.empty() ? "" : first[job] + ",", times[job],
                    after.empty() ? "" : "," + last[job], "\n");
  }
  return text;
}

std::string Turned(const std::string& csv) {
  std::vector<std::string> lines;
  for (const absl::string_view row : absl::StrSplit(csv, '\n', absl::SkipEmpty())) {
    const std::vector<std::string> cells = absl::StrSplit(row, ',');
    const bool first = lines.empty();
    lines.resize(cells.size());
    for (size_t i = 0; i < cells.size(); ++i)
      absl::StrAppend(&lines[i], first ? "" : ",", cells[i]);
  }
  return absl::StrJoin(lines, "\n") + "\n";
}

const std::string kFlavours = "Vanilla|Mint|Lemon|Mango";
const std::string kDues = "100|120|150|190";

std::vector<std::string> WaysToSave(const std::string& csv) {
  return {
      csv,
      "Plan of week 12\n\n" + csv + "\nPrepared by Ann\n",
      "sep=;\n" + absl::StrReplaceAll(csv, {{",", ";"}}),
      absl::StrReplaceAll(csv, {{",", "\t"}, {"\n", "\r\n"}}),
      absl::StrReplaceAll(csv, {{",", ", "}, {"\n", ",,\n,,\n"}}),
      WorkbookOf({{"Sheet1", SheetData(csv)}}),
      WorkbookOf({{"Notes", SheetData("Read me")},
                  {"Jobs", SheetData(",Plan\n\n," + absl::StrReplaceAll(csv, {{"\n", "\n,"}}))}})};
}

TEST(InstanceTables, AreReadEitherWayRoundHoweverTheyWereSaved) {
  const std::vector<std::pair<std::string, std::string>> tables = {
      {FourJobs("Job,M1,M2,M3", "1|2|3|4"), kFourByThree},
      {FourJobs("Machine_1,Machine_2,Machine_3", ""), kFourByThree},
      {FourJobs(",Machine 1,Machine 2,Machine 3", "Job 1|Job 2|Job 3|Job 4"), kFourByThree},
      {FourJobs("", "J1|J2|J3|J4"), kFourByThree},
      {FourJobs(",0,1,2", "J1|J2|J3|J4"), kFourByThree},
      {FourJobs("Job,1,2,3", "J1|J2|J3|J4"), kFourByThree},
      {FourJobs(",M1,M2,M3", "0|1|2|3"), kFourByThree},
      {FourJobs("Order,Mixer,Filler,Packer", kFlavours), kFourByThree},
      {FourJobs("Auftragsnr.,Sägen,Bohren,Fräsen", "4711|4003|5120|4800"), kFourByThree},
      {FourJobs(",Job,M1,M2,M3", "0,A|1,B|2,C|3,D"), kFourByThree},
      {FourJobs("No,Name,M1,M2,M3,Customer", "7,A|3,B|9,C|4,D", "Ann|Bob||Ann"), kFourByThree},
      {FourJobs("Job,M1,M2,M3,Total", "A|B|C|D", "92|87|91|83") + "Total,115,122,116,353\n",
       kFourByThree},
      {FourJobs("Job,M1,M2,M3,Qty", "A|B|C|D", "1|1|1|1"), kFourByThree},
      {FourJobs("Job,1,2,3,Due", "1|2|3|4", kDues), kFourWithDues},
      {FourJobs("job,dueDate,a,b,c", "1,100|2,120|3,150|4,190"), kFourWithDues},
      {FourJobs("Pedido,X (min),Y (min),Z (min),Fecha de entrega [min]", kFlavours, kDues),
       kFourWithDues},
      {FourJobs("Commande,X,Y,Z,Date d'échéance", kFlavours, kDues), kFourWithDues},
      {FourJobs("Auftrag,X,Y,Z,Liefertermin", kFlavours, kDues), kFourWithDues},
      {FourJobs("工件,机器1,机器2,机器3,交货期", "1|2|3|4", kDues), kFourWithDues},
      {FourJobs("Заказ,Станок 1,Станок 2,Станок 3,Срок", kFlavours, kDues), kFourWithDues},
      {FourJobs("j,p1,p2,p3,d_j,r_j,w_j", "1|2|3|4", "100,0,3|120,5,1|150,,5|190,9,"),
       kFourWithDues + " | release 0 5 0 9 | weight 3 1 5 1"},
      {FourJobs("Job,M1 (min),M2 (min),M3 (min),Due (h)", "A|B|C|D", "2|0.1|2.5|3"),
       kFourByThree + " | due 120 6 150 180"},
      {FourJobs("Job,M1,M2,M3\nMachines,2,1,2", "A|B|C|D"),
       "25 29 37 24 on 2 | 39 23 28 32 | 28 35 26 27 on 2"}};
  for (const auto& [csv, shop] : tables) {
    for (const std::string& table : {csv, Turned(csv)}) {
      int way = 0;
      for (const std::string& saved : WaysToSave(table))
        EXPECT_EQ(ShopIn(saved), shop) << way++ << "\n" << table;
    }
  }
}

TEST(InstanceTables, HaveTheirJobsInRowsWhereTheLabelsAllowIt) {
  for (const std::string& csv :
       {FourJobs("Job,1,2,3", "1|2|3|4"), FourJobs("Gwaith,Torri,Plygu,Paentio", "1|2|3|4"),
        FourJobs("Gwaith,Torri,Plygu,Paentio", kFlavours), FourJobs("", kFlavours),
        FourJobs("Torri,Plygu,Paentio", ""), Turned(FourJobs("Machine/Job,1,2,3", "1|2|3|4")),
        FourJobs("Job,B,C,D", kFlavours),
        FourJobs("Plant:,Lyon\nJobs,4\n\nJob,M1,M2,M3", kFlavours),
        FourJobs("Job,Machine,,\n,1,2,3", kFlavours), FourJobs(",Machines,,\n,1,2,3", "1|2|3|4"),
        FourJobs("Job,M1,M2,M3\n,min,min,min", kFlavours), FourJobs("4,3", ""),
        FourJobs("\"M1\",\"M2\",\"M3\"", "\"1\"|\"2\"|\"3\"|\"4\""),
        absl::StrReplaceAll(
            FourJobs("Job,Machine 1,Machine 2,Machine 3", "Job 1|Job 2|Job 3|Job 4"),
            {{",", "  "}}),
        absl::StrReplaceAll(FourJobs("Job,M1,M2,M3\n---,---,---,---", kFlavours), {{",", " | "}}),
        std::string("M1: 25, 29, 37, 24\nM2: 39, 23, 28, 32\nM3: 28, 35, 26, 27\n"),
        std::string("Job,M1,M2,M3\nA,25,39,28\nB,29,23,35\nSubtotal "
                    "red,54,62,63\nC,37,28,26\nD,24,32,27\n")}) {
    EXPECT_EQ(ShopIn(csv), kFourByThree) << csv;
  }
}

TEST(InstanceTables, AreRefusedWithTheFlagThatSettlesThem) {
  struct Case {
    std::string csv, advice, options, shop;
  };
  const std::string numbers = "Job,M1,M2,M3,";
  const std::vector<Case> cases = {
      {FourJobs("", ""),
       "--layout job-rows for 4 jobs on 3 machines, or --layout machine-rows for 3 jobs",
       "layout=job-rows", kFourByThree},
      {Turned(FourJobs("", "")), "--layout", "transpose=true", kFourByThree},
      {FourJobs(",0,1,2", "0|1|2|3"), "job-rows for 4 jobs on 3", "layout=job-rows", kFourByThree},
      {FourJobs("0,1,2", ""), "job-rows for 4 jobs on 3", "layout=job-rows", kFourByThree},
      {FourJobs("", "1|2|3|4"), "job-rows for 4 jobs on 3", "layout=job-rows", kFourByThree},
      {Turned(FourJobs("Gwaith,Torri,Plygu,Paentio", kFlavours)), "--layout", "layout=machine-rows",
       kFourByThree},
      {Turned(FourJobs("Job,Torri,Plygu,Paentio", "1|2|3|4")), "--layout", "layout=machine-rows",
       kFourByThree},
      {FourJobs(numbers + "Priority", kFlavours, "3|1|5|2"), "--column E=weight",
       "column=priority=weight", kFourByThree + " | weight 3 1 5 2"},
      {FourJobs(numbers + "Quantity", kFlavours, "1|2|1|1"), "--column E=quantity",
       "column=E=quantity", "25 58 37 24 | 39 46 28 32 | 28 70 26 27"},
      {FourJobs(numbers + "Weight (kg)", kFlavours, "30|20|10|40"), "--column E=ignore",
       "column=5=ignore", kFourByThree},
      {FourJobs(numbers + "Setup", kFlavours, "30|20|10|40"), "setups", "column=E=ignore",
       kFourByThree},
      {FourJobs(numbers + "Gwerth", kFlavours, "30|20|10|40"), "not labelled like",
       "column=E=ignore", kFourByThree},
      {FourJobs(numbers + "Due", kFlavours, "2026-03-01|2026-03-02|2026-03-02|2026-03-05"),
       "f:2: column E: \"2026-03-01\" is a date", "column=Due=ignore", kFourByThree},
      {FourJobs("Job,X,Y,Z,Dyddiad", kFlavours, kDues), "--column E=due", "column=E=due",
       kFourWithDues},
      {FourJobs("Job,X,Y,Z,Cyfanswm", kFlavours, "92|87|91|83"), "is the sum", "column=E=ignore",
       kFourByThree},
      {FourJobs("Rhif,X,Y,Z", "1001|1007|1003|1020") + "1011,1,2,3\n", "--column A=name",
       "column=A=name", "25 29 37 24 1 | 39 23 28 32 2 | 28 35 26 27 3"},
      {FourJobs("Job,X,Y,Z", kFlavours) + "Cyfanswm,115,122,116\n", "--row 6=ignore",
       "row=6=ignore", kFourByThree},
      {FourJobs("Job,X,Y,Z", kFlavours) + "\nMakespan,180,,\n", "--row 7=ignore",
       "row=makespan=ignore", kFourByThree},
      {Turned(FourJobs(numbers + "Priority", kFlavours, "3|1|5|2")), "--row 5=ignore",
       "row=5=ignore", kFourByThree},
      {"Job;M1;M2\nA;1.250;3\nB;4;5\n", "--decimal-mark", "decimal_mark=comma", "1250 4 | 3 5"}};
  for (const auto& [csv, advice, options, shop] : cases) {
    EXPECT_THAT(ErrorOf(Understand(csv)), HasSubstr(advice)) << csv;
    EXPECT_EQ(ShopIn(csv, options), shop) << csv;
  }
  EXPECT_THAT(ShopIn("1,2,3\n4,2,1\n3,3,5\n", "layout=job-rows"), HasSubstr("--row 1=job"));
  EXPECT_EQ(ShopIn("1,2,3\n4,2,1\n3,3,5\n", "layout=job-rows row=1=job"), "1 4 3 | 2 2 3 | 3 1 5");
}

TEST(InstanceTables, NameTheCellAndTheCauseOfAFault) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"Job,M1,M2\nA,1,2\nB,x,4\n", "f:3: column B: \"x\" is not a number"},
      {"Job,M1,M2\nA,1,2\nB,3\n", "f:3: column C: the line ends before this column"},
      {"Job,M1,M2\nA,1,2\nB,3,4,5\n", "column D has numbers but no label"},
      {"Job,M1,M2\nA,1,-2\nB,3,4\n", "f:2: column C: the value -2 is negative"},
      {"Job,M1,M2\nA,1:30,2\nB,0:45,4\n", "is a date or a clock time"},
      {"Job,M1,Rest\nA,1,25 min\nB,3,2 h\n", "\"25 min\" is not a number"},
      {"Job,M1,Rest\nA,1,~25\nB,3,~20\n", "\"~25\" is not a number"},
      {"Job,M1,Due\nA,1,46082\nB,3,46085\n", "calendar dates as numbers"},
      {"Job,X,Y,Gwerth\nA,31,40,2\nB,35,28,1\nC,50,22,5\n", "as weights or quantities"},
      {"Job,M1,Due\nA,1,\nB,3,4\n", "f:2: column C: the cell is empty"},
      {"Job,M1 (min),Due (days)\nA,1,2\nB,3,4\n", "give all times in one unit"},
      {"Job,M1,M2,M1,M2\nA,1,2,3,4\nB,3,4,5,9\n", "has the label of an earlier stage"},
      {"Job,M1,M2,Route\nA,1,2,M1-M2\nB,3,4,M2-M1\n", "job shop"},
      {"job,machine,time\n1,1,5\n1,2,6\n2,1,7\n2,2,8\n3,1,4\n3,2,2\n", "pivot table"},
      {"Job,M1,M2\nA,1,2\nB,3,4\n\nSetups\nA,0,2\nB,3,0\n", "another table"},
      {",A,B\nA,0,2\nB,3,0\n", "--setup-table"},
      {"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Save As to make an .xlsx file"},
      {ZipOf({{"content.xml", "<a/>"}}), "this is an .ods"}};
  for (const auto& [csv, error] : cases)
    EXPECT_THAT(ErrorOf(Understand(csv)), HasSubstr(error)) << csv;
}

TEST(InstanceTables, TakeNumbersOfAnyLocale) {
  for (const char* csv :
       {"Job;M1;Due\nA;2,5;1.200\nB;3;480\n", "Job,M1,Due\nA,2.5,\"1,200\"\nB,3,480\n",
        "Job\tM1\tDue\nA\t2,5\t1\u202f200\nB\t3\t480\n", "Job,M1,Due\nA,\"2,5\",1200\nB,3,480\n",
        "Job M1 Due\nA 2,5 1200\nB 3 480\n"}) {
    EXPECT_EQ(ShopIn(csv), "2.5 3 | due 1200 480") << csv;
  }
  EXPECT_EQ(ShopIn("Job,M1,Due\nA,2,\"1,200\"\nB,3,480\n"), "2 3 | due 1200 480");
}

TEST(InstanceTables, TakeABlankAsASkipAndSaySo) {
  const UnderstoodInstance read = Must(Understand("Job,M1,M2,Note\nA,,2,x\nB,3,NA,y\nC,0,4,\n"));
  EXPECT_THAT(read.named.instance.data().stages[0].skipped, ElementsAre(true, false, false));
  EXPECT_THAT(read.named.instance.data().stages[1].skipped, ElementsAre(false, true, false));
  EXPECT_THAT(
      read.reading.notes,
      ElementsAre("3 jobs × 2 machines", "jobs: row 2 to row 4", "job names: column A \"Job\"",
                  "stages: column B \"M1\" and column C \"M2\"",
                  "blank, so the job skips the stage: row 2 at column B and row 3 at column C",
                  "left out: column D \"Note\""));
}

TEST(InstanceNames, AreDistinctLinesOfUtf8ThatSurviveJson) {
  const NamedInstance named =
      Must(Understand("No;Job;S\xe4ge;Ofen\n1;Cr\xe8me;1;2\n2;\"a\nb\";3;4\n3;Cr\xe8me;5;6\n"))
          .named;
  EXPECT_THAT(named.names.jobs, ElementsAre("Crème", "a b", "Crème (2)"));
  EXPECT_THAT(named.names.stages, ElementsAre("Säge", "Ofen"));
  EXPECT_EQ(Must(Understand(Must(WriteInstance(named, Layout::kJson)))).named.names, named.names);
  EXPECT_THAT(ShopIn(R"({"jobs": ["a"], "stages": [{"processing": [1, 2]}]})"),
              HasSubstr("a list of 2 names"));
}

std::string WorkbookWithCell(const std::string& cell, const std::string& after = "") {
  return WorkbookOf({{"Jobs", SheetData("Job,M1,Due\nA,5," + cell + "\nB,6,70") + after}},
                    "<si><r><t>6</t></r><r><t>0</t></r><rPh><t>9</t></rPh></si>");
}

TEST(Workbooks, GiveOnlyCellsThatAreNumbers) {
  for (const char* cell :
       {"<s='3'><v>60</v>", "<><f>B2*12</f><v>60.000000000000007</v>", "<t='s'><v>0</v>"}) {
    EXPECT_EQ(ShopIn(WorkbookWithCell(cell)), "5 6 | due 60 70");
  }
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"<s='1'><v>46000</v>", "\"2025-12-09\" is a date"},
      {"<s='2'><v>0.0625</v>", "\"1:30\" is a date or a clock time"},
      {"<><f>B2*12</f><v/>", "the formula was saved without its value"},
      {"<t='e'><v>#REF!</v>", "the cell holds the error"}};
  for (const auto& [cell, error] : cases) {
    EXPECT_THAT(ShopIn(WorkbookWithCell(cell)), StartsWith("f, sheet \"Jobs\", cell C2: " + error));
  }
  EXPECT_THAT(ShopIn(WorkbookWithCell("60", "<mergeCell ref='B2:B3'/>")),
              HasSubstr("cell B3: the cell is merged"));
}

TEST(Workbooks, AskAboutHiddenRowsAndRivalSheets) {
  const std::string jobs = SheetData("Job,M1\nA,5\nB,6\nC,7");
  const std::string filtered =
      WorkbookOf({{"Jobs", absl::StrReplaceAll(jobs, {{"r='3'", "r='3' hidden='1'"}})}});
  EXPECT_THAT(ShopIn(filtered), HasSubstr("row 3 is hidden"));
  EXPECT_EQ(ShopIn(filtered, "hidden=skip"), "5 7");
  EXPECT_EQ(ShopIn(filtered, "hidden=read"), "5 6 7");
  const std::string other = SheetData("Job,M1\nA,1\nB,2\nC,4");
  EXPECT_EQ(ShopIn(WorkbookOf({{"Old?", other}, {"New", jobs}})), "5 6 7");
  const Scratch scratch;
  const std::string path = scratch.Write("w.xlsx", WorkbookOf({{"May", other}, {"June", jobs}}));
  EXPECT_THAT(ErrorOf(LoadInstance(path)), HasSubstr("--sheet NAME"));
  EXPECT_EQ(Must(LoadInstance(path + "#june")).instance.processing_time(0, 0), 5);
}

TEST(Workbooks, AreHeldToTheLimitsWhateverTheyDeclare) {
  std::string large =
      WorkbookOf({{"a", SheetData("Job,M1\nA,5") + std::string(size_t{3} << 20, ' ')}});
  EXPECT_THAT(ErrorOf(ParseSheets(large, "f", size_t{1} << 20)),
              HasSubstr("larger than the limit of 1 MiB"));
  constexpr size_t kThirdByteOfSize = 26;
  large[large.rfind("PK\x01\x02") + kThirdByteOfSize] = 0;
  EXPECT_THAT(ErrorOf(ParseSheets(large, "f", size_t{1} << 20)), HasSubstr("damaged"));

  const std::string far =
      "<sheetData><row><c r='A1'><v>1</v></c><c r='XFD1048576'><v>2</v></c></row></sheetData>";
  EXPECT_EQ(Must(ParseSheets(WorkbookOf({{"a", far}}), "f", size_t{1} << 20))[0].cells.size(), 4);
  std::string diagonal;
  for (int i = 1; i <= 4000; ++i)
    absl::StrAppend(&diagonal, "<c r='", ColumnLetters(i), i, "'><v>1</v></c>");
  EXPECT_THAT(ShopIn(WorkbookOf({{"a", diagonal}})), HasSubstr("limit of 10000000 cells"));
}

constexpr char kThreeOrders[] = "Order,Family,Mixer,Filler\nA,red,5,6\nB,blue,7,8\nC,red,9,4";

// The setups of each stage, or the error.
std::string SetupsIn(const std::vector<std::pair<std::string, std::string>>& tables,
                     const std::string& jobs = kThreeOrders) {
  std::vector<std::pair<std::string, std::string>> sheets = {{"Orders", SheetData(jobs)}};
  for (const auto& [name, csv] : tables) sheets.emplace_back(name, SheetData(csv));
  const auto read = Understand(WorkbookOf(sheets));
  if (!read.ok()) return ErrorOf(read);
  std::vector<std::string> stages;
  for (const StageData& stage : read->named.instance.data().stages)
    stages.push_back(Spelled(stage.setup.Unpack()));
  return absl::StrJoin(stages, " | ");
}

TEST(Changeovers, AreMatchedByNameInAnyOrder) {
  for (const char* csv :
       {",A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0", "From/To,c,a,b,Z\nB,4,3,-,9\nC,,5,6,9\nA,2,,1,9",
        "to\\from,A,B,C\nA,0,3,5\nB,1,0,6\nC,2,4,0", "0,1,2\n3,0,4\n5,6,0", ",1,2\n3,,4\n5,6,",
        ",1,2,3\n1,0,1,2\n2,3,0,4\n3,5,6,0", "A,B,C\n0,1,2\n3,0,4\n5,6,0",
        "C,B,A,\n2,1,0,A\n4,0,3,B\n0,6,5,C",
        "Changeovers\n,,To\n,,A,B,C\nFrom,A,0,1,2\n,B,3,0,4\n,C,5,6,0",
        "From,To,Time\nA,B,1\nA,C,2\nB,A,3\nB,C,4\nC,A,5\nC,B,6"}) {
    EXPECT_EQ(SetupsIn({{"Sheet2", csv}}), "0 1 2 3 0 4 5 6 0 | 0 1 2 3 0 4 5 6 0") << csv;
  }
}

TEST(Changeovers, MayBeByFamilyAndByStage) {
  const std::string slow = ",blue,red\nred,20,5\nblue,0,30";
  const std::string quick = ",red,blue\nred,,2\nblue,3,";
  EXPECT_EQ(SetupsIn({{"Setup filler", slow}, {"Mixer", quick}}),
            "0 2 0 3 0 3 0 2 0 | 0 20 5 30 0 30 5 20 0");
  EXPECT_EQ(SetupsIn({{"Setup M2", quick}}), " | 0 2 0 3 0 3 0 2 0");
  EXPECT_EQ(
      SetupsIn({{"Setups (h)", quick}}, "Order,Family,Mixer (min)\nA,red,5\nB,blue,7\nC,red,9"),
      "0 120 0 180 0 180 0 120 0");
  EXPECT_THAT(SetupsIn({{"Mixer", slow}, {"Fllr", quick}}), HasSubstr("does not tell its stage"));
  EXPECT_THAT(SetupsIn({{"Setups", ",A,B\nA,0,1\nB,2,0"}}),
              HasSubstr("lack a row or a column for \"C\""));
  EXPECT_THAT(SetupsIn({{"Setups", ",red,blue\nred,0,\nblue,2,0"}}),
              HasSubstr("cell C2: the cell is empty"));
}

TEST(Changeovers, AreConvertedWhereverTheirUnitIsStated) {
  const std::string jobs = "Order,Mixer (h)\nA,5\nB,7\nC,9";
  const std::string matrix = ",A,B,C\nA,0,30,30\nB,30,0,30\nC,30,30,0";
  const auto list = [](const std::string& header, const std::string& rest) {
    std::string text = "From,To," + header;
    for (const char* pair : {"A,B", "A,C", "B,A", "B,C", "C,A", "C,B"})
      absl::StrAppend(&text, "\n", pair, ",", rest);
    return text;
  };
  for (const std::string& csv :
       {"Minutes" + matrix, matrix + "\n\nAll times in minutes.", list("Minuten", "30"),
        list("Time,Unit", "30,min"), list("Cost,min", "7,30")}) {
    EXPECT_EQ(SetupsIn({{"Setups", csv}}, jobs), "0 0.5 0.5 0.5 0 0.5 0.5 0.5 0") << csv;
  }
  EXPECT_THAT(SetupsIn({{"Setups", list("Cost", "30")}}, jobs), HasSubstr("must be times"));
}

TEST(Changeovers, FollowWhatTheirTitleSays) {
  const std::string table = ",red,blue\nred,0,2\nblue,3,0";
  EXPECT_EQ(SetupsIn({{"Setups", "Filler" + table}}), " | 0 2 0 3 0 3 0 2 0");
  EXPECT_EQ(SetupsIn({{"Setups", "Changeovers on the mixer\n" + table}}), "0 2 0 3 0 3 0 2 0 | ");
  EXPECT_THAT(SetupsIn({{"Filling changeovers", table}}), HasSubstr("for stage Filler alone"));
  EXPECT_THAT(SetupsIn({{"Setups", "Rows: next colour; columns: previous\n" + table}}),
              StartsWith("0 3 0 2 0 2 0 3 0 |"));
  EXPECT_THAT(SetupsIn({{"Setups", "From row to column\n" + table}}),
              StartsWith("0 2 0 3 0 3 0 2 0 |"));
}

TEST(InstanceTables, TakeAUnitFromAboveOrBesideTheTimes) {
  const std::string in_minutes = kFourByThree + " | due 120 180 240 300";
  const std::string jobs = FourJobs("Order,Cut,Sew,Pack,Due (h)", kFlavours, "2|3|4|5");
  EXPECT_EQ(ShopIn("Plan (times in minutes)\n" + jobs), in_minutes);
  EXPECT_EQ(ShopIn(",Processing time (min),,,\n" + jobs), in_minutes);
  EXPECT_EQ(ShopIn(jobs + "\nAll times in minutes\n"), in_minutes);
  EXPECT_THAT(ShopIn(FourJobs("Order,Cut,Sew,Pack,Unit", kFlavours, "min|h|min|min")),
              HasSubstr("several units"));
}

TEST(InstanceTables, DoNotScheduleSubtotalsOrResources) {
  EXPECT_THAT(ShopIn("Order,Cut,Sew\nHat,5,6\nCap,7,8\nJune,12,14\nBag,3,4\n"),
              HasSubstr("\"June\" is the sum of the jobs just before it"));
  EXPECT_THAT(ShopIn(FourJobs("Job,Cut,Sew,Pack", "J1|J2|J3|Fitters")),
              HasSubstr("--row 5=ignore"));
  EXPECT_THAT(ShopIn("Order,Cut,Sew\nA,0:30,1:00\nB,0:20,0:10\nC,1:10,0:40\n"),
              HasSubstr("give durations in one unit"));
}

TEST(Changeovers, MayComeFromFilesForAnyInstance) {
  const Scratch scratch;
  const std::string table = scratch.Write("s.csv", ";J2;J1\nJ1;1,5;0\nJ2;0;2\nStart;7;8\n");
  const Instance instance =
      Must(Understand("2 3\n1 2 3\n4 5 6\n", "machines=2 setup_table=3=" + table)).named.instance;
  EXPECT_THAT(instance.data().stages[2].setup.Unpack(), ElementsAre(0, 1.5, 2, 0));
  EXPECT_THAT(instance.data().stages[2].initial_setup, ElementsAre(8, 7, 8, 7));
  EXPECT_TRUE(instance.data().stages[0].setup.empty());
}

constexpr char kJobRowsOfFour[] = "25 39 28\n29 23 35\n37 28 26\n24 32 27\n";
constexpr char kMachineRowsOfFour[] = "25 29 37 24\n39 23 28 32\n28 35 26 27\n";
constexpr char kPairsOfFour[] = "0 25 1 39 2 28\n0 29 1 23 2 35\n0 37 1 28 2 26\n0 24 1 32 2 27\n";

TEST(TextLayouts, MayHaveLabelsCountsDueDatesAndBounds) {
  const std::string jobs = kJobRowsOfFour;
  const std::string machines = kMachineRowsOfFour;
  const std::string reldue = "Reldue\n-1 100 -1 3\n-1 120 -1 -1\n-1 150 -1 5\n-1 190 -1 2\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"4 3 demo_1\n" + machines, kFourByThree},
      {"data.000:\n4 3\n" + jobs + "\nneh:\n180\n1 2 3 4\n\ndata.001:\n2 2\n1 2\n3 4\n",
       kFourByThree},
      {"4\n3\n100 120 150 190\n" + jobs, kFourWithDues},
      {"4\n3\n" + jobs + "100 120 150 190\n", kFourWithDues},
      {"2\n2\n90 70\n11 12\n13 14\n", "11 13 | 12 14 | due 90 70"},
      {"2\n2\n31 12\n13 14\n90 70\n", "31 13 | 12 14 | due 90 70"},
      {"4 3\n2 1 2\n" + machines, "25 29 37 24 on 2 | 39 23 28 32 | 28 35 26 27 on 2"},
      {absl::StrCat("4 3\n", kPairsOfFour, reldue, "LB 170\n"),
       kFourWithDues + " | weight 3 1 5 2"},
      {absl::StrCat("4 3\n", kPairsOfFour, "LBCmax: 170\n", reldue),
       kFourWithDues + " | weight 3 1 5 2"}};
  for (const auto& [text, shop] : cases) EXPECT_EQ(ShopIn(text), shop) << text;
  EXPECT_EQ(ShopIn("3 4\n" + machines, "transpose=true"), kFourByThree);
  EXPECT_EQ(ShopIn(absl::StrCat("3 4\n", kPairsOfFour), "transpose=true"), kFourByThree);
  EXPECT_THAT(ShopIn("4 3\n" + jobs, "machines=2,1"), HasSubstr("there are 3 stages"));
  EXPECT_THAT(ShopIn("4 3\n1 2 3\n" + jobs), HasSubstr("expected the end of the file"));
  EXPECT_THAT(ShopIn("3 2\n1 2\n3 4\n", "layout=job-rows"), HasSubstr("ends after 2 of 3 rows"));
}

TEST(TextLayouts, WarnOfFarMoreMachinesThanJobs) {
  EXPECT_THAT(Must(Understand("2 5\n1 2 3 4 5\n6 7 8 9 1\n")).reading.warnings,
              ElementsAre(AllOf(StartsWith("2 jobs × 5 machines"), HasSubstr("give --transpose"))));
}

TEST(TextLayouts, OfOtherShopsAreRefusedAsWhatTheyAre) {
  EXPECT_THAT(ShopIn(absl::StrCat("4 3\n2\n", kPairsOfFour)),
              StartsWith("f:2: this is a distributed flow shop"));
  const std::string routes = "1 2 3\n2 1 3\n3 1 2\n1 3 2\n";
  for (const std::string& text :
       {absl::StrCat("4\n3\n", kJobRowsOfFour, routes),
        absl::StrCat("Nb of jobs, Nb of Machines\n4 3 840612802 398197754 180 170\nTimes\n",
                     kJobRowsOfFour, "Machines\n", routes),
        std::string("2 3\n0 5 1 6 2 7\n2 4 0 3 1 9\n")}) {
    EXPECT_THAT(ShopIn(text), HasSubstr("this is a job shop: job 2")) << text;
  }
}

TEST(TextLayouts, WriteWeightsAndDueDatesOrRefuseToLoseThem) {
  const NamedInstance weighted = Must(Understand("Job,M1,Weight\nA,5,2\nB,6,3\n")).named;
  EXPECT_EQ(ShopIn(Must(WriteInstance(weighted, Layout::kSsd))), "5 6 | weight 2 3");
  EXPECT_THAT(ErrorOf(WriteInstance(weighted, Layout::kPairs)),
              HasSubstr("no place for \"weight\""));
  const NamedInstance dated = Must(Understand(FourJobs("M1,M2,M3,Due", "", kDues))).named;
  for (const Layout layout : {Layout::kPlainDue, Layout::kPlainDueLast}) {
    EXPECT_EQ(ShopIn(Must(WriteInstance(dated, layout))), kFourWithDues);
  }
}

TEST(TextLayouts, OfValladaHaveThePublishedDigests) {
  SKIP_WITHOUT_BENCHMARK_DATA();
  const std::string known = ReadBytes(BenchmarkPath("reference/best-known.csv"));
  for (const auto& entry : std::filesystem::directory_iterator(BenchmarkPath("vallada"))) {
    EXPECT_NE(known.find(InstanceDigest(Must(LoadInstance(entry.path())).instance)),
              std::string::npos)
        << entry;
  }
}

std::string OrderIn(const std::string& text, const std::vector<std::string>& names = {},
                    std::optional<JobsBy> by = {}) {
  const auto read = ReadWrittenSequence(text, 3, {names}, by);
  return read.ok() ? FormatSequence(read->sequence) : ErrorOf(read);
}

TEST(WrittenSequences, MayBeAsPeopleWriteThem) {
  for (const char* text :
       {"2,3,1", "[2, 3, 1]", "1 2 0", "[1, 2, 0]", "2-3-1", "2 - 3 - 1", "J2 J3 J1", "2 -> 3 -> 1",
        "2→3→1", "Job 2, job 3, Job_1", "['J2', 'J3', 'J1']", "(2; 3; 1)"}) {
    EXPECT_EQ(OrderIn(text), "2,3,1") << text;
    EXPECT_EQ(OrderIn(text, {"Mint", "Lemon", "Mango"}), "2,3,1") << text;
  }
  for (const char* text : {"0,1", "0,1,3", "2,-3,1", "M2 M3 M1", "2,x,1"}) {
    EXPECT_THAT(OrderIn(text), HasSubstr("is not a job number")) << text;
  }
}

TEST(WrittenSequences, MayNameTheJobsButAreNeverGuessed) {
  EXPECT_EQ(OrderIn("mint 1L -> A-7, Mint", {"Mint", "Mint 1L", "A-7"}), "2,3,1");
  EXPECT_THAT(OrderIn("Mint, Lemn, Mango", {"Mint", "Lemon", "Mango"}),
              HasSubstr("did you mean \"Lemon\""));
  EXPECT_EQ(OrderIn("1007 1002 1001", {"1001", "1007", "1002"}), "2,3,1");
  EXPECT_EQ(OrderIn("2 3 1", {"1001", "1007", "1002"}), "2,3,1");
  EXPECT_EQ(OrderIn("J1 J2 J3", {"Job 3", "Job 1", "Job 2"}), "2,3,1");
  EXPECT_THAT(OrderIn("1,2,3", {"3", "1", "2"}), HasSubstr("--jobs-by name or --jobs-by position"));
  EXPECT_EQ(OrderIn("1,2,3", {"3", "1", "2"}, JobsBy::kName), "2,3,1");
  EXPECT_EQ(OrderIn("1,2,3", {"3", "1", "2"}, JobsBy::kPosition), "1,2,3");
}

}  // namespace
}  // namespace flowgrid

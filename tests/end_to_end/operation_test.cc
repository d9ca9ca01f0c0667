#include "tests/support/program.h"

namespace flowgrid {
namespace {

using Operation = ProgramTest;

constexpr char kGrid[] = "name: e\ninstances: [{taillard: 1-3}]\nalgorithms: neh";

TEST_F(Operation, AGridRunsOverTlsWithATokenThatReachesNoLog) {
  for (const std::string name : {"ours", "other"}) {
    ASSERT_EQ(Process(folder_,
                      {"req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=flowgrid",
                       "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", name + ".key", "-out",
                       name + ".pem"},
                      "openssl")
                  .Wait()
                  .status,
              0);
  }
  folder_.Write("grid.yaml", kGrid);
  folder_.Write("token", "\xef\xbb\xbfsesame\r\n");
  folder_.Write("wrong", "sesame-not");
  EXPECT_THAT(
      Call({"coordinator", "--db", "r.db", "--tls-cert", "ours.pem", "--tls-key", "other.key"}).err,
      HasSubstr("other.key: this is not the key of ours.pem"));
  const Process coordinator(
      folder_, {"coordinator", "--db", "r.db", "--listen", "127.0.0.1:0", "--token-file", "token",
                "--tls-cert", "ours.pem", "--tls-key", "ours.key"});
  const auto with = [&](std::vector<std::string> arguments, const char* token, const char* roots) {
    arguments.insert(arguments.end(), {"--coordinator", coordinator.Address(), "--token-file",
                                       token, "--tls-ca", roots});
    return arguments;
  };
  const Process worker(folder_, with({"worker"}, "token", "ours.pem"));
  EXPECT_THAT(Output(with({"submit", "grid.yaml", "--wait"}, "token", "ours.pem")),
              HasSubstr("ARPD"));
  const Finished refused = Call(with({"worker"}, "wrong", "ours.pem"));
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("another token"));
  Process untrusting(folder_, with({"status"}, "token", "other.pem"));
  EXPECT_EQ(
      Call({"status", "--coordinator", coordinator.Address(), "--token-file", "token"}).status, 1);
  EXPECT_EQ(untrusting.Wait().status, 1);
  EXPECT_THAT(coordinator.err() + worker.err() + refused.err, Not(HasSubstr("sesame")));
}

TEST_F(Operation, ASecondCoordinatorSharesNeitherThePortNorTheDatabase) {
  const Process first(folder_, {"coordinator", "--db", "r.db", "--listen", "127.0.0.1:0"});
  EXPECT_THAT(Call({"coordinator", "--db", "other.db", "--listen", first.Address()}).err,
              HasSubstr("the port is taken"));
  EXPECT_THAT(Call({"pause", "e", "--db", "r.db"}).err,
              HasSubstr("--coordinator " + first.Address() + " in place of --db"));
}

TEST_F(Operation, ADamagedDatabaseGetsAdviceAndIsLeftAlone) {
  folder_.Write("grid.yaml", kGrid);
  Output({"run", "grid.yaml", "--db", "r.db"});
  std::string bytes = ReadBytes(folder_.Path("r.db"));
  bytes.resize(bytes.size() / 2);
  folder_.Write("r.db", bytes);
  EXPECT_THAT(Call({"run", "grid.yaml", "--db", "r.db"}).err, HasSubstr("restore a backup"));
  EXPECT_TRUE(ReadBytes(folder_.Path("r.db")) == bytes);
}

TEST_F(Operation, TheReportWarnsOfUnlikeWorkers) {
  const auto report = [this](const char* instances, const char* slots) {
    folder_.Write("grid.yaml", std::string("name: e\nalgorithms: neh\ninstances: ") + instances);
    Output({"run", "grid.yaml", "--db", "r.db", "--slots", slots, "--report", "r.html"});
    return ReadBytes(folder_.Path("r.html"));
  };
  EXPECT_THAT(report("[{taillard: 1}]", "1"), Not(HasSubstr("The workers differ")));
  EXPECT_THAT(report("[{taillard: 2}]", "2"), HasSubstr("The workers differ"));
}

TEST_F(Operation, AnExperimentIsBackedUpAndDeletedWithoutACoordinator) {
  folder_.Write("grid.yaml", kGrid);
  folder_.Write("kept.yaml", "name: kept\ninstances: [{taillard: 3-4}]\nalgorithms: neh");
  Output({"run", "grid.yaml", "--db", "r.db"});
  Output({"run", "kept.yaml", "--db", "r.db"});
  Output({"backup", "copy.db", "--db", "r.db"});
  EXPECT_EQ(Call({"backup", "copy.db", "--db", "r.db"}).status, 2);
  EXPECT_EQ(Schedules("copy.db"), Schedules("r.db"));
  EXPECT_EQ(Call({"delete", "e", "--db", "r.db"}).status, 2);
  EXPECT_THAT(Call({"pause", "e", "--db", "none.db"}).err, HasSubstr("no such database"));
  EXPECT_EQ(Output({"delete", "e", "--db", "r.db", "--yes"}), "e: 3 runs deleted\n");
  EXPECT_EQ(Sql("r.db", "SELECT experiment, instance FROM rpd ORDER BY 2"),
            "kept|ta003\nkept|ta004");
  Output({"replay", Sql("r.db", "SELECT run_id FROM results WHERE instance = 'ta003'"), "--db",
          "r.db"});
  EXPECT_THAT(Output({"status", "--db", "r.db", "--watch"}),
              HasSubstr("kept, permutation, makespan: ARPD"));
}

}  // namespace
}  // namespace flowgrid

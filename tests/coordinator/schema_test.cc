#include "coordinator/store/schema.h"

#include <filesystem>

#include "coordinator/store/writer.h"
#include "tests/support/expect.h"
#include "tests/support/files.h"

namespace flowgrid {
namespace {

// The real migrations, and then one that this release does not have.
std::vector<const char*> Future(const char* next) {
  std::vector<const char*> migrations(AllMigrations().begin(), AllMigrations().end());
  migrations.push_back(next);
  return migrations;
}

class SchemaTest : public testing::Test {
 protected:
  SchemaTest() {
    Must(StoreWriter::Open(path_));
    Must(Open()->Integer("put_experiment", {"old"}));
  }

  std::unique_ptr<Database> Open() const {
    return Must(Database::Open(path_, Database::Access::kWrite));
  }

  const std::vector<const char*> renaming_ = Future("UPDATE experiments SET name = name || '+'");
  const Scratch scratch_;
  const std::string path_ = scratch_.Path("results.db");
};

TEST_F(SchemaTest, AnOlderDatabaseIsMigratedOnceAndKeepsItsData) {
  Must(Migrate(*Open(), renaming_));
  Must(Migrate(*Open(), renaming_));
  EXPECT_EQ(Must(Open()->Integer("find_experiment", {"old+"})), 1);
}

TEST_F(SchemaTest, EveryEarlierFormatOpensWithItsData) {
  for (size_t format = 1; format < AllMigrations().size(); ++format) {
    const std::string path = scratch_.Path(std::to_string(format));
    {
      const auto old = Must(Database::Open(path, Database::Access::kWrite));
      Must(Migrate(*old, AllMigrations().first(format)));
      Must(old->Integer("put_experiment", {"old"}));
    }
    EXPECT_THAT(Must(Must(StoreReader::Open(path)).ListSolvers()), IsEmpty());
    const auto writer = Must(StoreWriter::Open(path));
    EXPECT_EQ(Must(writer->FindExperiment("old")), 1);
    Must(writer->SaveSolver({"s", 1}, "definition"));
    EXPECT_THAT(Must(writer->ListSolvers()), ElementsAre("definition"));
  }
}

TEST_F(SchemaTest, AFailedMigrationChangesNothing) {
  const std::string before = ReadBytes(path_);
  EXPECT_FALSE(Migrate(*Open(), Future("DELETE FROM experiments; SELECT nonsense")).ok());
  EXPECT_EQ(ReadBytes(path_), before);
}

TEST_F(SchemaTest, ReadingAnOlderDatabaseLeavesItUntouched) {
  const std::string before = ReadBytes(path_);
  EXPECT_EQ(Must(Must(OpenForReading(path_, renaming_))->Integer("find_experiment", {"old+"})), 1);
  EXPECT_EQ(ReadBytes(path_), before);
}

TEST_F(SchemaTest, ANewerDatabaseIsRefusedUntouched) {
  Must(Migrate(*Open(), renaming_));
  const std::string before = ReadBytes(path_);
  EXPECT_THAT(ErrorOf(StoreWriter::Open(path_)), HasSubstr("a newer flowgrid wrote this database"));
  EXPECT_THAT(ErrorOf(StoreReader::Open(path_)), HasSubstr("upgrade flowgrid"));
  EXPECT_EQ(ReadBytes(path_), before);
}

TEST_F(SchemaTest, OtherFilesAreRefusedUntouched) {
  const std::string other = scratch_.Path("other.db");
  Must(Must(Database::Open(other, Database::Access::kWrite))->RunScript("CREATE TABLE t (x)"));
  for (const std::string& path : {other, scratch_.Write("notes.txt", std::string(999, 'x'))}) {
    const std::string before = ReadBytes(path);
    EXPECT_TRUE(absl::IsInvalidArgument(StoreWriter::Open(path).status())) << path;
    EXPECT_EQ(ReadBytes(path), before);
  }
}

TEST_F(SchemaTest, OnlyOneWriterOpensItAndLeavesOneFile) {
  auto first = Must(StoreWriter::Open(path_));
  EXPECT_THAT(ErrorOf(StoreWriter::Open(path_)), HasSubstr("another coordinator"));
  first.reset();
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch_.Path()), {}), 1);
  Must(StoreWriter::Open(path_));
}

}  // namespace
}  // namespace flowgrid

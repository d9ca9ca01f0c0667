#include "coordinator/store/schema.h"

#include <filesystem>

#include "common/base/status.h"

namespace flowgrid {
namespace {

constexpr int kApplicationId = 0x464c4f57;  // "FLOW"

constexpr const char* kMigrations[] = {
#include "coordinator/store/schema/1.sql.inc"
    ,
#include "coordinator/store/schema/2.sql.inc"
    ,
#include "coordinator/store/schema/3.sql.inc"
    ,
#include "coordinator/store/schema/4.sql.inc"
    ,
#include "coordinator/store/schema/5.sql.inc"
    ,
#include "coordinator/store/schema/6.sql.inc"
    ,
#include "coordinator/store/schema/7.sql.inc"
};

// 0 for an empty file.
absl::StatusOr<int> ReadFormat(Database& database, Migrations migrations) {
  int format = 0;
  bool ours = false;
  RETURN_IF_ERROR(database.ForEach("format", {}, [&](const SqlRow& row) {
    format = row.Int(1);
    const bool empty = row.Int(0) == 0 && format == 0 && row.Int(2) == 0;
    ours = empty || (row.Int(0) == kApplicationId && format > 0);
    return absl::OkStatus();
  }));
  if (!ours) return BadInput(database.path(), ": this SQLite database is not one of flowgrid's");
  if (format > std::ssize(migrations)) {
    return absl::FailedPreconditionError(absl::StrCat(
        database.path(), ": a newer flowgrid wrote this database in format ", format,
        ", and this one knows formats up to ", migrations.size(), "; upgrade flowgrid"));
  }
  return format;
}

}  // namespace

Migrations AllMigrations() { return kMigrations; }

absl::Status Migrate(Database& database, Migrations migrations) {
  ASSIGN_OR_RETURN(const int format, ReadFormat(database, migrations));
  if (format == std::ssize(migrations)) return absl::OkStatus();
  return database.Transact([&] {
    for (const char* migration : migrations.subspan(format)) {
      RETURN_IF_ERROR(database.RunScript(migration));
    }
    return database.RunScript(absl::StrCat("PRAGMA application_id = ", kApplicationId,
                                           "; PRAGMA user_version = ", migrations.size()));
  });
}

absl::StatusOr<std::unique_ptr<Database>> OpenForReading(const std::string& path,
                                                         Migrations migrations) {
  std::unique_ptr<Database> original;
  if (!path.empty()) {
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
      return absl::NotFoundError(absl::StrCat(path, ": there is no such database file"));
    }
    ASSIGN_OR_RETURN(original, Database::Open(path, Database::Access::kRead));
    ASSIGN_OR_RETURN(const int format, ReadFormat(*original, migrations));
    if (format == std::ssize(migrations)) return original;
  }
  ASSIGN_OR_RETURN(auto copy, Database::Open("", Database::Access::kWrite));
  if (original) RETURN_IF_ERROR(copy->CopyFrom(*original));
  RETURN_IF_ERROR(Migrate(*copy, migrations));
  return copy;
}

}  // namespace flowgrid

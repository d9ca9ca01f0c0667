#include "coordinator/store/user_query.h"

#include <sqlite3.h>

#include <memory>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

// Few, since a single step can build a value of megabytes.
constexpr int kStepsPerLook = 20;

constexpr char kReadOnly[] = "a query can only read this database";

struct QueryTraits {
  bool reads_rpd = false;  // The column of the view.
  bool averages = false;
};

// Writes are caught by sqlite3_stmt_readonly. This refuses what that lets through: other files,
// transactions, and the pragmas that act while they are prepared or on the whole process.
// It also notes the traits of the query.
int Authorise(void* noted, int action, const char* first, const char* second, const char*,
              const char*) {
  QueryTraits& traits = *static_cast<QueryTraits*>(noted);
  if (action == SQLITE_READ && absl::EqualsIgnoreCase(first, "rpd") && second != nullptr &&
      absl::EqualsIgnoreCase(second, "rpd"))
    traits.reads_rpd = true;
  if (action == SQLITE_FUNCTION) {
    for (const char* function : {"avg", "sum", "total"})
      traits.averages |= absl::EqualsIgnoreCase(second, function);
    const bool unsafe = absl::EqualsIgnoreCase(second, "load_extension") ||
                        absl::EqualsIgnoreCase(second, "fts3_tokenizer");
    return unsafe ? SQLITE_DENY : SQLITE_OK;
  }
  if (action == SQLITE_PRAGMA) {
    for (const char* harmless : {"table_info", "table_xinfo", "table_list", "integrity_check",
                                 "quick_check", "foreign_key_check", "user_version"}) {
      if (absl::EqualsIgnoreCase(first, harmless)) return SQLITE_OK;
    }
    return SQLITE_DENY;
  }
  const bool refused = action == SQLITE_ATTACH || action == SQLITE_DETACH ||
                       action == SQLITE_TRANSACTION || action == SQLITE_SAVEPOINT;
  return refused ? SQLITE_DENY : SQLITE_OK;
}

absl::Status QueryError(Database& database) {
  sqlite3* handle = database.handle();
  const absl::string_view cause = sqlite3_errmsg(handle);
  switch (sqlite3_errcode(handle)) {
    case SQLITE_INTERRUPT:
      return absl::CancelledError("the query was cancelled");
    case SQLITE_AUTH:
    case SQLITE_READONLY:
      return BadInput(kReadOnly);
    case SQLITE_ERROR:
    case SQLITE_TOOBIG:
    case SQLITE_MISMATCH:
      return BadInput(
          "SQL: ", cause,
          absl::StartsWith(cause, "no such table") ? "; the views are results and rpd" : "");
    default:
      return database.LastError();
  }
}

// Null if the text holds only comments.
absl::StatusOr<Statement> PrepareNext(Database& database, const char*& sql) {
  sqlite3_stmt* statement = nullptr;
  if (sqlite3_prepare_v2(database.handle(), sql, -1, &statement, &sql) != SQLITE_OK) {
    return QueryError(database);
  }
  return Statement(statement, sqlite3_finalize);
}

absl::Status WarnOfUndefinedRpd(Database& database, RowSink& sink) {
  std::vector<std::string> names;
  RETURN_IF_ERROR(database.ForEach("list_experiments_with_zeros", {}, [&names](const SqlRow& row) {
    names.push_back(Quoted(row.Bytes(0)));
    return absl::OkStatus();
  }));
  if (names.empty()) return absl::OkStatus();
  sink.Warn(absl::StrCat("rpd is NULL where the best value is 0, as on some instances of ",
                         ListOf(names, "and", 5),
                         ". avg(rpd) leaves those runs out, however poor they are; the columns rdi "
                         "and deviation cover all runs"));
  return absl::OkStatus();
}

absl::Status WarnOfRaces(Database& database, const std::string& sql, RowSink& sink) {
  std::vector<std::string> names;
  RETURN_IF_ERROR(database.ForEach("list_raced_experiments", {sql}, [&names](const SqlRow& row) {
    names.push_back(Quoted(row.Bytes(0)));
    return absl::OkStatus();
  }));
  if (names.empty()) return absl::OkStatus();
  sink.Warn(absl::StrCat("in a tuning, such as ", ListOf(names, "and", 5),
                         ", the configurations saw different instances and seeds, so their "
                         "means cannot be compared"));
  return absl::OkStatus();
}

}  // namespace

absl::Status RunUserQuery(Database& database, const std::string& sql, RowSink& sink) {
  sqlite3* handle = database.handle();
  QueryTraits traits;
  sqlite3_set_authorizer(handle, Authorise, &traits);
  sqlite3_progress_handler(
      handle, kStepsPerLook,
      [](void* rows) { return static_cast<RowSink*>(rows)->Cancelled() ? 1 : 0; }, &sink);
  const absl::Cleanup restore = [handle] {
    sqlite3_set_authorizer(handle, nullptr, nullptr);
    sqlite3_progress_handler(handle, 0, nullptr, nullptr);
  };

  const char* rest = sql.c_str();
  ASSIGN_OR_RETURN(const Statement statement, PrepareNext(database, rest));
  if (!statement) return BadInput("the query is empty");
  if (sqlite3_stmt_readonly(statement.get()) == 0) return BadInput(kReadOnly);
  ASSIGN_OR_RETURN(const Statement another, PrepareNext(database, rest));
  if (another) return BadInput("a query is a single statement");

  const auto [reads_rpd, averages] = traits;
  if (reads_rpd) RETURN_IF_ERROR(WarnOfUndefinedRpd(database, sink));
  if (reads_rpd || averages) RETURN_IF_ERROR(WarnOfRaces(database, sql, sink));
  const SqlRow row(statement.get());
  sink.Columns(row.Names());
  while (true) {
    const int code = sqlite3_step(statement.get());
    if (code == SQLITE_DONE) return absl::OkStatus();
    if (code != SQLITE_ROW) return QueryError(database);
    RETURN_IF_ERROR(sink.Row(row));
  }
}

}  // namespace flowgrid

#include "coordinator/store/database.h"

#include <sqlite3.h>

#include <mutex>

#include "absl/cleanup/cleanup.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

constexpr absl::string_view kStatements =
#include "coordinator/store/edits.sql.inc"
#include "coordinator/store/races.sql.inc"
#include "coordinator/store/statements.sql.inc"
    ;

struct Binder {
  int operator()(std::monostate) const { return sqlite3_bind_null(statement, index); }
  int operator()(int64_t integer) const { return sqlite3_bind_int64(statement, index, integer); }
  int operator()(double real) const { return sqlite3_bind_double(statement, index, real); }
  int operator()(absl::string_view text) const {
    return sqlite3_bind_text64(statement, index, text.empty() ? "" : text.data(), text.size(),
                               SQLITE_STATIC, SQLITE_UTF8);
  }
  int operator()(Blob blob) const {
    return sqlite3_bind_blob64(statement, index, blob.bytes.data(), blob.bytes.size(),
                               SQLITE_STATIC);
  }

  sqlite3_stmt* statement;
  int index;
};

}  // namespace

int SqlRow::size() const { return sqlite3_column_count(statement_); }

std::vector<std::string> SqlRow::Names() const {
  std::vector<std::string> names(size());
  for (int column = 0; column < size(); ++column) {
    names[column] = sqlite3_column_name(statement_, column);
  }
  return names;
}

SqlValue SqlRow::Value(int column) const {
  switch (sqlite3_column_type(statement_, column)) {
    case SQLITE_INTEGER:
      return Integer(column);
    case SQLITE_FLOAT:
      return Real(column);
    case SQLITE_TEXT:
      return Bytes(column);
    case SQLITE_BLOB:
      return Blob{Bytes(column)};
    default:
      return {};
  }
}

int64_t SqlRow::Integer(int column) const { return sqlite3_column_int64(statement_, column); }

double SqlRow::Real(int column) const { return sqlite3_column_double(statement_, column); }

std::optional<double> SqlRow::OptionalReal(int column) const {
  if (sqlite3_column_type(statement_, column) == SQLITE_NULL) return std::nullopt;
  return Real(column);
}

absl::string_view SqlRow::Bytes(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return {bytes, static_cast<size_t>(sqlite3_column_bytes(statement_, column))};
}

absl::StatusOr<std::unique_ptr<Database>> Database::Open(const std::string& path, Access access) {
  // The statistics put a lock around every allocation. It is too late if the program has used
  // SQLite by itself, which does no harm.
  static std::once_flag configured;
  std::call_once(configured, [] { sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0); });
  std::unique_ptr<Database> database(new Database(path));
  const int flags =
      access == Access::kRead ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  // With a folder in front, SQLite cannot take the name for a URI or for ":memory:".
  const std::string file = path.empty() || path[0] == '/' ? path : "./" + path;
  if (sqlite3_open_v2(file.c_str(), &database->handle_, flags | SQLITE_OPEN_NOMUTEX, nullptr) !=
      SQLITE_OK) {
    return database->LastError();
  }
  sqlite3_busy_timeout(database->handle_, 30'000);
  return database;
}

Database::~Database() {
  for (const auto& [name, statement] : prepared_) sqlite3_finalize(statement);
  sqlite3_close(handle_);
}

absl::Status Database::LastError() const {
  const std::string cause =
      absl::StrCat(path_.empty() ? "temporary database" : path_, ": ", sqlite3_errmsg(handle_));
  switch (sqlite3_errcode(handle_)) {
    case SQLITE_NOTADB:
    case SQLITE_CANTOPEN:
      return BadInput(cause);
    case SQLITE_CORRUPT:
      return absl::DataLossError(
          cause + "; restore a backup, or salvage it with the .recover command of sqlite3");
    case SQLITE_FULL:
      return absl::ResourceExhaustedError(cause + "; free some space and start again");
    case SQLITE_IOERR:
      return absl::InternalError(cause + "; the disk or a quota may be full");
    case SQLITE_BUSY:
      return absl::UnavailableError(cause + " by another program");
    default:
      return absl::InternalError(cause);
  }
}

absl::StatusOr<sqlite3_stmt*> Database::Prepared(absl::string_view name) {
  if (const auto found = prepared_.find(name); found != prepared_.end()) return found->second;
  const size_t start = kStatements.find(absl::StrCat("-- name: ", name, "\n"));
  if (start == absl::string_view::npos) {
    return absl::InternalError(absl::StrCat("there is no statement named ", name));
  }
  sqlite3_stmt* statement = nullptr;  // SQLite stops at the first semicolon.
  if (sqlite3_prepare_v2(handle_, kStatements.data() + start, -1, &statement, nullptr) !=
      SQLITE_OK) {
    return LastError();
  }
  prepared_.emplace(name, statement);
  return statement;
}

absl::Status Database::ForEach(absl::string_view name, SqlArguments arguments, RowVisitor visit) {
  ASSIGN_OR_RETURN(sqlite3_stmt* const statement, Prepared(name));
  const absl::Cleanup reset = [statement] { sqlite3_reset(statement); };
  int index = 0;
  for (const SqlValue& argument : arguments) {
    if (std::visit(Binder{statement, ++index}, argument.value) != SQLITE_OK) return LastError();
  }
  while (true) {
    const int code = sqlite3_step(statement);
    if (code == SQLITE_DONE) return absl::OkStatus();
    if (code != SQLITE_ROW) return LastError();
    RETURN_IF_ERROR(visit(SqlRow(statement)));
  }
}

absl::Status Database::Run(absl::string_view name, SqlArguments arguments) {
  return ForEach(name, arguments, [](const SqlRow&) { return absl::OkStatus(); });
}

absl::StatusOr<int64_t> Database::Integer(absl::string_view name, SqlArguments arguments) {
  std::optional<int64_t> first;
  RETURN_IF_ERROR(ForEach(name, arguments, [&first](const SqlRow& row) {
    if (!first) first = row.Integer(0);
    return absl::OkStatus();
  }));
  if (!first) return absl::NotFoundError(absl::StrCat(name, " found nothing"));
  return *first;
}

absl::StatusOr<std::vector<std::string>> Database::ColumnNames(absl::string_view name) {
  ASSIGN_OR_RETURN(sqlite3_stmt* const statement, Prepared(name));
  return SqlRow(statement).Names();
}

absl::Status Database::Transact(absl::FunctionRef<absl::Status()> body) {
  return InTransaction("begin", body);
}

absl::Status Database::Snapshot(absl::FunctionRef<absl::Status()> body) {
  return InTransaction("begin_read", body);
}

absl::Status Database::InTransaction(absl::string_view begin,
                                     absl::FunctionRef<absl::Status()> body) {
  RETURN_IF_ERROR(Run(begin));
  absl::Status status = body();
  if (status.ok()) status = Run("commit");
  if (!status.ok()) Run("rollback").IgnoreError();  // Some errors have rolled back already.
  return status;
}

absl::Status Database::RunScript(const std::string& sql) {
  if (sqlite3_exec(handle_, sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK)
    return LastError();
  return absl::OkStatus();
}

absl::Status Database::CopyFrom(Database& source) {
  sqlite3_backup* backup = sqlite3_backup_init(handle_, "main", source.handle_, "main");
  if (backup == nullptr) return LastError();
  const int code = sqlite3_backup_step(backup, -1);
  if (sqlite3_backup_finish(backup) != SQLITE_OK || code != SQLITE_DONE) return LastError();
  return absl::OkStatus();
}

void Database::LimitValues(size_t bytes) {
  sqlite3_limit(handle_, SQLITE_LIMIT_LENGTH, static_cast<int>(bytes));
}

int Database::changes() const { return sqlite3_changes(handle_); }

}  // namespace flowgrid

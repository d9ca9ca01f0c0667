// A thin layer over one SQLite connection. It belongs to one thread at a time.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

struct sqlite3;
struct sqlite3_stmt;

namespace flowgrid {

struct Blob {
  absl::string_view bytes;
};

// A value on its way into or out of SQLite. It does not own its text.
struct SqlValue {
  // NOLINTBEGIN(google-explicit-constructor): arguments convert implicitly.
  SqlValue() = default;
  SqlValue(bool flag) : value(int64_t{flag ? 1 : 0}) {}
  SqlValue(int integer) : value(int64_t{integer}) {}
  SqlValue(int64_t integer) : value(integer) {}
  SqlValue(double real) : value(real) {}
  SqlValue(const char* text) : value(absl::string_view(text)) {}
  SqlValue(const std::string& text) : value(absl::string_view(text)) {}
  SqlValue(absl::string_view text) : value(text) {}
  SqlValue(Blob blob) : value(blob) {}
  template <typename T>
  SqlValue(const std::optional<T>& maybe) : SqlValue(maybe ? SqlValue(*maybe) : SqlValue()) {}
  // NOLINTEND(google-explicit-constructor)

  std::variant<std::monostate, int64_t, double, absl::string_view, Blob> value;
};

// The current row of a statement. Its text is valid until the visitor returns.
class SqlRow {
 public:
  explicit SqlRow(sqlite3_stmt* statement) : statement_(statement) {}

  int size() const;
  std::vector<std::string> Names() const;
  SqlValue Value(int column) const;
  int64_t Integer(int column) const;
  int Int(int column) const { return static_cast<int>(Integer(column)); }
  double Real(int column) const;
  std::optional<double> OptionalReal(int column) const;
  absl::string_view Bytes(int column) const;
  std::string Text(int column) const { return std::string(Bytes(column)); }

 private:
  sqlite3_stmt* statement_;
};

using SqlArguments = std::initializer_list<SqlValue>;
using RowVisitor = absl::FunctionRef<absl::Status(const SqlRow&)>;

// Statements are run by their name in the .sql files of this folder, and are prepared once.
class Database {
 public:
  enum class Access { kRead, kWrite };

  // An empty path gives a private, temporary database.
  static absl::StatusOr<std::unique_ptr<Database>> Open(const std::string& path, Access access);
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  ~Database();

  absl::Status ForEach(absl::string_view name, SqlArguments arguments, RowVisitor visit);
  absl::Status Run(absl::string_view name, SqlArguments arguments = {});
  // The first column of the first row; NotFound if there is none.
  absl::StatusOr<int64_t> Integer(absl::string_view name, SqlArguments arguments = {});
  absl::StatusOr<std::vector<std::string>> ColumnNames(absl::string_view name);

  // Commits what `body` does if it succeeds, and rolls it back otherwise.
  absl::Status Transact(absl::FunctionRef<absl::Status()> body);
  // Everything that `body` reads comes from one moment.
  absl::Status Snapshot(absl::FunctionRef<absl::Status()> body);

  // For schema files and pragmas.
  absl::Status RunScript(const std::string& sql);
  absl::Status CopyFrom(Database& source);
  void LimitValues(size_t bytes);

  // Rows changed by the last statement, not counting triggers.
  int changes() const;
  const std::string& path() const { return path_; }
  sqlite3* handle() const { return handle_; }
  // The connection's last error, with the file name and advice.
  absl::Status LastError() const;

 private:
  explicit Database(std::string path) : path_(std::move(path)) {}

  absl::StatusOr<sqlite3_stmt*> Prepared(absl::string_view name);
  absl::Status InTransaction(absl::string_view begin, absl::FunctionRef<absl::Status()> body);

  const std::string path_;
  sqlite3* handle_ = nullptr;
  absl::flat_hash_map<std::string, sqlite3_stmt*> prepared_;
};

}  // namespace flowgrid

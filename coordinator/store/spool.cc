#include "coordinator/store/spool.h"

#include "common/base/status.h"

namespace flowgrid {

absl::Status Spool::OpenOnce() {
  if (database_) return absl::OkStatus();
  ASSIGN_OR_RETURN(database_, Database::Open("", Database::Access::kWrite));
  return database_->Run("spool_create");
}

absl::Status Spool::Put(const std::string& key, const std::string& document) {
  RETURN_IF_ERROR(OpenOnce());
  return database_->Run("spool_put", {key, Blob{document}});
}

absl::StatusOr<std::string> Spool::Get(const std::string& key) {
  RETURN_IF_ERROR(OpenOnce());
  absl::StatusOr<std::string> document = absl::NotFoundError("instance " + key + " was not sent");
  RETURN_IF_ERROR(database_->ForEach("spool_get", {key}, [&document](const SqlRow& row) {
    document = row.Text(0);
    return absl::OkStatus();
  }));
  return document;
}

absl::StatusOr<std::string> Spool::Take(const std::string& key) {
  ASSIGN_OR_RETURN(std::string document, Get(key));
  RETURN_IF_ERROR(database_->Run("spool_remove", {key}));
  return document;
}

}  // namespace flowgrid

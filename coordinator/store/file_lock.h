#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"

namespace flowgrid {

// Keeps a second coordinator away from a database. The system drops it when the process dies.
// Destroy it after the connections: closing any descriptor of a file drops SQLite's own locks.
class FileLock {
 public:
  // Creates the file if needed. Refuses a network file system, where SQLite's log is not safe.
  // kUnavailable means that another process has the lock.
  static absl::StatusOr<std::unique_ptr<FileLock>> Acquire(const std::string& path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  explicit FileLock(int descriptor) : descriptor_(descriptor) {}

  const int descriptor_;
};

}  // namespace flowgrid

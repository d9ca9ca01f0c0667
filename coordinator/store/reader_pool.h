// Readers that are kept open between calls.
#pragma once

#include <climits>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "coordinator/store/reader.h"

namespace flowgrid {

// Thread-safe.
class ReaderPool {
 public:
  // For a store that this process writes. It opens one reader at once, and so can still read when
  // descriptors run out or the folder is moved. An idle reader holds up nothing but StoreWriter's
  // Close, so destroy the pool first.
  static std::unique_ptr<ReaderPool> OfOwnStore(const std::string& path, int most_open = INT_MAX);
  // For any other. Only the migrated copy of an older database is kept, while that is unchanged.
  static std::unique_ptr<ReaderPool> OfForeignStore(const std::string& path);

  // If its own store cannot be opened for a while, the error is kUnavailable.
  absl::Status Read(absl::FunctionRef<absl::Status(StoreReader&)> body);

 private:
  ReaderPool(std::string path, bool own, int most_open);

  absl::StatusOr<StoreReader> Take();

  const std::string path_;
  const bool own_;
  const int most_open_;

  std::mutex mutex_;  // Guards the members below it.
  std::condition_variable returned_;
  std::vector<StoreReader> idle_;
  int lent_ = 0;
  std::string stamp_;  // Of the files of which idle_ has a copy.
};

}  // namespace flowgrid

#include "coordinator/store/reader_pool.h"

#include <sys/stat.h>

#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"

namespace flowgrid {
namespace {

constexpr size_t kMostIdleReaders = 2;
constexpr std::chrono::seconds kWaitForAReader(10);

std::string StampOf(const std::string& path) {
  std::string stamp;
  for (const char* suffix : {"", "-wal"}) {
    struct stat file {};
    stat((path + suffix).c_str(), &file);
    absl::StrAppend(&stamp, file.st_ino, " ", file.st_size, " ", file.st_mtim.tv_sec, " ",
                    file.st_mtim.tv_nsec, " ");
  }
  return stamp;
}

}  // namespace

std::unique_ptr<ReaderPool> ReaderPool::OfOwnStore(const std::string& path, int most_open) {
  return std::unique_ptr<ReaderPool>(new ReaderPool(path, /*own=*/true, most_open));
}

std::unique_ptr<ReaderPool> ReaderPool::OfForeignStore(const std::string& path) {
  return std::unique_ptr<ReaderPool>(new ReaderPool(path, /*own=*/false, INT_MAX));
}

ReaderPool::ReaderPool(std::string path, bool own, int most_open)
    : path_(std::move(path)), own_(own), most_open_(most_open) {
  if (!own_) return;
  if (auto first = StoreReader::Open(path_); first.ok()) idle_.push_back(*std::move(first));
}

absl::Status ReaderPool::Read(absl::FunctionRef<absl::Status(StoreReader&)> body) {
  const std::string stamp = own_ ? "" : StampOf(path_);
  {
    const std::lock_guard lock(mutex_);
    if (std::exchange(stamp_, stamp) != stamp) idle_.clear();
  }
  absl::StatusOr<StoreReader> reader = Take();
  if (!reader.ok()) return reader.status();
  absl::Status status = body(*reader);
  const std::lock_guard lock(mutex_);
  --lent_;
  if (idle_.size() < kMostIdleReaders && stamp == stamp_ && (own_ || reader->reads_a_copy()))
    idle_.push_back(*std::move(reader));
  returned_.notify_one();
  return status;
}

absl::StatusOr<StoreReader> ReaderPool::Take() {
  std::unique_lock lock(mutex_);
  returned_.wait(lock, [this] { return lent_ < most_open_; });
  if (idle_.empty()) {
    ++lent_;
    lock.unlock();
    absl::StatusOr<StoreReader> opened = StoreReader::Open(path_);
    if (opened.ok()) return opened;
    lock.lock();
    --lent_;
    returned_.notify_one();
    if (!own_) return opened;
    if (!returned_.wait_for(lock, kWaitForAReader, [this] { return !idle_.empty(); })) {
      return absl::UnavailableError(
          absl::StrCat("the coordinator cannot read its database: ", opened.status().message()));
    }
  }
  ++lent_;
  StoreReader reader = std::move(idle_.back());
  idle_.pop_back();
  return reader;
}

}  // namespace flowgrid

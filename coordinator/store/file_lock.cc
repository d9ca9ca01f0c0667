#include "coordinator/store/file_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <system_error>

#include "common/base/status.h"

namespace flowgrid {
namespace {

// Null for a local one.
const char* NetworkFileSystemOf(const std::string& path) {
  std::error_code ignored;
  const auto folder =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  struct statfs info {};
  if (statfs(folder.parent_path().c_str(), &info) != 0) return nullptr;
  switch (static_cast<uint32_t>(info.f_type)) {
    case 0x6969:
      return "NFS";
    case 0xff534d42:
    case 0xfe534d42:
      return "SMB";
    case 0x0bd00bd0:
      return "Lustre";
    case 0x47504653:
      return "GPFS";
    case 0x00c36400:
      return "Ceph";
    default:
      return nullptr;
  }
}

}  // namespace

absl::StatusOr<std::unique_ptr<FileLock>> FileLock::Acquire(const std::string& path) {
  if (const char* kind = NetworkFileSystemOf(path)) {
    return absl::FailedPreconditionError(
        absl::StrCat(path, ": SQLite cannot write safely on ", kind,
                     "; keep the database on a local disk, and copy it when the grid is done"));
  }
  const int descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0) {
    return BadInput(path, ": cannot open it for writing: ", std::generic_category().message(errno));
  }
  std::unique_ptr<FileLock> lock(new FileLock(descriptor));
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
    return absl::UnavailableError(path + ": it is locked");
  }
  return lock;
}

FileLock::~FileLock() { close(descriptor_); }

}  // namespace flowgrid

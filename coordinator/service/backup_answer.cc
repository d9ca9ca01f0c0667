#include "coordinator/service/backup_answer.h"

#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "common/base/status.h"
#include "common/rpc/transport.h"

namespace flowgrid {

absl::Status SendBackup(StoreReader& store, const std::string& folder,
                        const std::function<bool(const v1::BackupChunk&)>& send) {
  std::string path = folder + "/flowgrid-backup-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0)
    return absl::InternalError(folder + ": cannot make a file for the copy there");
  close(descriptor);
  const absl::Status copied = store.CopyTo(path);
  std::ifstream file(path, std::ios::binary);
  unlink(path.c_str());
  RETURN_IF_ERROR(copied);
  v1::BackupChunk chunk;
  while (file) {
    std::string& data = *chunk.mutable_data();
    data.resize(kChunkBytes);
    data.resize(file.read(data.data(), kChunkBytes).gcount());
    if (!send(chunk)) return absl::CancelledError("the client has gone");
  }
  return file.eof() ? absl::OkStatus() : absl::InternalError(path + ": cannot read the copy");
}

}  // namespace flowgrid

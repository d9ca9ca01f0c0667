#include "worker/instance_source.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "common/base/log.h"
#include "common/base/status.h"

namespace flowgrid {
namespace {

constexpr size_t kInstanceCacheBytes = size_t{512} << 20;
constexpr size_t kMostUnfinishedBytes = size_t{256} << 20;
constexpr uint32_t kLeastPieceBytes = 4 << 10;
constexpr uint32_t kFirstPieceBytes = 64 << 10;
constexpr absl::Duration kPieceTime = absl::Seconds(1);
constexpr absl::Duration kReportEvery = absl::Seconds(5);

std::string ShortName(const std::string& digest) { return "instance " + digest.substr(0, 12); }

std::string Mebibytes(size_t bytes) {
  return absl::StrFormat("%.1f MiB", static_cast<double>(bytes) / 0x1p20);
}

}  // namespace

InstanceSource::InstanceSource(const Connection& connection)
    : connection_(connection), cache_(kInstanceCacheBytes), piece_bytes_(kFirstPieceBytes) {}

absl::StatusOr<std::shared_ptr<const Instance>> InstanceSource::Get(
    const std::string& digest, const std::atomic<bool>& cancel) {
  return cache_.Get(digest, [&] { return Download(digest, cancel); });
}

absl::StatusOr<Instance> InstanceSource::Download(const std::string& digest,
                                                  const std::atomic<bool>& cancel) {
  InstanceDownload download = Resume(digest);
  const absl::Time start = absl::Now();
  for (absl::Time reported = start; !download.complete();) {
    if (const absl::Status status = FetchPiece(download, cancel); !status.ok()) {
      SetAside(digest, std::move(download), status);
      return absl::UnavailableError(status.message());
    }
    if (absl::Now() - reported < kReportEvery || download.complete()) continue;
    reported = absl::Now();
    Log("fetching ", ShortName(digest), ": ", Mebibytes(download.bytes()), " of at most ",
        Mebibytes(download.total_bytes()));
  }
  if (const absl::Duration taken = absl::Now() - start; taken > kReportEvery) {
    Log("fetched ", ShortName(digest), ": ", Mebibytes(download.bytes()), " in ",
        absl::ToInt64Seconds(taken), " s");
  }
  return std::move(download).Read();
}

absl::Status InstanceSource::FetchPiece(InstanceDownload& download,
                                        const std::atomic<bool>& cancel) {
  const absl::MutexLock lock(&link_);
  if (cancel) return absl::CancelledError("the run was withdrawn");
  const absl::Time start = absl::Now();
  const size_t before = download.bytes();
  absl::Status status = download.FetchPiece(connection_.channel(), piece_bytes_, &cancel);
  const absl::Duration taken = absl::Now() - start;
  if (!status.ok() || taken > 2 * kPieceTime) {
    piece_bytes_ = std::max(piece_bytes_ / 2, kLeastPieceBytes);
  } else if (taken < kPieceTime / 2 && download.bytes() - before >= piece_bytes_) {
    piece_bytes_ = std::min<uint32_t>(2 * piece_bytes_, kChunkBytes);
  }
  return status;
}

InstanceDownload InstanceSource::Resume(const std::string& digest) {
  const absl::MutexLock lock(&mutex_);
  auto earlier = unfinished_.extract(digest);
  return earlier ? std::move(earlier.mapped()) : InstanceDownload(digest);
}

void InstanceSource::SetAside(const std::string& digest, InstanceDownload download,
                              const absl::Status& why) {
  const absl::MutexLock lock(&mutex_);
  if (!absl::IsCancelled(why) && absl::Now() > next_complaint_) {
    next_complaint_ = absl::Now() + 2 * kReportEvery;
    Log("cannot fetch ", ShortName(digest), " (", why.message(), "); trying again");
  }
  if (download.bytes() == 0) return;
  size_t bytes = 0;
  for (const auto& [unused, other] : unfinished_) bytes += other.bytes();
  if (bytes > kMostUnfinishedBytes) unfinished_.clear();
  unfinished_.emplace(digest, std::move(download));
}

}  // namespace flowgrid

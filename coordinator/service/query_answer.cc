#include "coordinator/service/query_answer.h"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/time/clock.h"
#include "common/base/status.h"
#include "coordinator/service/answers.h"
#include "coordinator/store/spool.h"

namespace flowgrid {
namespace {

constexpr char kAdvice[] = "; ask for less, or query a backup with --db";
constexpr std::chrono::milliseconds kLookEvery(20);
// A query without an end must not fill the disk while its client is paused.
constexpr size_t kMostBytesWaiting = size_t{2} << 30;
// Each holds a processor until its step ends.
constexpr int kMostAbandoned = 8;

std::atomic<int> abandoned_queries = 0;

// The parts of a result, on their way from the query's thread to the call's.
class Relay {
 public:
  explicit Relay(std::optional<QueryLimits> limits) : limits_(limits) {}

  void Produce(const std::string& database, const std::string& sql) {
    absl::Status status = Run(database, sql);
    const std::lock_guard lock(mutex_);
    status_.Update(status);
    finished_ = true;
    if (counts_as_abandoned_) --abandoned_queries;
    changed_.notify_all();
  }

  // Waits a moment. True once there is something for Take.
  bool Await() {
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, kLookEvery,
                             [this] { return finished_ || (!limits_ && taken_ < put_); });
  }

  // False at the end of the result.
  absl::StatusOr<bool> Take(v1::Rows& part) {
    const std::lock_guard lock(mutex_);
    if (taken_ == put_ || (limits_ && !status_.ok())) {
      RETURN_IF_ERROR(status_);
      return false;
    }
    ASSIGN_OR_RETURN(const std::string bytes, parts_.Take(absl::StrCat(taken_++)));
    waiting_bytes_ -= bytes.size();
    changed_.notify_all();
    if (!part.ParseFromString(bytes))
      return absl::DataLossError("the query's scratch file is damaged");
    return true;
  }

  // Returns whether the query's thread is as good as over.
  bool Abandon() {
    std::unique_lock lock(mutex_);
    abandoned_ = true;
    changed_.notify_all();
    if (changed_.wait_for(lock, 10 * kLookEvery, [this] { return finished_; })) return true;
    counts_as_abandoned_ = true;
    ++abandoned_queries;
    return false;
  }

 private:
  absl::Status Run(const std::string& database, const std::string& sql) {
    ASSIGN_OR_RETURN(StoreReader store, StoreReader::Open(database));
    if (limits_) store.LimitValues(limits_->bytes / 16);
    RowStream stream([this](const v1::Rows& part) { return Put(part); },
                     [this] { return abandoned_.load(std::memory_order_relaxed); },
                     /*sends_at_once=*/true);
    RETURN_IF_ERROR(store.Query(sql, stream));
    return stream.Flush();
  }

  bool Put(const v1::Rows& part) {
    const std::string bytes = part.SerializeAsString();
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return abandoned_ || waiting_bytes_ < kMostBytesWaiting; });
    rows_ += part.rows_size();
    waiting_bytes_ += bytes.size();
    if (limits_ && (rows_ > limits_->rows || waiting_bytes_ > limits_->bytes)) {
      status_ = absl::ResourceExhaustedError(absl::StrCat("a remote query may give ", limits_->rows,
                                                          " rows and ", limits_->bytes >> 20,
                                                          " MiB", kAdvice));
    } else {
      status_ = parts_.Put(absl::StrCat(put_), bytes);
    }
    if (status_.ok()) ++put_;
    changed_.notify_all();
    return status_.ok() && !abandoned_;
  }

  const std::optional<QueryLimits> limits_;
  std::atomic<bool> abandoned_ = false;

  std::mutex mutex_;  // Guards the members below it.
  std::condition_variable changed_;
  Spool parts_;
  int64_t put_ = 0;
  int64_t taken_ = 0;
  int64_t rows_ = 0;
  size_t waiting_bytes_ = 0;
  absl::Status status_;
  bool finished_ = false;
  bool counts_as_abandoned_ = false;
};

}  // namespace

absl::Status SendQuery(const std::string& database, const std::string& sql,
                       const std::optional<QueryLimits>& limits,
                       const std::function<bool()>& cancelled,
                       const std::function<bool(const v1::Rows&)>& send) {
  if (abandoned_queries >= kMostAbandoned)
    return absl::ResourceExhaustedError(
        "earlier queries are still busy past their limit; try later");
  const absl::Time deadline = limits ? absl::Now() + limits->time : absl::InfiniteFuture();
  const auto relay = std::make_shared<Relay>(limits);
  std::thread producer([relay, database, sql] { relay->Produce(database, sql); });
  const absl::Cleanup finish = [&] { relay->Abandon() ? producer.join() : producer.detach(); };
  for (v1::Rows part; !cancelled();) {
    if (!relay->Await()) {
      if (absl::Now() < deadline) continue;
      return absl::DeadlineExceededError(
          absl::StrCat("a remote query may take ", absl::FormatDuration(limits->time), kAdvice));
    }
    ASSIGN_OR_RETURN(const bool more, relay->Take(part));
    if (!more) return absl::OkStatus();
    if (!send(part)) break;
  }
  return absl::CancelledError("the client has gone");
}

}  // namespace flowgrid

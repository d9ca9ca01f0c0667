#include "coordinator/service/row_answers.h"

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
#include "common/rpc/transport.h"
#include "common/text/words.h"
#include "coordinator/store/reader.h"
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

struct ValueFiller {
  void operator()(std::monostate) const {}
  void operator()(int64_t integer) const { message.set_integer(integer); }
  void operator()(double real) const { message.set_real(real); }
  void operator()(Blob blob) const { message.set_blob(std::string(blob.bytes)); }
  void operator()(absl::string_view text) const {
    if (ValidUtf8Prefix(text) < text.size()) return (*this)(Blob{text});
    message.set_text(std::string(text));
  }

  v1::Value& message;
};

using Statement = std::function<absl::Status(StoreReader&, RowSink&)>;

// The parts of a result, on their way from the query's thread to the call's.
class Relay final : private RowSink {
 public:
  // Nothing is sent until the statement is over, or `held_bytes` are waiting.
  Relay(std::optional<QueryLimits> limits, size_t held_bytes)
      : limits_(limits), held_bytes_(held_bytes) {}

  void Produce(const std::string& database, const Statement& statement) {
    const absl::Status status = Run(database, statement);
    const std::lock_guard lock(mutex_);
    status_.Update(status);
    finished_ = true;
    if (counts_as_abandoned_) --abandoned_queries;
    changed_.notify_all();
  }

  // Waits a moment. True once there is something for Take.
  bool Await() {
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, kLookEvery, [this] {
      return finished_ || (taken_ < put_ && (taken_ > 0 || waiting_bytes_ > held_bytes_));
    });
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
  absl::Status Run(const std::string& database, const Statement& statement) {
    ASSIGN_OR_RETURN(StoreReader store, StoreReader::Open(database));
    if (limits_) store.LimitValues(limits_->bytes / 16);
    RETURN_IF_ERROR(statement(store, *this));
    return Put();
  }

  void Columns(const std::vector<std::string>& names) override {
    pending_.mutable_columns()->Add(names.begin(), names.end());
  }

  void Warn(const std::string& warning) override { pending_.add_warnings(warning); }

  absl::Status Row(const SqlRow& row) override {
    v1::Row& message = *pending_.add_rows();
    for (int column = 0; column < row.size(); ++column)
      std::visit(ValueFiller{*message.add_values()}, row.Value(column).value);
    pending_bytes_ += message.ByteSizeLong();
    return pending_bytes_ < kChunkBytes / 4 ? absl::OkStatus() : Put();
  }

  bool Cancelled() override { return abandoned_.load(std::memory_order_relaxed); }

  absl::Status Put() {
    const std::string bytes = pending_.SerializeAsString();
    const int rows = pending_.rows_size();
    pending_.Clear();
    pending_bytes_ = 0;
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return abandoned_ || waiting_bytes_ < kMostBytesWaiting; });
    rows_ += rows;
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
    return abandoned_ ? absl::CancelledError("the client has gone") : status_;
  }

  const std::optional<QueryLimits> limits_;
  const size_t held_bytes_;
  std::atomic<bool> abandoned_ = false;
  v1::Rows pending_;  // These two belong to the statement's thread.
  size_t pending_bytes_ = 0;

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

absl::Status SendRows(const std::string& database, const Statement& statement,
                      const std::optional<QueryLimits>& limits, size_t held_bytes,
                      const RowClient& client) {
  const absl::Time deadline = limits ? absl::Now() + limits->time : absl::InfiniteFuture();
  const auto relay = std::make_shared<Relay>(limits, held_bytes);
  std::thread producer([relay, database, statement] { relay->Produce(database, statement); });
  const absl::Cleanup finish = [&] { relay->Abandon() ? producer.join() : producer.detach(); };
  for (v1::Rows part; !client.cancelled();) {
    if (!relay->Await()) {
      if (absl::Now() < deadline) continue;
      return absl::DeadlineExceededError(
          absl::StrCat("a remote query may take ", absl::FormatDuration(limits->time), kAdvice));
    }
    ASSIGN_OR_RETURN(const bool more, relay->Take(part));
    if (!more) return absl::OkStatus();
    if (!client.send(part)) break;
  }
  return absl::CancelledError("the client has gone");
}

}  // namespace

absl::Status SendQuery(const std::string& database, const std::string& sql,
                       const std::optional<QueryLimits>& limits, const RowClient& client) {
  if (abandoned_queries >= kMostAbandoned)
    return absl::ResourceExhaustedError(
        "earlier queries are still busy past their limit; try later");
  return SendRows(
      database, [sql](StoreReader& store, RowSink& sink) { return store.Query(sql, sink); }, limits,
      limits ? SIZE_MAX : 0, client);
}

// The read is usually over before the first row shows, so that even Ctrl-Z leaves nothing open.
absl::Status SendRuns(const std::string& database, const std::string& experiment,
                      const std::optional<RunFilter>& filter, const RowClient& client) {
  constexpr size_t kHeldBytes = size_t{256} << 20;
  return SendRows(
      database,
      [experiment, filter](StoreReader& store, RowSink& sink) {
        return store.ListRuns(experiment, sink, filter);
      },
      std::nullopt, kHeldBytes, client);
}

}  // namespace flowgrid

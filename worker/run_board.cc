#include "worker/run_board.h"

#include <algorithm>
#include <set>

namespace flowgrid {
namespace {

// A message must cross a slow link well within a lease.
constexpr size_t kResultBytesPerMessage = size_t{128} << 10;
// Several heartbeats.
constexpr absl::Duration kLeastSilence = absl::Seconds(10);

}  // namespace

std::optional<RunBoard::Task> RunBoard::Take() {
  const absl::MutexLock lock(&mutex_, absl::Condition(this, &RunBoard::CanTake));
  if (closed_) return std::nullopt;
  Task next{std::move(waiting_.front()), std::make_shared<std::atomic<bool>>(false)};
  waiting_.pop_front();
  running_[KeyOf(next.assignment.key())] = next.stop;
  return next;
}

void RunBoard::Complete(const Task& task, v1::RunResult result) {
  *result.mutable_key() = task.assignment.key();
  std::string bytes = result.SerializeAsString();
  const absl::MutexLock lock(&mutex_);
  const Key key = KeyOf(task.assignment.key());
  const auto running = running_.find(key);
  if (running == running_.end() || running->second != task.stop) return;
  running_.erase(running);
  *task.stop = true;
  results_[key] = std::move(bytes);
  unsent_.push_back(key);
  last_busy_ = absl::Now();
}

bool RunBoard::AbandonIfDisconnected(const v1::RunKey& key) {
  const absl::MutexLock lock(&mutex_);
  if (!connected_) running_.erase(KeyOf(key));
  return !connected_;
}

void RunBoard::Connect(v1::Hello& hello) {
  const absl::MutexLock lock(&mutex_);
  connected_ = true;
  unsent_.clear();
  said_goodbye_ = dismissed_ = false;
  std::set<Key> held;
  for (const auto& [key, stop] : running_) held.insert(key);
  for (const auto& [key, result] : results_) {
    unsent_.push_back(key);
    held.insert(key);
  }
  for (const auto& [id, ticket] : held) {
    v1::RunKey& key = *hello.add_held();
    key.set_id(id);
    key.set_ticket(ticket);
  }
}

void RunBoard::Disconnect() {
  const absl::MutexLock lock(&mutex_);
  connected_ = false;
  welcomed_at_.reset();
  waiting_.clear();
}

void RunBoard::Receive(v1::CoordinatorMessage message) {
  const absl::MutexLock lock(&mutex_);
  last_heard_ = absl::Now();
  dismissed_ |= message.goodbye();
  has_retired_ = dismissed_;
  if (!welcomed_at_) {
    welcomed_at_ = last_heard_;
    answers_pings_ = message.answers_pings();
  }
  if (dismissed_) waiting_.clear();
  for (const v1::RunKey& key : message.acknowledged()) results_.erase(KeyOf(key));
  std::set<Key> withdrawn;
  for (const v1::RunKey& key : message.withdrawn()) {
    withdrawn.insert(KeyOf(key));
    if (const auto running = running_.extract(KeyOf(key))) *running.mapped() = true;
  }
  if (!withdrawn.empty()) {
    std::erase_if(waiting_,
                  [&](const v1::Assignment& run) { return withdrawn.contains(KeyOf(run.key())); });
    last_busy_ = absl::Now();
  }
  for (v1::Assignment& assignment : *message.mutable_assignments()) {
    const Key key = KeyOf(assignment.key());
    if (!running_.contains(key) && !results_.contains(key))
      waiting_.push_back(std::move(assignment));
  }
}

std::optional<v1::WorkerMessage> RunBoard::NextMessage(absl::Duration timeout) {
  const absl::MutexLock lock(&mutex_);
  if (mutex_.AwaitWithTimeout(absl::Condition(this, &RunBoard::HasNews), timeout)) {
    // While the slots have plenty to do, let quick results gather and share a commit.
    mutex_.AwaitWithTimeout(absl::Condition(this, &RunBoard::NeedsMore), absl::Milliseconds(10));
  }
  if (StreamIsOver()) return std::nullopt;
  v1::WorkerMessage message;
  message.set_leaving(draining_);
  said_goodbye_ = draining_;
  message.set_ping(std::exchange(ping_is_due_, false) || (wants_pings_ && IsIdle()));
  if (message.ping()) last_ping_ = absl::Now();
  for (size_t bytes = 0; !unsent_.empty() && bytes < kResultBytesPerMessage; unsent_.pop_front()) {
    if (const auto found = results_.find(unsent_.front()); found != results_.end()) {
      // On the wire this is an entry of `results`, without the cost of copying a message.
      v1::WorkerMessage::GetReflection()->MutableUnknownFields(&message)->AddLengthDelimited(
          v1::WorkerMessage::kResultsFieldNumber, found->second);
      bytes += found->second.size();
    }
  }
  return message;
}

void RunBoard::Close() {
  const absl::MutexLock lock(&mutex_);
  closed_ = true;
  for (const auto& [key, stop] : running_) *stop = true;
}

void RunBoard::Drain() {
  const absl::MutexLock lock(&mutex_);
  draining_ = true;
}

absl::Duration RunBoard::idle_time() const {
  const absl::MutexLock lock(&mutex_);
  return IsIdle() ? absl::Now() - last_busy_ : absl::ZeroDuration();
}

Leisure RunBoard::CheckLeisure(absl::Duration no_work, absl::Duration outage) {
  const absl::MutexLock lock(&mutex_);
  wants_pings_ = true;
  if (!IsIdle()) return Leisure::kNotYet;
  const absl::Time now = absl::Now();
  if (results_.empty() && has_retired_)
    return now - last_busy_ > no_work ? Leisure::kNoWork : Leisure::kNotYet;
  if (results_.empty() && welcomed_at_) {
    // A stream can look open long after the other end has gone.
    const absl::Time enough = std::max(last_busy_, *welcomed_at_) + no_work;
    if ((answers_pings_ ? last_heard_ : now) > enough) return Leisure::kNoWork;
    ping_is_due_ |= now > enough && last_ping_ <= enough;
  }
  if (welcomed_at_ && !answers_pings_) last_heard_ = now;
  const absl::Duration silence = now - std::max(last_busy_, last_heard_);
  return silence > (welcomed_at_ ? std::max(outage, kLeastSilence) : outage) ? Leisure::kOutage
                                                                             : Leisure::kNotYet;
}

int64_t RunBoard::unacknowledged() const {
  const absl::MutexLock lock(&mutex_);
  return std::ssize(results_);
}

}  // namespace flowgrid

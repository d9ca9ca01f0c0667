#include "client/dashboard/feed.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "absl/time/clock.h"

namespace flowgrid {
namespace {

// It asks even while no page is open, so that the first one has an ETA.
constexpr std::chrono::seconds kIdleInterval(5);
constexpr std::chrono::seconds kLongestSilence(4);
// A snapshot serves for so many times as long as it took, within these bounds.
constexpr int kShelfLifeInCosts = 40;
constexpr absl::Duration kLeastShelfLife = absl::Milliseconds(250);
constexpr absl::Duration kMostShelfLife = absl::Seconds(2);

}  // namespace

const v1::ExperimentStatus* Snapshot::Find(const std::string& experiment) const {
  const auto found =
      std::ranges::find(status.experiments(), experiment, &v1::ExperimentStatus::name);
  return found != status.experiments().end() ? &*found : nullptr;
}

Feed::Feed(Connector connect, bool knows_workers) : connect_(std::move(connect)) {
  auto empty = std::make_shared<Snapshot>();
  empty->knows_workers = knows_workers;
  latest_ = std::move(empty);
  thread_ = std::jthread([this](const std::stop_token& stop) { Loop(stop); });
}

std::shared_ptr<const Snapshot> Feed::Now(bool newest) {
  std::unique_lock lock(mutex_);
  if (!newest && absl::Now() < good_until_) return latest_;
  const int64_t awaited = newest ? begun_ + 1 : ended_ + 1;
  wanted_ = std::max(wanted_, awaited);
  changed_.notify_all();
  // To reconnect may take seconds, and the pages need not wait for that.
  if (!latest_->trouble.ok() && !newest) return latest_;
  if (changed_.wait_for(lock, kLongestSilence, [&] { return ended_ >= awaited; }) ||
      !latest_->trouble.ok())
    return latest_;
  auto silent = std::make_shared<Snapshot>(*latest_);
  silent->trouble =
      absl::UnavailableError(silent->knows_workers ? "the coordinator does not answer"
                                                   : "the database is still being read");
  return silent;
}

void Feed::Loop(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait_for(lock, stop, kIdleInterval, [this] { return wanted_ > begun_; });
    if (stop.stop_requested()) return;
    ++begun_;
    const std::shared_ptr<const Snapshot> before = latest_;
    lock.unlock();
    const absl::Time start = absl::Now();
    auto next = std::make_shared<const Snapshot>(Ask(*before));
    const absl::Time end = absl::Now();
    lock.lock();
    const absl::Duration cost = next->trouble.ok() ? end - start : absl::ZeroDuration();
    good_until_ = end + std::clamp(kShelfLifeInCosts * cost, kLeastShelfLife, kMostShelfLife);
    latest_ = std::move(next);
    ++ended_;
    changed_.notify_all();
  }
}

Snapshot Feed::Ask(const Snapshot& before) {
  absl::StatusOr<Client> client =
      before.client && before.trouble.ok() ? *before.client : connect_();
  absl::StatusOr<v1::GetStatusResponse> status =
      client.ok() ? client->GetStatus("") : client.status();
  if (!status.ok()) {
    forecasters_.clear();
    Snapshot stale = before;
    stale.trouble = status.status();
    return stale;
  }
  Snapshot now{absl::OkStatus(),    *std::move(client), absl::Now(), *std::move(status), {},
               before.knows_workers};
  std::erase_if(forecasters_, [&now](const auto& entry) { return !now.Find(entry.first); });
  const std::optional<int> workers =
      now.knows_workers ? std::optional(now.status.workers_size()) : std::nullopt;
  for (const v1::ExperimentStatus& experiment : now.status.experiments()) {
    now.outlooks[experiment.name()] =
        forecasters_[experiment.name()].Update(now.time, experiment, workers);
  }
  return now;
}

}  // namespace flowgrid

#include "client/dashboard/refresher.h"

#include <algorithm>
#include <cmath>
#include <exception>
#include <utility>

#include "absl/time/clock.h"

namespace flowgrid {
namespace {

constexpr double kRestPerWork = 40;
constexpr absl::Duration kLeastRest = absl::Milliseconds(500);
constexpr absl::Duration kStillWatched = absl::Seconds(15);
constexpr absl::Duration kKeptUnwatched = absl::Minutes(30);
constexpr size_t kMostShelves = 64;

absl::StatusOr<std::string> MakePart(const Refresher::Order& order) {
  try {
    return order.make();
  } catch (const std::exception& error) {
    return absl::InternalError(error.what());
  }
}

// The source was away or stopping, so it is worth another try at once.
bool IsPassing(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsCancelled(status);
}

}  // namespace

Refresher::Refresher() : thread_([this](const std::stop_token& stop) { Loop(stop); }) {}

std::shared_ptr<const Refresher::Part> Refresher::Get(const Order& order) {
  std::unique_lock lock(mutex_);
  const absl::Time now = absl::Now();
  if (!shelves_.contains(order.key)) {
    ForgetUnused(now);
    shelves_[order.key] = std::make_shared<Shelf>();
  }
  const std::shared_ptr<Shelf> shelf = shelves_[order.key];
  shelf->asked = now;
  const bool urgent = !shelf->part || (order.settled && shelf->part->version != order.version);
  if (!urgent) {
    const absl::Status& status = shelf->part->html.status();
    const bool final = order.exact && status.ok() && shelf->part->version == order.version;
    if (final || shelf->ordered ||
        now < shelf->made + (IsPassing(status) ? kLeastRest : RestOf(*shelf, now)))
      return shelf->part;
  }
  if (!std::exchange(shelf->ordered, true)) {
    queue_.emplace_back(order, shelf);
    changed_.notify_all();
  }
  changed_.wait_for(
      lock, absl::ToChronoMilliseconds(urgent ? order.patience : order.patience_for_a_newer),
      [&] { return !shelf->ordered; });
  return shelf->part;
}

std::shared_ptr<const Refresher::Part> Refresher::Peek(const std::string& key) {
  const std::lock_guard lock(mutex_);
  const auto found = shelves_.find(key);
  return found != shelves_.end() ? found->second->part : nullptr;
}

// With costs c, part i rests for k * sqrt(c_i) * sum of sqrt(c_j). The shares c_i / rest_i then add
// up to 1 / k, and a cheap part is remade more often than a costly one.
absl::Duration Refresher::RestOf(const Shelf& shelf, absl::Time now) const {
  double roots = 0;
  for (const auto& [key, other] : shelves_) {
    if (now - other->asked < kStillWatched) roots += std::sqrt(other->seconds);
  }
  return std::max(kLeastRest, absl::Seconds(kRestPerWork * std::sqrt(shelf.seconds) * roots));
}

void Refresher::ForgetUnused(absl::Time now) {
  std::erase_if(shelves_,
                [now](const auto& entry) { return now - entry.second->asked > kKeptUnwatched; });
  if (shelves_.size() < kMostShelves) return;
  shelves_.erase(std::ranges::min_element(shelves_, {},
                                          [](const auto& entry) { return entry.second->asked; }));
}

void Refresher::Loop(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [this] { return !queue_.empty(); }) && !stop.stop_requested()) {
    const auto [order, shelf] = std::move(queue_.front());
    queue_.pop_front();
    lock.unlock();
    const absl::Time start = absl::Now();
    auto part = std::make_shared<const Part>(Part{MakePart(order), order.version, start});
    lock.lock();
    shelf->made = absl::Now();
    if (!IsPassing(part->html.status()) && !order.exact) {
      // One call that was held up must not freeze a cheap part for minutes.
      const double seconds = absl::ToDoubleSeconds(shelf->made - start);
      shelf->seconds = shelf->seconds > 0 ? std::min(seconds, 2 * shelf->seconds + 0.1) : seconds;
    }
    shelf->part = std::move(part);
    shelf->ordered = false;
    changed_.notify_all();
  }
}

}  // namespace flowgrid

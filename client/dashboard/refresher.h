// The costly parts of pages. One thread makes them, and all open pages share them.
//
// A part is made when it is first asked for, and remade only while someone asks for it. Between
// two makings it rests, for so long that all parts together keep the thread busy for a fortieth of
// the time. So however large an experiment is, watching it takes little from the workers.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "absl/time/time.h"

namespace flowgrid {

class Refresher {
 public:
  // The state of the data.
  struct Version {
    std::string words;  // Such as "10 of 20 runs were done".
    double cpu_ms;      // It tells apart two sets of runs with the same counts.

    friend bool operator==(const Version&, const Version&) = default;
  };

  struct Order {
    std::string key;
    Version version = {};
    std::function<absl::StatusOr<std::string>()> make;
    // The data has stopped changing, so a part of another version is remade without a rest.
    bool settled = false;
    // The version tells all, so a part is never remade for the same one.
    bool exact = false;
    // The longest wait for a part that is missing, or that is behind settled data.
    absl::Duration patience = absl::Seconds(2);
    // The same for any other part that is being remade. So a cheap one is always shown fresh.
    absl::Duration patience_for_a_newer = absl::Milliseconds(200);
  };

  struct Part {
    absl::StatusOr<std::string> html;
    Version version;
    absl::Time time;  // When its making began.
  };

  Refresher();

  // The latest part, which may be of an older version. Null while the first is being made.
  std::shared_ptr<const Part> Get(const Order& order);
  // The same, but nothing is made.
  std::shared_ptr<const Part> Peek(const std::string& key);

 private:
  struct Shelf {
    std::shared_ptr<const Part> part;
    absl::Time made;
    absl::Time asked;
    double seconds = 0;  // What it takes to make.
    bool ordered = false;
  };

  absl::Duration RestOf(const Shelf& shelf, absl::Time now) const;
  void ForgetUnused(absl::Time now);
  void Loop(const std::stop_token& stop);

  std::mutex mutex_;  // Guards the members below it.
  std::condition_variable_any changed_;
  std::map<std::string, std::shared_ptr<Shelf>> shelves_;
  std::deque<std::pair<Order, std::shared_ptr<Shelf>>> queue_;
  std::jthread thread_;
};

}  // namespace flowgrid

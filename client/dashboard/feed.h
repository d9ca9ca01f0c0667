// The latest status of a coordinator or a database, which all open pages share.
#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "client/dashboard/outlook.h"
#include "client/remote/client.h"

namespace flowgrid {

struct Snapshot {
  // Null if it has no such experiment.
  const v1::ExperimentStatus* Find(const std::string& experiment) const;

  // Why the latest call got no answer. The other members are then from the last one that did.
  absl::Status trouble;
  std::optional<Client> client;  // Unset until the first answer.
  absl::Time time;
  v1::GetStatusResponse status;
  std::map<std::string, Outlook> outlooks;  // By experiment.
  bool knows_workers = false;
};

class Feed {
 public:
  // It is called again after each failure.
  using Connector = std::function<absl::StatusOr<Client>()>;

  Feed(Connector connect, bool knows_workers);

  // It waits only a few seconds for a source that does not answer. With `newest`, the snapshot is
  // taken after the call began; otherwise it may be a fraction of a second old.
  std::shared_ptr<const Snapshot> Now(bool newest = false);

 private:
  void Loop(const std::stop_token& stop);
  Snapshot Ask(const Snapshot& before);

  const Connector connect_;
  std::map<std::string, Forecaster> forecasters_;  // They belong to `thread_`.

  std::mutex mutex_;  // Guards the members below it.
  std::condition_variable_any changed_;
  std::shared_ptr<const Snapshot> latest_;
  absl::Time good_until_ = absl::InfinitePast();
  int64_t wanted_ = 1;  // These three count the calls to the source.
  int64_t begun_ = 0;
  int64_t ended_ = 0;
  std::jthread thread_;
};

}  // namespace flowgrid

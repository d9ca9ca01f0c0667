#pragma once

#include <optional>
#include <string>

#include "absl/strings/string_view.h"
#include "absl/time/time.h"

namespace flowgrid {

// Shows progress on standard error: a bar on a terminal, and now and then a plain line elsewhere.
// A caller (see caller.h) gets every update, as a line that starts with "progress: ". Work that
// ends quickly shows nothing.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { Erase(); }

  // Makes room for other output. The next update draws it again.
  void Erase();

  // Call it as often as convenient. `done` is from 0 to 1, if known. The ETA comes from how fast
  // `done` has grown since the first call, unless `left` gives it. An infinite one is unknown.
  void Update(std::optional<double> done, absl::string_view text,
              std::optional<absl::Duration> left = std::nullopt);

 private:
  const bool terminal_;
  const absl::Time start_;
  absl::Time next_;
  std::optional<double> first_done_;
  bool drawn_ = false;
};

// "45s", "12m 05s", "3h 20m", "2d 04h".
std::string BriefDuration(absl::Duration duration);

}  // namespace flowgrid

#include "client/output/progress_bar.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "client/cli/caller.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

constexpr int kBarWidth = 20;

bool OnTerminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || absl::string_view(kind) != "dumb");
}

size_t TerminalWidth() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressBar::ProgressBar()
    : terminal_(!HasCaller() && OnTerminal()),
      start_(absl::Now()),
      next_(start_ + (terminal_ || HasCaller() ? absl::Milliseconds(300) : absl::Seconds(2))) {}

void ProgressBar::Erase() {
  if (std::exchange(drawn_, false)) std::fputs("\r\x1b[K", stderr);
}

void ProgressBar::Update(std::optional<double> done, absl::string_view text,
                         std::optional<absl::Duration> left) {
  if (done) done = std::clamp(*done, 0.0, 1.0);
  if (!first_done_) first_done_ = done;
  const absl::Time now = absl::Now();
  if (now < next_) return;
  const absl::Duration elapsed = now - start_;
  // Plain lines thin out, so that a week of them stays readable.
  next_ = now + (terminal_ || HasCaller()
                     ? absl::Milliseconds(100)
                     : std::clamp(elapsed / 4, absl::Seconds(5), absl::Minutes(5)));

  std::string line = HasCaller() ? "progress: " : "";
  if (done && terminal_) {
    const int filled = static_cast<int>(*done * kBarWidth);
    line = absl::StrCat("[", std::string(filled, '#'), std::string(kBarWidth - filled, '.'), "] ");
  }
  if (done) absl::StrAppendFormat(&line, "%3d%%  ", static_cast<int>(100 * *done));
  if (!left && done && *done > *first_done_)
    left = elapsed * ((1 - *done) / (*done - *first_done_));
  if (left && *left != absl::InfiniteDuration()) {
    absl::StrAppend(&line, "ETA ", BriefDuration(*left), "  ");
  } else {
    absl::StrAppend(&line, BriefDuration(elapsed), " so far  ");
  }
  line += Printable(text);
  if (terminal_) {
    line.resize(ValidUtf8Prefix(absl::string_view(line).substr(0, TerminalWidth() - 1)));
    drawn_ = true;
  }
  std::fprintf(stderr, terminal_ ? "\r%s\x1b[K" : "%s\n", line.c_str());
}

std::string BriefDuration(absl::Duration duration) {
  const int64_t seconds = absl::ToInt64Seconds(duration + absl::Milliseconds(500));
  if (seconds < 60) return absl::StrCat(seconds, "s");
  if (seconds < 3600) return absl::StrFormat("%dm %02ds", seconds / 60, seconds % 60);
  if (seconds < 86400) return absl::StrFormat("%dh %02dm", seconds / 3600, seconds / 60 % 60);
  return absl::StrFormat("%dd %02dh", seconds / 86400, seconds / 3600 % 24);
}

}  // namespace flowgrid

#include "client/cli/interrupt.h"

#include <csignal>

namespace flowgrid {
namespace {

std::atomic<bool> interrupted = false;

}  // namespace

void CatchInterrupts() {
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A terminal that closes sends it twice: through the shell, and through the kernel.
  action.sa_flags = SA_RESTART;
  struct sigaction before {};
  sigaction(SIGHUP, nullptr, &before);
  if (before.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
}

void OutliveClosedPipes() { std::signal(SIGPIPE, SIG_IGN); }

const std::atomic<bool>& Interrupted() { return interrupted; }

}  // namespace flowgrid

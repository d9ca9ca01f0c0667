#pragma once

#include <atomic>

namespace flowgrid {

// From now on, the first SIGINT or SIGTERM only sets the flag. A second one ends the process.
// SIGHUP sets the flag too, unless it is ignored, as under nohup.
void CatchInterrupts();

// From now on, a write to a pipe whose reader has gone fails, and does not end the process.
void OutliveClosedPipes();

const std::atomic<bool>& Interrupted();

}  // namespace flowgrid

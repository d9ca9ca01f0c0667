#include "client/cli/caller.h"

#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "common/text/numbers.h"

namespace flowgrid {

bool HasCaller() {
  static const bool kHas = [] {
    const char* id = std::getenv("FLOWGRID_CALLER");
    return id != nullptr && ParseInteger(id) == getppid();
  }();
  return kHas;
}

void FollowCaller() {
  if (HasCaller()) prctl(PR_SET_PDEATHSIG, SIGTERM);
}

}  // namespace flowgrid

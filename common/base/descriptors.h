#pragma once

#include <sys/resource.h>

namespace flowgrid {

// Each connection takes a file descriptor, each external solver takes several, and the usual soft
// limit is 1,024. It is raised only so far, since some programs close every possible descriptor.
inline void AllowManyDescriptors() {
  constexpr rlim_t kEnough = 1 << 16;
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= kEnough) return;
  files.rlim_cur = files.rlim_max < kEnough ? files.rlim_max : kEnough;
  setrlimit(RLIMIT_NOFILE, &files);
}

}  // namespace flowgrid

// What a worker knows about the machine it runs on.
#pragma once

#include <optional>
#include <string>

namespace flowgrid {

// The processors this process may use: its CPU affinity, capped by its cgroup's quota.
int DefaultSlots();

// The tightest CPU quota, in processors, of the cgroup `group` under the mount `root` and of its
// ancestors. Reads versions 1 and 2.
std::optional<double> CgroupCpuQuota(const std::string& root, const std::string& group);

// The same for all the cgroups in a file like /proc/self/cgroup, mounted in the folder `mounts`.
std::optional<double> ProcessCpuQuota(const std::string& memberships, const std::string& mounts);

std::string CpuModel();

// The host name and the process id.
std::string DefaultWorkerName();

}  // namespace flowgrid

#include "worker/machine.h"

#include <sched.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <thread>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/text/words.h"

namespace flowgrid {
namespace {

std::optional<double> QuotaOf(const std::filesystem::path& folder) {
  double quota = 0;
  double period = 0;
  // No quota is "max" in version 2, which fails to read, and -1 in version 1.
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return quota / period;
}

utsname Uname() {
  utsname names{};
  uname(&names);
  return names;
}

}  // namespace

std::optional<double> CgroupCpuQuota(const std::string& root, const std::string& group) {
  std::filesystem::path folder = root;
  std::optional<double> tightest = QuotaOf(folder);
  for (const std::filesystem::path& step : std::filesystem::path(group).relative_path()) {
    folder /= step;
    if (const auto quota = QuotaOf(folder)) tightest = std::min(*quota, tightest.value_or(*quota));
  }
  return tightest;
}

std::optional<double> ProcessCpuQuota(const std::string& memberships, const std::string& mounts) {
  std::optional<double> tightest;
  std::ifstream file(memberships);
  for (std::string line; std::getline(file, line);) {
    // The hierarchy's number, its controllers (none in version 2), and the group.
    const std::vector<std::string> fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() < 3) continue;
    const std::vector<std::string> controllers = absl::StrSplit(fields[1], ',');
    std::vector<std::string> roots = {absl::StrCat(mounts, "/", fields[1])};
    if (std::ranges::count(controllers, "cpu") > 0) {
      roots.insert(roots.end(), {mounts + "/cpu", mounts + "/cpu,cpuacct"});
    } else if (!fields[1].empty()) {
      continue;
    }
    for (const std::string& root : roots) {
      if (const auto quota = CgroupCpuQuota(root, fields[2]))
        tightest = std::min(*quota, tightest.value_or(*quota));
    }
  }
  return tightest;
}

int DefaultSlots() {
  cpu_set_t allowed;
  double slots = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : static_cast<int>(std::thread::hardware_concurrency());
  slots = std::min(slots, ProcessCpuQuota("/proc/self/cgroup", "/sys/fs/cgroup").value_or(slots));
  return std::max(1, static_cast<int>(slots));
}

std::string CpuModel() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (absl::StartsWith(line, "model name")) {
      return Printable(absl::StripAsciiWhitespace(line.substr(line.find(':') + 1)));
    }
  }
  return Uname().machine;
}

std::string DefaultWorkerName() { return absl::StrCat(Printable(Uname().nodename), ":", getpid()); }

}  // namespace flowgrid

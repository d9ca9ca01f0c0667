#include "worker/machine.h"

#include "tests/support/expect.h"
#include "tests/support/files.h"

namespace flowgrid {
namespace {

TEST(CgroupCpuQuota, IsTheTightestOnThePath) {
  const Scratch root;
  root.Write("a/cpu.max", "250000 100000\n");
  root.Write("a/b/cpu.max", "max 100000\n");
  root.Write("a/b/c/cpu.max", "400000 100000\n");
  EXPECT_EQ(CgroupCpuQuota(root.Path(), "/a/b/c"), 2.5);
  EXPECT_EQ(CgroupCpuQuota(root.Path(), "/"), std::nullopt);
}

TEST(CgroupCpuQuota, ReadsVersionOne) {
  const Scratch root;
  root.Write("cpu.cfs_period_us", "100000\n");
  root.Write("cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(CgroupCpuQuota(root.Path(), "/"), std::nullopt);
  root.Write("cpu.cfs_quota_us", "300000\n");
  EXPECT_EQ(CgroupCpuQuota(root.Path(), "/not/mounted"), 3);
}

TEST(ProcessCpuQuota, FindsTheCpuControllerInAnyPlaceOfItsList) {
  for (const std::string controllers : {"cpu", "cpu,cpuacct", "cpuacct,cpu"}) {
    for (const std::string& mount : {controllers, std::string("cpu,cpuacct")}) {
      const Scratch root;
      root.Write(mount + "/job/cpu.cfs_period_us", "100000\n");
      root.Write(mount + "/job/cpu.cfs_quota_us", "200000\n");
      const std::string own = root.Write("own", "5:cpuset:/\n4:" + controllers + ":/job\n0::/\n");
      EXPECT_EQ(ProcessCpuQuota(own, root.Path()), 2) << controllers << " in " << mount;
      EXPECT_EQ(ProcessCpuQuota(root.Write("other", "5:cpuset:/job\n"), root.Path()), std::nullopt);
    }
  }
}

}  // namespace
}  // namespace flowgrid

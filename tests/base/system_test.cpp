// What is read from /proc and from the control groups, on files that the tests write.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <random>
#include <string>

#include "base/memory.hpp"
#include "base/quota.hpp"

namespace surmise::base {
namespace {

class SystemFiles : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root); }

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text << '\n';
  }

  void use_version_two(const std::string& group) const {
    write("/proc/self/cgroup", "0::" + group);
    write("/proc/self/mountinfo",
          "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
          "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate");
  }

  static std::string megabytes(std::uint64_t count) { return std::to_string(count << 20); }

  const std::string root = testing::TempDir() + "surmise-" + std::to_string(std::random_device()());
};

TEST_F(SystemFiles, TheResidentSetIsFoundAfterAnyNumberOfGroups) {
  std::string groups;
  for (int count = 0; count <= 600; ++count, groups += "1000000000 ") {
    write("/status",
          "Name:\tVmRSS: 7\nGroups:\t" + groups + "\nVmHWM:\t 9 kB\nVmRSS:\t  1234 kB\nThreads:\t1");
    ASSERT_EQ(resident_bytes((root + "/status").c_str()), 1234U * 1024) << count;
  }
  EXPECT_EQ(resident_bytes((root + "/missing").c_str()), 0U);
}

TEST_F(SystemFiles, WithoutAQuotaTheDefaultsAreTheUsualOnes) {
  EXPECT_EQ(default_megabytes(root), 2048U);
  EXPECT_EQ(cores_within_quota(8, root), 8);
  use_version_two("/");
  for (const char* text : {"max", "max 100000", "", "nonsense", "-1"}) {
    write("/sys/fs/cgroup/memory.max", text);
    write("/sys/fs/cgroup/cpu.max", text);
    EXPECT_EQ(default_megabytes(root), 2048U) << text;
    EXPECT_EQ(cores_within_quota(8, root), 8) << text;
  }
}

TEST_F(SystemFiles, AQuotaOnlyLowersTheDefaultsAndNeverToZero) {
  use_version_two("/");
  write("/sys/fs/cgroup/memory.max", megabytes(65536));
  write("/sys/fs/cgroup/cpu.max", "6400000 100000");
  EXPECT_EQ(default_megabytes(root), 2048U);
  EXPECT_EQ(cores_within_quota(8, root), 8);
  write("/sys/fs/cgroup/memory.max", "4096");
  write("/sys/fs/cgroup/cpu.max", "1000 100000");
  EXPECT_EQ(default_megabytes(root), 1U);
  EXPECT_EQ(cores_within_quota(8, root), 1);
}

TEST_F(SystemFiles, TheTightestAncestorCountsAndNoOtherGroupDoes) {
  use_version_two("/pods/a:b/job");
  write("/sys/fs/cgroup/pods/memory.max", megabytes(400));
  write("/sys/fs/cgroup/pods/a:b/memory.max", "max");
  write("/sys/fs/cgroup/pods/a:b/job/memory.max", megabytes(800));
  write("/sys/fs/cgroup/pods/other/memory.max", megabytes(40));
  write("/sys/fs/cgroup/pods/cpu.max", "400000 100000");
  write("/sys/fs/cgroup/pods/a:b/job/cpu.max", "125000 50000");
  EXPECT_EQ(default_megabytes(root), 300U);
  EXPECT_EQ(cores_within_quota(8, root), 3);
}

TEST_F(SystemFiles, AGroupOutsideTheNamespaceIsNotBoundByItsRoot) {
  use_version_two("/../elsewhere");
  write("/sys/fs/cgroup/memory.max", megabytes(400));
  EXPECT_EQ(default_megabytes(root), 2048U);
}

TEST_F(SystemFiles, VersionOneIsReadWhereItIsMountedEvenBesideVersionTwo) {
  write("/proc/self/cgroup", "5:cpuset:/other\n4:memory:/docker/abc/job\n3:cpu,cpuacct:/docker/abc\n0::/");
  write("/proc/self/mountinfo",
        "31 22 0:27 / /groups/unified rw - cgroup2 cgroup2 rw\n"
        "32 22 0:28 /docker/ab /groups/stranger rw - cgroup cgroup rw,memory\n"
        "33 22 0:28 /docker/abc /groups/my\\040memory rw - cgroup cgroup rw,memory\n"
        "34 22 0:29 / /groups/cpuset rw - cgroup cgroup rw,cpuset\n"
        "35 22 0:30 / /groups/cpu rw - cgroup cgroup rw,cpu,cpuacct");
  write("/groups/stranger/memory.limit_in_bytes", megabytes(40));
  write("/groups/my memory/memory.limit_in_bytes", megabytes(512));
  write("/groups/my memory/job/memory.limit_in_bytes", "9223372036854771712");
  write("/groups/cpu/docker/abc/cpu.cfs_quota_us", "-1");
  write("/groups/cpu/docker/abc/cpu.cfs_period_us", "100000");
  write("/groups/cpu/docker/cpu.cfs_quota_us", "200000");
  write("/groups/cpu/docker/cpu.cfs_period_us", "100000");
  EXPECT_EQ(default_megabytes(root), 384U);
  EXPECT_EQ(cores_within_quota(8, root), 2);
}

}  // namespace
}  // namespace surmise::base

// The memory and processor time that Linux's control groups allow the process, as in a container, and the
// default limits that follow from them.
#pragma once

#include <cstddef>
#include <string>

namespace surmise::base {

/// Both functions read version 1 and version 2 of the control groups, and take the tightest quota of the
/// process's group and its visible ancestors. `root` is put before every path, which lets a test give files.

/// The memory limit of a job that is given none, in megabytes.
std::size_t default_megabytes(const std::string& root = "");
/// How many of `cores` the quota of processor time can keep busy. At least 1.
int cores_within_quota(int cores, const std::string& root = "");

}  // namespace surmise::base

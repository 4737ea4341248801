// /proc/self/cgroup names the process's group in each hierarchy, and /proc/self/mountinfo says which part of
// that hierarchy is visible, and where. A file that is missing or cannot be understood sets no quota.
#include "base/quota.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace surmise::base {
namespace {

constexpr std::uint64_t usual_megabytes = 2048;
// The kernel kills a process at its quota. The rest is for the program's code, for the tenth by which a job
// may pass its limit, and for the tenth that it then gets to finish.
constexpr std::uint64_t usable_percent = 75;

std::string text_of_file(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "r"), close);
  std::string text;
  std::array<char, 4096> block{};
  while (file && !std::feof(file.get()) && !std::ferror(file.get())) {
    text.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
  }
  return text;
}

std::vector<std::string_view> fields_of(std::string_view text, char separator) {
  std::vector<std::string_view> fields;
  for (std::size_t start = 0; start <= text.size(); start += fields.back().size() + 1) {
    fields.push_back(text.substr(start, text.find(separator, start) - start));
  }
  return fields;
}

bool lists(std::string_view names, std::string_view name) {
  return std::ranges::count(fields_of(names, ','), name) != 0;
}

/// Nothing for `max` and `-1`, which both mean no quota.
std::optional<std::uint64_t> leading_number(std::string_view text) {
  std::uint64_t number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc{}) return std::nullopt;
  return number;
}

/// The kernel writes a space or a backslash in a mount's path as a backslash and three octal digits.
std::string unescaped(std::string_view path) {
  std::string plain;
  for (std::size_t i = 0; i < path.size(); ++i) {
    unsigned char byte = path[i];
    if (byte == '\\' && i + 3 < path.size()) {
      std::from_chars(path.data() + i + 1, path.data() + i + 4, byte, 8);
      i += 3;
    }
    plain += static_cast<char>(byte);
  }
  return plain;
}

/// The folders of the process's group for one controller, and of that group's visible ancestors.
struct ControlGroups {
  std::vector<std::string> folders;
  bool version_two = true;
};

ControlGroups control_groups(const std::string& root, std::string_view controller) {
  ControlGroups groups;
  std::string own;
  // A line is `ID:CONTROLLERS:PATH`. Version 2 lists no controllers, and has those that version 1 lacks.
  const std::string memberships = text_of_file(root + "/proc/self/cgroup");
  for (const std::string_view line : fields_of(memberships, '\n')) {
    const std::vector<std::string_view> fields = fields_of(line, ':');
    if (fields.size() < 3 || !(fields[1].empty() || lists(fields[1], controller))) continue;
    own = line.substr(fields[0].size() + fields[1].size() + 2);
    groups.version_two = fields[1].empty();
    if (!groups.version_two) break;
  }
  // A group outside the process's cgroup namespace starts with `/..`, and none of its ancestors is visible.
  if (!own.starts_with('/') || (own + '/').starts_with("/../")) return groups;
  if (own == "/") own.clear();

  // A line is `ID PARENT DEVICE TOP_GROUP FOLDER OPTIONS... - TYPE SOURCE CONTROLLERS`.
  const std::string mounts = text_of_file(root + "/proc/self/mountinfo");
  for (const std::string_view line : fields_of(mounts, '\n')) {
    if (line.find(groups.version_two ? " - cgroup2 " : " - cgroup ") == std::string_view::npos) continue;
    const std::vector<std::string_view> fields = fields_of(line, ' ');
    if (fields.size() < 5 || !(groups.version_two || lists(fields.back(), controller))) continue;
    const std::string top = fields[3] == "/" ? "" : unescaped(fields[3]);
    if (!(own + '/').starts_with(top + '/')) continue;
    const std::string mount = root + unescaped(fields[4]);
    for (std::string below = own.substr(top.size());; below.resize(below.rfind('/'))) {
      groups.folders.push_back(mount + below);
      if (below.empty()) break;
    }
  }
  return groups;
}

}  // namespace

std::size_t default_megabytes(const std::string& root) {
  const ControlGroups groups = control_groups(root, "memory");
  std::uint64_t megabytes = usual_megabytes;
  for (const std::string& folder : groups.folders) {
    const auto bytes = leading_number(
        text_of_file(folder + (groups.version_two ? "/memory.max" : "/memory.limit_in_bytes")));
    if (bytes) megabytes = std::min(megabytes, (*bytes >> 20) * usable_percent / 100);
  }
  // A limit of 0 would mean none.
  return std::max<std::size_t>(megabytes, 1);
}

int cores_within_quota(int cores, const std::string& root) {
  const ControlGroups groups = control_groups(root, "cpu");
  std::uint64_t usable = cores;
  for (const std::string& folder : groups.folders) {
    const std::string text = text_of_file(folder + (groups.version_two ? "/cpu.max" : "/cpu.cfs_quota_us"));
    const auto quota = leading_number(text);
    if (!quota) continue;
    const auto period = groups.version_two ? leading_number(fields_of(text, ' ').back())
                                           : leading_number(text_of_file(folder + "/cpu.cfs_period_us"));
    if (period && *period > 0) usable = std::min(usable, *quota / *period + (*quota % *period != 0 ? 1 : 0));
  }
  return std::max(static_cast<int>(usable), 1);
}

}  // namespace surmise::base

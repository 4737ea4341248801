#include "base/memory.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace surmise::base {
namespace {

std::size_t bytes_in_status(const char* status, std::string_view field) {
  std::FILE* file = std::fopen(status, "r");
  if (!file) return 0;
  // The list of groups comes before the field and may have any length. It is read in pieces, all of digits.
  std::array<char, 256> line{};
  bool found = false;
  while (!found && std::fgets(line.data(), line.size(), file)) {
    found = std::string_view(line.data()).starts_with(field);
  }
  std::fclose(file);
  return found ? std::strtoull(line.data() + field.size(), nullptr, 10) * 1024 : 0;
}

}  // namespace

std::size_t resident_bytes(const char* status) {
  return bytes_in_status(status, "VmRSS:");
}

std::size_t peak_resident_bytes() {
  return bytes_in_status("/proc/self/status", "VmHWM:");
}

}  // namespace surmise::base

#include "base/memory.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace surmise::base {

std::size_t resident_bytes() {
  std::FILE* file = std::fopen("/proc/self/status", "r");
  if (!file) return 0;
  std::array<char, 4096> text{};
  const std::size_t length = std::fread(text.data(), 1, text.size() - 1, file);
  std::fclose(file);
  const char* field = length ? std::strstr(text.data(), "VmRSS:") : nullptr;
  return field ? std::strtoull(field + std::strlen("VmRSS:"), nullptr, 10) * 1024 : 0;
}

}  // namespace surmise::base

// Takes the place of base/memory.cpp. WebAssembly's memory never shrinks, so its size says little about a
// job. The bytes that are in use are counted instead.
#include "base/memory.hpp"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace {

std::size_t bytes_in_use = 0;
std::size_t most_in_use = 0;

}  // namespace

void* operator new(std::size_t size) {
  void* const block = std::malloc(std::max<std::size_t>(size, 1));
  if (block == nullptr) throw std::bad_alloc();
  bytes_in_use += malloc_usable_size(block);
  most_in_use = std::max(most_in_use, bytes_in_use);
  return block;
}

void operator delete(void* block) noexcept {
  bytes_in_use -= malloc_usable_size(block);
  std::free(block);
}

namespace surmise::base {

std::size_t resident_bytes(const char* /*status*/) {
  return bytes_in_use;
}

std::size_t peak_resident_bytes() {
  return most_in_use;
}

}  // namespace surmise::base

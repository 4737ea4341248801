// Puts the program's heap on huge pages. The first touch of a page is a fault, and in a virtual machine
// the faults of small pages cost a short run as much as its work does. Linux often gives huge pages only
// to memory that asks for them, and glibc asks only if the environment tells it to.
#include "cli/heap.hpp"

#include <cstdlib>

// A sanitizer has an allocator of its own, and checks that it is used throughout.
#if defined(__GLIBC__) && !defined(SURMISE_SANITIZED)

#include <malloc.h>
#include <sys/mman.h>

#include <atomic>
#include <climits>
#include <cstdint>
#include <new>

namespace surmise::cli {
namespace {

constexpr std::uintptr_t huge_page = std::uintptr_t{2} << 20;
constexpr int growth_step = 16 << 20;
/// A block of this size is mapped apart, so that freeing it returns it to the system.
constexpr int large_block = 4 << 20;

/// One bit for each huge page that a block has ended in. Pages far apart share a bit, which loses
/// only the advice.
constexpr std::size_t page_words = 128;
std::atomic<std::uint64_t> pages_reached[page_words];

bool reaches_new_page(std::uintptr_t end) {
  const std::uintptr_t page = end / huge_page;
  std::atomic<std::uint64_t>& word = pages_reached[page / 64 % page_words];
  const std::uint64_t bit = std::uint64_t{1} << page % 64;
  if ((word.load(std::memory_order_relaxed) & bit) != 0) return false;
  word.fetch_or(bit, std::memory_order_relaxed);
  return true;
}

/// Advice must come before the first touch, so it runs ahead of the blocks. What is not mapped yet
/// ignores it.
void* advise(void* block, std::size_t size) {
  const auto begin = reinterpret_cast<std::uintptr_t>(block);
  if (size >= huge_page || reaches_new_page(begin + size)) {
    madvise(static_cast<char*>(block) - begin % huge_page, (size / huge_page + 4) * huge_page, MADV_HUGEPAGE);
  }
  return block;
}

}  // namespace

void prepare_heap() {
  mallopt(M_TOP_PAD, growth_step);
  mallopt(M_MMAP_THRESHOLD, large_block);
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
  // The heap starts in small pages. A block that is never touched makes it grow, and takes it to the
  // start of a huge one.
  constexpr std::size_t probe_size = 4096;
  constexpr std::size_t margin = 64;
  static void* const probe = std::malloc(probe_size);
  const std::uintptr_t top = reinterpret_cast<std::uintptr_t>(probe) + probe_size + margin;
  static void* const filler = std::malloc(2 * huge_page - top % huge_page);
  advise(filler, 2 * huge_page);
}

}  // namespace surmise::cli

void* operator new(std::size_t size) {
  void* const block = std::malloc(size);
  if (block == nullptr) throw std::bad_alloc();
  return surmise::cli::advise(block, size);
}

void operator delete(void* block) noexcept {
  std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept {
  std::free(block);
}

#else

void surmise::cli::prepare_heap() {}

#endif

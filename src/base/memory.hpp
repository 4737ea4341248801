// How much memory the process holds, and memory that is set aside for later.
#pragma once

#include <cstddef>
#include <new>

namespace surmise::base {

/// The process's resident set, as Linux writes it in the file `status`, or 0 on a system that does not tell.
std::size_t resident_bytes(const char* status = "/proc/self/status");

/// The greatest resident set that the process has had, or 0 on a system that does not tell.
std::size_t peak_resident_bytes();

/// Holds address space, so that what runs after it is gone has room even if the system refuses all else.
/// The space is never touched, so it does not count against a Budget.
class Reserve {
 public:
  explicit Reserve(std::size_t bytes) noexcept : block_(::operator new(bytes, std::nothrow)) {}
  Reserve(const Reserve&) = delete;
  Reserve& operator=(const Reserve&) = delete;
  ~Reserve() { ::operator delete(block_); }

  bool granted() const { return block_ != nullptr; }

 private:
  void* volatile block_;  ///< volatile, since a compiler may drop an allocation that nothing reads
};

}  // namespace surmise::base

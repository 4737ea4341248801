// Parallel loops.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace surmise::base {

class Workers {
 public:
  /// Zero means as many threads as the process has cores, within its quota of processor time. If the system
  /// refuses some of them, the loops run on the others.
  explicit Workers(int threads = 1);
  ~Workers();

  int threads() const { return threads_; }

  /// Calls `body(i)` for each `i` below `count`, starting them in order. Threads join in only once
  /// the loop has run longer than it takes to wake them, so a short loop costs nothing extra.
  /// If calls throw, the rest are skipped and the exception of the least `i` is rethrown.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body) const;
  /// The same, with a `lane` below `threads()` that no two running calls share: an index for scratch.
  void for_each(std::size_t count, const std::function<void(std::size_t i, std::size_t lane)>& body) const;
  /// The same, with all threads from the start: for a few long calls, or calls that race. No call may
  /// wait for another, since there may be only one thread.
  void together(std::size_t count, const std::function<void(std::size_t)>& body) const;

 private:
  struct Arena;
  void share(std::size_t first, std::size_t count,
             const std::function<void(std::size_t, std::size_t)>& body) const;

  int threads_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace surmise::base

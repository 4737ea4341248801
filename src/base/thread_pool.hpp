// The threads behind Workers. A build links one of two pools: that of thread_pool_tbb.cpp, or that of
// thread_pool_plain.cpp, which needs only the standard library and so can be linked statically.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace surmise::base {

class ThreadPool {
 public:
  using Work = std::function<void(std::size_t lane)>;

  /// Starts no thread. `places` counts the caller's own.
  explicit ThreadPool(int places);
  ~ThreadPool();

  /// Starts one more thread, or throws if the system refuses it. Not while `run` runs.
  void add_helper();
  /// Offers the lanes below `lanes` to this thread and the helpers, and returns when those that were taken
  /// are done. Lanes may be left untaken. `work` must not throw. Safe from several threads, and from `work`.
  void run(std::size_t lanes, const Work& work);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace surmise::base

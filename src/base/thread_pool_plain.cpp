// A loop that has lanes to give stands in a list, from which idle helpers take them. Its caller works on
// lane 0 and then waits only for lanes that are running, so loops may nest.
#include <algorithm>
#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

#include "base/thread_pool.hpp"

namespace surmise::base {

struct ThreadPool::State {
  struct Loop {
    const Work* work;
    std::size_t lanes;
    std::size_t taken = 1;
    std::size_t running = 0;
  };

  void help() {
    std::unique_lock lock(mutex);
    while (!closing) {
      const auto loop = std::ranges::find_if(loops, [](const Loop& one) { return one.taken < one.lanes; });
      if (loop == loops.end()) {
        offered.wait(lock);
        continue;
      }
      const std::size_t lane = loop->taken++;
      ++loop->running;
      lock.unlock();
      (*loop->work)(lane);
      lock.lock();
      if (--loop->running == 0) finished.notify_all();
    }
  }

  std::mutex mutex;
  std::condition_variable offered;
  std::condition_variable finished;
  std::list<Loop> loops;
  bool closing = false;
  std::list<std::thread> helpers;
};

ThreadPool::ThreadPool(int /*places*/) : state_(std::make_unique<State>()) {}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(state_->mutex);
    state_->closing = true;
  }
  state_->offered.notify_all();
  for (std::thread& helper : state_->helpers) helper.join();
}

void ThreadPool::add_helper() {
  state_->helpers.emplace_back([&state = *state_] { state.help(); });
}

void ThreadPool::run(std::size_t lanes, const Work& work) {
  std::unique_lock lock(state_->mutex);
  const auto loop = state_->loops.insert(state_->loops.end(), {&work, lanes});
  lock.unlock();
  state_->offered.notify_all();
  work(0);
  lock.lock();
  loop->taken = lanes;
  state_->finished.wait(lock, [&] { return loop->running == 0; });
  state_->loops.erase(loop);
}

}  // namespace surmise::base

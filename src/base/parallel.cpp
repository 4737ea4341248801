#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>

#ifdef SURMISE_WITH_TBB
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>
#ifdef __linux__
#include <sched.h>
#endif
#endif

namespace surmise::base {

using Clock = std::chrono::steady_clock;

#ifdef SURMISE_WITH_TBB

namespace {

/// Asking TBB starts it, which takes longer than a small task does.
int available_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return tbb::info::default_concurrency();
}

}  // namespace

struct Workers::Arena {
  tbb::task_arena arena;
  /// Starting TBB takes several milliseconds, which a short job would not win back.
  Clock::time_point worth_starting = Clock::now() + std::chrono::milliseconds(30);
};

// TBB prints a warning if an arena asks for more threads than there are cores.
Workers::Workers(int threads)
    : threads_(threads > 0 ? threads : available_cores()),
      arena_(new Arena{tbb::task_arena(std::min(threads_, available_cores()))}) {}

void Workers::share(std::size_t first, std::size_t count,
                    const std::function<void(std::size_t, std::size_t)>& body) const {
  std::atomic<std::size_t> next = first;
  std::mutex mutex;
  std::exception_ptr failure;
  std::size_t failed_at = count;
  const auto work = [&](std::size_t lane) {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        body(i, lane);
      } catch (...) {
        next = count;
        const std::lock_guard lock(mutex);
        if (i < failed_at) failure = std::current_exception();
        failed_at = std::min(failed_at, i);
      }
    }
  };
  const std::size_t lanes = std::min<std::size_t>(threads_, count - first);
  if (lanes <= 1) {
    work(0);
  } else {
    arena_->arena.execute([&] {
      // A thread that waits in a nested loop must not pick up a lane of the loop around it.
      tbb::this_task_arena::isolate([&] {
        tbb::task_group group;
        for (std::size_t lane = 1; lane < lanes; ++lane) group.run([&work, lane] { work(lane); });
        work(0);
        group.wait();
      });
    });
  }
  if (failure) std::rethrow_exception(failure);
}

#else

struct Workers::Arena {
  Clock::time_point worth_starting;
};

Workers::Workers(int /*threads*/) : threads_(1), arena_(new Arena) {}

void Workers::share(std::size_t first, std::size_t count,
                    const std::function<void(std::size_t, std::size_t)>& body) const {
  for (std::size_t i = first; i < count; ++i) body(i, 0);
}

#endif

Workers::~Workers() = default;

void Workers::for_each(std::size_t count, const std::function<void(std::size_t, std::size_t)>& body) const {
  constexpr std::chrono::microseconds worth_waking(500);
  const Clock::time_point worth_sharing = std::max(Clock::now() + worth_waking, arena_->worth_starting);
  std::size_t i = 0;
  while (i < count && (threads_ == 1 || Clock::now() < worth_sharing)) body(i++, 0);
  if (i < count) share(i, count, body);
}

void Workers::for_each(std::size_t count, const std::function<void(std::size_t)>& body) const {
  for_each(count, [&](std::size_t i, std::size_t /*lane*/) { body(i); });
}

void Workers::together(std::size_t count, const std::function<void(std::size_t)>& body) const {
  share(0, count, [&](std::size_t i, std::size_t /*lane*/) { body(i); });
}

}  // namespace surmise::base

// When a loop is worth sharing, and how its calls are dealt out to lanes.
#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "base/memory.hpp"
#include "base/quota.hpp"
#include "base/thread_pool.hpp"
#ifdef __linux__
#include <sched.h>
#endif

namespace surmise::base {
namespace {

using Clock = std::chrono::steady_clock;

#ifdef SURMISE_EAGER_THREADS
// The thread sanitizer finds a race only in a loop that is shared, so its build shares every loop.
constexpr int patience = 0;
#else
constexpr int patience = 1;
#endif
// A short job would not win back the milliseconds that starting threads takes, nor a short loop those of a
// wake.
constexpr auto worth_starting = patience * std::chrono::milliseconds(30);
constexpr auto worth_waking = patience * std::chrono::microseconds(500);
// Long loops come in runs, such as the batches of a search, and the threads are still awake for the next one.
constexpr auto still_awake = std::chrono::milliseconds(1);
constexpr auto worth_joining = patience * std::chrono::microseconds(10);

// A thread's stack and heap take address space that the search may need more, and TBB does not survive every
// failed allocation while it starts. So a thread is started only while there is this much to spare.
constexpr std::size_t room_for_a_thread = std::size_t{64} << 20;

int available_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

int usable_threads(int wanted) {
#ifdef __EMSCRIPTEN__
  // The WebAssembly module has one thread, so that a page needs no shared memory and no special headers.
  wanted = 1;
#endif
  return wanted > 0 ? wanted : cores_within_quota(available_cores());
}

}  // namespace

struct Workers::Arena {
  /// Starts as many helpers as the system allows, once. Returns whether there are any.
  bool start(int threads) {
    const std::lock_guard lock(mutex);
    if (std::exchange(started, true)) return has_helpers;
    const int places = std::min(threads, available_cores());
    try {
      for (int taken = 1; taken < places && Reserve(room_for_a_thread).granted(); ++taken) {
        if (!pool) pool.emplace(places);
        pool->add_helper();
        has_helpers = true;
      }
    } catch (const std::exception&) {
      // The system refuses a thread or memory, and the loops make do with the helpers that there are.
    }
    return has_helpers;
  }

  const Clock::time_point made = Clock::now();
  std::atomic<Clock::time_point> awake_until{made};
  std::mutex mutex;
  bool started = false;
  bool has_helpers = false;
  std::optional<ThreadPool> pool;
};

Workers::Workers(int threads) : threads_(usable_threads(threads)), arena_(new Arena) {}

void Workers::share(std::size_t first, std::size_t count,
                    const std::function<void(std::size_t, std::size_t)>& body) const {
  std::atomic<std::size_t> next = first;
  std::mutex& mutex = arena_->mutex;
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
  if (lanes > 1 && arena_->start(threads_)) {
    try {
      const Clock::time_point start = Clock::now();
      arena_->pool->run(lanes, work);
      if (const Clock::time_point end = Clock::now(); end - start > worth_waking / 4)
        arena_->awake_until = end + still_awake;
    } catch (const std::bad_alloc&) {
      // The pool has no memory for the calling thread, which then makes the calls alone.
    }
  }
  work(0);
  if (failure) std::rethrow_exception(failure);
}

Workers::~Workers() = default;

void Workers::for_each(std::size_t count, const std::function<void(std::size_t, std::size_t)>& body) const {
  const Clock::time_point now = Clock::now();
  const Clock::time_point worth_sharing = now < arena_->awake_until.load()
                                              ? now + worth_joining
                                              : std::max(now + worth_waking, arena_->made + worth_starting);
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

// TBB schedules the lanes of a loop, but on threads that are started here. TBB's own workers start one
// another, and end the process when the system refuses one. So its arena has no place for them, and a thread
// that cannot start only leaves its lanes to the others.
#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>

#ifdef SURMISE_WITH_TBB
#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <list>
#include <thread>
#include <utility>

#include "base/memory.hpp"
#include "base/quota.hpp"
#ifdef __linux__
#include <sched.h>
#endif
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
// A short job would not win back the milliseconds that starting TBB takes, nor a short loop those of a wake.
constexpr auto worth_starting = patience * std::chrono::milliseconds(30);
constexpr auto worth_waking = patience * std::chrono::microseconds(500);

}  // namespace

#ifdef SURMISE_WITH_TBB

namespace {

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

/// A thread that runs an arena's tasks for as long as this object lives. It does so by waiting there for a
/// task that is never started.
class Helper {
 public:
  explicit Helper(tbb::task_arena& arena) {
    // A group that fails to allocate a task would wait for it for ever, so it is owned only once it has one.
    auto* const group = new tbb::task_group;
    awaited_ = group->defer([] {});
    group_.reset(group);
    thread_ = std::thread([&arena, group] {
      try {
        arena.execute([group] { group->wait(); });
      } catch (const std::exception&) {
        // TBB has no memory for this thread, which has taken no task.
      }
    });
  }

  ~Helper() {
    awaited_ = {};
    thread_.join();
    group_->wait();
  }

 private:
  std::unique_ptr<tbb::task_group> group_;
  tbb::task_handle awaited_;
  std::thread thread_;
};

/// Offers the lanes from `first` up to `end` to the arena's threads. Unlike a task group, `parallel_invoke`
/// keeps its tasks on the stack, so it either fails before it has started one or runs both.
template <class Work>
void run_lanes(std::size_t first, std::size_t end, const Work& work) {
  if (end - first == 1) return work(first);
  const std::size_t middle = first + (end - first) / 2;
  try {
    tbb::parallel_invoke([&] { run_lanes(middle, end, work); }, [&] { run_lanes(first, middle, work); });
  } catch (const std::bad_alloc&) {
    // The caller of the loop makes the calls that no lane has taken.
  }
}

}  // namespace

struct Workers::Arena {
  /// Starts as many helpers as the system allows, once. Returns whether there are any.
  bool start(int threads) {
    const std::lock_guard lock(mutex);
    if (std::exchange(started, true)) return !helpers.empty();
    const int places = std::min(threads, available_cores());
    try {
      for (int taken = 1; taken < places && Reserve(room_for_a_thread).granted(); ++taken) {
        // Every place is reserved for threads that TBB does not own.
        if (taken == 1) arena.initialize(places, places);
        helpers.emplace_back(arena);
      }
    } catch (const std::exception&) {
      // The system refuses a thread or memory, and the loops make do with the helpers that there are.
    }
    return !helpers.empty();
  }

  const Clock::time_point made = Clock::now();
  std::mutex mutex;
  bool started = false;
  tbb::task_arena arena;
  std::list<Helper> helpers;
};

Workers::Workers(int threads)
    : threads_(threads > 0 ? threads : cores_within_quota(available_cores())), arena_(new Arena) {}

void Workers::share(std::size_t first, std::size_t count,
                    const std::function<void(std::size_t, std::size_t)>& body) const {
  std::atomic<std::size_t> next = first;
  std::mutex& mutex = arena_->mutex;
  std::exception_ptr failure;
  std::size_t failed_at = count;
  // TBB orders a lane after the start of its loop and before the end, but the thread sanitizer cannot see
  // into TBB. Passing through the mutex at those points shows it that order.
  const auto synchronise = [&] { const std::lock_guard lock(mutex); };
  const auto work = [&](std::size_t lane) {
    synchronise();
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
    synchronise();
  };
  const std::size_t lanes = std::min<std::size_t>(threads_, count - first);
  if (lanes > 1 && arena_->start(threads_)) {
    try {
      synchronise();
      // A thread that waits in a nested loop must not pick up a lane of the loop around it.
      arena_->arena.execute([&] { tbb::this_task_arena::isolate([&] { run_lanes(0, lanes, work); }); });
    } catch (const std::bad_alloc&) {
      // TBB has no memory for the calling thread, which then makes the calls alone.
    }
  }
  work(0);
  if (failure) std::rethrow_exception(failure);
}

#else

struct Workers::Arena {
  const Clock::time_point made = Clock::now();
};

Workers::Workers(int /*threads*/) : threads_(1), arena_(new Arena) {}

void Workers::share(std::size_t first, std::size_t count,
                    const std::function<void(std::size_t, std::size_t)>& body) const {
  for (std::size_t i = first; i < count; ++i) body(i, 0);
}

#endif

Workers::~Workers() = default;

void Workers::for_each(std::size_t count, const std::function<void(std::size_t, std::size_t)>& body) const {
  const Clock::time_point worth_sharing =
      std::max(Clock::now() + worth_waking, arena_->made + worth_starting);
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

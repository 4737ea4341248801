// TBB schedules the lanes of a loop, but on threads that are started here. TBB's own workers start one
// another, and end the process when the system refuses one. So its arena has no place for them, and a thread
// that cannot start only leaves its lanes to the others.
#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <exception>
#include <list>
#include <mutex>
#include <new>
#include <thread>

#include "base/thread_pool.hpp"

namespace surmise::base {
namespace {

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
template <class Lane>
void run_lanes(std::size_t first, std::size_t end, const Lane& work) {
  if (end - first == 1) return work(first);
  const std::size_t middle = first + (end - first) / 2;
  try {
    tbb::parallel_invoke([&] { run_lanes(middle, end, work); }, [&] { run_lanes(first, middle, work); });
  } catch (const std::bad_alloc&) {
    // The caller of the loop makes the calls that no lane has taken.
  }
}

}  // namespace

struct ThreadPool::State {
  // Every place is reserved for threads that TBB does not own.
  explicit State(int places) { arena.initialize(places, places); }

  std::mutex mutex;
  tbb::task_arena arena;
  std::list<Helper> helpers;
};

ThreadPool::ThreadPool(int places) : state_(std::make_unique<State>(places)) {}

ThreadPool::~ThreadPool() = default;

void ThreadPool::add_helper() {
  state_->helpers.emplace_back(state_->arena);
}

void ThreadPool::run(std::size_t lanes, const Work& work) {
  // TBB orders a lane after the start of its loop and before the end, but the thread sanitizer cannot see
  // into TBB. Passing through the mutex at those points shows it that order.
  std::mutex& mutex = state_->mutex;
  const auto synchronise = [&] { const std::lock_guard lock(mutex); };
  const auto run_lane = [&](std::size_t lane) {
    synchronise();
    work(lane);
    synchronise();
  };
  synchronise();
  // A thread that waits in a nested loop must not pick up a lane of the loop around it.
  state_->arena.execute([&] { tbb::this_task_arena::isolate([&] { run_lanes(0, lanes, run_lane); }); });
  synchronise();
}

}  // namespace surmise::base

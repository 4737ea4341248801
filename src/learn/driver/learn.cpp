#include "learn/driver/learn.hpp"

#include "learn/conflict/search.hpp"
#include "learn/driver/column_generation.hpp"
#include "learn/driver/incumbent.hpp"
#include "learn/driver/single_example.hpp"

namespace surmise::learn::driver {
namespace {

void learn_jointly(const task::Task& task, bool first, Incumbent& incumbent, const base::Runtime& runtime) {
  run_column_generation(task, first, incumbent, runtime);
  if (incumbent.done()) return;
  conflict::ConflictSearch general(task, incumbent, runtime);
  while (!incumbent.done()) general.step();
}

}  // namespace

Result learn(const task::Task& task, const Options& options, const base::Runtime& runtime) {
  Incumbent incumbent(task, options, runtime);
  std::optional<base::Limit> limit;
  try {
    incumbent.offer({});
    if (options.strategy == Strategy::single_example) {
      learn_from_single_examples(task, incumbent, runtime);
    } else if (!incumbent.done()) {
      learn_jointly(task, options.first, incumbent, runtime);
    }
  } catch (const base::Interrupted& interrupted) {
    limit = interrupted.limit();
  }
  Result result = incumbent.result();
  result.limit = limit;
  return result;
}

}  // namespace surmise::learn::driver
